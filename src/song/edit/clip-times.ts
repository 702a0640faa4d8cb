// What inserting and cutting time does to a track's clips and alternate takes.
import type { Ticks } from '../../common/units.ts';
import type { AlternateTake, Clip, TickRange, Track } from '../song.ts';
import { clipsAfter, clipsBefore, joined, lastEnd, withClips } from './clips.ts';

/** A take moves whole, with its start. */
function moved(take: AlternateTake, move: (tick: Ticks) => Ticks): AlternateTake {
  const start = move(take.start);
  if (start === take.start || take.pattern !== undefined) return take;
  const shift = (tick: Ticks): Ticks => Math.max(0, tick + start - take.start);
  return {
    ...take,
    start,
    end: shift(take.end),
    events: { ...take.events, tick: take.events.tick.map(shift) },
  };
}

/** For an edit of time, which has seen to the track's end already. `move` says where it took a tick. */
function retimed(track: Track, clips: readonly Clip[], move: (tick: Ticks) => Ticks): Track {
  if (!track.patterns && !track.takes) return track;
  const takes = track.takes?.map((take) => moved(take, move));
  return { ...withClips(track, clips), ...(takes && { takes }), end: Math.max(track.end, lastEnd(clips)) };
}

/** Opens a gap among the clips, and fills it with `copies`, whose ticks count from its start. */
export function insertClips(track: Track, at: Ticks, length: Ticks, copies: readonly Clip[] = []): Track {
  const placed = copies.map((clip) => ({ ...clip, start: clip.start + at }));
  const clips = [...clipsBefore(track, at), ...placed, ...clipsAfter(track, at, length)];
  const joins = [at + length, ...placed.map(({ start }) => start)];
  return retimed(track, joined(track, clips, joins), (tick) => (tick >= at ? tick + length : tick));
}

export function cutClips(track: Track, { start, end }: TickRange): Track {
  const clips = joined(
    track,
    [...clipsBefore(track, start), ...clipsAfter(track, end, start - end)],
    [start],
  );
  return retimed(track, clips, (tick) => (tick > start ? Math.max(start, tick + start - end) : tick));
}
