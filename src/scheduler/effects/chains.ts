// Runs the tracks' effects behind playback's walk. Where live keys can change a note, it is decided only just before
// its time, and its device's other messages wait with it, because a send cannot be taken back.
import { memoize } from '../../common/memo.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { channelOf, isNoteOff, isNoteOn } from '../../midi/messages.ts';
import type { Player } from '../../protocol/players.ts';
import { CHORD_WAIT } from '../../song/effects/arpeggiator.ts';
import { Chain, type ChainEvent, type Effects, effectsOf, transposersOf } from '../../song/effects/chain.ts';
import { STRAIGHT, type Swing, swingOf, writtenFrom } from '../../song/effects/swing.ts';
import { Transposer } from '../../song/effects/transposer.ts';
import { findPattern, findTrack, makeTrack, type Track } from '../../song/song.ts';
import { barLineAt } from '../launching/launch-timing.ts';
import type { Stamp } from '../live/event-stream.ts';
import type { Routings } from '../live/routings.ts';
import type { SentLog } from '../live/sent-log.ts';
import type { Outlets } from '../output/outlets.ts';
import type { Score } from '../score/score.ts';
import type { Pulses } from '../sync/follower.ts';
import type { Span, Timebase } from '../time/timebase.ts';
import { FreeClock } from './free-clock.ts';
import { stepsBefore } from './replay.ts';

/** How much less than the look-ahead a live note is decided before its time. That leaves 8.5 ms of the usual 30. */
const LATE_BY: Millis = 21.5;
/** The frame keeps a send in order only if it has it this long before its time. */
const MIN_LEAD: Millis = 5;
/** A step that is late anyway waits this long for the rest of its chord. */
const GATHER: Millis = 5;
/** While stopped, the beat goes on for this many quarter notes after the keys, so that the next chord keeps to it. */
const COASTS_FOR = 1;

/** When a live key takes effect: at a time, but not before a tick, or the arpeggio's next line. */
export interface Cue {
  readonly time: Millis;
  readonly tick?: Ticks;
  readonly onLine?: boolean;
}

type Event = ChainEvent & { readonly device?: string; readonly live?: boolean };

/** A score, as it stands in one pass. */
type Setting = (trackId: number) => { track: Track; effects: Effects; deviceOf(channel?: number): string };

/** Ticks that have been walked, counted on through jumps. */
interface Walked extends Span {
  readonly setting: Setting;
}

interface Runner {
  readonly chain: Chain<Event>;
  /** The tick of its last live key, and the time of the last message that a later note-on must not pass. */
  cued: Ticks;
  ended: Millis;
}

interface Surroundings {
  readonly score: Score;
  readonly outlets: Outlets;
  readonly routings: Routings;
  readonly sent: SentLog;
  /** The pattern that a track's keys are being recorded into. */
  recordedPattern(trackId: number): number | undefined;
}

export class Chains {
  lookAhead: Millis = 30;
  /** When a live note is next to be decided. */
  nextDecision: Millis = Infinity;
  /** By device: the time of its first note that is not decided yet. */
  readonly undecided = new Map<string, Millis>();
  private readonly runners = new Map<number, Runner>();
  private transposers = new Map<number, Transposer>();
  private walked: Walked[] = [];
  /** The run, or while the song stands still, the tick where it does and the clock that keys have started. */
  private run: { readonly timebase: Timebase; readonly start: Ticks } | undefined;
  private standsAt: Ticks = 0;
  private free: { readonly clock: FreeClock; readonly start: Ticks; busyAt: Ticks } | undefined;
  private readonly settings = memoize<Score, Map<string, Setting>>(() => new Map());

  constructor(
    private readonly studio: Surroundings,
    private readonly now: () => Millis,
  ) {}

  /** Whether the worker must stay awake for them. */
  get busy(): boolean {
    return this.free !== undefined || (this.run !== undefined && this.studio.score.effected.length > 0);
  }

  /** How much further than usual the song must be walked, for an arpeggio to see the rest of a chord. */
  peek(bpm: number): Millis {
    return this.studio.score.effected.length > 0 ? (CHORD_WAIT * 60_000) / bpm : 0;
  }

  /** Drops all that is under way. Each transposer keeps its last key. Without a `run`, the song stands at a tick. */
  restart(tick: Ticks, timebase?: Timebase): void {
    const keys = [...this.transposers].map(([id, old]) => [id, old.keyAt(Infinity)] as const);
    this.runners.clear();
    [this.walked, this.free, this.standsAt, this.transposers] = [[], undefined, tick, new Map()];
    this.run = timebase && { timebase, start: tick };
    for (const [id, key] of keys) this.transposer(id).add(-Infinity, key);
  }

  /** Keeps the beat while the song stands, from a tick that falls at a time. Keys count from `start`. */
  coast(tick: Ticks, time: Millis, start = tick): void {
    const clock = new FreeClock(tick, time, this.studio.score.tempo.tickAtQuarters(1));
    this.free = { clock, start, busyAt: start };
  }

  /** For when the outlets have dropped what was waiting. */
  interrupt(): void {
    this.walked = [];
  }

