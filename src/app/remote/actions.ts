import type { Deps } from '../core.ts';
import type { Recorder } from '../recording/recorder.svelte.ts';
import type { SetlistPlayer } from '../setlist/setlist.svelte.ts';
import type { TransportAction } from './names.ts';

/** Does the actions of learnt controls that the worker cannot, and those of media and Stage keys. */
export class RemoteActions {
  constructor(
    private readonly deps: Deps<'engine' | 'remote' | 'transport'> & {
      recorder: Recorder;
      setlist: SetlistPlayer;
    },
  ) {
    deps.engine.reports.on((report) => {
      for (const event of report.remote) {
        if ('learnt' in event) deps.remote.bind(event.learnt);
        else this.run(event.action);
      }
    });
  }

  run(action: string): void {
    const { recorder, setlist, transport } = this.deps;
    const actions: Record<TransportAction, () => unknown> = {
      toggle: () => transport.toggle(),
      play: () => transport.running || transport.play(),
      stop: () => transport.stop(),
      record: () => recorder.toggle(),
      loop: () => transport.toggleLoop(),
      panic: () => transport.panic(),
      previous: () => setlist.previous(),
      next: () => setlist.next(),
    };
    if (Object.hasOwn(actions, action)) actions[action as TransportAction]();
  }
}
