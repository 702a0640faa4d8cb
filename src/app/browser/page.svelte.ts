import type { Deps } from '../core.ts';
import type { Files } from '../document/files.svelte.ts';
import type { DeviceOwner } from '../engine/device-owner.ts';
import type { Autosave } from '../library/autosave.svelte.ts';
import type { Persistence } from '../library/persistence.svelte.ts';
import type { Recorder } from '../recording/recorder.svelte.ts';

interface LaunchQueue {
  setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

/** Joins the app to its page's life: hiding and closing, the service worker, updates, and files from the desktop. */
export class Page {
  private controlled = $state(false);

  constructor(
    private readonly deps: Deps<'devices' | 'engine' | 'notices' | 'portFrame' | 'transport' | 'view'> & {
      autosave: Autosave;
      deviceOwner: DeviceOwner;
      files: Files;
      persistence: Persistence;
      recorder: Recorder;
    },
  ) {
    const { persistence, recorder, engine, portFrame, autosave, files, devices } = deps;
    addEventListener('beforeunload', (event) => {
      const sending = engine.status.dumps.length > 0;
      if (deps.view.stage || sending || recorder.unjournaled || !persistence.canUnload())
        event.preventDefault();
    });
    addEventListener('pagehide', () => persistence.unload());
    addEventListener('pagehide', () => deps.deviceOwner.unload());
    addEventListener('pageshow', ({ persisted }) => {
      persistence.stay();
      // A page back from the browser's history cache has a frame that already let go of the worker.
      if (persisted) portFrame.start();
    });
    engine.hidden = document.hidden;
    document.addEventListener('visibilitychange', () => {
      engine.hidden = document.hidden;
      if (document.hidden) void autosave.saveAll();
    });
    (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(async (launch) => {
      await files.open(await Promise.all(launch.files.map((handle) => handle.getFile())));
    });
    if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;

    // On a static host the first frame loads before the service worker can isolate it.
    let tried = false;
    navigator.serviceWorker.addEventListener('controllerchange', () => (this.controlled = true));
    $effect(() => {
      if (!this.controlled || tried || devices.isolated !== false || devices.access === 'asking' || this.busy)
        return;
      tried = true;
      void portFrame.isolate(() => this.busy).then((settled) => (tried = settled));
    });
    // Private windows may refuse. The app then runs as an ordinary page.
    this.register().catch(() => undefined);
  }

  private get busy(): boolean {
    const { transport, engine } = this.deps;
    const { dumps, startsAt } = engine.status;
    return (
      transport.running || !!transport.preparing || transport.recording || dumps.length > 0 || !!startsAt
    );
  }

  private async register(): Promise<void> {
    const registration = await navigator.serviceWorker.register('service-worker.js');
    const check = (): void => {
      const { waiting, active } = registration;
      if (waiting && active) this.offerUpdate(waiting);
    };
    const watch = (): void => registration.installing?.addEventListener('statechange', check);
    registration.addEventListener('updatefound', watch);
    watch();
    check();
    // A forced reload leaves the page without its service worker.
    if (!navigator.serviceWorker.controller) registration.active?.postMessage('claim');
  }

  private offerUpdate(waiting: ServiceWorker, reason = ''): void {
    const action = { label: 'Update', run: () => void this.update(waiting) };
    this.deps.notices.info(`A new version of Tickwire is ready. ${reason}`, {
      key: 'update',
      action,
      lasting: true,
    });
  }

  /** Nothing but this, at the user's request, ever reloads the page. */
  private async update(waiting: ServiceWorker): Promise<void> {
    const { autosave, notices, view } = this.deps;
    if (this.busy) return this.offerUpdate(waiting, 'Stop first, then update.');
    if (!(await autosave.saveOpenSong()))
      return this.offerUpdate(waiting, 'The open song is not saved. Save it to a file first, with Ctrl+S.');
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data: alone }: MessageEvent<boolean>) =>
      alone || this.offerUpdate(waiting, 'Close the other Tickwire tabs first.');
    waiting.onstatechange = () => {
      if (waiting.state !== 'activated') return;
      if (this.busy || view.stage)
        notices.info('Tickwire was updated. Reload when you have finished.', {
          key: 'update',
          lasting: true,
        });
      else location.reload();
    };
    waiting.postMessage('take-over', [port2]);
  }
}
