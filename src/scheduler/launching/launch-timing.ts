// Where launched patterns start and end, in the launcher's elapsed ticks.
import type { Ticks } from '../../common/units.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { findPattern, findTrack, type Pattern, type TickRange } from '../../song/song.ts';
import type { LaunchTarget } from './launches.ts';
import type { Score } from '../score/score.ts';
import type { LaunchTiming } from '../settings.ts';

export interface Place {
  readonly tick: Ticks;
  readonly shift: Ticks;
  readonly loop?: TickRange;
}

export const SLACK: Ticks = 1e-6;

export const patternOf = (
  { song }: Score,
  trackId: number,
  id: LaunchTarget | undefined,
): Pattern | undefined => (typeof id === 'number' ? findPattern(findTrack(song, trackId), id) : undefined);

/** The first end of a pass at or after a tick, but not before that of the first `passes`. */
export const endOfPass = (origin: Ticks, length: Ticks, tick: Ticks, passes = 1): Ticks =>
  origin + length * Math.max(passes, Math.ceil((tick - origin) / length - SLACK));

/** The origin that puts a pattern in step, at a place, with its clip there, or else the bar line. */
export function originInStep(
  score: Score,
  trackId: number,
  id: number | undefined,
  { tick, shift }: Place,
): Ticks {
  const { song, meter } = score;
  const track = findTrack(song, trackId);
  const { length = 1 } = findPattern(track, id) ?? {};
  const clip = clipAt(track?.clips, tick);
  const origin =
    clip && clip.pattern === id
      ? clip.start - clip.offset
      : Math.round(meter.tickAt(meter.positionAt(tick).bar));
  return Math.round(origin + Math.floor((tick - origin) / length) * length + shift);
}

/** When a launch on a track takes effect. `playing` is what was launched there before. */
export function launchTime(
  score: Score,
  trackId: number,
  playing: { pattern?: number; origin: Ticks } | undefined,
  timing: LaunchTiming,
  { tick, shift, loop }: Place,
): Ticks {
  const { meter, song } = score;
  const clip = playing ? undefined : clipAt(findTrack(song, trackId)?.clips, tick);
  const length = patternOf(score, trackId, playing?.pattern ?? clip?.pattern)?.length;
  if (timing === 'pattern' && playing && length) return endOfPass(playing.origin, length, tick + shift);
  const { bar, beat } = meter.positionAt(tick - SLACK);
  const nextBar = tick <= 0 ? 0 : meter.tickAt(bar + 1);
  const lines = {
    now: tick,
    beat: Math.min(nextBar, meter.tickAt(bar, beat + 1)),
    bar: nextBar,
    pattern:
      clip && length
        ? Math.min(clip.start + clip.length, endOfPass(clip.start - clip.offset, length, tick))
        : nextBar,
  };
  return Math.ceil(Math.min(lines[timing], loop && tick <= loop.end ? loop.end : Infinity) - 1e-3) + shift;
}
