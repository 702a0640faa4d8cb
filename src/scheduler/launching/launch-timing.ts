// Where launched patterns start and end. Each function is given the song as it is arranged.
import type { Ticks } from '../../common/units.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { clipEnd, findPattern, findTrack, type Pattern, type Song, type TickRange } from '../../song/song.ts';
import { barLineAt, meterMap } from '../../song/time/meter-map.ts';
import type { LaunchTiming } from '../settings.ts';
import type { LaunchTarget } from './launches.ts';

export const SLACK: Ticks = 1e-6;

export const patternOf = (song: Song, trackId: number, id: LaunchTarget | undefined): Pattern | undefined =>
  typeof id === 'number' ? findPattern(findTrack(song, trackId), id) : undefined;

/** The first end of a pass at or after a tick, but not before that of the first `passes`. */
export const endOfPass = (origin: Ticks, length: Ticks, tick: Ticks, passes = 1): Ticks =>
  origin + length * Math.max(passes, Math.ceil((tick - origin) / length - SLACK));

/** The origin that puts a pattern in step, at a tick, with its clip there, or else with the bar line. */
export function originInStep(song: Song, trackId: number, id: LaunchTarget, tick: Ticks): Ticks {
  const clip = clipAt(findTrack(song, trackId)?.clips, tick);
  return clip?.pattern === id ? clip.start - clip.offset : barLineAt(song, tick);
}

/** When a launch on a track takes effect. `playing` is what was launched there before. */
export function launchTime(
  song: Song,
  trackId: number,
  playing: { to: LaunchTarget; origin: Ticks } | undefined,
  timing: LaunchTiming,
  tick: Ticks,
  loop?: TickRange,
): Ticks {
  const meter = meterMap(song);
  const clip = playing ? undefined : clipAt(findTrack(song, trackId)?.clips, tick);
  const length = patternOf(song, trackId, playing?.to ?? clip?.pattern)?.length;
  if (timing === 'pattern' && playing && length) return endOfPass(playing.origin, length, tick);
  const { bar, beat } = meter.positionAt(tick - SLACK);
  const nextBar = tick <= 0 ? 0 : meter.tickAt(bar + 1);
  const lines = {
    now: tick,
    beat: Math.min(nextBar, meter.tickAt(bar, beat + 1)),
    bar: nextBar,
    pattern:
      clip && length ? Math.min(clipEnd(clip), endOfPass(clip.start - clip.offset, length, tick)) : nextBar,
  };
  return Math.ceil(Math.min(lines[timing], loop && tick <= loop.end ? loop.end : Infinity) - 1e-3);
}
