// The real world: what `createApp` is given in a browser.
import { systemClock } from '../../../worker/clock.ts';
import type { FileApi, ReadFile } from '../../../worker/file-worker.ts';
import fileWorkerUrl from '../../../worker/file-worker.ts?worker&url';
import schedulerUrl from '../../../worker/scheduler-worker.ts?worker&url';
import { closePort } from '../../common/close-port.ts';
import { type FrameReport, HANDSHAKE } from '../../protocol/frame-page.ts';
import { PORT_FRAME } from '../../protocol/frame-worker.ts';
import { openDatabase } from '../../store/database.ts';
import { Journal } from '../../store/journal.ts';
import type { Environment, Frame, LockOptions, SongExtension } from '../environment.ts';
import { moving, startWorker } from './worker-client.ts';

declare global {
  interface Window {
    showSaveFilePicker(options: object): Promise<FileSystemFileHandle>;
  }
}

/** A name that every file system takes. */
const safeFileName = (name: string): string =>
  name
    .replace(/[\p{Cc}\p{Cf}<>:"/\\|?*]+/gu, ' ')
    .replace(/^[. ]+|[. ]+$/g, '')
    .slice(0, 120) || 'Untitled';

function download(name: string, extension: string, bytes: Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), {
    href,
    download: `${safeFileName(name)}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const FILE_TYPES = {
  tickwire: { description: 'Tickwire song', accept: { 'application/x-tickwire': ['.tickwire'] } },
  mid: { description: 'MIDI file', accept: { 'audio/midi': ['.mid'] } },
};

const pickFile = (name: string, extensions: readonly SongExtension[]): Promise<FileSystemFileHandle> =>
  window.showSaveFilePicker({
    suggestedName: `${safeFileName(name)}.${extensions[0]}`,
    types: extensions.map((extension) => FILE_TYPES[extension]),
    excludeAcceptAllOption: true,
  });

function loadFrame(onReport: Frame['onReport']): Frame {
  const element = document.createElement('iframe');
  const { port1, port2 } = new MessageChannel();
  const frame: Frame = {
    onReport,
    post: (command, port) => port1.postMessage(command, port ? [port] : []),
    remove() {
      closePort(port1);
      element.remove();
    },
  };
  Object.assign(element, { src: PORT_FRAME, hidden: true, title: 'MIDI ports', allow: 'midi; autoplay' });
  const shakeHands = (): void => element.contentWindow?.postMessage(HANDSHAKE, location.origin, [port2]);
  element.addEventListener('load', shakeHands, { once: true });
  port1.onmessage = ({ data }: MessageEvent<FrameReport>) => frame.onReport(data);
  document.body.append(element);
  return frame;
}

async function readSong(file: File, onProgress?: (fraction: number) => void): Promise<ReadFile> {
  let read: ReadFile | undefined;
  const worker = startWorker<FileApi, number | ReadFile>(fileWorkerUrl, {
    onPush: (value) => (typeof value === 'number' ? onProgress?.(value) : (read = value)),
  });
  try {
    const buffer = await file.arrayBuffer();
    await worker.call('read', moving(new Uint8Array(buffer), [buffer]));
    if (!read) throw new Error('The reader gave no song.');
    return read;
  } finally {
    worker.terminate();
  }
}

async function midiPermission(): Promise<PermissionState> {
  const ask = async (sysex: boolean): Promise<PermissionState> =>
    (await navigator.permissions.query({ name: 'midi', sysex } as PermissionDescriptor)).state;
  try {
    return (await ask(true)) === 'granted' ? 'granted' : await ask(false);
  } catch {
    return 'prompt';
  }
}

/** Locks can be refused, and are absent outside secure contexts. Nothing waits for one then. */
const lock = (
  name: string,
  { steal, onWait, onStolen }: LockOptions = {},
  mode?: LockMode,
): Promise<() => void> =>
  new Promise((held) => {
    const free = (): void => held(() => undefined);
    if (!navigator.locks) return free();
    const request = (ifAvailable: boolean): void =>
      void navigator.locks
        .request(name, { mode, steal, ifAvailable }, (granted) => {
          if (granted) return new Promise<void>(held);
          onWait?.();
          return request(false);
        })
        .catch((error: Error) => (error.name === 'AbortError' && onStolen ? onStolen() : free()));
    request(!!onWait && !steal);
  });

function stayAwake(): () => void {
  const over = new AbortController();
  const ended = new Promise((resolve) => over.signal.addEventListener('abort', resolve));
  // A tab that holds a lock is not frozen.
  void lock('tickwire-playing', {}, 'shared').then((release) => ended.then(release));

  function keepScreenOn(): void {
    if (document.hidden) return;
    navigator.wakeLock?.request('screen').then(
      (lock) => ended.then(() => lock.release()),
      () => undefined,
    );
  }
  // The browser takes the screen lock back whenever the tab is hidden.
  document.addEventListener('visibilitychange', keepScreenOn, { signal: over.signal });
  keepScreenOn();
  return () => over.abort();
}

/** Reading `sessionStorage` throws where the browser blocks site data. */
function tabStorage(): Storage | undefined {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}

export const browserEnvironment = (): Environment => ({
  clock: systemClock,
  scheduler: (listeners) => startWorker(schedulerUrl, listeners),
  frame: loadFrame,
  database: {
    open: openDatabase,
    journal: new Journal(),
    tabs: new BroadcastChannel('tickwire-library'),
    session: tabStorage(),
    lock,
    persistent: async (ask) => navigator.storage?.[ask ? 'persist' : 'persisted']().catch(() => false),
  },
  browser: {
    channel: () => new MessageChannel(),
    midiPermission,
    readSong,
    download,
    pickFile: 'showSaveFilePicker' in window ? pickFile : undefined,
    stayAwake,
  },
});
