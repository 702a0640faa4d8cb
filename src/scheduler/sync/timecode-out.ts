import { fullFrame } from '../../midi/system-exclusive.ts';
import { type FrameRate, frameMillis, quarterFrame, timecodeOfMillis } from '../../midi/timecode.ts';
import type { Millis } from '../../common/units.ts';
import type { TempoMap } from '../../song/time/tempo-map.ts';
import type { Outlet } from '../output/outlet.ts';
import type { Span } from '../time/timebase.ts';
import { LOCATE_SETTLE } from './clock-out.ts';

const SLACK = 1e-6;

export interface TimecodeFormat {
  readonly rate: FrameRate;
  /** The time code of tick 0. */
  readonly start: Millis;
}

/** MIDI time code for one device. */
export class TimecodeOut {
  private run: { rate: FrameRate; next: number; reached: Millis } | undefined;
  private latest: Millis = -Infinity;

  constructor(private readonly outlet: Outlet) {}

  advance({ from, to, timeAt }: Span, tempo: TempoMap, { rate, start }: TimecodeFormat): void {
    const quarter = frameMillis(rate) / 4;
    const [begin, end] = [start + tempo.millisAt(from), start + tempo.millisAt(to)];
    // Any break in the song's time is a locate: a start, a jump, or an edit of an earlier tempo.
    if (this.run?.rate !== rate || Math.abs(this.run.reached - begin) > SLACK) {
      const locateAt = Math.max(this.latest, timeAt(from) - LOCATE_SETTLE);
      this.outlet.sendTiming(fullFrame(timecodeOfMillis(begin, rate)), locateAt);
      this.run = { rate, next: 8 * Math.ceil(begin / quarter / 8 - SLACK), reached: begin };
    }
    const { run } = this;
    for (; run.next * quarter < end - SLACK; run.next++) {
      this.latest = Math.max(this.latest, timeAt(tempo.tickAt(run.next * quarter - start)));
      this.outlet.sendTiming(quarterFrame(run.next, rate), this.latest);
    }
    run.reached = end;
  }

  stop(): void {
    this.run = undefined;
    this.latest = -Infinity;
  }
}