  /** Takes a transposer back to the written pitch, from an elapsed tick or from now. */
  home(trackId: number, tick = this.free?.clock.tick ?? -Infinity): void {
    this.transposers.get(trackId)?.add(tick, undefined);
  }

  clearTransposers(): void {
    this.transposers.clear();
  }

  readonly transposer = (trackId: number): Transposer => {
    const transposer = this.transposers.get(trackId) ?? new Transposer();
    this.transposers.set(trackId, transposer);
    return transposer;
  };

  /** Takes one of the song's own events, at an elapsed tick. */
  push(trackId: number, event: Event): void {
    this.runner(trackId).chain.push(event);
  }

  /** Takes the ticks that playback has just walked, which are `shift` less than elapsed ones. */
  walk({ from, to, timeAt }: Span, shift: Ticks): void {
    if (this.runners.size + this.studio.score.effected.length === 0) return;
    const setting = this.setting();
    this.walked.push({ from: from + shift, to: to + shift, timeAt: (tick) => timeAt(tick - shift), setting });
  }

  /** Keeps the beat up to a time while the song stands at a tick. */
  idle(tick: Ticks, until: Millis, bpm: number, pulses: Pulses | undefined): void {
    const { free } = this;
    this.standsAt = tick;
    if (!free) return;
    const { clock } = free;
    const from = clock.tick;
    const timeAt = clock.advance(until, bpm, pulses);
    if (clock.tick > from) this.walked.push({ from, to: clock.tick, timeAt, setting: this.setting() });
    if ([...this.runners.values()].some(({ chain }) => !chain.arpeggio.idle || chain.waiting.length > 0))
      free.busyAt = clock.tick;
    if (clock.tick - free.busyAt > this.studio.score.tempo.tickAtQuarters(COASTS_FOR)) this.restart(tick);
  }

  /** Plays what is due: up to a time, but where live keys count only what cannot wait. */
  advance(until: Millis): void {
    const { outlets, score, sent } = this.studio;
    const now = this.now();
    this.undecided.clear();
    this.nextDecision = Infinity;
    for (const { id } of this.walked.length > 0 ? score.effected : []) this.runner(id);
    for (const [trackId, runner] of this.runners) {
      const listens = until < Infinity && this.listens(trackId);
      spans: for (const { from, to, timeAt, setting } of this.walked) {
        const { effects, deviceOf } = setting(trackId);
        const lead = this.lead - outlets.get(deviceOf()).settings.latency;
        for (let action; (action = runner.chain.next(effects, from, listens)).tick < to;) {
          const time = timeAt(action.tick);
          if (time > (listens ? now + lead : until)) {
            if (listens)
              this.undecided.set(deviceOf(), Math.min(time, this.undecided.get(deviceOf()) ?? Infinity));
            if (listens) this.nextDecision = Math.min(this.nextDecision, time - lead);
            break spans;
          }
          runner.chain.act(effects, action, ({ tick, status, data1, data2, device }) => {
            // A followed clock can revise its times, and a release must not fall behind the next strike of its key.
            const at = Math.max(timeAt(tick), runner.ended);
            if (isNoteOff(status, data2)) runner.ended = at;
            outlets.get(device ?? deviceOf(channelOf(status))).send([status, data1, data2], at);
            if (this.run) sent.add(trackId, tick, [status, data1, data2]);
          });
        }
      }
    }
    while (this.walked.length > 1 && this.walked[0].timeAt(this.walked[0].to) < now) this.walked.shift();
  }

  /** Finds the first tick at which a live key can still count, and if it `sounds` gives it to its track there. */
  play(trackId: number, message: Omit<Event, 'tick'>, cue: Cue, sounds: boolean): Stamp | undefined {
    const { transposes, transpose = 0 } = findTrack(this.studio.score.song, trackId)?.settings ?? {};
    const strikes = isNoteOn(message.status, message.data2);
    // The first step is put far enough ahead to be on time, and to take in the rest of its chord.
    if (!this.run && !this.free && sounds && strikes && !transposes)
      this.coast(barLineAt(this.studio.score.song, this.standsAt), this.now() + this.lead + 2 * GATHER);
    const { timebase, start = this.free?.start } = this.run ?? {};
    const transposer = transposes && sounds && strikes ? this.transposer(trackId) : undefined;
    if (start === undefined) return void transposer?.add(-Infinity, message.data1 + transpose);

    const runner = this.runner(trackId);
    const settled = Math.floor(transposer?.settled ?? runner.chain.settled) + 1;
    let tick = Math.max(Math.round(this.tickAt(cue.time)), cue.tick ?? start, start, settled, runner.cued);
    if (sounds && strikes) tick = this.inTime(trackId, tick, cue);
    const isTaken = (other: Event): boolean =>
      other.tick === tick && !other.live && isNoteOn(other.status, other.data2);
    // A take could not say which of two keys on one tick came first, if one is the song's own.
    while (
      (tick = this.recordable(trackId, tick)) < Infinity &&
      strikes &&
      runner.chain.waiting.some(isTaken)
    )
      tick++;
    runner.cued = tick;
    transposer?.add(tick, message.data1 + transpose);
    if (sounds && !transposes) runner.chain.push({ ...message, tick, live: true });
    return { tick, timebase, time: this.free?.clock.timeAt(tick) };
  }

