// Carries per-note expression through an edit. The edit moves the notes and says where each came from; this
// puts their expression after them, and sees that every MPE note still starts with the values that it had.
import { GENERAL_MIDI, messageFor, valueIn, WHEELS } from '../../midi/controllers.ts';
import { channelOf, Control, kindOf, Status } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import type { Events } from '../events.ts';
import {
  dimensionAt,
  DIMENSIONS,
  type Expression,
  expressionOf,
  KEY_PRESSURE,
  pathOf,
  PATHS,
  startRows,
} from '../gear/expression.ts';
import { hasChannel } from '../gear/mpe.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Song, Track } from '../song.ts';
import { clamp } from './check.ts';
import { Patch } from './patch.ts';

/** The note that an edited note was, or is a copy of. */
export interface Origin {
  readonly from: Expression;
  readonly note: number;
  /** Where the ticks of its expression now fall. Absent if the edit has not moved it. */
  readonly move?: (tick: Ticks) => Ticks;
}

const MPE_DIMENSIONS = [...WHEELS, Control.timbre];

/** What a note starts with where nothing was ever set, or -1: other controllers have no such value. */
const restValue = (dimension: number): number =>
  MPE_DIMENSIONS.includes(dimension) ? (GENERAL_MIDI[dimension] ?? -1) : -1;

const valueAt = ({ status, data1, data2 }: Events, row: number): number =>
  valueIn(status[row], data1[row], data2[row]);

/** For each note, the start of the next on its channel, or on its key. */
function nextStarts(events: Events, byKey: boolean): Float64Array {
  const { length, on, start } = notesOf(events);
  const next = new Float64Array(PATHS).fill(Infinity);
  const starts = new Float64Array(length);
  for (let note = length - 1; note >= 0; note--) {
    const path = pathOf(events, on[note], byKey);
    starts[note] = next[path];
    next[path] = start[note];
  }
  return starts;
}

/** Sets the values that notes should start with, by note and then dimension, wherever others are in force. */
function withStartValues(
  track: Track,
  members: number,
  dimensions: readonly number[],
  wanted: Int16Array,
): Track {
  const { events } = track;
  const { length, on, start } = notesOf(events);
  const rows = startRows(events, members, dimensions);
  const patch = new Patch(track, wanted.length);
  // For each channel and dimension: the last row that was overruled, and the value put in its place.
  const overruled = new Int32Array(16 * DIMENSIONS).fill(-2);
  const putInstead = new Int16Array(16 * DIMENSIONS);
  for (let note = 0; note < length; note++) {
    const channel = channelOf(events.status[on[note]]);
    if (!hasChannel(members, channel)) continue;
    for (let i = 0; i < dimensions.length; i++) {
      const at = note * dimensions.length + i;
      const row = rows[at];
      const slot = channel * DIMENSIONS + dimensions[i];
      const found = overruled[slot] === row ? putInstead[slot] : row < 0 ? -1 : valueAt(events, row);
      if (found === wanted[at]) continue;
      const value = wanted[at] < 0 ? restValue(dimensions[i]) : wanted[at];
      if (value < 0 || value === found) continue;
      if (events.tick[row] === start[note]) patch.remove(row);
      patch.addMessage(start[note], messageFor(channel, dimensions[i], value));
      [overruled[slot], putInstead[slot]] = [row, value];
    }
  }
  return patch.count > 0 ? patch.apply() : track;
}

/** The new tick of a row of a note's expression, or NaN if that part of the note was cut off. */
function newTick(
  { from, note, move = (tick) => tick }: Origin,
  row: number,
  start: Ticks,
  end: Ticks,
): Ticks {
  const { events, notes } = from;
  const tick = move(events.tick[row]);
  if (row < notes.on[note]) return start + tick - move(notes.start[note]);
  if (events.tick[row] >= notes.end[note] && events.tick[row] > notes.start[note])
    return end + tick - move(notes.end[note]);
  if (tick <= end) return Math.max(start, tick);
  // Pressure that was let go must still be.
  const kind = kindOf(events.status[row]);
  const isPressure = kind === Status.keyPressure || kind === Status.channelPressure;
  return isPressure && valueAt(events, row) === 0 ? end : NaN;
}

/**
 * Gives the notes of an edited track the expression of their origins. `old` is the track's expression before
 * the edit, and `keptAt` the rows that its events now have, unless they were taken out. Nothing is put past `last`.
 */
