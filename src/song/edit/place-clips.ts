// Edits of where patterns play. A clip that is put over others takes their place for as long as it lasts.
import type { Ticks } from '../../common/units.ts';
import { type Clip, clipEnd, findPattern, type Song, type TickRange, type Track } from '../song.ts';
import { clipsAfter, clipsBefore, sameClip, withClips } from './clips.ts';
import { editTrack } from './patch.ts';

/** Puts a clip in a range, or without one empties it. */
export const overwrite = (track: Track, { start, end }: TickRange, clip?: Clip): Track =>
  withClips(track, [...clipsBefore(track, start), ...(clip ? [clip] : []), ...clipsAfter(track, end)]);

export function placeClip(song: Song, id: number, clip: Clip, replaced?: Clip): Song {
  if (!(clip.start >= 0 && clip.length > 0 && clipEnd(clip) <= 2 ** 40))
    throw new RangeError('A clip must lie within the song.');
  return editTrack(song, id, (track) => {
    if (!findPattern(track, clip.pattern) || (replaced && sameClip(clip, replaced))) return track;
    const rest = replaced ? overwrite(track, { start: replaced.start, end: clipEnd(replaced) }) : track;
    return overwrite(rest, { start: clip.start, end: clipEnd(clip) }, clip);
  });
}

export const deleteClip = (song: Song, id: number, clip: Clip): Song =>
  editTrack(song, id, (track) => overwrite(track, { start: clip.start, end: clipEnd(clip) }));

export const splitClips = (song: Song, id: number, tick: Ticks): Song =>
  editTrack(song, id, (track) => withClips(track, [...clipsBefore(track, tick), ...clipsAfter(track, tick)]));