  /** Has each arpeggio forget what live keys did to its count, as the playback of a take that starts now will not know. */
  startAfresh(): void {
    const { score } = this.studio;
    for (const [trackId, { chain, cued }] of this.runners) {
      const [tick, track] = [Math.max(cued, Math.floor(chain.settled) + 1), findTrack(score.song, trackId)];
      const resumes =
        this.run && track && tick > -Infinity ? stepsBefore(score, track, tick - this.shift) : 0;
      chain.push({ tick, status: 0, data1: 0, data2: 0, resumes });
    }
  }

  /** For a note that thru has played on a transposed track: its tick, and what the song's own would be transposed by. */
  transposition(
    { trackId = -1, channel }: Player,
    status: number,
    time: Millis,
  ): (Stamp & { semitones: number }) | undefined {
    const { song } = this.studio.score;
    const track = findTrack(song, trackId);
    if (!this.run || !track || transposersOf(song, track).length === 0) return undefined;
    const swing = this.recordedSwing(trackId);
    const tick = swing.heard(Math.round(swing.written(this.tickAt(time) - this.shift))) + this.shift;
    const semitones = this.setting()(trackId).effects.semitonesAt(
      Math.max(tick, this.run.start),
      channel ?? channelOf(status),
    );
    return { tick, timebase: this.run.timebase, semitones };
  }

  private get lead(): Millis {
    return Math.max(MIN_LEAD, this.lookAhead - LATE_BY);
  }

  /** Elapsed ticks less the song's, where the walk is. */
  get shift(): Ticks {
    return this.run?.timebase.shift ?? 0;
  }

  private tickAt(time: Millis): Ticks {
    if (!this.run) return this.free?.clock.tickAt(time) ?? 0;
    const { tick, pass } = this.run.timebase.playedAt(time);
    return tick + this.run.timebase.shifts[pass];
  }

  /** A key that would start a phrase with a step that is past goes where that step can still be sent. */
  private inTime(trackId: number, tick: Ticks, { onLine }: Cue): Ticks {
    const { chain } = this.runner(trackId);
    const { effects, deviceOf } = this.setting()(trackId);
    const { grid } = effects;
    if (!grid) return tick;
    if (onLine) tick = Math.max(tick, grid.tickOf(Math.ceil(grid.lineAt(tick - 0.5))));
    if (
      !chain.arpeggio.idle ||
      chain.waiting.some((other) => other.tick <= tick && isNoteOn(other.status, other.data2))
    )
      return tick;
    const outlet = this.studio.outlets.get(deviceOf());
    const ready = Math.max(this.now() + MIN_LEAD, outlet.nextSend) - outlet.settings.latency;
    if (chain.arpeggio.firstStep(grid, tick).at >= this.tickAt(ready)) return tick;
    return Math.ceil(this.tickAt(Math.max(ready, this.now() + this.lead + GATHER - outlet.settings.latency)));
  }

  /** The first tick from this one on that swing gives a written tick, so that a take can hold it exactly. */
  private recordable(trackId: number, tick: Ticks): Ticks {
    const swing = this.recordedSwing(trackId);
    return swing.heard(writtenFrom(swing, tick - this.shift - 1e-6)) + this.shift;
  }

  private recordedSwing(trackId: number): Swing {
    const { song } = this.studio.score;
    const track = findTrack(song, trackId);
    const own = findPattern(track, this.studio.recordedPattern(trackId)) ?? track?.settings;
    return this.run ? swingOf(song, own) : STRAIGHT;
  }

  /** Whether live keys can change a track's notes. */
  private listens(trackId: number): boolean {
    const { score, routings } = this.studio;
    return routings
      .playersOf()
      .some(
        ({ trackId: id, withoutKeys }) =>
          withoutKeys &&
          (id === trackId || findTrack(score.song, id)?.settings.transposes?.includes(trackId)),
      );
  }

  private runner(trackId: number): Runner {
    const runner = this.runners.get(trackId) ?? {
      chain: new Chain<Event>(),
      cued: -Infinity,
      ended: -Infinity,
    };
    this.runners.set(trackId, runner);
    return runner;
  }

  private setting(): Setting {
    const { score } = this.studio;
    const options = {
      transposer: this.transposer,
      shift: this.shift,
      standsAt: this.run ? undefined : this.standsAt,
    };
    const [known, key] = [this.settings(score), `${options.shift} ${options.standsAt}`];
    const tracks = new Map<number, ReturnType<Setting>>();
    const make: Setting = (id) => {
      const track = findTrack(score.song, id) ?? makeTrack(id);
      const made = tracks.get(id) ?? {
        track,
        effects: effectsOf(score.song, track, options),
        deviceOf: (channel?: number) => score.deviceOf(track, channel),
      };
      tracks.set(id, made);
      return made;
    };
    const setting = known.get(key) ?? make;
    known.clear();
    known.set(key, setting);
    return setting;
  }
}
