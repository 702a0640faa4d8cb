import type { Message } from '../../midi/messages.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { type Timecode, timecodeMillis } from '../../midi/timecode.ts';
import { startTimecodeMillis } from '../../song/time/tempo-map.ts';
import type { Notice } from '../host.ts';
import type { Score } from '../score/score.ts';
import type { ClockSource } from '../time/timebase.ts';

/** `waiting`: nothing is arriving. `locking`: too few pulses yet to smooth. */
export type Lock = 'waiting' | 'locking' | 'locked';

/** The transport, as a follower drives it. */
export interface FollowerTransport {
  score(): Score;
  position(): Ticks;
  running(): boolean;
  recording(): boolean;
  run(tick: Ticks, source: ClockSource): void;
  /** Stops at a count of the source that was given to `run`. With `resumes`, it is only moving. */
  halt(count: number, resumes: boolean): void;
  locate(tick: Ticks): void;
  notify(notice: Notice): void;
}

/** When a clock's pulses fall, by their number. */
export interface Pulses {
  timeOf(index: number): Millis;
  indexAt(time: Millis): number;
}

/** Turns another device's sync messages into transport moves and a source. */
export interface Follower {
  readonly lock: Lock;
  /** The source's tempo, where it has one. */
  readonly bpm: number | undefined;
  /** Present while a clock is locked, whether or not it is running the song. */
  readonly pulses?: Pulses | undefined;
  receive(message: Message, time: Millis): void;
  /** Notices a source that has fallen silent. */
  check(now: Millis): void;
  /** The user pressed Play. */
  join(): void;
  /** The user stopped the transport, or the song ended. */
  leave(): void;
}

export const tickAtTimecode = ({ song, tempo }: Score, timecode: Timecode): Ticks =>
  tempo.tickAt(timecodeMillis(timecode) - startTimecodeMillis(song, timecode.rate));

/** How long a source may be silent. A starved computer can stamp nothing for a while, and that must not end a take. */
export const dropout = (transport: FollowerTransport, usual: Millis): Millis =>
  transport.recording() && transport.running() ? 2000 : usual;
