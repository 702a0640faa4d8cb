import type { Millis, Ticks } from '../src/common/units.ts';
import type { TempoMap } from '../src/song/time/tempo-map.ts';
import type { SchedulerStatus } from '../src/scheduler/status.ts';

/** The position is shown at each half, quarter or other such part of a beat that lasts from this to twice this. */
const MIN_STEP: Millis = 190;
/** Drawing waits until the notes on the beat are out, so as not to take their processor. */
const DELAY: Millis = 20;
const WHILE_STARTING: Millis = 30;

/** The tick of the last step, and how long it is until the next is to be shown. */
export function stepsAround(
  { state, tick, bpm }: SchedulerStatus,
  ticksPerMilli: number,
  tempo: TempoMap,
): { last: Ticks; nextIn: Millis } {
  if (state === 'stopped' || state === 'waiting') return { last: tick, nextIn: Infinity };
  if (ticksPerMilli === 0) return { last: tick, nextIn: WHILE_STARTING };
  const quarters = 2 ** Math.ceil(Math.log2((MIN_STEP * bpm) / 60_000));
  const steps = tempo.quartersAt(Math.max(0, tick - (DELAY - 2) * ticksPerMilli)) / quarters;
  const last = tempo.tickAtQuarters(Math.floor(steps) * quarters);
  const nextIn = ((1 - (steps % 1)) * quarters * 60_000) / bpm + 2;
  // A jump or a change of tempo can have left the step far behind.
  return { last: tick - last < 3 * DELAY * ticksPerMilli ? last : tick, nextIn };
}
