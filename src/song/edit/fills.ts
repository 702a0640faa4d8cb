import { clipEnd, findPattern, type Song, type TickRange } from '../song.ts';
import { hasFills } from '../patterns/variation.ts';
import { withClips } from './clips.ts';
import { editTracks } from './patch.ts';

/** Holds Fill over a range of the song, or lets it go, in each clip that has notes which heed it. */
export const setFill = (song: Song, { start, end }: TickRange, on: boolean, trackId?: number): Song =>
  editTracks(song, (track) => {
    if ((trackId ?? track.id) !== track.id || !track.clips) return track;
    const clips = track.clips.map((clip) => {
      const pattern = findPattern(track, clip.pattern);
      const [from, to] = [Math.max(start, clip.start), Math.min(end, clipEnd(clip))].map(
        (tick) => Math.ceil(tick) - clip.start + clip.offset,
      );
      if (to <= from || !pattern || !hasFills(pattern.events)) return clip;
      const rest = (clip.fills ?? []).flatMap((fill) => [
        { start: fill.start, end: Math.min(fill.end, from) },
        { start: Math.max(fill.start, to), end: fill.end },
      ]);
      const fills = [...rest, ...(on ? [{ start: from, end: to }] : [])].filter(
        (fill) => fill.end > fill.start,
      );
      return { ...clip, fills: fills.length > 0 ? fills : undefined };
    });
    return withClips(track, clips);
  });
