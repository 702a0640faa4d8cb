import { fullFrame, type MachineCommand, machineControl } from '../../midi/system-exclusive.ts';
import { type Timecode, timecodeOfMillis } from '../../midi/timecode.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { songFrameRate, startTimecodeMillis } from '../../song/time/tempo-map.ts';
import type { Host } from '../host.ts';
import type { Score } from '../score/score.ts';
import type { Outlet } from '../output/outlet.ts';
import { AT_ONCE } from '../output/pacer.ts';
import type { Outlets } from '../output/outlets.ts';
import { DEFAULT_SETTINGS } from '../settings.ts';
import type { Span } from '../time/timebase.ts';
import { ClockOut } from './clock-out.ts';
import { type TimecodeFormat, TimecodeOut } from './timecode-out.ts';

/** Clock, time code and machine control for all the devices that want them. */
export class SyncOut {
  settings = DEFAULT_SETTINGS;
  /** The input whose machine control command is being obeyed, and so must not get it back. */
  commander: string | undefined;
  readonly clocks = new Map<Outlet, ClockOut>();
  private readonly timecodes = new Map<Outlet, TimecodeOut>();

  constructor(
    private readonly outlets: Outlets,
    private readonly host: Host,
  ) {}

  /** Whether any device is sent clock or time code, while the song plays or while it does not. */
  pulses(playing: boolean): boolean {
    if (playing) return this.clocks.size + this.timecodes.size > 0;
    return [...this.clocks.keys()].some(({ settings }) => settings.clockWhileStopped);
  }

  /** Starts and ends senders to match the settings and the devices. A new one joins at the next span. */
  update(): void {
    const wanted = this.outlets.connected.filter((outlet) => !this.isSource(outlet));
    for (const [outlet, clock] of this.clocks) {
      if (wanted.includes(outlet) && outlet.settings.sendClock) continue;
      clock.stop(this.host.now());
      this.clocks.delete(outlet);
    }
    for (const outlet of this.timecodes.keys()) {
      if (!wanted.includes(outlet) || !outlet.settings.sendTimecode) this.timecodes.delete(outlet);
    }
    for (const outlet of wanted) {
      const { sendClock, sendTimecode } = outlet.settings;
      if (sendClock && !this.clocks.has(outlet)) this.clocks.set(outlet, new ClockOut(outlet, this.host));
      if (sendTimecode && !this.timecodes.has(outlet)) this.timecodes.set(outlet, new TimecodeOut(outlet));
    }
  }

  advance(span: Span, score: Score): void {
    for (const clock of this.clocks.values()) clock.advance(span, score.tempo);
    for (const timecode of this.timecodes.values()) timecode.advance(span, score.tempo, this.format(score));
  }

  /** Sends free-running clock up to `until`, but none that would crowd the first pulse at `startsAt`. */
  idle(now: Millis, until: Millis, startsAt: Millis, bpm: number): void {
    for (const [{ settings }, clock] of this.clocks) {
      if (settings.clockWhileStopped) clock.idle(now - Math.min(0, settings.latency), until, startsAt, bpm);
    }
  }

  start(tick: Ticks, time: Millis, score: Score): void {
    this.command({ kind: 'locate', to: this.timecodeAt(tick, score) }, AT_ONCE);
    this.command({ kind: 'play' }, time);
  }

  jump(from: Ticks, to: Ticks, time: Millis, score: Score): void {
    for (const clock of this.clocks.values()) clock.jump(from, to, score.tempo);
    this.command({ kind: 'locate', to: this.timecodeAt(to, score) }, time);
    this.command({ kind: 'play' }, time);
  }

  /** Ends clock and time code. They start again, from a fresh position, with the next span. */
  interrupt(time: Millis): void {
    for (const clock of this.clocks.values()) clock.stop(time);
    for (const timecode of this.timecodes.values()) timecode.stop();
  }

  /** Tells of a move while stopped. */
  locate(tick: Ticks, score: Score): void {
    const to = this.timecodeAt(tick, score);
    for (const outlet of this.timecodes.keys()) outlet.sendTiming(fullFrame(to), AT_ONCE);
    this.command({ kind: 'locate', to }, AT_ONCE);
  }

  /** Passes on the place at which a followed source waits. */
  point(tick: Ticks, score: Score): void {
    for (const clock of this.clocks.values()) clock.locate(score.tempo.quartersAt(tick));
  }

  command(command: MachineCommand, time: Millis): void {
    for (const outlet of this.outlets.connected) {
      const listens = outlet.settings.sendMachineControl && !this.leadsTo(outlet, this.commander);
      if (listens && !this.isSource(outlet)) outlet.sendTiming(machineControl(command), time);
    }
  }

  private isSource(outlet: Outlet): boolean {
    const { sync } = this.settings;
    return sync.kind !== 'internal' && this.leadsTo(outlet, sync.device);
  }

  private leadsTo({ name }: Outlet, input: string | undefined): boolean {
    return input !== undefined && (this.settings.returnPaths.get(input) ?? [input]).includes(name);
  }

  private format({ song }: Score): TimecodeFormat {
    const rate = this.settings.frameRate === 'file' ? songFrameRate(song) : this.settings.frameRate;
    return { rate, start: startTimecodeMillis(song, rate) };
  }

  private timecodeAt(tick: Ticks, score: Score): Timecode {
    const { rate, start } = this.format(score);
    return timecodeOfMillis(start + score.tempo.millisAt(tick), rate);
  }
}
