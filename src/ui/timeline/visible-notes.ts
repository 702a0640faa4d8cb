import type { Ticks } from '../../common/units.ts';
import { firstClipFrom, phaseAt } from '../../song/patterns/clips.ts';
import type { Events } from '../../song/events.ts';
import { type Notes, notesOf } from '../../song/notes.ts';
import { clipEnd, findPattern, type TickRange, type Track } from '../../song/song.ts';
import { firstAtOrAfter } from '../../common/search.ts';

/**
 * The notes that sound between two ticks. Past `max`, a sample of them, so that the cost of drawing does
 * not grow with the song. The sample is fixed by index, so it does not shimmer while scrolling.
 */
export function visibleNotes({ start, end, longest }: Notes, from: Ticks, to: Ticks, max: number): number[] {
  const [first, last] = [firstAtOrAfter(start, from), firstAtOrAfter(start, to)];
  const found: number[] = [];
  for (let note = firstAtOrAfter(start, from - longest); note < first && found.length < max; note++)
    if (end[note] > from) found.push(note);
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2((last - first) / max)));
  for (let block = first - (first % stride); block < last; block += stride) {
    const note = block + ((Math.imul(block, 0x9e3779b1) >>> 12) % stride);
    if (note >= first && note < last) found.push(note);
  }
  return found;
}

/** Of those, the ones that start there. */
export function notesStarting(events: Events, from: Ticks, to: Ticks, max: number): number[] {
  const notes = notesOf(events);
  return visibleNotes(notes, from, to, max).filter((note) => notes.start[note] >= from);
}

/** The passes of a track's clips between two ticks: where the pattern starts, and what the clip has of it. Those shorter than `min` are left out. */
export function passesInView(
  track: Track,
  from: Ticks,
  to: Ticks,
  min: Ticks,
): ({ events: Events; at: Ticks; tail: Ticks } & TickRange)[] {
  const { clips = [] } = track;
  const passes = [];
  for (let index = firstClipFrom(clips, from); clips[index]?.start < to; index++) {
    const clip = clips[index];
    const { events, length = 0 } = findPattern(track, clip.pattern) ?? {};
    if (!events || length < min) continue;
    const first = Math.max(from, clip.start);
    for (let at = first - phaseAt(clip, first, length); at < Math.min(to, clipEnd(clip)); at += length)
      passes.push({
        events,
        at,
        start: Math.max(at, clip.start),
        end: Math.min(at + length, clipEnd(clip)),
        tail: at + length >= clipEnd(clip) ? (clip.tail ?? 0) : 0,
      });
  }
  return passes;
}
