// What a launch does to a track. The scheduler plays the song that this gives, and a take keeps it.
import { recipeCache } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal } from '../../midi/messages.ts';
import { clipsIn, withClips } from '../edit/clips.ts';
import { editTrack, patchTrack } from '../edit/patch.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf, writtenFrom } from '../effects/swing.ts';
import { eventAt, type Events } from '../events.ts';
import { notesOf } from '../notes.ts';
import {
  type Clip,
  findPattern,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  withEvents,
} from '../song.ts';
import { erasePerformance } from './erase.ts';

/** What one track plays in the place of its arrangement: a pattern whose first pass starts at `origin`, or silence. */
export interface Stretch extends TickRange {
  readonly trackId: number;
  readonly pattern?: number;
  readonly origin: Ticks;
  /** As in `Clip`. */
  readonly joinedAt?: Ticks;
}

/** An arpeggiator's keys end where the range starts, however they were held, and go down again where it ends. */
function withoutKeys(track: Track, range: TickRange, latch: boolean, end: Ticks): Track {
  const { status, data1 } = track.events;
  const isHeld = latch || status.some((byte, row) => isHoldPedal(byte, data1[row]));
  const events = isHeld ? heldNotes(track.events, latch, end) : track.events;
  const notes = notesOf(events);
  const resumed = [...notes.on.keys()]
    .filter((note) => notes.start[note] < range.end && notes.end[note] > range.end && notes.off[note] >= 0)
    .flatMap((note) => [
      { ...eventAt(events, notes.on[note]), tick: range.end },
      eventAt(events, notes.off[note]),
    ]);
  return patchTrack(erasePerformance({ ...track, events }, range, { knobs: false }), [], resumed);
}

const erased = recipeCache<Events, Events>();

/** The track without what its timeline plays in a range. Its controllers still play. */
function withoutNotes(song: Song, track: Track, { start, end }: TickRange): Track {
  if (notesOf(track.events).length === 0) return track;
  const swing = swingOf(song, track.settings);
  const range = { start: writtenFrom(swing, Math.max(0, start)), end: writtenFrom(swing, Math.max(0, end)) };
  const latch = arpeggiatorOf(track.settings)?.latch;
  const events = erased(track.events, [range, latch, latch && songEnd(song)], () =>
    latch === undefined
      ? erasePerformance(track, range, { knobs: false }).events
      : withoutKeys(track, range, latch, songEnd(song)).events,
  );
  return events === track.events ? track : withEvents(track, events);
}

/** Puts in stretches of one track, which are in order and do not overlap. */
export const withStretches = (song: Song, stretches: readonly Stretch[], erases = true): Song =>
  editTrack(song, stretches[0].trackId, (track) => {
    const clips: Clip[] = [];
    const ranges: { start: Ticks; end: Ticks }[] = [];
    for (const { pattern, start, end, origin, joinedAt } of stretches.filter((own) => own.end > own.start)) {
      const last = ranges.at(-1);
      if (last?.end === start) last.end = end;
      else ranges.push({ start, end });
      if (pattern !== undefined && findPattern(track, pattern))
        clips.push({
          pattern,
          start,
          length: end - start,
          offset: start - origin,
          ...(joinedAt !== undefined && { joinedAt }),
        });
    }
    const gaps = [...ranges, undefined].flatMap((range, index) =>
      clipsIn(track, { start: ranges[index - 1]?.end ?? -Infinity, end: range?.start ?? Infinity }),
    );
    const emptied = erases ? ranges.reduce((own, range) => withoutNotes(song, own, range), track) : track;
    return withClips(emptied, gaps.concat(clips));
  });
