import type { App } from '../app.svelte.ts';
import { offerUpdate } from './updates.ts';

interface LaunchQueue {
  setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

/** Joins the app to its page's life: hiding and closing, the service worker, updates, and files from the desktop. */
export class Page {
  private controlled = $state(false);

  constructor(private readonly app: App) {
    const { persistence, recorder, engine, portFrame, autosave, files, devices } = app;
    addEventListener('beforeunload', (event) => {
      if (app.view.stage || recorder.unjournaled || !persistence.canUnload()) event.preventDefault();
    });
    addEventListener('pagehide', () => persistence.unload());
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
    // Learnt pads must light, and their launches be recorded, before any view of them has been on show.
    this.startWhen(
      () => app.remote.bindings.value.length > 0,
      async () => (await import('../remote/pads.svelte.ts')).Pads,
    );
    this.startWhen(
      () => app.storedSetlists.list.length > 0,
      async () => (await import('../setlist/setlist.svelte.ts')).SetlistPlayer,
    );
    this.startWhen(
      () => app.current.imported,
      async () => (await import('../document/silences.svelte.ts')).Silences,
    );
    this.startWhen(
      () => app.remote.holdMediaKeys.value && 'mediaSession' in navigator,
      async () => (await import('./media-session-hold.svelte.ts')).MediaSessionHold,
    );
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
    const { transport, engine } = this.app;
    const { dumps, startsAt } = engine.status;
    return (
      transport.running || !!transport.preparing || transport.recording || dumps.length > 0 || !!startsAt
    );
  }

  /** Loads and builds a part that no view asks for, once it is needed. */
  private startWhen(needed: () => unknown, load: () => Promise<new (app: App) => unknown>): void {
    const { part, notices } = this.app;
    const failed = (): void =>
      notices.error(
        'A part of Tickwire could not be loaded. Check the connection, and reload when you are not playing.',
        { key: 'part' },
      );
    $effect(() => void (needed() && load().then(part, failed)));
  }

  private async register(): Promise<void> {
    const registration = await navigator.serviceWorker.register('service-worker.js');
    const check = (): void => {
      const { waiting, active } = registration;
      if (waiting && active) offerUpdate(this.app, waiting, () => this.busy);
    };
    const watch = (): void => registration.installing?.addEventListener('statechange', check);
    registration.addEventListener('updatefound', watch);
    watch();
    check();
    // A forced reload leaves the page without its service worker.
    if (!navigator.serviceWorker.controller) registration.active?.postMessage('claim');
  }
}
