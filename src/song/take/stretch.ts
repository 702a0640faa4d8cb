// What a launch does to a track. The scheduler plays the song that this gives, and a take keeps it.
import { recipeCache } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal } from '../../midi/messages.ts';
import { clipsIn, withClips } from '../edit/clips.ts';
import { editTrack } from '../edit/patch.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf, writtenFrom } from '../effects/swing.ts';
import type { Events } from '../events.ts';
import { notesOf } from '../notes.ts';
import {
  type Clip,
  clipEnd,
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

const erased = recipeCache<Events, Events>();

/** The track without what its timeline plays in some ranges. Its controllers still play. */
function withoutNotes(song: Song, track: Track, heard: readonly TickRange[]): Track {
  if (notesOf(track.events).length === 0) return track;
  const swing = swingOf(song, track.settings);
  const written = (tick: Ticks): Ticks => writtenFrom(swing, Math.max(0, tick));
  const ranges = heard.map(({ start, end }) => ({ start: written(start), end: written(end) }));
  const latch = arpeggiatorOf(track.settings)?.latch;
  const events = erased(track.events, [ranges, latch, latch && songEnd(song)], () => {
    const { status, data1 } = track.events;
    const keys = latch !== undefined;
    // An arpeggiator's keys end where a range starts, however they were held.
    const isHeld = keys && (latch || status.some((byte, row) => isHoldPedal(byte, data1[row])));
    const held = isHeld ? { ...track, events: heldNotes(track.events, latch, songEnd(song)) } : track;
    return erasePerformance(held, ranges, { knobs: false, keys }).events;
  });
  return events === track.events ? track : withEvents(track, events);
}

/** A clip's tail ends where a stretch starts, as the timeline's notes do. */
function ringingUntil({ tail = 0, ...clip }: Clip, end: Ticks = Infinity): Clip {
  const left = Math.min(tail, end - clipEnd(clip));
  return left > 0 ? { ...clip, tail: left } : clip;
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
      clipsIn(track, { start: ranges[index - 1]?.end ?? -Infinity, end: range?.start ?? Infinity }).map(
        (clip) => ringingUntil(clip, range?.start),
      ),
    );
    const emptied = erases && ranges.length > 0 ? withoutNotes(song, track, ranges) : track;
    return withClips(emptied, gaps.concat(clips));
  });
