// Which note each event of per-note expression belongs to. That is key pressure in any track, and on an MPE
// member channel also bend, channel pressure and controllers.
import { isBankSelect, isMode, isParameterControl, Register, registerOf } from '../../midi/controllers.ts';
import { channelOf, HOLD_PEDALS, kindOf, Status } from '../../midi/messages.ts';
import { KEY_SLOTS, keySlot } from '../../midi/sounding.ts';
import type { Ticks } from '../../common/units.ts';
import type { Events } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { hasChannel, zoneOf } from './mpe.ts';
import { type Notes, notesOf } from '../notes.ts';
import type { Song, Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';

/** A dimension is a kind of expression: a register, or key pressure, which is numbered after them. */
export const KEY_PRESSURE = Register.pressure + 1;
export const DIMENSIONS = KEY_PRESSURE + 1;

/** In quarter notes: how long before its note-on a note's set-up may come, and how long after its note-off its tail. */
const MAX_SET_UP = 1 / 4;
const MAX_TAIL = 4;

/** These set up the channel, not a note. */
const isChannelSetUp = (register: number): boolean =>
  isBankSelect(register) ||
  register === Register.program ||
  isMode(register) ||
  HOLD_PEDALS.includes(register) ||
  isParameterControl(register);

/** The kind of per-note expression on a row, or -1. */
export function dimensionAt({ status, data1 }: Events, row: number, members: number): number {
  if (kindOf(status[row]) === Status.keyPressure) return KEY_PRESSURE;
  if (!hasChannel(members, channelOf(status[row]))) return -1;
  const register = registerOf(status[row], data1[row]);
  return isChannelSetUp(register) ? -1 : register;
}

/** Expression reaches a note through its key, if it is key pressure, or else its channel. Each has a number. */
export const PATHS = KEY_SLOTS + 16;
export const pathOf = ({ status, data1 }: Events, row: number, byKey: boolean): number =>
  byKey ? keySlot(status[row], data1[row]) : KEY_SLOTS + channelOf(status[row]);

/** An event belongs to the latest note on its path, unless it is the last of its kind just before the next. */
function findOwners(
  events: Events,
  members: number,
  quarter: Ticks,
): { owner: Int32Array; used: Set<number> } {
  const { on, off, start, end } = notesOf(events);
  const { tick } = events;
  const owner = new Int32Array(events.length).fill(-1);
  const used = new Set<number>();
  const latestNote = new Int32Array(PATHS).fill(-1);
  // The latest row of each channel's dimensions, and of each key's pressure.
  const latestRow = new Int32Array(16 * DIMENSIONS + KEY_SLOTS).fill(-1);
  const slotOf = (row: number, dimension: number): number =>
    dimension === KEY_PRESSURE
      ? 16 * DIMENSIONS + pathOf(events, row, true)
      : channelOf(events.status[row]) * DIMENSIONS + dimension;

  for (let row = 0, note = 0; row < events.length; row++) {
    if (row !== on[note]) {
      const dimension = dimensionAt(events, row, members);
      if (dimension < 0) continue;
      used.add(dimension);
      latestRow[slotOf(row, dimension)] = row;
      const latest = latestNote[pathOf(events, row, dimension === KEY_PRESSURE)];
      if (latest >= 0 && tick[row] - end[latest] <= MAX_TAIL * quarter) owner[row] = latest;
      continue;
    }
    for (const dimension of used) {
      const byKey = dimension === KEY_PRESSURE;
      const setUp = latestRow[slotOf(row, dimension)];
      const lead = start[note] - tick[setUp];
      if (setUp < 0 || lead > MAX_SET_UP * quarter) continue;
      const before = latestNote[pathOf(events, row, byKey)];
      const isNearer = setUp > off[before] && lead <= tick[setUp] - end[before];
      if (before < 0 || isNearer || (!byKey && lead === 0 && setUp > on[before])) owner[setUp] = note;
    }
    latestNote[pathOf(events, row, true)] = latestNote[pathOf(events, row, false)] = note++;
  }
  return { owner, used };
}

const hasKeyPressure = memoize(({ length, status }: Events): boolean => {
  for (let row = 0; row < length; row++) if (kindOf(status[row]) === Status.keyPressure) return true;
  return false;
});

/** A track's per-note expression, indexed by note. */
export interface Expression {
  readonly events: Events;
  readonly notes: Notes;
  /** A bit mask of the member channels. */
  readonly members: number;
  /** The note of each row, or -1. */
  readonly owner: Int32Array;
  /** Note `n` has the `rows` from `first[n]` up to `first[n + 1]`, ascending. */
  readonly first: Uint32Array;
  readonly rows: Uint32Array;
  /** Those that the member channels use. */
  readonly dimensions: readonly number[];
  /** See `startRows`. */
  readonly startRows: Int32Array;
}

/** For each note and then each dimension, the row whose value holds on the note's first tick, or -1. */
export function startRows(events: Events, members: number, dimensions: readonly number[]): Int32Array {
  const { length, on, start } = notesOf(events);
  const rows = new Int32Array(length * dimensions.length);
  const latest = new Int32Array(16 * DIMENSIONS).fill(-1);
  for (let note = 0, row = 0; note < length && dimensions.length > 0; note++) {
    for (; row < events.length && events.tick[row] <= start[note]; row++) {
      const dimension = dimensionAt(events, row, members);
      if (dimension >= 0) latest[channelOf(events.status[row]) * DIMENSIONS + dimension] = row;
    }
    const base = channelOf(events.status[on[note]]) * DIMENSIONS;
    for (let i = 0; i < dimensions.length; i++)
      rows[note * dimensions.length + i] = latest[base + dimensions[i]];
  }
  return rows;
}

const known = new WeakMap<Events, { quarter: Ticks; expression: Expression }>();

/** Undefined for a track that can have none, which is most, unless `always`. */
export function expressionOf(
  song: Song,
  track: Track,
  members = zoneOf(song, track).members,
  always = false,
): Expression | undefined {
  const { events } = track;
  if (!always && !members && !hasKeyPressure(events)) return undefined;
  const quarter = tempoMap(song).tickAtQuarters(1);
  const last = known.get(events);
  if (last?.quarter === quarter && last.expression.members === members) return last.expression;

  const notes = notesOf(events);
  const { owner, used } = findOwners(events, members, quarter);
  const first = new Uint32Array(notes.length + 1);
  for (let row = 0; row < events.length; row++) if (owner[row] >= 0) first[owner[row] + 1]++;
  for (let note = 0; note < notes.length; note++) first[note + 1] += first[note];
  const rows = new Uint32Array(first[notes.length]);
  const next = first.slice();
  for (let row = 0; row < events.length; row++) if (owner[row] >= 0) rows[next[owner[row]]++] = row;
  const dimensions = [...used].filter((dimension) => dimension !== KEY_PRESSURE);
  const starts = startRows(events, members, dimensions);
  const expression = { events, notes, members, owner, first, rows, dimensions, startRows: starts };
  known.set(events, { quarter, expression });
  return expression;
}
