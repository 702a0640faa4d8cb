import { countOf } from '../../common/text.ts';
import type { Millis } from '../../common/units.ts';
import type { Model, Request } from '../../patches/model.ts';
import { patchesOf } from '../../patches/read.ts';
import type { Deps } from '../core.ts';
import type { DumpCapture } from './capture.svelte.ts';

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
  /** How many messages had come when this step was sent. */
  readonly from: number;
}

/** Asks a synth for its patches and captures them, until it has them all or the synth falls silent. */
export class DumpRequester {
  constructor(private readonly deps: Deps<'clock' | 'engine' | 'notices'> & { dumpCapture: DumpCapture }) {
    this.capture = deps.dumpCapture;
    this.capture.received.on(() => this.check());
    this.capture.ended.on(() => this.stop());
  }

  asking = $state.raw<Asking>();
  private readonly capture;
  private timers: (() => void)[] = [];

  start(model: Model, request: Request, unit: number, output: string): void {
    this.capture.start(output);
    this.ask({ model, request, output, steps: request.steps(unit), step: 0, from: 0 });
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

  private check(): void {
    const { asking, capture } = this;
    if (!asking) return;
    const { model, request, steps, step, from } = asking;
    if (patchesOf(model, capture.messages.slice(from)).length < (request.patches ?? 1)) return;
    if (step + 1 < steps.length)
      return this.ask({ ...asking, step: step + 1, from: capture.messages.length });
    const patches = patchesOf(model, capture.messages);
    const name = `${model.name}: ${patches.length === 1 ? patches[0].patch.name : request.label.toLowerCase()}`;
    capture.keep(name);
    this.deps.notices.info(`Kept “${name}”.`, { key: 'capture' });
  }

  private giveUp({ model, request, step, output }: Asking): void {
    const { capture } = this;
    const advice = `Check that it is a ${model.name}, that its sysex is switched on${model.unit ? `, its ${model.unit.label}` : ''}, and both cables.`;
    const text =
      capture.messages.length === 0
        ? `${output} did not answer. ${advice}`
        : `${output} stopped answering after ${countOf(step, 'request')}. What had come was kept, but is incomplete.`;
    capture.keep(`${model.name}: ${request.label.toLowerCase()} (incomplete)`);
    this.deps.notices.error(text, { key: 'capture' });
  }

  private stop(): void {
    for (const cancel of this.timers.splice(0)) cancel();
    this.asking = undefined;
  }
}
