// Runs the tracks' effects behind playback's walk. Where live keys can change a note, it is decided only just before
// its time, and its device's other messages wait with it, because a send cannot be taken back.
import { memoize } from '../../common/memo.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { channelOf, isNoteOff } from '../../midi/messages.ts';
import { CHORD_WAIT } from '../../song/effects/arpeggiator.ts';
import { Chain, type ChainEvent, type Effects, effectsOf } from '../../song/effects/chain.ts';
import { Transposer } from '../../song/effects/transposer.ts';
import { audibility, findTrack, makeTrack } from '../../song/song.ts';
import { barLineAt } from '../../song/time/meter-map.ts';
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
export const MIN_LEAD: Millis = 5;
/** While stopped, the beat goes on for this many quarter notes after the keys, so that the next chord keeps to it. */
const COASTS_FOR = 1;

export type RunnerEvent = ChainEvent & { readonly device?: string; readonly live?: boolean };

/** A score, as it stands in one pass. */
type Setting = (trackId: number) => {
  audible: boolean;
  effects: Effects;
  deviceOf(channel?: number): string;
};

/** Ticks that have been walked, counted on through jumps. */
interface Walked extends Span {
  readonly setting: Setting;
}

interface Runner {
  readonly chain: Chain<RunnerEvent>;
  /** The tick of its last live key, and the last message that a later note-on must not pass. */
  cued: Ticks;
  ended: { readonly tick: Ticks; readonly time: Millis };
}

/** The ticks that live keys count in: the run's, or while the song stands those of the clock that keys have started. */
export interface Beat {
  readonly start: Ticks;
  /** Elapsed ticks less the song's, where the walk is. */
  readonly shift: Ticks;
  /** Only a run has one. */
  readonly timebase?: Timebase;
  tickAt(time: Millis): Ticks;
  /** Only while the song stands. */
  timeAt?(tick: Ticks): Millis;
}

interface Surroundings {
  readonly score: Score;
  readonly outlets: Outlets;
  readonly routings: Routings;
  readonly sent: SentLog;
}

function elapsedAt(timebase: Timebase, time: Millis): Ticks {
  const { tick, pass } = timebase.playedAt(time);
  return tick + timebase.shifts[pass];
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

  /** Starts a beat at a time, on the line of the bar where the song stands, unless there is one. */
  startBeat(time: Millis): void {
    if (!this.run && !this.free) this.coast(barLineAt(this.studio.score.song, this.standsAt), time);
  }

  get beat(): Beat | undefined {
    const { run, free, shift } = this;
    if (run) return { ...run, shift, tickAt: (time) => elapsedAt(run.timebase, time) };
    if (!free) return undefined;
    const { start, clock } = free;
    return { start, shift, tickAt: (time) => clock.tickAt(time), timeAt: (tick) => clock.timeAt(tick) };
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
  push(trackId: number, event: RunnerEvent): void {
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
            const at = {
              tick: Math.max(tick, runner.ended.tick),
              time: Math.max(timeAt(tick), runner.ended.time),
            };
            if (isNoteOff(status, data2)) runner.ended = at;
            outlets.get(device ?? deviceOf(channelOf(status))).send([status, data1, data2], at.time);
            if (this.run) sent.add(trackId, at.tick, [status, data1, data2]);
          });
        }
      }
    }
    while (this.walked.length > 1 && this.walked[0].timeAt(this.walked[0].to) < now) this.walked.shift();
  }

  /** The tick up to which a track has been walked muted or with its arpeggiator off, if that was lately. */
  offUntil(trackId: number): Ticks {
    return (
      this.walked.findLast(({ setting }) => !setting(trackId).effects.grid || !setting(trackId).audible)
        ?.to ?? -Infinity
    );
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

  /** How long before its time a live note is decided. */
  get lead(): Millis {
    return Math.max(MIN_LEAD, this.lookAhead - LATE_BY);
  }

  /** Elapsed ticks less the song's, where the walk is. */
  get shift(): Ticks {
    return this.run?.timebase.shift ?? 0;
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

  runner(trackId: number): Runner {
    const runner = this.runners.get(trackId) ?? {
      chain: new Chain<RunnerEvent>(),
      cued: -Infinity,
      ended: { tick: -Infinity, time: -Infinity },
    };
    this.runners.set(trackId, runner);
    return runner;
  }

  setting(): Setting {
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
        audible: audibility(score.song)(track),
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
