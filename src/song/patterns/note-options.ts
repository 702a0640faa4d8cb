// What makes a pattern's note vary from pass to pass. It is kept as the payload of the note-on's row, so it goes
// wherever the note does. These bytes are stored data.
import { type Events, payloadOf } from '../events.ts';

/** A pair is pass A of every B, counted from 1. */
export type Condition = 'first' | 'fill' | 'not fill' | readonly [a: number, b: number];

/** The kinds of parameter that can be locked. A pair of controllers is locked by its first. */
export const LOCK_KINDS = ['cc', 'nrpn', 'nrpn14'] as const;

export interface Lockable {
  readonly kind: (typeof LOCK_KINDS)[number];
  readonly number: number;
}

export interface Lock extends Lockable {
  readonly value: number;
  /** What the parameter returns to, unless the pattern has a lane for it. */
  readonly rest: number;
}

export interface NoteOptions {
  /** In percent. */
  readonly chance: number;
  readonly condition: Condition | undefined;
  /** How many times it is struck within its step. */
  readonly repeats: number;
  readonly locks: readonly Lock[];
}

export const PLAIN: NoteOptions = { chance: 100, condition: undefined, repeats: 1, locks: [] };
export const MAX_REPEATS = 8;

const NAMED = [undefined, 'first', 'fill', 'not fill'] as const;
const HEAD_BYTES = 4;
const LOCK_BYTES = 7;

export const sameParameter = (a: Lockable, b: Lockable): boolean =>
  a.kind === b.kind && a.number === b.number;

export const halves = (value: number): number[] => [(value >> 7) & 0x7f, value & 0x7f];

/** Chance, A, B and repeats; then for each lock its kind, and its number, value and rest in two halves each. */
export function packOptions({ chance, condition, repeats, locks }: NoteOptions): Uint8Array | undefined {
  if (chance === 100 && !condition && repeats === 1 && locks.length === 0) return undefined;
  const pair = typeof condition === 'object' ? condition : [NAMED.indexOf(condition), 0];
  const locked = locks.flatMap(({ kind, number, value, rest }) => [
    LOCK_KINDS.indexOf(kind),
    ...[number, value, rest].flatMap(halves),
  ]);
  return Uint8Array.of(chance, ...pair, repeats, ...locked);
}

export function optionsAt(events: Events, row: number): NoteOptions {
  const bytes = payloadOf(events, row);
  if (bytes.length < HEAD_BYTES) return PLAIN;
  const [chance, a, b, repeats] = bytes;
  const locks = [];
  for (let at = HEAD_BYTES; at + LOCK_BYTES <= bytes.length; at += LOCK_BYTES) {
    const [number, value, rest] = [1, 3, 5].map((i) => (bytes[at + i] << 7) | bytes[at + i + 1]);
    locks.push({ kind: LOCK_KINDS[bytes[at]] ?? 'cc', number, value, rest });
  }
  return {
    chance,
    condition: b > 0 ? [a, b] : NAMED[a],
    repeats: Math.max(1, Math.min(MAX_REPEATS, repeats)),
    locks,
  };
}

/** One byte more, after any options, says that neither Latch nor a pedal makes the note longer. A take's keys have it. */
export const hasFinalLength = ({ length }: Uint8Array): boolean =>
  length === 1 || length % LOCK_BYTES === HEAD_BYTES + 1;

export const withFinalLength = (payload: Uint8Array = new Uint8Array()): Uint8Array =>
  hasFinalLength(payload) ? payload : Uint8Array.of(...payload, 1);
