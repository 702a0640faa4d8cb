import { STALE } from '../protocol/frame-worker.ts';
import type { Millis, Ticks } from '../common/units.ts';
import type { EventStream } from './live/event-stream.ts';
import type { Host } from './host.ts';
import type { Score } from './score/score.ts';
import { countInClicks, soundClick } from './time/metronome.ts';
import { AT_ONCE } from './output/outlet.ts';
import { type PlayRange, Playback } from './playback.ts';
import type { Studio } from './studio.ts';
import { LOCATE_SETTLE } from './sync/clock-out.ts';
import type { Pulses } from './sync/follower.ts';
import { type ClockSource, internalClock } from './time/timebase.ts';

/** The song is walked this much further than it is sent, so that a locate can go out before its jump. */
const WALK_AHEAD: Millis = LOCATE_SETTLE + 2;

/** A free-running arpeggio leaves this much room before the song's first step. */
const BEFORE_START: Millis = 50;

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
  private restsUntil: Millis = -Infinity;

  constructor(
    private readonly studio: Studio,
    private readonly host: Host,
    private readonly stream: EventStream,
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
    const ready = studio.outlets.connected.map((outlet) => outlet.readyAt(now + WALK_AHEAD) + WALK_AHEAD);
    const clicks = countInClicks(score, tick, countInBars, this.scale);
    const lead = this.frameMayStall ? this.lookAhead : 2 * WALK_AHEAD;
    const time = Math.max(now + lead, notBefore, ...ready) + (clicks[0]?.before ?? 0);
    for (const { before, accent } of clicks)
      soundClick(studio.outlets, studio.settings.click, time - before, accent);
    if (this.playback) this.stream.stop(asked);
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
      studio.launcher.pause({ tick: this.stoppedAt, shift: timebase.shifts[pass] });
      this.stream.stop(time);
    }
    this.playback = undefined;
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
    if (!playback || playback.scheduledUpTo === playback.start) {
      studio.sync.idle(now, walkTo, playback ? this.startsAt : Infinity, idleBpm);
      const until = Math.min(walkTo, playback ? this.startsAt - BEFORE_START : Infinity);
      studio.arpeggios.idle(now, until, playback?.start ?? this.stoppedAt, idleBpm, pulses);
    }
    playback?.advance(walkTo, range);
    const onward = range.join?.();
    if (onward) (playback = this.playback)?.advance(walkTo, onward);
    if (playback?.endsAt !== undefined)
      studio.arpeggios.idle(now, walkTo, playback.scheduledUpTo, idleBpm, pulses);
    studio.arpeggios.play(now);
    const outlets = studio.outlets.connected;
    for (const outlet of outlets) outlet.flush(now, horizon);
    this.sentUpTo = Math.max(this.sentUpTo, horizon);

    const endsAt = playback?.endsAt ?? Infinity;
    if (now < endsAt || outlets.some((outlet) => outlet.waitsUpTo(endsAt))) return undefined;
    this.playback = undefined;
    this.stream.stop(endsAt);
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
    const { studio, stream } = this;
    const { programs, events } = studio.launcher.start(this.score, tick);
    studio.takeMutes(events);
    for (const { device, message } of programs) studio.outlets.get(device).setUp([message]);
    this.playback = new Playback(studio, tick, source, stream, offset);
    stream.start(time, tick, this.playback.timebase);
    for (const event of events) stream.launch(time, event);
    this.startsAt = this.playback.timebase.timeAt(tick);
    this.sentUpTo = -Infinity;
    this.studio.sync.start(tick, this.startsAt, this.score);
  }

  private recoverFromStall(now: Millis, walkTo: Millis, range: PlayRange): void {
    const { playback } = this;
    if (!playback) return;
    // A followed clock lets the song run only a little past its last pulse, and pulses can be held up too.
    const walked = playback.endsAt === undefined ? playback.reached : Infinity;
    const late = now - Math.max(Math.min(this.sentUpTo, walked), this.startsAt, this.restsUntil);
    if (late <= STALE) return;
    if (late > LONG_STALL && !range.endless) {
      this.halt();
      this.host.notify({ kind: 'paused-after-stall' });
    } else {
      this.studio.silence();
      playback.skip(Math.min(walkTo, now + WALK_AHEAD), range);
      this.host.notify({ kind: 'skipped-after-stall' });
    }
  }
}
