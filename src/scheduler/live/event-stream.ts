import type { Millis, Ticks } from '../../common/units.ts';
import type { NumberedInput } from '../../protocol/frame-worker.ts';
import type { LearntFilter } from '../../protocol/learnt-filter.ts';
import { COMPUTER_KEYS, type Player } from '../../protocol/players.ts';
import type { TickRange } from '../../song/song.ts';
import type { Moment } from '../../song/take/jam.ts';
import type { Move } from '../../song/take/moves.ts';
import { isPerformance } from '../../song/take/played.ts';
import { TimedQueue } from '../output/message-queue.ts';
import { deviceSettings, type SchedulerSettings } from '../settings.ts';
import type { Position, Timebase } from '../time/timebase.ts';

export interface InputEvent extends NumberedInput {
  readonly kind: 'input';
  /** `time` less the input's latency. */
  readonly playedAt: Millis;
  /** Whether it is the player's: a recordable message from the chosen input that is no remote control. */
  readonly performed: boolean;
  /** Absent while stopped; before the start in a count-in. */
  readonly position?: Position;
}

export type DescribedInput = Omit<InputEvent, 'kind' | 'position'>;

/** Where a live key took effect: in the elapsed ticks of a run, or while stopped at a time. */
export interface Stamp {
  readonly tick: Ticks;
  readonly timebase?: Timebase;
  readonly time?: Millis;
}

/** What one player was given. Takes and Capture are made of these. */
export interface PlayedEvent {
  readonly kind: 'played';
  readonly player: Player;
  readonly device: string;
  readonly bytes: Uint8Array;
  readonly playedAt: Millis;
  /** Where it took effect. Absent while stopped. */
  readonly position?: Position;
  /** True for a note that a mute kept from being heard. */
  readonly muted: boolean;
  /** As in `Played`. */
  readonly sentAs?: number;
  /** True if an earlier player was given the same message. */
  readonly layered?: boolean;
  /** True for a key that an effect holds. Those that are down are played again when a take begins. */
  readonly held?: boolean;
}

/** It comes at each start, jump and change. With `repeats`, the song goes round by itself, and a take lays its laps out. */
export interface MomentEvent {
  readonly kind: 'moment';
  readonly time: Millis;
  readonly tick: Ticks;
  readonly moment: Moment;
  readonly repeats: boolean;
}

export interface RecordEvent {
  readonly kind: 'record';
  readonly id: string;
  /** When Record was pressed. */
  readonly since: Millis;
  readonly repeats: boolean;
  /** The timebase's pass that the walk had reached. */
  readonly pass?: number;
}

export type StreamEvent =
  | InputEvent
  | PlayedEvent
  | MomentEvent
  /** The recording starts again, and nothing before this is part of it. */
  | { readonly kind: 'false-start'; readonly time: Millis }
  | { readonly kind: 'move'; readonly time: Millis; readonly move: Move }
  | { readonly kind: 'start' | 'stop'; readonly time: Millis; readonly tick: Ticks }
  | { readonly kind: 'jump'; readonly from: Ticks; readonly to: Ticks }
  | { readonly kind: 'turn'; readonly loop: TickRange }
  | RecordEvent
  | { readonly kind: 'record-end'; readonly position?: Position };

/** `played` has what is to be played now: the input, if it is performed, with any selectors that were held for it. */
export function describeInput(
  input: NumberedInput,
  settings: SchedulerSettings,
  players: readonly Player[],
  learnt: LearntFilter,
): { input: DescribedInput; played: DescribedInput[] } {
  const { device, bytes, time } = input;
  const passed = learnt.pass(settings.remoteControls, device, bytes);
  const performed =
    isPerformance(bytes) &&
    ([settings.input || device, COMPUTER_KEYS].includes(device) ||
      players.some(({ input }) => input === device)) &&
    passed.length > 0;
  const described = { ...input, performed, playedAt: time - deviceSettings(settings, device).inputLatency };
  return { input: described, played: performed ? passed.map((own) => ({ ...described, bytes: own })) : [] };
}

/** Playback from a start or a jump up to the next stop or jump. Its passes count loop turns from 0. */
export class Run {
  constructor(
    readonly time: Millis,
    readonly tick: Ticks,
    readonly timebase: Timebase,
    readonly firstPass = 0,
  ) {}

  /** The tick that a position would be if nothing had jumped since playback began. */
  elapsed({ tick, pass }: Position): Ticks {
    return tick + (this.timebase.shifts[pass + this.firstPass] ?? 0);
  }

