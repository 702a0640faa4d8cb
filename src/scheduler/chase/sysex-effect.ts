import { gsPart } from '../../midi/drum-parts.ts';
import { DRUM_CHANNEL, type Message, toHex } from '../../midi/messages.ts';
import { ANY, isResetSysex, startsWith } from '../../midi/system-exclusive.ts';

/** What is known of the state that a sysex leaves. */
interface SysexEffect {
  /** The same for equal messages. */
  readonly fingerprint: string;
  /** A later message with the same key replaces this one. */
  readonly key: string;
  /** Messages of one group may overwrite each other, as an effect type does its parameters. */
  readonly group: string;
  /** True when there is no telling what it writes: a whole patch, perhaps. */
  readonly opaque?: boolean;
  /** The channel whose sound or part mode it chooses. */
  readonly part?: number;
  /** True for an edit of a drum kit, which lasts until the part's next program change. */
  readonly drumSetup?: boolean;
  /** The message that writes the standard's default. */
  readonly undo?: Message;
}

/** Messages that act once and leave no state: time code, machine control, and enquiries. */
const MOMENTARY = [
  [0xf0, 0x7f, ANY, 0x01],
  [0xf0, 0x7f, ANY, 0x06],
  [0xf0, 0x7e, ANY, 0x06],
];

export const isMomentarySysex = (message: Message): boolean =>
  MOMENTARY.some((pattern) => startsWith(message, pattern));

const MAX_SPELT_OUT = 32;
const MASTER_VOLUME = 'volume';

function fingerprintOf(message: Message): string {
  if (message.length <= MAX_SPELT_OUT) return toHex(message);
  let [first, second] = [0x811c9dc5, 0];
  for (const byte of message) {
    first = Math.imul(first ^ byte, 0x01000193);
    second = (Math.imul(second, 31) + byte) | 0;
  }
  return `${message.length}:${first}:${second}`;
}

/** A write to an address. Without a `group`, it is alone in one. */
interface Write extends Partial<Pick<SysexEffect, 'group' | 'part' | 'drumSetup'>> {
  /** The bytes up to the data. */
  readonly header: number[];
  /** The bytes between the header and the F7 that write the default. */
  readonly initial?: number[];
}

function gsWrite(header: number[]): Write {
  const [high, middle, low] = header.slice(5);
  const initial = (value: number): number[] => [value, -(high + middle + low + value) & 0x7f];
  if (high !== 0x40) return { header, drumSetup: high === 0x41 };
  if (middle === 0 && low === 4) return { header, group: MASTER_VOLUME, initial: initial(127) };
  if (middle === 0 && (low === 5 || low === 6)) return { header, initial: initial(64) };
  if (middle === 1 || middle === 3) return { header, group: `GS ${middle === 1 ? low >> 3 : 'insert'}` };
  if (middle >> 4 !== 1 || (low !== 0 && low !== 0x15)) return { header };
  // Address 0x15 is "use for rhythm part".
  const part = gsPart(middle & 0x0f);
  return { header, part, initial: low === 0 ? undefined : initial(part === DRUM_CHANNEL ? 1 : 0) };
}

function xgWrite(header: number[]): Write {
  const [high, middle, low] = header.slice(4);
  if (high === 0 && low === 4) return { header, group: MASTER_VOLUME, initial: [127] };
  if (high === 0 && low === 6) return { header, initial: [64] };
  if (high === 2 || high === 3) return { header, group: `XG ${high} ${middle} ${Math.min(2, low >> 5)}` };
  if (high !== 8 || middle > 15 || ![1, 2, 3, 7].includes(low)) return { header, drumSetup: high >> 4 === 3 };
  // Addresses 1–3 are the bank and program, and 7 is the part mode.
  return { header, part: middle, initial: low === 7 ? [middle === DRUM_CHANNEL ? 2 : 0] : undefined };
}

function writeOf(message: Message): Write | undefined {
  const header = (length: number): number[] => Array.from({ length }, (_, index) => message[index]);
  if (startsWith(message, [0xf0, 0x41, ANY, 0x42, 0x12, ANY, ANY, ANY])) return gsWrite(header(8));
  if (startsWith(message, [0xf0, 0x43, ANY, 0x4c, ANY, ANY, ANY])) return xgWrite(header(7));
  // Master volume, balance, fine tuning and coarse tuning.
  if (!startsWith(message, [0xf0, 0x7f, ANY, 0x04]) || message[4] > 4) return undefined;
  return message[4] === 1
    ? { header: header(5), group: MASTER_VOLUME, initial: [127, 127] }
    : { header: header(5), initial: [0, 64] };
}

export function sysexEffect(message: Message): SysexEffect {
  const fingerprint = fingerprintOf(message);
  const write = writeOf(message);
  if (!write) return { fingerprint, key: fingerprint, group: `maker ${message[1]}`, opaque: true };
  const { header, initial, group = toHex(header), part, drumSetup } = write;
  const undo = initial && [...header, ...initial, 0xf7];
  return {
    fingerprint,
    key: `${toHex(header)}+${message.length}`,
    group,
    part,
    drumSetup,
    undo: undo?.length === message.length ? undo : undefined,
  };
}

export interface SysexEntry extends SysexEffect {
  readonly message: Message;
  /** When it was sent, by its device's count of messages; 0 if the synth may have lost it. */
  readonly order: number;
}

/** The sysex that still shapes a synth: the last resets, and what came after them. */
export class SysexHistory {
  /** Resets in a row stay together: XG synths expect GM On before XG On. */
  resets: readonly SysexEntry[] = [];
  private byKey = new Map<string, SysexEntry>();
  /** Clones share one map until either writes. */
  private shared = false;

  /** By key, oldest first. */
  get entries(): ReadonlyMap<string, SysexEntry> {
    return this.byKey;
  }

  clone(): SysexHistory {
    const copy = new SysexHistory();
    copy.resets = this.resets;
    copy.byKey = this.byKey;
    copy.shared = this.shared = true;
    return copy;
  }

  add(message: Message, order: number): SysexEntry {
    const entry = { ...sysexEffect(message), message, order };
    if (isResetSysex(message)) {
      const earlier = this.byKey.size > 0 ? [] : this.resets.filter(({ key }) => key !== entry.key);
      this.resets = [...earlier, entry];
      this.byKey = new Map();
    } else {
      if (this.shared) this.byKey = new Map(this.byKey);
      this.byKey.delete(entry.key);
      this.byKey.set(entry.key, entry);
    }
    this.shared = false;
    return entry;
  }

  markUnknown(): void {
    this.resets = [];
    this.byKey = new Map([...this.byKey].map(([key, entry]) => [key, { ...entry, order: 0 }]));
  }
}
