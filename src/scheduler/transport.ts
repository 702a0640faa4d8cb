import type { Millis, Ticks } from '../common/units.ts';
import { STALE } from '../protocol/frame-worker.ts';
import type { Host } from './host.ts';
import { AT_ONCE } from './output/pacer.ts';
import { Playback } from './playback.ts';
import type { PlayRange } from './range.ts';
import type { Score } from './score/score.ts';
import type { Studio } from './studio.ts';
import { LOCATE_SETTLE } from './sync/clock-out.ts';
import type { Pulses } from './sync/follower.ts';
import { countInClicks, soundClick } from './time/metronome.ts';
import { type ClockSource, internalClock, Timebase } from './time/timebase.ts';

/** The song is walked this much further than it is sent, so that a locate can go out before its jump. */
const WALK_AHEAD: Millis = LOCATE_SETTLE + 2;

/** After a stall this long, such as sleep, nobody expects the music to carry on. */
const LONG_STALL: Millis = 5000;

/** Starts, stops and moves playback, and feeds the outlets up to the look-ahead. */
export class Transport {
  playback: Playback | undefined;
  /** Where the next run starts. */
  stoppedAt: Ticks = 0;
  scale = 1;
  lookAhead: Millis = 30;
  /** While the frame may freeze, a start gives its first notes the whole look-ahead too. */
  frameMayStall = false;
  /** When the current run's first tick sounds. */
  startsAt: Millis = -Infinity;
  /** Everything up to this time has been handed over. */
  sentUpTo: Millis = -Infinity;
  /** When the last run ended. */
  endedAt: Millis = -Infinity;
  private restsUntil: Millis = -Infinity;

  constructor(
    private readonly studio: Studio,
    private readonly host: Host,
  ) {}

  get score(): Score {
    return this.studio.score;
  }

  /** Plays at Tickwire's own tempo, as soon as every device is set up, or after a count-in. */
  start(tick: Ticks, countInBars = 0, notBefore: Millis = -Infinity): void {
    const { studio, score } = this;
    const asked = this.host.now();
    studio.silence();
    studio.setUp(tick, 'start');
    // Chase can take long in a large song, and that time must not come out of the first notes.
    const now = this.host.now();
    const clicks = countInClicks(score, tick, countInBars, this.scale);
    const clicking = studio.outlets.connected.filter(
      ({ name }) => clicks.length > 0 && name === studio.settings.click.device,
    );
    const ready = [...studio.outlets.awaited, ...clicking].map(
      (outlet) => outlet.readyAt(now + WALK_AHEAD) + WALK_AHEAD,
    );
    const lead = this.frameMayStall ? this.lookAhead : 2 * WALK_AHEAD;
    const time = Math.max(now + lead, notBefore, ...ready) + (clicks[0]?.before ?? 0);
    for (const { before, accent } of clicks)
      soundClick(studio.outlets, studio.settings.click, time - before, accent);
    this.begin(tick, internalClock(time, score.tempo.millisAt(tick), this.scale), asked);
  }

  /** Plays at another device's tempo, which waits for no set-up. */
  follow(tick: Ticks, source: ClockSource, time: Millis): void {
    this.studio.silence();
    this.studio.setUp(tick, 'follow');
    this.begin(tick, source, time);
  }

  /** Stops, by default just after the last message that was handed over. */
  halt(at?: Ticks, time = this.host.now()): void {
    const { playback, studio } = this;
    if (playback) {
      const { timebase, start } = playback;
      const { tick, pass } =
        this.sentUpTo < this.startsAt ? { tick: start, pass: 0 } : timebase.positionAt(this.sentUpTo);
      this.stoppedAt = Math.max(0, at ?? tick);
      studio.arranger.launcher.pause(this.stoppedAt, timebase.shifts[pass]);
      this.endRun(time, { tick, time: Math.max(this.sentUpTo, this.startsAt) });
    } else studio.live.restate(() => studio.chains.restart(this.stoppedAt), { time });
    studio.release();
    if (playback) studio.sync.command({ kind: 'stop' }, AT_ONCE);
  }

