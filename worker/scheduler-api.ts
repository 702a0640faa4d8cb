// What the page may ask of the scheduler worker, and what it is told.
import type { Millis, Ticks } from '../src/common/units.ts';
import type { Message } from '../src/midi/messages.ts';
import type { TimedBytes } from '../src/protocol/frame-worker.ts';
import type { LiveChange } from '../src/song/live-change.ts';
import type { RemoteEvent } from './remote/remote.ts';
import type { TickRange } from '../src/song/song.ts';
import type { TakeSetup } from './recording/journal-writer.ts';
import type { TakeUpdate } from './recording/take-cutter.ts';
import type { StreamEvent } from '../src/scheduler/live/event-stream.ts';
import type { Notice } from '../src/scheduler/host.ts';
import type { Launch } from '../src/scheduler/launching/launches.ts';
import type { LookAhead } from '../src/scheduler/time/look-ahead.ts';
import type { RecordingMode } from '../src/scheduler/scheduler.ts';
import type { SchedulerStatus } from '../src/scheduler/status.ts';
import type { LaunchTiming, SchedulerSettings } from '../src/scheduler/settings.ts';
import type { SongRange } from '../src/scheduler/playback.ts';
import type { Announcement, NextSong } from './setlist/next-song.ts';
import type { SongPatch } from './song-patch.ts';

/** What has happened since the last report. All times are on the worker's clock. */
export interface WorkerReport {
  readonly time: Millis;
  readonly status: SchedulerStatus;
  readonly ticksPerMilli: number;
  /** Present just after each beat, and each part of one at which the position is shown: its tick. */
  readonly step?: Ticks;
  readonly lookAhead: Millis;
  readonly activeTracks: readonly (readonly [id: number, channels: number])[];
  readonly notices: readonly Notice[];
  /** Clock and quarter frames are included only while monitoring. */
  readonly events: readonly StreamEvent[];
  /** Changes that the worker has made by itself. The page makes them too, and then calls `settle`. */
  readonly changes: readonly { readonly serial: number; readonly change: LiveChange }[];
  readonly remote: readonly RemoteEvent[];
  readonly takes: readonly TakeUpdate[];
  /** The time up to which the takes are complete. */
  readonly takesUpTo: Millis;
  /** The song's tick at that time, while it plays. `events` has all that happened before it. */
  readonly reached?: Ticks;
  readonly journalFailing: boolean;
  /** Only while monitoring: each send, and the input that nothing acts on, such as echoes. */
  readonly sent: readonly TimedBytes[];
  readonly ignored: readonly TimedBytes[];
}

/** Each command has been reported on by the time that it returns. */
export type SchedulerApi = {
  load(patch: SongPatch): void;
  edit(patch: SongPatch): void;
  configure(settings: SchedulerSettings): void;
  play(countInBars: number): void;
  pause(): void;
  stop(): void;
  panic(): void;
  seek(tick: Ticks): void;
  jumpAtNextBar(tick: Ticks): void;
  launch(launches: readonly Launch[], timing: LaunchTiming): void;
  setFill(on: boolean): void;
  /** The page's song has the worker's changes up to this one. */
  settle(serial: number): void;
  setRange(range: SongRange): void;
  loopLive(loop: TickRange): void;
  leaveLoop(): void;
  setTempoScale(scale: number): void;
  /** There is a set-up for each part. `since` is when Record was pressed. */
  record(mode: RecordingMode, setups: readonly TakeSetup[], since: Millis): void;
  /** Changes what the journal says of the take under way. */
  describeTake(part: number, setup: TakeSetup): void;
  endRecording(): void;
  /** The messages stay together. */
  send(device: string, ...messages: Message[]): void;
  /** The same for one channel's value that the song does not keep. It stays through edits. */
  sendLive(device: string, ...messages: Message[]): void;
  audition(device: string, noteOn: Message, length: Millis): void;
  /** For a setlist's song that the page has opened. With a `delay`, it starts by itself. */
  announce(announcement: Announcement, delay?: Millis): void;
  /** Takes the place of any earlier offer. */
  offerNext(next?: NextSong, patch?: SongPatch): void;
  /** The page has opened the song that the worker changed to. */
  catchUp(): void;
  sendDump(device: string, messages: Uint8Array[], pause: Millis): void;
  cancelDumps(): void;
  setMonitoring(on: boolean): void;
  setSurroundings(surroundings: Partial<Pick<LookAhead, 'isolated' | 'hidden'>>): void;
  /** Returns once all that happened before the call has been reported. */
  drain(): Promise<void>;
  /** Returns once the journal's writes so far have ended. */
  flushJournal(): Promise<void>;
};
