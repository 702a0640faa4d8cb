// Single events for the event list, addressed by their row. Ticks are the track's own.
import { channelOf, isNoteOff, isNoteOn, kindOf } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import { eventAt, EventsBuilder, FileStatus, type TrackEvent } from '../events.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import { findTrack, type Song, type Track } from '../song.ts';
import { checkedEvent, endsSysex } from './check-event.ts';
import { expressionOf } from '../gear/expression.ts';
import { addNotes, deleteNotes } from './notes.ts';
import { editTrack, Patch, withChangedEvents } from './patch.ts';
import { changeNotes, type NoteEdit } from './place.ts';

/** The edited song, and the row that the event now has: -1 if there is no such track or row. */
export interface EventEdit {
  readonly song: Song;
  readonly row: number;
}

function rowOf({ song, notes }: NoteEdit, id: number, half: 'on' | 'off'): EventEdit {
  const track = findTrack(song, id);
  return { song, row: track ? notesOf(track.events)[half][notes[0]] : -1 };
}

function put(song: Song, track: Track, event: TrackEvent, oldRow?: number): EventEdit {
  const patch = new Patch(track, 1);
  if (oldRow !== undefined) patch.remove(oldRow);
  patch.add(event.tick, event.status, event.data1, event.data2, event.payload);
  return { song: editTrack(song, track.id, () => patch.apply()), row: patch.addedAt[0] };
}

/** A note-on gets its note-off `noteLength` later. A note-off alone is refused, as is any invalid event. */
export function insertEvent(song: Song, id: number, event: TrackEvent, noteLength: Ticks): EventEdit {
  const checked = checkedEvent(event);
  const { tick, status, data1: key, data2: velocity } = checked;
  if (isNoteOff(status, velocity))
    throw new RangeError('A note-off comes with its note: insert a note-on instead.');
  if (isNoteOn(status, velocity)) {
    const note = { start: tick, end: tick + noteLength, channel: channelOf(status), key, velocity };
    return rowOf(addNotes(song, id, [note]), id, 'on');
  }
  const track = findTrack(song, id);
  return track ? put(song, track, checked) : { song, row: -1 };
}

function replaceHalf(song: Song, id: number, note: number, half: 'on' | 'off', event: TrackEvent): EventEdit {
  const { tick, status, data1, data2 } = event;
  if (half === 'on' && !isNoteOn(status, data2)) {
    throw new RangeError(
      'A note-on must stay a note-on, with a velocity of at least 1. Delete the note instead.',
    );
  }
  if (half === 'off' && !isNoteOff(status, data2)) {
    throw new RangeError('A note-off must stay a note-off, or its note would never end.');
  }
  const edit = changeNotes(song, id, [note], (batch) => {
    batch.channel[0] = channelOf(status);
    batch.key[0] = data1;
    if (half === 'on') {
      batch.end[0] += tick - batch.start[0];
      batch.start[0] = tick;
      batch.velocity[0] = data2;
    } else {
      if (tick < batch.start[0]) throw new RangeError('A note cannot end before it starts.');
      batch.end[0] = tick;
      batch.offKind[0] = kindOf(status);
      batch.release[0] = data2;
    }
  });
  return rowOf(edit, id, half);
}

function overwritten(track: Track, row: number, event: TrackEvent): Track {
  const builder = new EventsBuilder(track.events.length);
  builder.copyRows(track.events, 0, row);
  builder.push(event);
  builder.copyRows(track.events, row + 1);
  return withChangedEvents(track, builder.build());
}

/**
 * An event that keeps its tick and status keeps its row. The halves of a note share a key and channel:
 * moving the note-on moves the note, and moving the note-off changes its length.
 */
export function replaceEvent(song: Song, id: number, row: number, event: TrackEvent): EventEdit {
  const track = findTrack(song, id);
  if (!track || !(row in track.events.tick)) return { song, row: -1 };
  const old = eventAt(track.events, row);
  const checked = checkedEvent(event, old.status === FileStatus.sysex && !endsSysex(old.payload));
  const { tick, status, data1, data2 } = checked;
  const inPlace = tick === old.tick && status === old.status;
  const onlyVelocity =
    inPlace && data1 === old.data1 && isNoteOn(status, data2) === isNoteOn(status, old.data2);

  if (!onlyVelocity) {
    for (const half of ['on', 'off'] as const) {
      const note = notesOf(track.events)[half].indexOf(row);
      if (note >= 0) return replaceHalf(song, id, note, half, checked);
    }
    if (isNoteOn(status, data2) || isNoteOff(status, data2)) {
      throw new RangeError('This event is not part of a note. Delete it, and insert a note instead.');
    }
  }
  if (!inPlace) return put(song, track, checked, row);
  return { song: editTrack(song, id, () => overwritten(track, row, { ...old, ...checked })), row };
}

/** The ticks from a note-on to its note-off; undefined for any other row. */
export function noteLengthAt({ events }: Track, row: number): Ticks | undefined {
  const notes = notesOf(events);
  const note = firstAtOrAfter(notes.on, row);
  return notes.on[note] === row ? notes.end[note] - notes.start[note] : undefined;
}

/** Sets the length of the note that starts on this row. */
export function setNoteLength(song: Song, id: number, row: number, length: Ticks): EventEdit {
  const track = findTrack(song, id);
  if (!track || (noteLengthAt(track, row) ?? length) === length) return { song, row };
  const edit = changeNotes(song, id, [notesOf(track.events).on.indexOf(row)], ({ start, end }) => {
    end[0] = start[0] + length;
  });
  return rowOf(edit, id, 'on');
}

/** Deleting either half of a note deletes the note, with its expression. */
export function deleteEvents(song: Song, id: number, rows: Iterable<number>): Song {
  const track = findTrack(song, id);
  if (!track) return song;
  const chosen = new Uint8Array(track.events.length);
  for (const row of rows) chosen[row] = 1;
  const { length, on, off } = notesOf(track.events);
  const deleted = new Set<number>();
  for (let note = 0; note < length; note++) {
    if (!chosen[on[note]] && !chosen[off[note]]) continue;
    deleted.add(note);
    chosen[on[note]] = 0;
    if (off[note] >= 0) chosen[off[note]] = 0;
  }
  // The other events go first, which leaves the notes their indexes.
  const owner = expressionOf(song, track)?.owner;
  const patch = new Patch(track, 0);
  chosen.forEach((isChosen, row) => isChosen && !deleted.has(owner?.[row] ?? -1) && patch.remove(row));
  const rest = editTrack(song, id, () => patch.apply());
  return deleted.size > 0 ? deleteNotes(rest, id, deleted) : rest;
}
