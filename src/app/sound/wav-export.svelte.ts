import workerUrl from '../../../worker/sound-worker.ts?worker&url';
import type { SoundApi } from '../../../worker/sound-worker.ts';
import { messageOf } from '../../common/text.ts';
import { earlyEndOf } from '../../song/time/ending.ts';
import { startWorker, type WorkerClient, WorkerEnded } from '../browser/worker-client.ts';
import type { Deps } from '../core.ts';
import type { Recorder } from '../recording/recorder.svelte.ts';

const key = 'wav';
/** A screen reader speaks each change of the notice. */
const NOTICE_STEP = 5;

/** Renders the song as it was when asked, in a worker, while the app carries on. */
export class WavExport {
  constructor(
    private readonly deps: Deps<'current' | 'devices' | 'download' | 'notices'> & { recorder: Recorder },
  ) {
    $effect(() => () => this.cancel());
  }

  /** Undefined while nothing is being rendered. */
  percent = $state<number>();
  private worker: WorkerClient<SoundApi> | undefined;

  async start(): Promise<void> {
    if (this.worker) return;
    const { current, devices, notices, recorder, download } = this.deps;
    const { name, imported } = current;
    const tell = (percent: number): void =>
      notices.info(`Exporting “${name}” as WAV: ${percent}%`, {
        key,
        lasting: true,
        action: { label: 'Cancel', run: () => this.cancel() },
      });
    const worker = (this.worker = startWorker<SoundApi, number>(workerUrl, {
      onPush: (percent) => {
        this.percent = percent;
        // Unless the user has dismissed it.
        if (notices.list.some((notice) => notice.key === key)) tell(percent - (percent % NOTICE_STEP));
      },
    }));
    tell((this.percent = 0));
    try {
      const destinations = { output: devices.output, known: devices.known };
      const song = current.asCued(await recorder.songSoFar(), devices);
      const end = earlyEndOf({ song, imported });
      const file = await worker.call('render', song, { destinations, end });
      this.cancel();
      download(name, 'wav', file);
    } catch (error) {
      if (error instanceof WorkerEnded) return;
      this.cancel();
      notices.error(`“${name}” could not be exported as WAV. ${messageOf(error)}`, { key });
    }
  }

  cancel(): void {
    this.worker?.terminate();
    this.worker = this.percent = undefined;
    this.deps.notices.dismiss(key);
  }
}
