// From a timeline's events to a pattern. The song sounds as it did.
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { withHeldLengths } from '../effects/hold.ts';
import { EventsBuilder, lastTick } from '../events.ts';
import { notesOf } from '../notes.ts';
import { findTrack, type Song, songEnd, type TickRange } from '../song.ts';
import { clipsIn } from './clips.ts';
import { movableRows } from './movable-rows.ts';
import { editTrack, patchTrack } from './patch.ts';
import { addPattern } from './patterns.ts';
import { placeClip } from './place-clips.ts';

export interface MadePattern {
  readonly song: Song;
  readonly id: number;
  /** False if clips were in the way. The pattern is then a copy, and the timeline is as it was. */
  readonly placed: boolean;
  /** How many of the notes stay on the timeline, since a clip would play them otherwise. */
  readonly left: number;
}

/** Moves the notes that start in a range, with its controllers, into a pattern that plays there. Given `only`, moves those notes alone. */
export function patternFromRange(
  song: Song,
  trackId: number,
  range: TickRange,
  only?: readonly number[],
): MadePattern {
  const written = findTrack(song, trackId);
  if (!written) throw new RangeError('The track is gone.');
  const { settings } = written;
  const { start, end } = range;
  const events = withHeldLengths(written.events, arpeggiatorOf(settings), songEnd(song));
  const track = { ...written, events };
  const starts = notesOf(events).start;
  const chosen = only ?? [...starts.keys()].filter((note) => starts[note] >= start && starts[note] < end);
  const rows = movableRows(song, track, range, chosen, !only);

  const builder = new EventsBuilder(rows.length);
  for (const row of rows) builder.copy(events, row, Math.max(0, events.tick[row] - start));
  const [moved, length] = [builder.build(), end - start];
  const { stepLength, swing } = settings;
  const made = addPattern(song, trackId, { events: moved, length, stepLength, swing });
  if (clipsIn(track, range).length > 0) return { ...made, placed: false, left: 0 };
  const emptied = editTrack(made.song, trackId, (own) => patchTrack({ ...own, events }, rows));
  const tail = lastTick(moved) - length;
  return {
    song: placeClip(emptied, trackId, {
      pattern: made.id,
      start,
      length,
      offset: 0,
      ...(tail > 0 && { tail }),
    }),
    id: made.id,
    placed: true,
    left: chosen.length - notesOf(moved).length,
  };
}
