import {
  FRAME_RATES,
  frameMillis,
  type FrameRate,
  readTimecode,
  timecodeMillis,
} from '../../midi/timecode.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { memoize } from '../../common/memo.ts';
import { findMeta, isPossibleMeta, Meta, tempoMicros } from '../meta.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import type { Song } from '../song.ts';

/** The tempos that can be set. A file cannot hold one much under 4 BPM. */
export const MIN_BPM = 4;
export const MAX_BPM = 1000;

const DEFAULT_MICROS_PER_QUARTER = 500_000;

/** Converts between ticks, milliseconds and quarter notes. Each conversion also holds before tick 0. */
export interface TempoMap {
  millisAt(tick: Ticks): Millis;
  tickAt(time: Millis): Ticks;
  /** Quarter notes from the start. With SMPTE division, the tempo events decide how they fall. */
  quartersAt(tick: Ticks): number;
  tickAtQuarters(quarters: number): Ticks;
  bpmAt(tick: Ticks): number;
}

/** The ticks in a second of an SMPTE division, or undefined for ticks per quarter note. */
export function smpteTicksPerSecond(division: number): number | undefined {
  if (division < 0x8000) return undefined;
  const frames = 256 - (division >> 8);
  return (frames === 29 ? 30000 / 1001 : frames) * (division & 0xff);
}

function tempoChanges(song: Song): { tick: Ticks; micros: number }[] {
  const changes = findMeta(song, Meta.tempo)
    .filter(({ payload }) => isPossibleMeta(Meta.tempo, payload))
    .map(({ tick, payload }) => ({ tick, micros: tempoMicros(payload) }));
  return [{ tick: 0, micros: DEFAULT_MICROS_PER_QUARTER }, ...changes].filter(
    ({ tick }, index, all) => all[index + 1]?.tick !== tick,
  );
}

/** The tempo events of all tracks, merged. */
export const tempoMap = memoize((song: Song): TempoMap => {
  const changes = tempoChanges(song);
  const ticksPerSecond = smpteTicksPerSecond(song.division);
  const ticks = changes.map(({ tick }) => tick);
  const millisPerTick = changes.map(({ micros }) =>
    ticksPerSecond ? 1000 / ticksPerSecond : micros / 1000 / song.division,
  );
  const ticksPerQuarter = changes.map(({ micros }) =>
    ticksPerSecond ? (ticksPerSecond * micros) / 1e6 : song.division,
  );
  const millis = [0];
  const quarters = [0];
  // Ticks times microseconds are whole numbers, so this sum is exact however long the song is.
  let tickMicros = 0;
  for (let i = 1; i < changes.length; i++) {
    const length = ticks[i] - ticks[i - 1];
    tickMicros += length * changes[i - 1].micros;
    millis[i] = ticksPerSecond ? ticks[i] * millisPerTick[i] : tickMicros / 1000 / song.division;
    quarters[i] = quarters[i - 1] + length / ticksPerQuarter[i - 1];
  }

  return {
    millisAt(tick) {
      const i = lastAtOrBefore(ticks, tick);
      // Dividing last keeps round times round.
      return ticksPerSecond
        ? (tick * 1000) / ticksPerSecond
        : millis[i] + ((tick - ticks[i]) * changes[i].micros) / (1000 * song.division);
    },
    tickAt(time) {
      const i = lastAtOrBefore(millis, time);
      return ticks[i] + (time - millis[i]) / millisPerTick[i];
    },
    quartersAt(tick) {
      if (!ticksPerSecond) return tick / song.division;
      const i = lastAtOrBefore(ticks, tick);
      return quarters[i] + (tick - ticks[i]) / ticksPerQuarter[i];
    },
    tickAtQuarters(count) {
      if (!ticksPerSecond) return count * song.division;
      const i = lastAtOrBefore(quarters, count);
      return ticks[i] + (count - quarters[i]) * ticksPerQuarter[i];
    },
    bpmAt: (tick) => 60e6 / changes[lastAtOrBefore(ticks, tick)].micros,
  };
});

const DEFAULT_RATE = 25;

const smpteOffset = memoize(
  (song: Song): Uint8Array | undefined =>
    findMeta(song, Meta.smpteOffset).find(({ payload }) => payload.length >= 4)?.payload,
);

/** The rate that the file names, in its SMPTE division or else its SMPTE offset. */
export function songFrameRate(song: Song): FrameRate {
  const offset = smpteOffset(song);
  const divisionRate = FRAME_RATES.find((rate) => Math.floor(rate) === 256 - (song.division >> 8));
  return divisionRate ?? (offset ? readTimecode(offset).rate : DEFAULT_RATE);
}

/** The time code at which the song starts. At another rate than the file's, it keeps its label. */
export function startTimecodeMillis(song: Song, rate: FrameRate): Millis {
  const offset = smpteOffset(song);
  if (!offset) return 0;
  const hundredthsOfFrame = offset[4] ?? 0;
  return timecodeMillis({ ...readTimecode(offset), rate }) + (hundredthsOfFrame / 100) * frameMillis(rate);
}
