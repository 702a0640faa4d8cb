// The one way that notes get onto a track. A note takes its expression with it, and in MPE finds a free member channel.
import { Status } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import type { Events } from '../events.ts';
import { zoneOf } from '../gear/mpe.ts';
import { notesOf } from '../notes.ts';
import { findTrack, type Song, type Track } from '../song.ts';
import { carryExpression, type Origin } from './carry.ts';
import { Fate, makeRoom, removeNote, removeStrays } from './make-room.ts';
import { assignChannels, openChannels } from './member-channels.ts';
import { type Expression, expressionOf } from '../gear/expression.ts';
import { batchOf, type NoteBatch, selected, type Selection } from './note-batch.ts';
import { editTrack, Patch } from './patch.ts';

/** The edited song, and the indexes that the edited notes now have, ascending. */
export interface NoteEdit {
  readonly song: Song;
  readonly notes: number[];
}

function holds(
  events: Events,
  row: number,
  tick: Ticks,
  status: number,
  key: number,
  value: number,
): boolean {
  const { data1, data2 } = events;
  return (
    events.tick[row] === tick && events.status[row] === status && data1[row] === key && data2[row] === value
  );
}

const keepsOn = (events: Events, row: number, batch: NoteBatch, i: number): boolean =>
  holds(events, row, batch.start[i], Status.noteOn | batch.channel[i], batch.key[i], batch.velocity[i]);

const keepsOff = (events: Events, row: number, batch: NoteBatch, i: number): boolean =>
  holds(events, row, batch.end[i], batch.offKind[i] | batch.channel[i], batch.key[i], batch.release[i]);

/** The expression of each note of a batch. It keeps its place in a note that is resized, and else moves with it. */
function originsOf({ origin, start, end, pasted }: NoteBatch, old: Expression): (Origin | undefined)[] {
  return Array.from(origin, (note, i) => {
    if (note < 0) return undefined;
    if (pasted) return { ...pasted, note };
    const shift = start[i] - old.notes.start[note];
    return {
      from: old,
      note,
      move: end[i] - old.notes.end[note] === shift ? (tick) => tick + shift : (tick) => tick,
    };
  });
}

function placeOnTrack(song: Song, track: Track, batch: NoteBatch): { track: Track; notes: number[] } {
  const { events } = track;
  const notes = notesOf(events);
  const fate = new Uint8Array(batch.length);
  const leaving = new Uint8Array(notes.length);
  const patch = new Patch(track, 2 * batch.length + notes.length);
  for (const note of selected(notes, batch.deleted ?? [])) {
    leaving[note] = 1;
    removeNote(patch, notes, note);
  }

  const zone = batch.zone ?? zoneOf(song, track);
  const old = expressionOf(song, track, zone.members | zone.unused, batch.pasted !== undefined);
  const origins = old ? originsOf(batch, old) : [];
  if (old?.members) assignChannels(batch, origins, old, openChannels(song, track, zone), leaving);

  for (let i = 0; i < batch.length; i++) {
    const note = batch.source[i];
    if (note < 0) continue;
    const same = keepsOn(events, notes.on[note], batch, i) && keepsOff(events, notes.off[note], batch, i);
    if (same) fate[i] = Fate.unchanged;
    else leaving[note] = 1;
  }

  makeRoom(patch, events, batch, fate, leaving);
  removeStrays(patch, events, batch, fate);

  // Where each note's note-on is: an old row that is kept, or an addition.
  const keptRow = new Int32Array(batch.length).fill(-1);
  const addition = new Int32Array(batch.length).fill(-1);
  for (let i = 0; i < batch.length; i++) {
    const note = batch.source[i];
    const on = note < 0 ? -1 : notes.on[note];
    const off = note < 0 ? -1 : notes.off[note];
    if (fate[i] === Fate.unchanged) {
      keptRow[i] = on;
    } else if (fate[i] === Fate.merged) {
      if (note >= 0) removeNote(patch, notes, note);
    } else {
      if (keepsOn(events, on, batch, i)) {
        keptRow[i] = on;
      } else {
        if (on >= 0) patch.remove(on);
        addition[i] = patch.count;
        patch.add(
          batch.start[i],
          Status.noteOn | batch.channel[i],
          batch.key[i],
          batch.velocity[i],
          batch.options.get(i),
        );
      }
      // The note-off is always placed afresh, which puts it before any restrike on its tick.
      if (off >= 0) patch.remove(off);
      patch.add(batch.end[i], batch.offKind[i] | batch.channel[i], batch.key[i], batch.release[i]);
    }
  }
  const edited = patch.apply();
  const { on } = notesOf(edited.events);
  const batchIndexAt = new Int32Array(edited.events.length).fill(-1);
  for (let i = 0; i < batch.length; i++) {
    const row =
      addition[i] >= 0 ? patch.addedAt[addition[i]] : keptRow[i] >= 0 ? patch.keptAt[keptRow[i]] : -1;
    if (row >= 0) batchIndexAt[row] = i;
  }
  const placed: number[] = [];
  for (let note = 0; note < on.length; note++) if (batchIndexAt[on[note]] >= 0) placed.push(note);
  if (!old || (edited === track && !batch.pasted)) return { track: edited, notes: placed };

  const noteAt = new Int32Array(edited.events.length);
  notes.on.forEach((row, note) => patch.keptAt[row] >= 0 && (noteAt[patch.keptAt[row]] = note));
  const all = Array.from(on, (row) => {
    const i = batchIndexAt[row];
    return i < 0 || fate[i] === Fate.unchanged ? { from: old, note: noteAt[row] } : origins[i];
  });
  return { track: carryExpression(edited, old, all, patch.keptAt), notes: placed };
}

/** Places the batch that `make` gives. A note that changes is at least one tick long; the rest are not touched. */
export function placeNotes(song: Song, id: number, make: (track: Track) => NoteBatch): NoteEdit {
  const old = findTrack(song, id);
  if (!old) return { song, notes: [] };
  const batch = make(old);
  const { track, notes } = placeOnTrack(song, old, batch);
  return { song: editTrack(song, id, () => track), notes };
}

export type NoteChange = (batch: NoteBatch, track: Track) => void;

/** Lets `change` rewrite the columns of the selected notes, then places them. */
export const changeNotes = (song: Song, id: number, selection: Selection, change: NoteChange): NoteEdit =>
  placeNotes(song, id, (track) => {
    const batch = batchOf(track.events, selection);
    if (batch.length) change(batch, track);
    return batch;
  });
