import { allAt, type Defaults } from './controllers.ts';
import { gsPart } from './drum-parts.ts';
import { Control, DRUM_CHANNEL, type Message, toHex } from './messages.ts';
import { ANY, startsWith } from './system-exclusive.ts';

/** What is known of the state that a sysex leaves. */
export interface SysexEffect {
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
  /** The channel and controller that set the same value. */
  readonly alias?: readonly [channel: number, controller: number];
  /** The message that writes the standard's default. */
  readonly undo?: Message;
}

const MAX_SPELT_OUT = 32;
const MASTER_VOLUME = 'volume';

/** A short text that is the same for equal messages. */
export function fingerprintOf(message: Message): string {
  if (message.length <= MAX_SPELT_OUT) return toHex(message);
  let [first, second] = [0x811c9dc5, 0];
  for (const byte of message) {
    first = Math.imul(first ^ byte, 0x01000193);
    second = (Math.imul(second, 31) + byte) | 0;
  }
  return `${message.length}:${first}:${second}`;
}

/** A write to an address. Without a `group`, it is alone in one. */
interface Write extends Partial<Pick<SysexEffect, 'group' | 'part' | 'drumSetup' | 'alias'>> {
  /** The bytes up to the data. */
  readonly header: number[];
  /** The bytes between the header and the F7 that write the default. */
  readonly initial?: number[];
}

/** The defaults of what decides loudness and pitch, by the last byte of the address. Master tune takes four. */
const MASTER: Defaults = { 0: 0, 1: 4, 2: 0, 3: 0, 4: 127 };
const GS_MASTER: Defaults = { ...MASTER, 5: 64, 6: 64 };
const XG_MASTER: Defaults = { ...MASTER, 6: 64 };
const scaleTuning = (first: number): Defaults =>
  allAt(
    64,
    Array.from({ length: 12 }, (_, key) => first + key),
  );
/** Key shift, the two halves of detune, level, pan and scale tuning. */
const GS_PART: Defaults = { 0x16: 64, 0x17: 8, 0x18: 0, 0x19: 100, 0x1c: 64, ...scaleTuning(0x40) };
const XG_PART: Defaults = { 8: 64, 9: 8, 0xa: 0, 0xb: 100, 0xe: 64, ...scaleTuning(0x41) };

const GS_CONTROLLERS: Defaults = { 0x19: Control.volume, 0x1c: Control.pan };
const XG_CONTROLLERS: Defaults = { 0xb: Control.volume, 0xe: Control.pan };

const aliasOf = (channel: number, controller: number | undefined): Write['alias'] =>
  controller === undefined ? undefined : [channel, controller];

/** The defaults of so many addresses, if each has one. */
function defaultsFrom(defaults: Defaults, address: number, count: number): number[] | undefined {
  const values = Array.from({ length: Math.min(count, 16) }, (_, index) => defaults[address + index]);
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** `count` is that of the bytes after the header, with the checksum. */
function gsWrite(header: number[], count: number): Write {
  const [high, middle, low] = header.slice(5);
  const initial = (defaults: Defaults): number[] | undefined => {
    const values = defaultsFrom(defaults, low, count - 1);
    return values && [...values, -values.reduce((sum, value) => sum + value, high + middle + low) & 0x7f];
  };
  if (high !== 0x40) return { header, drumSetup: high === 0x41 };
  if (middle === 0)
    return { header, group: low === 4 ? MASTER_VOLUME : undefined, initial: initial(GS_MASTER) };
  if (middle === 1 || middle === 3) return { header, group: `GS ${middle === 1 ? low >> 3 : 'insert'}` };
  if (middle >> 4 !== 1) return { header };
  const part = gsPart(middle & 0x0f);
  if (low !== 0 && low !== 0x15)
    return { header, alias: aliasOf(part, GS_CONTROLLERS[low]), initial: initial(GS_PART) };
  // Address 0x15 is "use for rhythm part".
  return { header, part, initial: initial({ 0x15: part === DRUM_CHANNEL ? 1 : 0 }) };
}

function xgWrite(header: number[], count: number): Write {
  const [high, middle, low] = header.slice(4);
  if (high === 0)
    return {
      header,
      group: low === 4 ? MASTER_VOLUME : undefined,
      initial: defaultsFrom(XG_MASTER, low, count),
    };
  if (high === 2 || high === 3) return { header, group: `XG ${high} ${middle} ${Math.min(2, low >> 5)}` };
  if (high !== 8 || middle > 15) return { header, drumSetup: high >> 4 === 3 };
  if (![1, 2, 3, 7].includes(low))
    return {
      header,
      alias: aliasOf(middle, XG_CONTROLLERS[low]),
      initial: defaultsFrom(XG_PART, low, count),
    };
  // Addresses 1–3 are the bank and program, and 7 is the part mode.
  return { header, part: middle, initial: low === 7 ? [middle === DRUM_CHANNEL ? 2 : 0] : undefined };
}

function writeOf(message: Message): Write | undefined {
  const header = (length: number): number[] => Array.from({ length }, (_, index) => message[index]);
  if (startsWith(message, [0xf0, 0x41, ANY, 0x42, 0x12, ANY, ANY, ANY]))
    return gsWrite(header(8), message.length - 9);
  if (startsWith(message, [0xf0, 0x43, ANY, 0x4c, ANY, ANY, ANY]))
    return xgWrite(header(7), message.length - 8);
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
  const { header, initial, group = toHex(header), part, drumSetup, alias } = write;
  const undo = initial && [...header, ...initial, 0xf7];
  return {
    fingerprint,
    key: `${toHex(header)}+${message.length}`,
    group,
    part,
    drumSetup,
    alias,
    undo: undo?.length === message.length ? undo : undefined,
  };
}
