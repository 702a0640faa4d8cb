// What the page may ask of the scheduler worker, and what it is told.
import type { Millis, Ticks } from '../src/common/units.ts';
import type { Message } from '../src/midi/messages.ts';
import type { TimedBytes } from '../src/protocol/frame-worker.ts';
import type { Notice } from '../src/scheduler/host.ts';
import type { Launch } from '../src/scheduler/launching/launches.ts';
import type { StreamEvent } from '../src/scheduler/live/event-stream.ts';
import type { SongRange } from '../src/scheduler/range.ts';
import type { LaunchTiming, SchedulerSettings } from '../src/scheduler/settings.ts';
import type { SchedulerStatus } from '../src/scheduler/status.ts';
import type { LookAhead } from '../src/scheduler/time/look-ahead.ts';
import type { LiveChange } from '../src/song/live-change.ts';
import type { TickRange } from '../src/song/song.ts';
import type { KnobMove } from '../src/song/take/moves.ts';
import type { RecordingUpdate } from '../src/song/take/recording-log.ts';
import type { Sent } from '../src/song/take/sent.ts';
import type { RecordingSetup } from './recording/recordings.ts';
import type { RemoteEvent } from './remote/remote.ts';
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
  /** Changes that the worker has made by itself. The page makes them too, and then calls `acknowledgeChanges`. */
  readonly changes: readonly { readonly serial: number; readonly change: LiveChange }[];
  readonly remote: readonly RemoteEvent[];
  /** From Record until its end. */
  readonly recording?: RecordingUpdate;
  /** While the song plays, the tick up to which all input is in. `events` has all that happened before it. */
  readonly reached?: Ticks;
  readonly journalFailing: boolean;
  /** Only while monitoring: each send, and the input that nothing acts on, such as echoes. */
  readonly sent: readonly TimedBytes[];
  readonly ignored: readonly TimedBytes[];
}

/** The commands that mean something only in one song. */
export type SongCommands = {
  seek(tick: Ticks): void;
  jumpAtNextBar(tick: Ticks): void;
  launch(launches: readonly Launch[], timing: LaunchTiming): void;
  setRange(range: SongRange): void;
  loopLive(loop: TickRange): void;
  leaveLoop(): void;
  /** For a setlist's song that the page has opened. With a `delay`, it starts by itself. */
  announce(announcement: Announcement, delay?: Millis): void;
  /** Takes the place of any earlier offer. */
  offerNext(next?: NextSong, patch?: SongPatch): void;
};

/** Each command has been reported on by the time that it returns. */
export type SchedulerApi = {
  [Name in keyof SongCommands]: (songId: string, ...args: Parameters<SongCommands[Name]>) => void;
} & {
  load(songId: string, patch: SongPatch): void;
  /** The worker owns the mix, so a patch gives only that of new tracks. `mix` asks for changes to the rest. */
  edit(patch: SongPatch, mix: readonly LiveChange[]): void;
  configure(settings: SchedulerSettings): void;
  play(countInBars: number): void;
  pause(): void;
  stop(): void;
  panic(): void;
  setFill(on: boolean): void;
  /** The page's song has the worker's changes up to this one. */
  acknowledgeChanges(serial: number): void;
  setTempoScale(scale: number): void;
  /** `since` is when Record was pressed. */
  record(setup: RecordingSetup, since: Millis): void;
  /** For the takes that begin later, and for the journal. */
  describeRecording(setup: RecordingSetup): void;
  /** Sends a knob's value, which the recording keeps. */
  turn(device: string, move: Omit<KnobMove, 'tick' | 'lasts'>): void;
  endRecording(): void;
  /** The messages stay together. */
  send(device: string, ...messages: Message[]): void;
  /** The same for one channel's value that the song does not keep. It stays through edits. */
  sendLive(device: string, ...messages: Message[]): void;
  audition(device: string, noteOn: Message, length: Millis): void;
  /** The page has opened the song that the worker changed to. */
  catchUp(): void;
  sendDump(device: string, messages: Uint8Array[], pause: Millis, fivePin?: boolean): void;
  cancelDumps(): void;
  setMonitoring(on: boolean): void;
  setSurroundings(surroundings: Partial<Pick<LookAhead, 'isolated' | 'hidden'>>): void;
  /** Returns once all that happened before the call has been reported. */
  drain(): Promise<void>;
  /** For Capture: what has been changed while this song played, and what those tracks sent. */
  readSent(): Sent | undefined;
  /** Returns once the journal's writes so far have ended. */
  flushJournal(): Promise<void>;
};
