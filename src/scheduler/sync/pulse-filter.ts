import type { Millis } from '../../common/units.ts';

/** The lengths of history tried, in pulses. */
const WINDOWS = [4, 6, 9, 14, 21, 32, 48, 72, 108, 160];
const MAX_HISTORY = WINDOWS[WINDOWS.length - 1];
/** Two fits agree when they differ by less than this many standard errors. */
const AGREEMENT = 3.8;
/** Even a perfect source arrives with this much, from the computer's own scheduling. */
const MIN_JITTER: Millis = 0.25;
/** Until there are pulses enough to measure it. */
const ASSUMED_JITTER: Millis = 1.5;
/** A pulse this many jitters off the line is held back, until those after it show whether the tempo changed. */
const OUTLIER = 2.7;
const MAX_HELD_BACK = 3;
/** Pulses closer than this share of the period were held up, and stamped as they were let go. */
const CLUMPED = 0.4;
/** That of 1,000 BPM. */
const MIN_PERIOD: Millis = 2.5;
/** How many pulses, evenly spaced, show that a source has slowed or paused, and is not about to catch up. */
const STEADY_PULSES = 4;
/** For this many pulses after a stall, an error is the line's, which has run on unchecked, and no change of tempo. */
const STALL_AFTERMATH = 5;
/** In pulses: how far outside its two pulses jitter can put a message. */
const PLACING_SLACK = 0.25;

interface Line {
  /** The smoothed time of the newest pulse. */
  readonly time: Millis;
  readonly period: Millis;
}

/** The least-squares line through the newest `count` times. */
function fit(times: readonly Millis[], count: number): Line {
  const newest = times[times.length - 1];
  const middle = (count - 1) / 2;
  let [sum, moment] = [0, 0];
  for (let i = 0; i < count; i++) {
    const time = times[times.length - count + i] - newest;
    sum += time;
    moment += (i - middle) * time;
  }
  const period = (12 * moment) / (count * (count * count - 1));
  return { time: newest + sum / count + middle * period, period };
}

/** The times with each clump spread back over the gap before it. */
function unclumped(times: readonly Millis[], period: Millis): Millis[] {
  const spread = [...times];
  for (let last = times.length - 1, first; last > 0; last = first - 1) {
    for (first = last; times[first] - times[first - 1] < Math.max(MIN_PERIOD, CLUMPED * period);) first--;
    const step = first > 0 ? (times[last] - times[first - 1]) / (last - first + 1) : period;
    for (let i = first; i < last; i++) spread[i] = times[last] - (last - i) * step;
  }
  return spread;
}

/**
 * Finds the tempo and phase of a jittery pulse train. It fits a line to the longest history that agrees with
 * every shorter one, so a steady source is smoothed over seconds, and a tempo change is followed in a few pulses.
 */
export class PulseFilter {
  /** The number of the newest pulse; the caller may renumber it. */
  index = -1;
  /** The times as they were stamped. */
  private stamps: Millis[] = [];
  /** The same, with expected times in the place of late ones. */
  private times: Millis[] = [];
  /** Each pulse's smoothed time, as it was judged when the pulse came. */
  private smoothed: Millis[] = [];
  private line: Line;
  /** Pulses so far, and of those the last that was on time before a stall, and the last that was late in it. */
  private count = 0;
  private stall = { from: 0, to: -Infinity };
  private jitter = ASSUMED_JITTER;
  /** The newest pulses, while their expected times stand in for them. */
  private suspects: { time: Millis; error: Millis }[] = [];

  constructor(period: Millis) {
    this.line = { time: 0, period };
  }

  get period(): Millis {
    return this.line.period;
  }

  /** How many pulses the estimate can draw on. */
  get size(): number {
    return this.times.length;
  }

  /** Forgets the phase. The period stays, as the best guess. */
  restart(): void {
    this.stamps = [];
    this.times = [];
    this.smoothed = [];
    this.suspects = [];
  }

