import type { Millis, Ticks } from '../../common/units.ts';
import type { Pulses } from '../sync/follower.ts';

/** Ticks for an arpeggio while the song stands still: at the song's tempo, or on the pulses of a followed clock. */
export class FreeClock {
  private pulse: number | undefined;
  private beat: Millis = 500;

  constructor(
    /** The place reached. */
    public tick: Ticks,
    private time: Millis,
    private readonly quarter: Ticks,
  ) {}

  tickAt(time: Millis): Ticks {
    return this.tick + ((time - this.time) * this.quarter) / this.beat;
  }

  timeAt(tick: Ticks): Millis {
    return this.time + ((tick - this.tick) * this.beat) / this.quarter;
  }

  /** Goes on by whole pulses to a time, and returns when the ticks on the way fall. */
  advance(until: Millis, bpm: number, pulses: Pulses | undefined): (tick: Ticks) => Millis {
    const { tick: from, time, quarter } = this;
    const beat = (this.beat = 60_000 / bpm);
    // A source that starts its pulses afresh has lost the count.
    if (!pulses || !(Math.abs(pulses.timeOf(this.pulse ?? NaN) - time) <= beat / 12))
      this.pulse = pulses && Math.ceil(pulses.indexAt(time) - 1e-3);
    const { pulse = 0 } = this;
    const timeAt = (tick: Ticks): Millis =>
      pulses
        ? pulses.timeOf(pulse + (24 * (tick - from)) / quarter)
        : time + ((tick - from) * beat) / quarter;
    const count = Math.max(0, Math.ceil((24 * (until - time)) / beat));
    this.tick += (count * quarter) / 24;
    [this.time, this.pulse] = [timeAt(this.tick), pulses && pulse + count];
    return timeAt;
  }
}
