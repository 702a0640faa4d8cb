// A track's clips, cut to ranges and joined again.
import type { Ticks } from '../../common/units.ts';
import { lastTick } from '../events.ts';
import { noteCount } from '../notes.ts';
import { modulo } from '../patterns/clips.ts';
import { optionsOf } from '../patterns/variation.ts';
import { type Clip, clipEnd, findPattern, type Song, songEnd, type TickRange, type Track } from '../song.ts';

export const lastEnd = (clips: readonly Clip[] = []): Ticks =>
  clips.length > 0 ? clipEnd(clips[clips.length - 1]) : 0;

export const sameClip = (a: Clip, b: Clip): boolean =>
  a.pattern === b.pattern &&
  a.start === b.start &&
  a.length === b.length &&
  a.offset === b.offset &&
  a.tail === b.tail &&
  a.joinedAt === b.joinedAt &&
  JSON.stringify(a.fills) === JSON.stringify(b.fills);

/** Counts a clip's passes from elsewhere. Its fills stay where they are heard. */
export function withOffset(clip: Clip, offset: Ticks): Clip {
  const shift = offset - clip.offset;
  const fills = clip.fills?.map(({ start, end }) => ({ start: start + shift, end: end + shift }));
  return { ...clip, offset, ...(fills && { fills }) };
}

/** The track with other clips. If it ended with its last clip, it still does. */
export function withClips(track: Track, list: readonly Clip[]): Track {
  const { clips: old = [] } = track;
  const clips = list
    .filter(({ length }) => length > 0)
    .map((clip) =>
      clip.offset >= 0
        ? clip
        : withOffset(clip, modulo(clip.offset, findPattern(track, clip.pattern)?.length ?? 1)),
    )
    .sort((a, b) => a.start - b.start);
  if (clips.length === old.length && clips.every((clip, index) => sameClip(clip, old[index]))) return track;
  const own = track.end > lastEnd(old) ? track.end : lastTick(track.events);
  return { ...track, clips, end: Math.max(own, lastEnd(clips)) };
}

/** A clip over other ticks. Its notes stay where they were, and its tail stays only with its end. */
export const resized = ({ tail, ...clip }: Clip, start: Ticks, end: Ticks): Clip => ({
  ...clip,
  ...(tail && end === clipEnd(clip) && { tail }),
  start,
  length: end - start,
  offset: clip.offset + start - clip.start,
});

/** What a track's clips have in a range, `shift` ticks later. */
export const clipsIn = (
  { clips = [] }: Pick<Track, 'clips'>,
  { start, end }: TickRange,
  shift: Ticks = 0,
): Clip[] =>
  clips
    .map((clip) => resized(clip, Math.max(start, clip.start), Math.min(end, clipEnd(clip))))
    .filter(({ length }) => length > 0)
    .map((clip) => ({ ...clip, start: clip.start + shift }));

export const clipsBefore = (track: Track, end: Ticks): Clip[] => clipsIn(track, { start: -Infinity, end });
export const clipsAfter = (track: Track, start: Ticks, shift: Ticks = 0): Clip[] =>
  clipsIn(track, { start, end: Infinity }, shift);

/** Makes one clip of two that meet at any of these ticks, if the second only carries the first on. */
export function joined(track: Track, clips: readonly Clip[], ticks: readonly Ticks[]): Clip[] {
  const result: Clip[] = [];
  for (const clip of clips) {
    const last = result.at(-1);
    const meets =
      last?.pattern === clip.pattern && clipEnd(last) === clip.start && ticks.includes(clip.start);
    const { length = 1, events } = findPattern(track, clip.pattern) ?? {};
    const skipped = meets ? last.offset + last.length - clip.offset : NaN;
    // Where steps vary, the number of a pass counts too.
    const carriesOn = skipped === 0 || (skipped % length === 0 && !(events && optionsOf(events)));
    if (last && carriesOn && !last.fills && !clip.fills)
      result[result.length - 1] = {
        ...resized(last, last.start, clipEnd(clip)),
        ...(clip.tail && { tail: clip.tail }),
      };
    else result.push(clip);
  }
  return result;
}

/** Whether the song is made of loops alone: on each track that has any notes, one clip from start to end. */
export function isAllLoops(song: Song): boolean {
  const end = songEnd(song);
  const spans = ({ clips = [] }: Track): boolean =>
    clips.length === 1 && clips[0].start === 0 && clips[0].length === end;
  return (
    song.tracks.some(spans) &&
    song.tracks.every((track) => spans(track) || (!track.clips?.length && noteCount(track.events) === 0))
  );
}
