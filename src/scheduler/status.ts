// What the scheduler reports of itself.
import type { Millis, Ticks } from '../common/units.ts';
import type { LaunchStatus } from './launching/launches.ts';
import type { DumpProgress } from './output/dump.ts';
import type { SongRange } from './range.ts';
import type { Studio } from './studio.ts';
import type { Lock } from './sync/follower.ts';
import type { Position } from './time/timebase.ts';
import type { Transport } from './transport.ts';

/** `waiting`: Play was pressed, but the sync source has not started. */
type TransportState = 'stopped' | 'waiting' | 'counting-in' | 'playing';

export interface SchedulerStatus extends Position {
  readonly state: TransportState;
  /** The tempo heard: scaled, or the source's. */
  readonly bpm: number;
  /** Absent on internal sync. */
  readonly lock?: Lock;
  /** The target of a jump that waits for the next bar. */
  readonly queuedJump?: Ticks;
  /** Present while the range's loop is set aside: for another, or for none, so that it is left at its end. */
  readonly liveLoop?: Pick<SongRange, 'loop'>;
  /** In the gap before a setlist's next song: when it starts. */
  readonly startsAt?: Millis;
  readonly dumps: readonly DumpProgress[];
  /** Absent while every track follows the arrangement, and nothing waits. */
  readonly launches?: LaunchStatus;
}

/** A count-in is told from the few milliseconds before any start by its length. */
const MIN_COUNT_IN: Millis = 150;

/** The part of the status that the transport and the gear know. */
export function playingStatus(
  { playback, startsAt, stoppedAt }: Transport,
  { arranger, outlets }: Studio,
  time: Millis,
  waiting: boolean,
): Omit<SchedulerStatus, 'bpm'> {
  const position =
    playback && time < startsAt ? { tick: playback.start, pass: 0 } : playback?.timebase.positionAt(time);
  const tick = Math.max(0, position?.tick ?? stoppedAt);
  const pass = position?.pass ?? 0;
  const running = startsAt - time > MIN_COUNT_IN ? 'counting-in' : 'playing';
  return {
    state: playback ? running : waiting ? 'waiting' : 'stopped',
    tick,
    pass,
    queuedJump: playback?.queued?.to,
    launches: arranger.launcher.status(arranger.arranged, playback && tick + playback.timebase.shifts[pass]),
    dumps: outlets.connected.flatMap(({ name, dump }) =>
      dump ? [{ device: name, sentBytes: dump.sentBytes, totalBytes: dump.totalBytes }] : [],
    ),
  };
}
