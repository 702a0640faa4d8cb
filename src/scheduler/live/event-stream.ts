import type { Millis, Ticks } from '../../common/units.ts';
import type { NumberedInput } from '../../protocol/frame-worker.ts';
import type { TickRange } from '../../song/song.ts';
import type { LaunchEvent } from '../launching/launches.ts';
import { TimedQueue } from '../output/message-queue.ts';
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

export type StreamEvent =
  | InputEvent
  | LaunchEvent
  | { readonly kind: 'start' | 'stop'; readonly tick: Ticks }
  | { readonly kind: 'jump'; readonly from: Ticks; readonly to: Ticks }
  | { readonly kind: 'turn'; readonly loop: TickRange }
  /** `since` is when Record was pressed. */
  | { readonly kind: 'record'; readonly id: string; readonly since: Millis; readonly position?: Position }
  | { readonly kind: 'record-end'; readonly position?: Position };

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

  constructor(private readonly emit: (event: StreamEvent) => void) {}

  /** Whether any transport event is still held back. */
  get waiting(): boolean {
    return this.pending.first !== undefined;
  }

  start(time: Millis, tick: Ticks, timebase: Timebase): void {
    this.add(time, () => {
      this.run = new Run(time, tick, timebase);
      return { kind: 'start', tick };
    });
  }

  stop(time: Millis): void {
    // What was scheduled past the stop will not happen.
    this.pending.remove((event) => event.pass !== undefined && event.time > Math.max(time, this.latest));
    this.add(time, () => {
      const { tick = 0 } = this.run?.positionAt(time) ?? {};
      this.run = undefined;
      return { kind: 'stop', tick };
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
    this.pending.add({ time: Math.max(time, this.latest), pass, happen });
  }

  launch(time: Millis, event: LaunchEvent): void {
    this.pending.add({ time: Math.max(time, this.latest), happen: () => event });
  }

  record(time: Millis, id: string, since: Millis): void {
    this.add(time, () => ({ kind: 'record', id, since, position: this.run?.positionAt(time) }));
  }

  endRecording(time: Millis): void {
    this.add(time, () => ({ kind: 'record-end', position: this.run?.positionAt(time) }));
  }

  input(input: Omit<InputEvent, 'kind' | 'position'>): Position | undefined {
    const position = this.advance(input.playedAt);
    this.emit({ ...input, kind: 'input', position });
    return position;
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
    this.pending.add({ time: (this.latest = Math.max(this.latest, time)), happen });
  }
}
