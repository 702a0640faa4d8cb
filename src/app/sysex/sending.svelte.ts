import type { DumpEnd } from '../../scheduler/output/dump.ts';
import type { Millis } from '../../common/units.ts';
import { manufacturerOf } from '../../midi/manufacturers.ts';
import { damageOf, gapFor } from '../../patches/read.ts';
import { BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
import type { Deps } from '../core.ts';
import type { Environment } from '../environment.ts';
import { formatSize, MAX_MESSAGE, sizeRiskHere, sizeWarning } from './size-limits.ts';
import { Unfinished } from './unfinished.ts';

const HALF_LOADED = 'The device may hold only part of it, so send it again.';
/** Enough to name a dump's makers without reading a quarter of a million messages. */
const MESSAGES_NAMED = 1000;

interface Summary {
  readonly makers: string;
  readonly bytes: number;
  readonly longest: number;
  readonly warning: string | undefined;
}

export function summarise(messages: readonly Uint8Array[]): Summary {
  const longest = messages.reduce((max, { length }) => Math.max(max, length), 0);
  return {
    makers: [...new Set(messages.slice(0, MESSAGES_NAMED).map(manufacturerOf))].join(', '),
    bytes: messages.reduce((sum, { length }) => sum + length, 0),
    longest,
    warning: sizeWarning(longest),
  };
}

/** Sends dumps, one at a time to each device, and says how each ended. */
export class DumpSender {
  constructor(
    private readonly deps: Deps<'devices' | 'engine' | 'notices' | 'portFrame' | 'preferences'>,
    database: Environment['database'],
  ) {
    this.pause = deps.preferences.define<Millis>('dumpPause', 20);
    deps.engine.reports.on((report) => {
      for (const notice of report.notices) if (notice.kind === 'dump-ended') this.ended(notice);
    });
    this.takesLong = deps.preferences.define<readonly string[]>('takesLongSysex', []);
    function cutShort(sending: Iterable<readonly [string, string]>): void {
      for (const [device, name] of sending)
        deps.notices.error(`“${name}” was cut short on its way to ${device}. ${HALF_LOADED}`, {
          key: `dump ${device}`,
        });
    }
    deps.engine.restarted.on(() => {
      cutShort(this.names);
      this.names = new Map();
    });
    const unfinished = new Unfinished(database, cutShort);
    $effect(() => unfinished.note([...this.names]));
  }

  readonly pause;
  /** The devices to which the user has had a message sent that this system may cut short. */
  private readonly takesLong;
  /** By device, the name of the dump on its way there. */
  names = $state.raw<ReadonlyMap<string, string>>(new Map());
  /** By device, what may keep that dump from arriving on this system. */
  private readonly risks = new Map<string, string | undefined>();
  private chosen = $state<string>();

  /** For dumps that have no device of their own: the main output, until another is chosen. */
  get device(): string {
    return this.chosen ?? this.deps.devices.output;
  }

  set device(name: string) {
    this.chosen = name;
  }

  /** One that is damaged, or too long for this system, is sent only when the user has seen that. */
  async send(
    name: string,
    messages: Uint8Array[],
    device = this.device,
    damage = damageOf(messages),
  ): Promise<void> {
    const { engine, notices, portFrame } = this.deps;
    if (damage) {
      const action = { label: 'Send anyway', run: () => this.send(name, messages, device, '') };
      return notices.warn(`“${name}” was not sent. ${damage}`, {
        key: `dump ${device}`,
        action,
        lasting: true,
      });
    }
    if (device === BUILT_IN_SYNTH) await portFrame.loadSynth();
    const refusal = this.refusal(device, messages);
    if (refusal) return notices.warn(`“${name}” was not sent. ${refusal}`, { key: `dump ${device}` });
    const risk = device === BUILT_IN_SYNTH ? undefined : sizeRiskHere(summarise(messages).longest);
    if (risk && !this.takesLong.value.includes(device)) {
      const run = (): void => {
        this.takesLong.value = [...this.takesLong.value, device];
        void this.send(name, messages, device, '');
      };
      const action = { label: 'Send anyway', run };
      return notices.warn(`“${name}” was not sent. ${risk}`, {
        key: `dump ${device}`,
        action,
        lasting: true,
      });
    }
    notices.dismiss(`dump ${device}`);
    this.names = new Map(this.names).set(device, name);
    this.risks.set(device, risk);
    const gap = Math.max(this.pause.value, gapFor(messages));
    // Any port may end in a five-pin cable, where a gap is lost unless the message before it has had time to leave.
    await engine.call('sendDump', device, messages, gap, gap > 0 && device !== BUILT_IN_SYNTH);
    // The scheduler starts no dump for a device that it has just lost.
    if (this.names.has(device) && !engine.status.dumps.some((dump) => dump.device === device))
      this.ended({ device, cause: 'unplugged', sentBytes: 0, totalBytes: summarise(messages).bytes });
  }

  private refusal(device: string, messages: readonly Uint8Array[]): string | undefined {
    const { longest, warning } = summarise(messages);
    if (longest > MAX_MESSAGE) return warning;
    if (!this.deps.devices.outputs.includes(device)) return `${device} is unplugged.`;
    if (device !== BUILT_IN_SYNTH && this.deps.devices.access !== 'granted')
      return 'Allow MIDI system exclusive in this site’s settings, and reload.';
    return this.names.has(device) ? `${device} is still receiving “${this.names.get(device)}”.` : undefined;
  }

  private ended({ device, cause, sentBytes, totalBytes }: DumpEnd): void {
    const { notices } = this.deps;
    const name = `“${this.names.get(device)}”`;
    const part = `${formatSize(sentBytes)} of ${formatSize(totalBytes)}`;
    const key = `dump ${device}`;
    this.names = new Map([...this.names].filter(([other]) => other !== device));
    const [sent, risk] = [`Sent ${name} to ${device}: ${formatSize(totalBytes)}.`, this.risks.get(device)];
    if (cause === 'sent' && risk) notices.warn(`${sent} It may not have arrived whole. ${risk}`, { key });
    else if (cause === 'sent') notices.info(sent, { key });
    else if (cause === 'cancelled') notices.warn(`Stopped sending ${name} after ${part}.`, { key });
    else
      notices.error(`${device} was unplugged while ${name} was being sent, after ${part}. ${HALF_LOADED}`, {
        key,
      });
  }
}
