import { sameValues } from '../../common/collections.ts';
import { Status } from '../../midi/messages.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import type { TempoMap } from '../../song/time/tempo-map.ts';
import type { Host } from '../host.ts';
import type { Outlet } from '../output/outlet.ts';
import { AT_ONCE, START_LEAD } from '../output/pacer.ts';
import type { Span } from '../time/timebase.ts';

/** The time that gear is given to find a new position. */
export const LOCATE_SETTLE: Millis = 10;

const PULSES_PER_SIXTEENTH = 6;
const POINTER_RANGE = 1 << 14;
const SLACK = 1e-6;

interface Count {
  readonly perQuarter: number;
  /** The number of the next pulse. */
  next: number;
  /** The quarter notes that loop jumps have added, for a device that keeps counting. */
  offset: number;
  /** Start or Continue, to go just before a pulse, but not until the device has had time to locate. */
  go?: { readonly pulse: number; readonly status: number; readonly notBefore: Millis };
}

/** MIDI clock for one device. */
export class ClockOut {
  private count: Count | undefined;
  private running = false;
  private latest: Millis = -Infinity;
  private idling: { from: Millis; period: Millis; next: number } | undefined;

  constructor(
    private readonly outlet: Outlet,
    private readonly host: Host,
  ) {}

  advance({ from, to, timeAt }: Span, tempo: TempoMap): void {
    const perQuarter = 24 * this.outlet.settings.clockRate;
    const count =
      this.count?.perQuarter === perQuarter ? this.count : this.cue(tempo.quartersAt(from), timeAt(from));
    for (; ; count.next++) {
      const tick = tempo.tickAtQuarters(count.next / perQuarter - count.offset);
      // A pulse on a loop's end belongs to the next pass, whichever way it was rounded.
      if (tick >= to - SLACK) return;
      const time = timeAt(tick);
      if (count.go?.pulse === count.next) {
        this.send([count.go.status], Math.max(time, count.go.notBefore) - 1.5 * START_LEAD);
        this.running = true;
      }
      this.send([Status.clock], time);
    }
  }

  jump(from: Ticks, to: Ticks, tempo: TempoMap): void {
    if (this.count && this.running && this.outlet.settings.clockAtLoop === 'keep-counting') {
      this.count.offset += tempo.quartersAt(from) - tempo.quartersAt(to);
    } else {
      this.count = undefined;
    }
  }

  /** Keeps running into another song, with the next pulse at this place in it. */
  countOnFrom(quarters: number): void {
    const { count } = this;
    this.count =
      count && this.running
        ? { ...count, next: Math.ceil(quarters * count.perQuarter - SLACK), offset: 0, go: undefined }
        : undefined;
  }

  /** After the outlet was silenced, pass `AT_ONCE`: it has dropped its pulses and sent Stop itself. */
  stop(time: Millis): void {
    if (time === AT_ONCE) this.latest = AT_ONCE;
    else if (this.running) this.send([Status.stop], time);
    this.running = false;
    this.count = this.idling = undefined;
  }

  /** Keeps the tempo going while the transport is stopped, in step with the last pulse. */
  idle(now: Millis, until: Millis, startsAt: Millis, bpm: number): void {
    const period = 60_000 / bpm / (24 * this.outlet.settings.clockRate);
    if (this.idling?.period !== period || this.idling.from + this.idling.next * period < now - period) {
      const last = Math.max(this.latest, this.outlet.lastPulse);
      this.idling = { from: Math.max(last + period, now), period, next: 0 };
    }
    const end = Math.min(until, startsAt - Math.max(period / 2, 2 * START_LEAD));
    for (const { idling } = this; idling.from + idling.next * period < end; idling.next++) {
      this.send([Status.clock], idling.from + idling.next * period);
    }
  }

  /** Tells a stopped device where it will go on from. A followed source gives no notice of that start. */
  locate(quarters: number): void {
    const sixteenth = this.sixteenthFrom(quarters);
    if (sixteenth > 0) this.point(sixteenth, AT_ONCE);
  }

  private sixteenthFrom(quarters: number): number {
    return Math.max(
      0,
      Math.ceil((quarters * 24 * this.outlet.settings.clockRate - SLACK) / PULSES_PER_SIXTEENTH),
    );
  }

  /** Sends a song position, unless the device is known to be there. Returns when it gets it. */
  private point(sixteenth: number, time: Millis, moving = false): Millis {
    const { pointer, name, nextSend, settings } = this.outlet;
    const message = [Status.songPosition, sixteenth & 0x7f, (sixteenth >> 7) & 0x7f];
    if (!moving && pointer && sameValues(pointer.message, message)) return pointer.time;
    if (sixteenth >= POINTER_RANGE) this.host.notify({ kind: 'pointer-wrapped', device: name });
    this.send(message, time);
    return Math.max(time, Math.max(this.host.now(), nextSend) - settings.latency);
  }

  /** Points the device at the first sixteenth note from here on. */
  private cue(quarters: number, time: Millis): Count {
    const { clockRate, clockWhileStopped } = this.outlet.settings;
    const perQuarter = 24 * clockRate;
    const exact = quarters * perQuarter - SLACK;
    const sixteenth = this.sixteenthFrom(quarters);
    const pulse = sixteenth * PULSES_PER_SIXTEENTH;
    const wasRunning = this.running;
    this.stop(time - LOCATE_SETTLE);
    const pointed =
      sixteenth > 0 || wasRunning ? this.point(sixteenth, time - LOCATE_SETTLE, wasRunning) : AT_ONCE;
    const go = {
      pulse,
      status: sixteenth > 0 ? Status.continue : Status.start,
      notBefore: pointed + LOCATE_SETTLE,
    };
    return (this.count = { perQuarter, next: clockWhileStopped ? Math.ceil(exact) : pulse, offset: 0, go });
  }

  private send(message: number[], time: Millis): void {
    this.latest = Math.max(this.latest, time);
    this.outlet.sendTiming(message, this.latest);
  }
}
