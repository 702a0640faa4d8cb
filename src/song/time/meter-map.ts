import type { Ticks } from '../../common/units.ts';
import { memoize } from '../../common/memo.ts';
import { findMeta, isPossibleMeta, Meta } from '../meta.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import { type Song, songEnd } from '../song.ts';
import { tempoMap } from './tempo-map.ts';

/** A time signature. */
export interface Meter {
  readonly numerator: number;
  readonly denominator: number;
  /** MIDI clocks, 24 to a quarter note, between metronome clicks. */
  readonly clocksPerClick: number;
}

/** Bars and beats count from 1; `tick` is the rest, from the start of the beat. */
export interface BarPosition {
  readonly bar: number;
  readonly beat: number;
  readonly tick: Ticks;
}

/** Converts between ticks and bars. */
export interface MeterMap {
  meterAt(tick: Ticks): Meter;
  positionAt(tick: Ticks): BarPosition;
  tickAt(bar: number, beat?: number): Ticks;
}

const COMMON_TIME: Meter = { numerator: 4, denominator: 4, clocksPerClick: 24 };

/** Absorbs rounding where a bar line is not a whole number of ticks. */
const SLACK = 1e-9;

function meterChanges(song: Song): { tick: Ticks; meter: Meter }[] {
  const changes = findMeta(song, Meta.timeSignature)
    .filter(({ payload }) => isPossibleMeta(Meta.timeSignature, payload))
    .map(({ tick, payload: [numerator, power, clocks] }) => ({
      tick,
      meter: { numerator, denominator: 2 ** power, clocksPerClick: clocks || 96 / 2 ** power },
    }));
  return [{ tick: 0, meter: COMMON_TIME }, ...changes].filter(
    ({ tick }, index, all) => all[index + 1]?.tick !== tick,
  );
}

/** Bars and beats from the time signatures of all tracks. One in mid-bar starts a new bar. */
export const meterMap = memoize((song: Song): MeterMap => {
  const tempo = tempoMap(song);
  const changes = meterChanges(song);
  const ticks = changes.map(({ tick }) => tick);
  const quarters = ticks.map((tick) => tempo.quartersAt(tick));
  const bars = [1];
  for (let i = 1; i < changes.length; i++) {
    const { numerator, denominator } = changes[i - 1].meter;
    const beats = ((quarters[i] - quarters[i - 1]) * denominator) / 4;
    bars[i] = bars[i - 1] + Math.ceil(beats / numerator - SLACK);
  }

  function tickAt(bar: number, beat = 1): Ticks {
    const i = lastAtOrBefore(bars, bar);
    const { numerator, denominator } = changes[i].meter;
    const beats = (bar - bars[i]) * numerator + beat - 1;
    return beats === 0 ? ticks[i] : tempo.tickAtQuarters(quarters[i] + (beats * 4) / denominator);
  }

  return {
    tickAt,
    meterAt: (tick) => changes[lastAtOrBefore(ticks, tick)].meter,
    positionAt(tick) {
      const i = lastAtOrBefore(ticks, tick);
      const { numerator, denominator } = changes[i].meter;
      const beats = Math.floor(((tempo.quartersAt(tick) - quarters[i]) * denominator) / 4 + SLACK);
      const wholeBars = Math.floor(beats / numerator);
      const bar = bars[i] + wholeBars;
      const beat = beats - wholeBars * numerator + 1;
      return { bar, beat, tick: Math.max(0, Math.floor(tick - tickAt(bar, beat) + SLACK)) };
    },
  };
});

/** The last bar line at or before a tick, on a whole tick. */
export function barLineAt(song: Song, tick: Ticks): Ticks {
  const meter = meterMap(song);
  return Math.round(meter.tickAt(meter.positionAt(tick).bar));
}

/** The bars that a song fills or begins; 0 when it has no length. */
export function barCount(song: Song): number {
  const end = songEnd(song);
  return end > 0 ? meterMap(song).positionAt(end - 1).bar : 0;
}
