import type { AnalysisApi } from '../../../worker/analysis-worker.ts';
import workerUrl from '../../../worker/analysis-worker.ts?worker&url';
import { messageOf } from '../../common/text.ts';
import type { Deps } from '../core.ts';
import { startWorker, type WorkerClient, WorkerEnded } from '../browser/worker-client.ts';

/** One analysis at a time, each in a worker of its own. */
export class Job {
  /** The share that is done. Undefined while nothing runs. */
  progress = $state<number>();
  private worker: WorkerClient<AnalysisApi> | undefined;

  constructor(private readonly deps: Deps<'notices'>) {
    $effect(() => () => this.cancel());
  }

  /** Replaces any analysis under way. Gives undefined if it is cancelled, or fails and says so. */
  async run<Name extends keyof AnalysisApi>(
    name: Name,
    ...args: Parameters<AnalysisApi[Name]>
  ): Promise<Awaited<ReturnType<AnalysisApi[Name]>> | undefined> {
    this.cancel();
    this.deps.notices.dismiss('analysis');
    const worker = startWorker<AnalysisApi, number>(workerUrl, { onPush: (done) => (this.progress = done) });
    [this.worker, this.progress] = [worker, 0];
    try {
      return await worker.call(name, ...args);
    } catch (error) {
      if (!(error instanceof WorkerEnded))
        this.deps.notices.error(`The analysis failed. ${messageOf(error)}`, { key: 'analysis' });
      return undefined;
    } finally {
      if (this.worker === worker) this.cancel();
    }
  }

  cancel(): void {
    this.worker?.terminate();
    [this.worker, this.progress] = [undefined, undefined];
  }
}