  /** Returns the time of the song's end, if it has just been played to. */
  pump(range: PlayRange, idleBpm: number, pulses?: Pulses): Millis | undefined {
    const { studio } = this;
    const now = this.host.now();
    const horizon = now + this.lookAhead;
    const walkTo = horizon + studio.outlets.headStart() + WALK_AHEAD;
    this.recoverFromStall(now, walkTo, range);

    let { playback } = this;
    const { chains } = studio;
    chains.lookAhead = this.lookAhead;
    if (!playback || playback.scheduledUpTo === playback.start)
      studio.sync.idle(now, walkTo, playback ? this.startsAt : Infinity, idleBpm);
    if (!playback) chains.idle(this.stoppedAt, walkTo, idleBpm, pulses);
    playback?.advance(
      walkTo + chains.peek(this.score.tempo.bpmAt(playback.scheduledUpTo) * this.scale),
      range,
    );
    const onward = range.join?.();
    if (onward) (playback = this.playback)?.advance(walkTo, onward);
    chains.advance(walkTo);
    const outlets = studio.outlets.connected;
    for (const outlet of outlets) outlet.flush(now, horizon, chains.undecided.get(outlet.name));
    this.sentUpTo = Math.max(this.sentUpTo, horizon);

    const endsAt = playback?.endsAt ?? Infinity;
    if (now < endsAt || outlets.some((outlet) => outlet.waitsUpTo(endsAt))) return undefined;
    this.endRun(endsAt, { tick: playback?.scheduledUpTo ?? 0, time: endsAt });
    return endsAt;
  }

  /** Returns the time up to which the song needs no pump, at most `limit`. Silence up to then is no stall. */
  rest(range: PlayRange, limit: Millis): Millis {
    const { event = Infinity, boundary = Infinity } = this.playback?.next(range) ?? {};
    const lead = this.lookAhead + this.studio.outlets.headStart();
    return (this.restsUntil = Math.min(limit, event - lead + 1, boundary - lead - WALK_AHEAD));
  }

  /** Starts a run, with no set-up. `offset` is the source's count at tick 0. */
  begin(tick: Ticks, source: ClockSource, time: Millis, offset = 0): void {
    const { studio } = this;
    const timebase = new Timebase(source, this.score.tempo, offset);
    const start = (): void => {
      if (this.playback) studio.stream.stop(time);
      studio.stream.start(time, tick, timebase);
      studio.chains.restart(tick, timebase);
      studio.playing = true;
      this.playback = new Playback(studio, tick, timebase);
    };
    studio.live.restate(start, { time });
    this.startsAt = timebase.timeAt(tick);
    this.sentUpTo = -Infinity;
    this.studio.sync.start(tick, this.startsAt, this.score);
  }

  /** Live keys that are held play on without the song, in step with the place that it had been `sent` up to. */
  private endRun(time: Millis, sent: { tick: Ticks; time: Millis }): void {
    const { studio } = this;
    this.endedAt = time;
    const stop = (): void => {
      studio.stream.stop(time);
      [this.playback, studio.playing, studio.arranger.repeated] = [undefined, false, undefined];
      studio.arranger.reset(this.stoppedAt);
      studio.chains.restart(this.stoppedAt);
      if (studio.live.holds()) studio.chains.coast(sent.tick, sent.time, Math.floor(sent.tick) + 1);
    };
    studio.live.restate(stop, { time });
  }

  private recoverFromStall(now: Millis, walkTo: Millis, range: PlayRange): void {
    const { playback } = this;
    if (!playback) return;
    // A followed clock lets the song run only a little past its last pulse, and pulses can be held up too.
    const walked = playback.endsAt === undefined ? playback.reached : Infinity;
    const late = now - Math.max(Math.min(this.sentUpTo, walked), this.startsAt, this.restsUntil);
    if (late <= STALE) return;
    if (late > LONG_STALL && !this.studio.recording) {
      this.halt();
      this.host.notify({ kind: 'paused-after-stall' });
    } else {
      this.studio.silence();
      playback.skip(Math.min(walkTo, now + WALK_AHEAD), range);
      this.host.notify({ kind: 'skipped-after-stall' });
    }
  }
}
