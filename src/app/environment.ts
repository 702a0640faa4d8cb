import type { Clock } from '../../worker/clock.ts';
import type { SchedulerApi, WorkerReport } from '../../worker/scheduler-api.ts';
import type { FrameCommand, FrameReport } from '../protocol/frame-page.ts';
import type { ReadFile } from '../../worker/file-worker.ts';
import type { Database } from '../store/database.ts';
import type { Journal } from '../store/journal.ts';
import type { WorkerClient, WorkerListeners } from './browser/worker-client.ts';

/** One port frame. Commands wait until it has loaded. */
export interface Frame {
  onReport(report: FrameReport): void;
  post(command: FrameCommand, port?: MessagePort): void;
  remove(): void;
}

export interface LockOptions {
  /** Takes the lock from the tab that holds it, ahead of all that wait. */
  readonly steal?: boolean;
  /** Called if the lock is not free. */
  onWait?(): void;
  onStolen?(): void;
}

export type SongExtension = 'tickwire' | 'mid';

/** All that the app knows of the world. `browser/environment.ts` is the real one, and tests bring their own. */
export interface Environment {
  readonly clock: Clock;
  scheduler(listeners: WorkerListeners<WorkerReport>): WorkerClient<SchedulerApi>;
  frame(onReport: Frame['onReport']): Frame;
  readonly database: {
    /** `onClosed` is called when the connection has ended. */
    open(onClosed: () => void): Promise<Database>;
    readonly journal: Journal;
    /** Reaches the app's other tabs. */
    readonly tabs: Pick<BroadcastChannel, 'onmessage' | 'postMessage' | 'close'>;
    /** Outlasts a reload of this tab only. */
    readonly session: Pick<Storage, 'getItem' | 'setItem' | 'removeItem'> | undefined;
    /** Resolves, with the function that lets go, once no other tab holds the name. */
    lock(name: string, options?: LockOptions): Promise<() => void>;
    /** Whether the browser promises to keep the data. With `ask`, it may ask the user. */
    persistent(ask: boolean): Promise<boolean>;
  };
  readonly browser: {
    channel(): { port1: MessagePort; port2: MessagePort };
    midiPermission(): Promise<PermissionState>;
    /** Reads a MIDI file off the page's thread. Rejects with the cause. */
    readSong(file: File, onProgress?: (fraction: number) => void): Promise<ReadFile>;
    download(name: string, extension: string, bytes: Uint8Array | Blob): void;
    /** Asks where to save a song, suggesting the first extension. Absent where the browser cannot write files. */
    pickFile?(name: string, extensions: readonly SongExtension[]): Promise<FileSystemFileHandle>;
    /** Keeps the tab and the screen awake until the function returned is called. */
    stayAwake(): () => void;
  };
}