  positionAt(time: Millis): Position {
    const { tick, pass } = this.timebase.playedAt(time);
    return pass < this.firstPass ? { tick: this.tick, pass: 0 } : { tick, pass: pass - this.firstPass };
  }
}

interface Pending {
  readonly time: Millis;
  /** For a jump or a turn: the timebase's pass that it begins. */
  readonly pass?: number;
  /** True for what is only scheduled, and will not happen if the song stops first. */
  readonly scheduled?: boolean;
  readonly happen: () => StreamEvent;
}

/**
 * Puts what the transport does and what the inputs send into one order, that of the music. Input comes late and jumps
 * are known early, so each transport event waits until all input from before it has been emitted.
 */
export class EventStream {
  /** The run as of the last event emitted. */
  run: Run | undefined;
  private readonly pending = new TimedQueue<Pending>();
  /** Commands and sync messages keep the order in which they were obeyed, whatever their times. */
  private latest: Millis = -Infinity;
  private lastCued: Millis = -Infinity;

  constructor(private readonly emit: (event: StreamEvent) => void) {}

  /** A time at which an event keeps its place after the commands that have been obeyed. */
  after(time: Millis): Millis {
    return Math.max(time, this.latest, this.lastCued);
  }

  /** Whether any transport event is still held back. */
  get waiting(): boolean {
    return this.pending.first !== undefined;
  }

  start(time: Millis, tick: Ticks, timebase: Timebase): void {
    this.add(time, () => {
      this.run = new Run(time, tick, timebase);
      return { kind: 'start', time, tick };
    });
  }

  stop(time: Millis): void {
    this.pending.remove((event) => !!event.scheduled && event.time > Math.max(time, this.latest));
    this.add(time, () => {
      const { tick = 0 } = this.run?.positionAt(time) ?? {};
      this.run = undefined;
      return { kind: 'stop', time, tick };
    });
  }

  /** With `looped`, the jump is a turn of the loop. */
  jump(time: Millis, from: Ticks, to: Ticks, timebase: Timebase, looped: boolean): void {
    const { pass } = timebase;
    const happen = (): StreamEvent => {
      if (looped) return { kind: 'turn', loop: { start: to, end: from } };
      this.run = new Run(time, to, timebase, pass);
      return { kind: 'jump', from, to };
    };
    this.pending.add({ time: Math.max(time, this.latest), pass, scheduled: true, happen });
  }

  /** For what happens in the song, which may be a little ahead of the present. */
  happens(event: Extract<StreamEvent, { kind: 'moment' | 'move' }>): void {
    this.pending.add({ time: Math.max(event.time, this.latest), scheduled: true, happen: () => event });
  }

  /** Given the time at which it was `cued`, it keeps its place among the others that were, and the transport's events. */
  played(event: Omit<PlayedEvent, 'kind' | 'position'>, stamp?: Stamp, cued?: Millis): void {
    const happen = (): StreamEvent => {
      const { run } = this;
      const position = run?.positionAt(cued ?? event.playedAt);
      const moved =
        run && position && stamp?.timebase === run.timebase ? stamp.tick - run.elapsed(position) : 0;
      return { ...event, kind: 'played', position: position && { ...position, tick: position.tick + moved } };
    };
    if (cued === undefined) this.emit(happen());
    else this.pending.add({ time: (this.lastCued = Math.max(cued, this.lastCued)), happen });
  }

  record(time: Millis, event: Omit<RecordEvent, 'kind'>): void {
    this.add(time, () => ({ ...event, kind: 'record' }));
  }

  falseStart(time: Millis): void {
    this.add(time, () => ({ kind: 'false-start', time }));
  }

  endRecording(time: Millis): void {
    this.add(time, () => ({ kind: 'record-end', position: this.run?.positionAt(time) }));
  }

  input(input: DescribedInput): void {
    const position = this.advance(input.playedAt);
    this.emit({ ...input, kind: 'input', position });
  }

  /** Emits what happened up to a time, and returns the position then. */
  advance(time: Millis): Position | undefined {
    for (let next; (next = this.pending.first) && this.isDue(next, time); this.emit(next.happen()))
      this.pending.removeFirst();
    return this.run?.positionAt(time);
  }

  /** A followed clock's pulses can reach a jump before the time that was predicted for it. */
  private isDue(event: Pending, time: Millis): boolean {
    return event.time <= time || (event.pass ?? Infinity) <= (this.run?.timebase.playedAt(time).pass ?? 0);
  }

  private add(time: Millis, happen: () => StreamEvent): void {
    this.pending.add({ time: (this.latest = this.after(time)), happen });
  }
}
