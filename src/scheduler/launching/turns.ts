// A track's clips on either side of a loop's turn, so that programs go early and notes tie there as they do anywhere.
import type { Ticks } from '../../common/units.ts';
import { clipsAfter, clipsBefore, resized } from '../../song/edit/clips.ts';
import { editTracks } from '../../song/edit/patch.ts';
import { lastTick } from '../../song/events.ts';
import { clipAt, phaseAt } from '../../song/patterns/clips.ts';
import {
  type Clip,
  clipEnd,
  ENDLESS,
  findPattern,
  findTrack,
  type Song,
  type TickRange,
  type Track,
} from '../../song/song.ts';

/** Names the pattern that a track plays at a tick, or `before` it, and the place in it. */
function placeAt(track: Track | undefined, tick: Ticks, before = 0): string | undefined {
  const clip = clipAt(track?.clips, tick - before);
  return clip && `${clip.pattern} ${phaseAt(clip, tick, findPattern(track, clip.pattern)?.length ?? 1)}`;
}

/** The tracks whose pattern plays on through a jump from one song in effect to the next. */
export const tiedTracks = (before: Song, from: Ticks, after: Song, to: Ticks): number[] =>
  after.tracks
    .filter((track) => placeAt(track, to) === (placeAt(findTrack(before, track.id), from, 1) ?? null))
    .map(({ id }) => id);

/** Puts the pass before in front of the clip at a tick, if that pass rings on. */
function withPassBefore(track: Track, tick: Ticks): readonly Clip[] | undefined {
  const clip = clipAt(track.clips, tick);
  const pattern = findPattern(track, clip?.pattern);
  if (
    !clip ||
    !pattern ||
    lastTick(pattern.events) <= pattern.length ||
    clip.start <= tick - 2 * pattern.length
  )
    return track.clips;
  const before = { ...resized(clip, clip.start - pattern.length, clip.start), joinedAt: undefined };
  const joinedAt = clip.joinedAt ?? Math.max(0, clip.start - (pattern.programLead ?? 0));
  return [
    ...clipsBefore(track, before.start),
    before,
    { ...clip, joinedAt },
    ...clipsAfter(track, clipEnd(clip)),
  ];
}

/** The song in effect for one pass of a loop. `tied` are the tracks that came into it, at a tick, in mid-pattern. */
export const aroundTurns = (
  song: Song,
  arranged: Song,
  loop: TickRange | undefined,
  tied: { readonly tracks: readonly number[]; readonly tick: Ticks },
  launched: (trackId: number) => boolean,
): Song =>
  editTracks(song, (track) => {
    let clips = tied.tracks.includes(track.id) ? withPassBefore(track, tied.tick) : track.clips;
    if (loop && clips && !launched(track.id)) {
      const first = clipAt(findTrack(arranged, track.id)?.clips, loop.start);
      const next = first ? [{ ...resized(first, loop.start, ENDLESS), start: loop.end }] : [];
      clips = [...clipsBefore({ ...track, clips }, loop.end), ...next];
    }
    return clips === track.clips ? track : { ...track, clips };
  });
