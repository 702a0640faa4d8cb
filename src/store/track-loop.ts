// Unrolls the track loops of stored format 1, for the migration.
import type { Ticks } from '../common/units.ts';
import { isNoteOff, isNoteOn, kindOf, Status } from '../midi/messages.ts';
import { type Events, EventsBuilder, FileStatus } from '../song/events.ts';
import { expressionOf, pathOf, PATHS } from '../song/gear/expression.ts';
import { notesOf } from '../song/notes.ts';
import type { Song, Track } from '../song/song.ts';

/** A track loop stops repeating here, so that a one-tick loop in a long song cannot fill the memory. */
const MAX_LOOPED_EVENTS = 2_000_000;

/**
 * Repeats the channel messages and sysex that start within the loop. Note-offs and expression go by their
 * note's start, and meta events stay where they are.
 */
export function looped(song: Song, track: Track, length: Ticks, end: Ticks): Events {
  const { events } = track;
  const out = new EventsBuilder(events.length);
  const notes = notesOf(events);
  const noteOf = expressionOf(song, track)?.owner.slice() ?? new Int32Array(events.length).fill(-1);
  for (let note = 0; note < notes.length; note++) if (notes.off[note] >= 0) noteOf[notes.off[note]] = note;
  // Expression that runs past the loop's end stops where the next pass takes its channel or key.
  const takenAt = new Float64Array(PATHS).fill(Infinity);
  const rows: number[] = [];
  for (let i = 0; i < events.length; i++) {
    const [tick, status, note] = [events.tick[i], events.status[i], noteOf[i]];
    const isOff = isNoteOff(status, events.data2[i]);
    const isTaken = !isOff && tick >= takenAt[pathOf(events, i, kindOf(status) === Status.keyPressure)];
    if (status === FileStatus.meta) out.copy(events, i);
    else if (note < 0 ? !isOff && tick < length : notes.start[note] < length && !isTaken) rows.push(i);
    if (note < 0 && !isNoteOn(status, events.data2[i])) continue;
    for (const byKey of [false, true]) {
      const path = pathOf(events, note < 0 ? i : notes.on[note], byKey);
      takenAt[path] = Math.min(takenAt[path], length + tick);
    }
  }
  for (let at = 0; rows.length > 0 && at < end && out.length < MAX_LOOPED_EVENTS; at += length) {
    for (const i of rows) {
      const start = at + (noteOf[i] < 0 ? events.tick[i] : notes.start[noteOf[i]]);
      const tick = at + events.tick[i];
      // A note may ring past the loop's end, but not into its own repeat or past the song.
      if (start < end && (tick <= end || isNoteOff(events.status[i], events.data2[i])))
        out.copy(events, i, Math.min(tick, start + length, end));
    }
  }
  return out.build();
}
