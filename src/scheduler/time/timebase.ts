import type { Millis, Ticks } from '../../common/units.ts';
import type { TempoMap } from '../../song/time/tempo-map.ts';

/** Rounding on the way from a time must not carry a position past the note that lies exactly on it. */
export const roundTick = (tick: Ticks): Ticks => Math.round(tick * 1e4) / 1e4;

/** Relates wall time to a count that only ever rises: of the song's milliseconds, or of quarter notes. */
export interface ClockSource {
  readonly counts: 'millis' | 'quarters';
  timeOf(count: number): Millis;
  countAt(time: Millis): number;
  /** For a source that can be held up: the count that it had really reached, where `countAt` is a prediction. */
  playedCountAt?(time: Millis): number;
  /** Nothing at or past this count may be scheduled yet. */
  limit(): number;
}

/** Tickwire's own tempo: one anchor and a tempo scale. */
export const internalClock = (time: Millis, count: number, scale: number): ClockSource => ({
  counts: 'millis',
  timeOf: (later) => time + (later - count) / scale,
  countAt: (later) => count + (later - time) * scale,
  limit: () => Infinity,
});

export interface Position {
  readonly tick: Ticks;
  /** How many loop or marker jumps came before. */
  readonly pass: number;
}

/** A stretch of playing without a jump or a change of tempo scale. */
interface Segment {
  readonly from: Millis;
  readonly fromCount: number;
  readonly source: ClockSource;
  readonly tempo: TempoMap;
  /** What jumps have added to the count. */
  readonly offset: number;
  readonly pass: number;
}

/** Input is stamped a little in the past, so finished segments are kept this long. */
const MEMORY: Millis = 10_000;

const measure = ({ source, tempo }: Pick<Segment, 'source' | 'tempo'>, tick: Ticks): number =>
  source.counts === 'millis' ? tempo.millisAt(tick) : tempo.quartersAt(tick);

function tickOfCount({ source, tempo, offset }: Segment, count: number): Ticks {
  return source.counts === 'millis' ? tempo.tickAt(count - offset) : tempo.tickAtQuarters(count - offset);
}

/** Turns ticks into wall time, always from the tempo map and one anchor, and wall time back into ticks. */
export class Timebase {
  private segments: Segment[];
  /** Equal jumps are multiplied, not added up, so that a loop gathers no rounding error. */
  private laps = { base: 0, length: 0, count: 0 };

  constructor(source: ClockSource, tempo: TempoMap, offset = 0) {
    this.segments = [{ from: -Infinity, fromCount: -Infinity, source, tempo, offset, pass: 0 }];
  }

  /** By pass: the ticks that jumps have taken back. Added to a position, they give a tick that only ever rises. */
  readonly shifts: Ticks[] = [0];

  get shift(): Ticks {
    return this.shifts[this.pass];
  }

  get tempo(): TempoMap {
    return this.segment.tempo;
  }

  private get segment(): Segment {
    return this.segments[this.segments.length - 1];
  }

  /** How many jumps have been scheduled. */
  get pass(): number {
    return this.segment.pass;
  }

  timeAt(tick: Ticks): Millis {
    return this.segment.source.timeOf(this.countOf(tick));
  }

  /** A stretch of this pass. Its times hold after later jumps and changes of tempo. */
  span(from: Ticks, to: Ticks): Span {
    const { segment } = this;
    return { from, to, timeAt: (tick) => segment.source.timeOf(measure(segment, tick) + segment.offset) };
  }

  /** How far the song may be scheduled for this time. */
  reach(time: Millis): Ticks {
    const { segment } = this;
    return tickOfCount(segment, Math.min(segment.source.countAt(time), segment.source.limit()));
  }

  /** Where the music is at a time that may lie before the latest jump. */
  positionAt(time: Millis): Position {
    const segment = this.segments.findLast(({ from }) => from <= time) ?? this.segments[0];
    return { tick: tickOfCount(segment, segment.source.countAt(time)), pass: segment.pass };
  }

  /** The same for input, which belongs among the pulses that it came with. */
  playedAt(time: Millis): Position {
    const count = this.segment.source.playedCountAt?.(time);
    return count === undefined ? this.positionAt(time) : this.positionOfCount(count);
  }

  /** The position at a count of a followed source, through any jumps. */
  positionOfCount(count: number): Position {
    const segment = this.segments.findLast(({ fromCount }) => fromCount <= count + 1e-9) ?? this.segments[0];
    return { tick: tickOfCount(segment, count), pass: segment.pass };
  }

  /** The source, and its count at a tick, for another song to go on from. */
  onwardFrom(tick: Ticks): { source: ClockSource; count: number } {
    return { source: this.segment.source, count: this.countOf(tick) };
  }

  jump(from: Ticks, to: Ticks): void {
    const { segment, laps } = this;
    const length = measure(segment, from) - measure(segment, to);
    const repeats = length === laps.length && segment.offset === laps.base + laps.count * length;
    this.laps = repeats ? { ...laps, count: laps.count + 1 } : { base: segment.offset, length, count: 1 };
    const offset = this.laps.base + this.laps.count * length;
    this.shifts.push(this.shift + from - to);
    this.add(from, { offset, pass: segment.pass + 1 });
  }

  /** Goes on from a tick under an edited tempo map, without a break in time. */
  retempo(tick: Ticks, tempo: TempoMap): void {
    const { segment } = this;
    const offset = segment.offset + (measure(segment, tick) - measure({ ...segment, tempo }, tick));
    this.add(tick, { tempo, offset });
  }

  /** Goes on from a tick at another tempo scale. */
  rescale(tick: Ticks, scale: number): void {
    const source = internalClock(this.timeAt(tick), this.segment.tempo.millisAt(tick), scale);
    this.add(tick, { source, offset: 0 });
  }

  private countOf(tick: Ticks): number {
    return measure(this.segment, tick) + this.segment.offset;
  }

  private add(tick: Ticks, change: Partial<Segment>): void {
    const from = this.timeAt(tick);
    this.segments.push({ ...this.segment, ...change, from, fromCount: this.countOf(tick) });
    while (this.segments[1].from < from - MEMORY) this.segments.shift();
  }
}

/** A stretch of ticks that is being scheduled. `to` is not included. */
export interface Span {
  readonly from: Ticks;
  readonly to: Ticks;
  timeAt(tick: Ticks): Millis;
}
