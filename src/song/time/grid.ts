import type { Ticks } from '../../common/units.ts';
import { meterMap } from './meter-map.ts';
import type { Song } from '../song.ts';
import { tempoMap } from './tempo-map.ts';

/** A note value in quarter notes: `noteValue(16)` is a sixteenth, `noteValue(8, true)` a triplet eighth. */
export const noteValue = (denominator: number, triplet = false): number =>
  (triplet ? 8 / 3 : 4) / denominator;

/** A step longer than any bar, which leaves only the bar lines. */
export const WHOLE_BAR = 1024;

/** Lines on whole ticks, counted afresh from each bar line. There are none before tick 0. */
export interface Grid {
  /** The nearest line. */
  snap(tick: Ticks): Ticks;
  /** The line at or before the tick. */
  floor(tick: Ticks): Ticks;
  /** The first line after the tick; `next(tick - 1)` rounds a whole tick up. */
  next(tick: Ticks): Ticks;
}

/** A line every `step` quarter notes. `swing` places the second of each pair of steps: 0.5 is straight. */
export function gridOf(song: Song, step: number, swing = 0.5): Grid {
  if (!(step >= 1 / 1024 && step <= WHOLE_BAR))
    throw new RangeError(`${step} quarter notes is not a grid step.`);
  if (!(swing > 0 && swing < 1)) throw new RangeError(`Swing must be between 0 and 1, not ${swing}.`);
  const tempo = tempoMap(song);
  const meter = meterMap(song);
  // The last bar is remembered, because quantising asks about its notes in order.
  let barStart = 0;
  let barEnd = 0;
  let barQuarters = 0;

  function enterBar(tick: Ticks): void {
    // A bar line up to half a tick later rounds to this tick.
    const { bar } = meter.positionAt(tick + 0.4999);
    const start = meter.tickAt(bar);
    barQuarters = tempo.quartersAt(start);
    barStart = Math.min(tick, Math.round(start));
    barEnd = Math.max(tick + 1, Math.round(meter.tickAt(bar + 1)));
  }

  function line(index: number): Ticks {
    if (index === 0) return barStart;
    const steps = index % 2 ? index - 1 + 2 * swing : index;
    return Math.min(barEnd, Math.round(tempo.tickAtQuarters(barQuarters + steps * step)));
  }

  function indexAt(place: Ticks): number {
    if (!(place <= Number.MAX_SAFE_INTEGER)) throw new RangeError(`${place} is not a place in the song.`);
    const tick = Math.max(0, Math.floor(place));
    if (tick < barStart || tick >= barEnd) enterBar(tick);
    let index = Math.max(0, Math.floor((tempo.quartersAt(tick) - barQuarters) / step));
    while (line(index) > tick) index--;
    while (line(index + 1) <= tick) index++;
    return index;
  }

  return {
    floor: (tick) => line(indexAt(tick)),
    next: (tick) => (tick < 0 ? 0 : line(indexAt(tick) + 1)),
    snap(tick) {
      const index = indexAt(tick);
      const before = line(index);
      const after = line(index + 1);
      return tick - before < after - tick ? before : after;
    },
  };
}