export function carryExpression(
  track: Track,
  old: Expression,
  origins: readonly (Origin | undefined)[],
  keptAt?: Int32Array,
  last = Infinity,
): Track {
  const { events } = track;
  const { members } = old;
  const { length, on, start, end } = notesOf(events);
  const sources = new Set([old]);
  let additions = 0;
  for (const origin of origins) {
    if (!origin) continue;
    if (origin.from !== old) sources.add(origin.from);
    additions += origin.from.first[origin.note + 1] - origin.from.first[origin.note];
  }
  const dimensions = [...new Set([...sources].flatMap((source) => source.dimensions))];
  const wanted = new Int16Array(length * dimensions.length).fill(-1);
  const atRest = dimensions.map(restValue);
  const patch = new Patch(track, additions);
  const [nextOnChannel, nextOnKey] = [nextStarts(events, false), nextStarts(events, true)];
  /** The tick up to which each path is taken by the notes so far. */
  const busyUntil = new Float64Array(PATHS);
  const stays = new Uint8Array(old.notes.length);
  const rewritten: number[] = [];

  for (let note = 0; note < length; note++) {
    const origin = origins[note];
    const channel = channelOf(events.status[on[note]]);
    const channelPath = pathOf(events, on[note], false);
    const keyPath = pathOf(events, on[note], true);
    const channelFree = busyUntil[channelPath];
    const keyFree = busyUntil[keyPath];
    busyUntil[channelPath] = busyUntil[keyPath] = end[note];
    if (!origin) {
      wanted.set(atRest, note * dimensions.length);
      rewritten.push(note);
      continue;
    }
    const { from } = origin;
    const firstRow = from.first[origin.note];
    const endRow = from.first[origin.note + 1];
    for (let i = 0; i < from.dimensions.length; i++) {
      const row = from.startRows[origin.note * from.dimensions.length + i];
      if (row >= 0)
        wanted[note * dimensions.length + dimensions.indexOf(from.dimensions[i])] = valueAt(from.events, row);
    }

    // A note that the edit left alone keeps its very events, unless another has come into their time.
    let fits = keptAt !== undefined && !origin.move && end[note] === from.notes.end[origin.note];
    for (let i = firstRow; fits && i < endRow; i++) {
      const tick = from.events.tick[from.rows[i]];
      const byKey = kindOf(from.events.status[from.rows[i]]) === Status.keyPressure;
      fits =
        tick >= Math.min(start[note], byKey ? keyFree : channelFree) &&
        tick <= (byKey ? nextOnKey : nextOnChannel)[note];
      if (fits) busyUntil[byKey ? keyPath : channelPath] = Math.max(end[note], tick);
    }
    if (fits) {
      stays[origin.note] = 1;
      continue;
    }

    rewritten.push(note);
    for (let i = firstRow; i < endRow; i++) {
      const row = from.rows[i];
      const dimension = dimensionAt(from.events, row, from.members);
      const byKey = dimension === KEY_PRESSURE;
      const value = valueAt(from.events, row);
      const moved = newTick(origin, row, start[note], end[note]);
      let tick = moved < start[note] ? clamp(moved, byKey ? keyFree : channelFree, start[note]) : moved;
      // Key pressure sorts after the note-ons of its tick, where it would reach the next note.
      const limit = Math.min(last, byKey ? nextOnKey[note] - 1 : nextOnChannel[note]);
      if (byKey && value === 0) tick = Math.min(tick, Math.max(start[note], limit));
      if (!(tick <= limit) || !(byKey || hasChannel(members, channel))) continue;
      if (byKey) patch.add(tick, Status.keyPressure | channel, events.data1[on[note]], value);
      else patch.addMessage(tick, messageFor(channel, dimension, value));
      busyUntil[byKey ? keyPath : channelPath] = Math.max(end[note], tick);
      if (!byKey && tick <= start[note])
        wanted[note * dimensions.length + dimensions.indexOf(dimension)] = value;
    }
  }

  const isOwned = new Uint8Array(events.length);
  for (let i = 0; keptAt && i < old.rows.length; i++) {
    const row = keptAt[old.rows[i]];
    if (stays[old.owner[old.rows[i]]]) isOwned[row] = 1;
    else patch.remove(row);
  }
  // Expression of no note would become part of one that lands on it.
  const heldUntil = new Float64Array(PATHS).fill(-1);
  for (let row = 0, next = 0; row < events.length && rewritten.length > 0; row++) {
    const dimension = isOwned[row] ? -1 : dimensionAt(events, row, members);
    if (dimension < 0) continue;
    for (; next < rewritten.length && start[rewritten[next]] < events.tick[row]; next++)
      for (const byKey of [false, true])
        heldUntil[pathOf(events, on[rewritten[next]], byKey)] = end[rewritten[next]];
    if (events.tick[row] <= heldUntil[pathOf(events, row, dimension === KEY_PRESSURE)]) patch.remove(row);
  }
  return withStartValues(patch.apply(), members, dimensions, wanted);
}

/** How an edit of time treats the notes that now start on a tick: where they started, and where their ticks went. */
export type TimeMap = (start: Ticks) => { readonly was: Ticks; readonly move: (tick: Ticks) => Ticks };

export const shiftedBy = (start: Ticks, shift: Ticks): ReturnType<TimeMap> => ({
  was: start - shift,
  move: (tick) => tick + shift,
});

/** Makes an edit of time on a track without its notes' expression, and then puts that back on the notes. */
export function retime(
  song: Song,
  track: Track,
  edit: (track: Track) => Track,
  map: TimeMap = (start) => shiftedBy(start, 0),
): Track {
  const old = expressionOf(song, track);
  if (!old || (old.rows.length === 0 && old.dimensions.length === 0)) return edit(track);
  const patch = new Patch(track, 0);
  for (const row of old.rows) patch.remove(row);
  const bare = patch.apply();
  const edited = edit(bare);
  if (edited.events === bare.events && edited.end >= track.end)
    return edited === bare ? track : { ...edited, events: track.events };

  const { on, start } = notesOf(edited.events);
  let note = -1;
  const origins = Array.from(on, (row, index): Origin | undefined => {
    const { was, move } = map(start[index]);
    // The notes of a tick keep their order.
    note = start[index] === start[index - 1] ? note + 1 : firstAtOrAfter(old.notes.start, was);
    const isSame = pathOf(old.events, old.notes.on[note], true) === pathOf(edited.events, row, true);
    return isSame ? { from: old, note, move } : undefined;
  });
  return carryExpression(edited, old, origins, undefined, edited.end);
}
