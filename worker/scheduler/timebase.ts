import type { Millis, Ticks } from '../../src/midi/units.ts';
import type { TempoMap } from '../../src/song/tempo-map.ts';

/** Rounding on the way from a time must not carry a position past the note that lies exactly on it. */
export const tidy = (tick: Ticks): Ticks => Math.round(tick * 1e4) / 1e4;

/** Relates wall time to a count that only ever rises: of the song's milliseconds, or of quarter notes. */
export interface Pace {
  readonly counts: 'millis' | 'quarters';
  timeOf(count: number): Millis;
  countAt(time: Millis): number;
  /** Nothing at or past this count may be scheduled yet. */
  limit(): number;
}

/** Tickwire's own pace: one anchor and a tempo scale. */
export const steadyPace = (time: Millis, count: number, scale: number): Pace => ({
  counts: 'millis',
  timeOf: (later) => time + (later - count) / scale,
  countAt: (later) => count + (later - time) * scale,
  limit: () => Infinity,
});

export interface Place {
  readonly tick: Ticks;
  /** How many loop or marker jumps came before. */
  readonly pass: number;
}

/** A stretch of playing without a jump or a change of pace. */
interface Leg {
  readonly from: Millis;
  readonly pace: Pace;
  readonly tempo: TempoMap;
  /** What jumps have added to the count. */
  readonly offset: number;
  readonly pass: number;
}

/** Input is stamped a little in the past, so finished legs are kept this long. */
const MEMORY: Millis = 10_000;

const measure = ({ pace, tempo }: Pick<Leg, 'pace' | 'tempo'>, tick: Ticks): number =>
  pace.counts === 'millis' ? tempo.millisAt(tick) : tempo.quartersAt(tick);

function tickOfCount({ pace, tempo, offset }: Leg, count: number): Ticks {
  return pace.counts === 'millis' ? tempo.tickAt(count - offset) : tempo.tickAtQuarters(count - offset);
}

/** Turns ticks into wall time, always from the tempo map and one anchor, and wall time back into ticks. */
export class Timebase {
  private legs: Leg[];
  /** Equal jumps are multiplied, not added up, so that a loop gathers no rounding error. */
  private laps = { base: 0, length: 0, count: 0 };

  constructor(pace: Pace, tempo: TempoMap) {
    this.legs = [{ from: -Infinity, pace, tempo, offset: 0, pass: 0 }];
  }

  private get leg(): Leg {
    return this.legs[this.legs.length - 1];
  }

  timeAt(tick: Ticks): Millis {
    const { leg } = this;
    return leg.pace.timeOf(measure(leg, tick) + leg.offset);
  }

  /** How far the song may be scheduled for this time. */
  reach(time: Millis): Ticks {
    const { leg } = this;
    return tickOfCount(leg, Math.min(leg.pace.countAt(time), leg.pace.limit()));
  }

  /** Where the music is at a time that may lie before the latest jump. */
  placeAt(time: Millis): Place {
    const leg = this.legs.findLast(({ from }) => from <= time) ?? this.legs[0];
    return { tick: tickOfCount(leg, leg.pace.countAt(time)), pass: leg.pass };
  }

  /** The tick at a count of the pace, through any jumps. */
  tickOfCount(count: number): Ticks {
    const time = this.leg.pace.timeOf(count);
    return tickOfCount(this.legs.findLast(({ from }) => from <= time + 1) ?? this.legs[0], count);
  }

  jump(from: Ticks, to: Ticks): void {
    const { leg, laps } = this;
    const length = measure(leg, from) - measure(leg, to);
    const repeats = length === laps.length && leg.offset === laps.base + laps.count * length;
    this.laps = repeats ? { ...laps, count: laps.count + 1 } : { base: leg.offset, length, count: 1 };
    const offset = this.laps.base + this.laps.count * length;
    this.add({ ...leg, from: this.timeAt(from), offset, pass: leg.pass + 1 });
  }

  /** Goes on from a tick under an edited tempo map, without a break in time. */
  retempo(tick: Ticks, tempo: TempoMap): void {
    const { leg } = this;
    const offset = leg.offset + (measure(leg, tick) - measure({ ...leg, tempo }, tick));
    this.add({ ...leg, from: this.timeAt(tick), tempo, offset });
  }

  /** Goes on from a tick at another tempo scale. */
  rescale(tick: Ticks, scale: number): void {
    const { leg } = this;
    const from = this.timeAt(tick);
    this.add({ ...leg, from, pace: steadyPace(from, leg.tempo.millisAt(tick), scale), offset: 0 });
  }

  private add(leg: Leg): void {
    this.legs.push(leg);
    while (this.legs[1].from < leg.from - MEMORY) this.legs.shift();
  }
}

/** A stretch of ticks that is being scheduled. `to` is not included. */
export interface Span {
  readonly from: Ticks;
  readonly to: Ticks;
  timeAt(tick: Ticks): Millis;
}
