import { countOf } from '../../common/text.ts';
import type { Millis } from '../../common/units.ts';
import { Answers } from '../../patches/answers.ts';
import type { Model, Request } from '../../patches/model.ts';
import type { Deps } from '../core.ts';
import type { Backup, DumpCapture } from './capture.svelte.ts';

/** Between the messages of one step, so that the synth can answer each. */
const GAP: Millis = 60;
/** For an answer. A bank in one message takes over five seconds on a cable, and arrives only when it ends. */
const PATIENCE = { patch: 3000, bank: 9000 };

interface Asking {
  readonly model: Model;
  readonly request: Request;
  readonly output: string;
  readonly steps: readonly Uint8Array[][];
  readonly step: number;
  readonly answers: Answers;
}

function backupOf(model: Model, request: Request, { complete, patches, messages }: Answers): Backup {
  const what = complete && patches.length === 1 ? patches[0].name : request.label.toLowerCase();
  return { name: `${model.name}: ${what}`, messages, incomplete: !complete };
}

/** Asks a synth for its patches and captures them, until it has them all or the synth falls silent. */
export class DumpRequester {
  constructor(private readonly deps: Deps<'clock' | 'engine' | 'notices'> & { dumpCapture: DumpCapture }) {
    this.capture = deps.dumpCapture;
    this.capture.received.on((message) => this.check(message));
    this.capture.ended.on(() => this.stop());
  }

  asking = $state.raw<Asking>();
  private readonly capture;
  private timers: (() => void)[] = [];

  start(model: Model, request: Request, unit: number, output: string): void {
    const steps = request.steps(unit);
    const answers = new Answers(model, request, steps);
    this.capture.start(output, () => backupOf(model, request, answers));
    this.ask({ model, request, output, steps, step: 0, answers });
  }

  private ask(asking: Asking): void {
    const { clock, engine } = this.deps;
    this.stop();
    this.asking = asking;
    this.timers = [
      ...asking.steps[asking.step].map((message, index) =>
        clock.after(index * GAP, () => void engine.call('send', asking.output, message)),
      ),
      clock.after(
        PATIENCE[asking.request.patches ? 'bank' : 'patch'],
        () => void engine.drain().then(() => this.asking === asking && this.giveUp(asking)),
      ),
    ];
  }

  private check(message: Uint8Array): void {
    const { asking } = this;
    if (!asking?.answers.add(message)) return;
    if (!asking.answers.complete) return this.ask({ ...asking, step: asking.answers.step });
    this.deps.notices.info(`Kept “${this.capture.keep()?.name}”.`, { key: 'capture' });
  }

  private giveUp({ model, step, output, answers }: Asking): void {
    const advice = `Check that it is a ${model.name}, that its sysex is switched on${model.unit ? `, its ${model.unit.label}` : ''}, and both cables.`;
    const cause = answers.faulty
      ? `The answer from ${output} to request ${step + 1} was cut short, damaged or not what was asked for.`
      : `${output} stopped answering after ${countOf(step, 'request')}.`;
    const text = this.capture.keep()
      ? `${cause} What had come was kept, but is incomplete.`
      : `${output} did not answer. ${advice}`;
    this.deps.notices.error(text, { key: 'capture' });
  }

  private stop(): void {
    for (const cancel of this.timers.splice(0)) cancel();
    this.asking = undefined;
  }
}
