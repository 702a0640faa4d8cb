import type { Millis, Ticks } from '../common/units.ts';
import { ENDLESS, type TickRange } from '../song/song.ts';
import type { Score } from './score/score.ts';

/** Shorter loops are ignored: they could not be played, only flood the ports. */
const MIN_LOOP: Millis = 10;

/** Where a song starts, turns and ends. */
export interface SongRange {
  readonly loop?: TickRange;
  /** True if that is the loop that a song of patterns has by itself. A take does not turn there, but runs on over more laps. */
  readonly automatic?: boolean;
  /** Ends the song early, before the events on this tick. */
  readonly stopAt?: Ticks;
  /** Where the music ends, if its events do not. */
  readonly end?: Ticks;
  /** Where Stop returns to. Absent, that is the start of the loop or the song. */
  readonly top?: Ticks;
  /** The bars counted in before a start from the top. */
  readonly countIn?: number;
}

export interface PlayRange extends SongRange {
  /** Starts another song on this one's last tick, and returns its range. */
  readonly join?: () => PlayRange | undefined;
}

/** Where the walk next jumps or ends. */
export interface Boundary {
  readonly at: Ticks;
  /** Absent at the end of the song. */
  readonly to?: Ticks;
}

export function boundaryAfter(score: Score, { loop, stopAt, end: early }: SongRange, tick: Ticks): Boundary {
  const { end, empty, tempo } = score;
  if (loop && tick <= loop.end && tempo.millisAt(loop.end) - tempo.millisAt(loop.start) >= MIN_LOOP)
    return { at: loop.end, to: loop.start };
  if (stopAt !== undefined && tick <= stopAt) return { at: stopAt };
  if (empty || end >= ENDLESS) return { at: Infinity };
  return { at: early !== undefined && tick <= early ? early : end };
}
