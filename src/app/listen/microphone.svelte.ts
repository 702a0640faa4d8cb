import type { MicrophoneReport, MicrophoneApi } from '../../../worker/microphone-worker.ts';
import workerUrl from '../../../worker/microphone-worker.ts?worker&url';
import workletUrl from '../../../worker/microphone-worklet.ts?worker&url';
import { messageOf } from '../../common/text.ts';
import type { Millis } from '../../common/units.ts';
import type { Scale } from '../../listen/singing/snap.ts';
import { startWorker, type WorkerClient } from '../browser/worker-client.ts';
import type { Deps } from '../core.ts';

/** How long a worker gets to end its own notes. After that the port frame ends them. */
const RELEASE_TIMEOUT: Millis = 500;
/** Processing for speech would gate held notes, flatten their loudness and add delay. */
const RAW = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, latency: 0 };

const CAUSES: Readonly<Record<string, string>> = {
  NotAllowedError: 'The microphone was refused. Allow it in this site’s settings, and choose it again.',
  NotFoundError: 'No microphone was found. Plug one in, and choose it again.',
  NotReadableError: 'The microphone could not be opened. Another program may be using it.',
};

/** The browser's chosen microphone, unprocessed. Rejects with a message for the user. */
async function openStream(): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Error('The microphone needs an https or localhost address.');
  try {
    return await navigator.mediaDevices.getUserMedia({ audio: RAW });
  } catch (cause) {
    const known = cause instanceof DOMException ? CAUSES[cause.name] : undefined;
    throw new Error(known ?? `The microphone could not be opened. ${messageOf(cause)}`, { cause });
  }
}

/** Joins microphone, worklet, worker and port frame. Once they are joined, no note passes through the page. */
export class Microphone {
  constructor(private readonly deps: Deps<'clock' | 'portFrame' | 'preferences'>) {
    this.voices = deps.preferences.define('microphoneVoices', 1);
    this.bend = deps.preferences.define('microphoneBend', false);
    this.scale = deps.preferences.define<Scale>('microphoneScale', { root: 0, name: '' });
  }

  readonly voices;
  readonly bend;
  /** With no name, every key is played. */
  readonly scale;
  /** Undefined until sound arrives. */
  detected = $state.raw<MicrophoneReport>();
  private closed: Promise<void> = Promise.resolve();

  /** Plays into the virtual input `name` until the signal aborts. */
  open(name: string, signal: AbortSignal, onFailure: (cause: string) => void): void {
    const fail = (cause: string): void => void (signal.aborted || onFailure(cause));
    this.connect(name, signal, fail).catch((error) => fail(messageOf(error)));
  }

  private async connect(name: string, signal: AbortSignal, fail: (cause: string) => void): Promise<void> {
    /** Registers a step of closing. If closing has begun, it takes the step and gives up. */
    const atEnd = (undo: () => unknown): void => {
      if (signal.aborted) undo();
      signal.throwIfAborted();
      signal.addEventListener('abort', undo);
    };
    const crashed = (): void => fail('Listening to the microphone failed. Choose it again to go on.');

    await this.closed;
    signal.throwIfAborted();
    const worker = startWorker<MicrophoneApi, MicrophoneReport>(workerUrl, {
      onPush: (detected) => (this.detected = signal.aborted ? undefined : detected),
      onCrash: crashed,
    });
    atEnd(() => (this.closed = this.close(name, worker)));
    const context = new AudioContext({ latencyHint: 'interactive' });
    atEnd(() => context.close());
    // Everything loads first, so that the first note sung is not lost.
    await Promise.all([context.audioWorklet.addModule(workletUrl), worker.call('release')]);
    signal.throwIfAborted();

    const stream = await openStream();
    const [track] = stream.getAudioTracks();
    atEnd(() => track.stop());
    track.onended = () => fail('The microphone was unplugged, or is no longer allowed.');
    const worklet = new AudioWorkletNode(context, 'microphone', {
      numberOfOutputs: 0,
      channelCount: 1,
      channelCountMode: 'explicit',
    });
    worklet.onprocessorerror = crashed;
    const source = context.createMediaStreamSource(stream);
    source.connect(worklet);
    atEnd(() => source.disconnect());
    worker.sendPorts(this.deps.portFrame.openVirtualInput(name), worklet.port);
    atEnd(this.deps.portFrame.started.on(() => worker.sendPorts(this.deps.portFrame.openVirtualInput(name))));

    // Sound waits for the capture buffer to fill, and then for the context's next buffer.
    const { latency = 0 } = track.getSettings() as { latency?: number };
    atEnd(
      $effect.root(() => {
        $effect(() => {
          const options = {
            sampleRate: context.sampleRate,
            voices: this.voices.value,
            bend: this.bend.value,
            scale: this.scale.value,
          };
          worker.call('listen', options, 1000 * (latency + context.baseLatency)).catch(crashed);
        });
      }),
    );
    // A browser may hold sound back until the page is touched.
    const wake = (): void => void context.resume().catch(crashed);
    for (const type of ['pointerup', 'keydown']) addEventListener(type, wake, { signal });
    wake();
  }

  private async close(name: string, worker: WorkerClient<MicrophoneApi>): Promise<void> {
    const cancel = this.deps.clock.after(RELEASE_TIMEOUT, () => worker.terminate());
    await worker.call('release').catch(() => undefined);
    cancel();
    worker.terminate();
    this.detected = undefined;
    // The worker's port went with it, so the input is closed through a new one.
    this.deps.portFrame.openVirtualInput(name).postMessage(null);
  }
}