  add(time: Millis): void {
    const { times } = this;
    const expected = this.timeOf(this.index + 1);
    this.index++;
    this.count++;
    const error = time - expected;
    const odd = times.length >= WINDOWS[2] && Math.abs(error) > OUTLIER * this.jitter;
    if (this.stamps.push(time) > MAX_HISTORY) this.stamps.shift();
    if (times.length >= 2 && error > Math.max(this.period / 2, OUTLIER * this.jitter)) {
      this.suspects = [];
      if (this.isSteady()) {
        times.splice(0, Infinity, ...this.stamps.slice(-STEADY_PULSES));
        this.stall.to = -Infinity;
      } else {
        this.stall = {
          from: this.sinceStall > STALL_AFTERMATH ? this.count - 1 : this.stall.from,
          to: this.count,
        };
        times.push(expected);
      }
    } else if (odd && this.sinceStall <= STALL_AFTERMATH && (error < 0 || this.confirms(error))) {
      this.redrawStall(time);
    } else if (odd && !this.confirms(error)) {
      this.suspects.push({ time, error });
      times.push(expected);
    } else {
      const held = this.suspects.splice(0).map((suspect) => suspect.time);
      if (odd) times.splice(-held.length, held.length, ...held);
      times.push(time);
    }
    if (times.length > MAX_HISTORY) times.shift();
    this.jitter = this.measureJitter();
    this.line = this.bestLine();
    if (this.smoothed.push(this.line.time) > MAX_HISTORY) this.smoothed.shift();
  }

  timeOf(index: number): Millis {
    return this.line.time + (index - this.index) * this.line.period;
  }

  /** The past is read from its own pulses, since the tempo may have changed since. */
  indexAt(time: Millis): number {
    const { smoothed, line } = this;
    const at = smoothed.findLastIndex((pulse) => pulse <= time);
    if (at < 0 || at === smoothed.length - 1) return this.index + (time - line.time) / line.period;
    return (
      this.index - (smoothed.length - 1 - at) + (time - smoothed[at]) / (smoothed[at + 1] - smoothed[at])
    );
  }

  /** The same, but among the pulses that were stamped around that time, since input is held up with them. */
  playedIndexAt(time: Millis): number {
    const at = this.stamps.findLastIndex((stamp) => stamp <= time);
    const before = this.index - (this.stamps.length - 1 - at);
    const index = Math.min(this.indexAt(time), before + 1 + PLACING_SLACK);
    return at < 0 ? index : Math.max(index, before - PLACING_SLACK);
  }

  private get sinceStall(): number {
    return this.count - this.stall.to;
  }

  /** Spreads the times since the stall began evenly, up to a pulse that is on time. */
  private redrawStall(time: Millis): void {
    const { times } = this;
    const pulses = Math.min(this.count - this.stall.from, times.length);
    const [first] = times.splice(-pulses);
    times.push(...Array.from({ length: pulses + 1 }, (_, i) => first + ((time - first) * i) / pulses));
    this.suspects = [];
  }

  private isSteady(): boolean {
    const recent = this.stamps.slice(-STEADY_PULSES);
    const gaps = recent.slice(1).map((stamp, i) => stamp - recent[i]);
    const [min, max] = [Math.min(...gaps), Math.max(...gaps)];
    return recent.length === STEADY_PULSES && min > 0.7 * this.period && max < 1.25 * min + 2 * this.jitter;
  }

  /** After a change of tempo the error grows. Pulses that a busy computer held up are less and less late. */
  private confirms(error: Millis): boolean {
    const previous = this.suspects.at(-1)?.error;
    if (previous === undefined) return false;
    const grows = error < 0 ? previous < 0 : previous > 0 && error > previous;
    const catchesUp = error > 0 && previous - error > this.period / 2;
    return grows || (this.suspects.length >= MAX_HELD_BACK && !catchesUp);
  }

  /** From second differences, whose median ignores both the tempo and its changes. */
  private measureJitter(): Millis {
    const { times } = this;
    if (times.length < WINDOWS[3]) return this.jitter;
    const bends = times.slice(2).map((time, i) => Math.abs(time - 2 * times[i + 1] + times[i]));
    const median = bends.sort((a, b) => a - b)[bends.length >> 1];
    return Math.max(MIN_JITTER, median / 0.6745 / Math.sqrt(6));
  }

  private bestLine(): Line {
    const times = unclumped(this.times, this.period);
    const guess = { time: times[times.length - 1], period: this.line.period };
    if (times.length < 2) return guess;
    let best = guess;
    let [low, high] = [-Infinity, Infinity];
    for (const window of WINDOWS) {
      const count = Math.min(window, times.length);
      const line = fit(times, count);
      const next = line.time + line.period;
      const margin = AGREEMENT * this.jitter * Math.sqrt((4 * count + 2) / (count * (count - 1)));
      if (next < low || next > high) break;
      [low, high] = [Math.max(low, next - margin), Math.min(high, next + margin)];
      best = line;
      if (count === times.length) break;
    }
    return best.period > MIN_PERIOD ? best : guess;
  }
}
