// Ticks here are the track's own, and may be fractional. During a drag, apply the whole movement so far to
// the song as it was when the drag began: notes that were shortened on the way then come back.
import type { Ticks } from '../../common/units.ts';
import { drumRows } from '../gear/drums.ts';
import { type NoteOptions, packOptions } from '../patterns/note-options.ts';
import { notesOf } from '../notes.ts';
import type { Song } from '../song.ts';
import { checkChannel, checkWhole, clamp, wholeShift, wholeTick } from './check.ts';
import { editTrack, withChangedEvents } from './patch.ts';
import { newBatch, selected, type Selection } from './note-batch.ts';
import { changeNotes, type NoteChange, type NoteEdit, placeNotes } from './place.ts';

export interface NewNote {
  readonly start: Ticks;
  readonly end: Ticks;
  /** 0–15; `trackChannel` gives a track's usual one. */
  readonly channel: number;
  readonly key: number;
  readonly velocity: number;
  readonly options?: NoteOptions;
}

export function addNotes(song: Song, id: number, notes: readonly NewNote[]): NoteEdit {
  const batch = { ...newBatch(notes.length), options: new Map<number, Uint8Array>() };
  notes.forEach(({ start, end, channel, key, velocity, options }, i) => {
    const packed = options && packOptions(options);
    if (packed) batch.options.set(i, packed);
    checkChannel(channel);
    checkWhole('The key', key, 0, 127);
    checkWhole('The velocity', velocity, 1, 127);
    batch.start[i] = wholeTick(start);
    batch.end[i] = wholeTick(end);
    batch.channel[i] = channel;
    batch.key[i] = key;
    batch.velocity[i] = velocity;
  });
  return placeNotes(song, id, () => batch);
}

export const deleteNotes = (song: Song, id: number, selection: Selection): Song =>
  placeNotes(song, id, () => ({ ...newBatch(0), deleted: selection })).song;

interface MoveOptions {
  readonly copy?: boolean;
  readonly rows?: readonly number[];
}

/**
 * Moves the notes, or copies of them, as one shape, which stops at tick 0 and at the ends of the keyboard.
 * Drums change key only when nothing else is selected: then the user is choosing another drum.
 * Given `rows`, ascending keys that include the notes' own, `semitones` counts those instead.
 */
export const moveNotes = (
  song: Song,
  id: number,
  selection: Selection,
  ticks: Ticks,
  semitones: number,
  options?: MoveOptions,
): NoteEdit => changeNotes(song, id, selection, moving(song, ticks, semitones, options));

/** What `moveNotes` does to the notes before they are placed. */
export const moving =
  (song: Song, ticks: Ticks, semitones: number, { copy = false, rows }: MoveOptions = {}): NoteChange =>
  ({ length, source, start, end, key }, track) => {
    const { on } = notesOf(track.events);
    const isDrum = drumRows(song, track);
    const keepsKey = new Uint8Array(length);
    for (let i = 0; i < length; i++) if (isDrum(on[source[i]])) keepsKey[i] = 1;
    if (!keepsKey.includes(0)) keepsKey.fill(0);
    if (rows) key.set(key.map((own) => rows.indexOf(own)));
    let lowest = 127;
    let highest = 0;
    for (let i = 0; i < length; i++) {
      if (keepsKey[i]) continue;
      lowest = Math.min(lowest, key[i]);
      highest = Math.max(highest, key[i]);
    }
    const shift = Math.max(wholeShift(ticks), -start[0]);
    const interval = clamp(wholeShift(semitones), -lowest, (rows?.length ?? 128) - 1 - highest);
    for (let i = 0; i < length; i++) {
      if (copy && (shift !== 0 || (interval !== 0 && !keepsKey[i]))) source[i] = -1;
      start[i] += shift;
      end[i] += shift;
      if (!keepsKey[i]) key[i] += interval;
      if (rows) key[i] = rows[key[i]];
    }
  };

/** Moves one edge of each note. None gets shorter than `minLength`, unless it already is. */
export const resizeNotes = (
  song: Song,
  id: number,
  selection: Selection,
  edge: 'start' | 'end',
  ticks: Ticks,
  minLength: Ticks = 1,
): NoteEdit =>
  changeNotes(song, id, selection, ({ length, start, end }) => {
    const shift = wholeShift(ticks);
    const minTicks = wholeTick(minLength);
    for (let i = 0; i < length; i++) {
      const slack = Math.max(0, end[i] - start[i] - minTicks);
      if (edge === 'end') end[i] += Math.max(shift, -slack);
      else start[i] = Math.max(0, start[i] + Math.min(shift, slack));
    }
  });

/** Sets one velocity, or one worked out for each note, rounded and held to 1–127. Indexes do not change. */
export const setVelocities = (
  song: Song,
  id: number,
  selection: Selection,
  velocity: number | ((old: number, note: number) => number),
): Song =>
  editTrack(song, id, (track) => {
    const notes = notesOf(track.events);
    const data2 = track.events.data2.slice();
    for (const note of selected(notes, selection)) {
      const row = notes.on[note];
      const value = typeof velocity === 'number' ? velocity : velocity(data2[row], note);
      data2[row] = clamp(wholeShift(value), 1, 127);
    }
    return withChangedEvents(track, { ...track.events, data2 });
  });
