// Finding a track's notes by position. Notes are indexes into `notesOf(events)`, and ticks are the track's own.
import type { Ticks } from '../../../common/units.ts';
import { KEY_SLOTS, keySlot } from '../../../midi/sounding.ts';
import type { Events } from '../../../song/events.ts';
import { notesOf } from '../../../song/notes.ts';
import { firstAtOrAfter } from '../../../common/search.ts';

/** A point of the piano roll: a time and a key. */
export interface Cell {
  readonly tick: Ticks;
  readonly key: number;
}

export const allNotes = (events: Events): number[] => Array.from(notesOf(events).on, (_, note) => note);

/** The notes that touch the box with these opposite corners. */
export function notesInBox(events: Events, a: Cell, b: Cell): number[] {
  const { length, on, start, end, longest } = notesOf(events);
  const [from, to] = [Math.min(a.tick, b.tick), Math.max(a.tick, b.tick)];
  const [low, high] = [Math.min(a.key, b.key), Math.max(a.key, b.key)];
  const found: number[] = [];
  for (let note = firstAtOrAfter(start, from - longest); note < length && start[note] <= to; note++) {
    const key = events.data1[on[note]];
    if (key >= low && key <= high && (end[note] > from || start[note] >= from)) found.push(note);
  }
  return found;
}

/** The note at a cell, or failing that one within `slack` of it. Of several, the last, which is drawn on top. */
export const noteAt = (events: Events, cell: Cell, slack: Ticks = 0): number | undefined =>
  notesInBox(events, cell, cell).at(-1) ??
  notesInBox(events, { ...cell, tick: cell.tick - slack }, { ...cell, tick: cell.tick + slack }).at(-1);

/** The notes that start from one tick up to, but not at, another. */
export function notesStarting(events: Events, from: Ticks, to: Ticks): number[] {
  const [first, last] = [from, to].map((tick) => firstAtOrAfter(notesOf(events).start, tick));
  return Array.from({ length: last - first }, (_, index) => first + index);
}

/** Finds ascending notes again after an edit, by start, key and channel. Those that moved or went are left out. */
export function findAgain(before: Events, selection: readonly number[], after: Events): number[] {
  const [old, now] = [notesOf(before), notesOf(after)];
  const slotOf = (events: Events, row: number): number => keySlot(events.status[row], events.data1[row]);
  const wantedAt = new Float64Array(KEY_SLOTS).fill(-1);
  const found: number[] = [];
  for (let note = 0, next = 0; note < now.length; note++) {
    for (; next < selection.length && old.start[selection[next]] <= now.start[note]; next++)
      wantedAt[slotOf(before, old.on[selection[next]])] = old.start[selection[next]];
    if (wantedAt[slotOf(after, now.on[note])] === now.start[note]) found.push(note);
  }
  return found;
}

export const union = (a: readonly number[], b: readonly number[]): number[] =>
  [...new Set([...a, ...b])].sort((x, y) => x - y);
