import { channelOf } from '../../midi/messages.ts';
import type { Events } from '../../song/events.ts';
import { memoize } from '../../common/memo.ts';
import { notesOf } from '../../song/notes.ts';

/** The voices of a classic drum machine, in the order of its panel. */
const KIT = [36, 38, 37, 39, 42, 46, 45, 47, 50, 49, 51, 56];
const MAX_OWN_ROWS = 24;
const NOTE_ROWS = 25;
const BASS_C = 36;

export const MAX_BASE = 108;

/** The keys that a track plays on each channel, ascending. */
export const keysByChannel = memoize((events: Events): readonly (readonly number[])[] => {
  const keys = Array.from({ length: 16 }, () => new Set<number>());
  for (const row of notesOf(events).on) keys[channelOf(events.status[row])].add(events.data1[row]);
  return keys.map((set) => [...set].sort((a, b) => a - b));
});

/** A drum machine's own sounds, or else the usual ones of a larger kit; and then any other keys given. */
export function drumRows(others: readonly number[], own: readonly number[] = []): number[] {
  const usual = KIT.filter((key) => own.length === 0 || own.includes(key));
  const first =
    own.length > 0 && (own.length <= MAX_OWN_ROWS || usual.length === 0) ? own.slice(0, MAX_OWN_ROWS) : usual;
  return [...new Set([...first, ...others.toSorted((a, b) => a - b)])];
}

/** The C at or under the lowest of these ascending keys. */
export const baseFor = (keys: readonly number[]): number =>
  Math.min(MAX_BASE, 12 * Math.floor((keys[0] ?? BASS_C) / 12));

/** Two octaves from `base`, or as many rows of the keys that are `shown`; and any other keys given. Highest first. */
export function noteRows(
  base: number,
  others: Iterable<number>,
  shown: (key: number) => boolean = () => true,
): number[] {
  const range = Array.from({ length: 128 - base }, (_, index) => base + index)
    .filter(shown)
    .slice(0, NOTE_ROWS);
  return [...new Set([...range, ...others])].sort((a, b) => b - a);
}
