// The entry point of the scheduler worker.
import type { Journal } from '../src/store/journal.ts';
import { systemClock } from './clock.ts';
import { type Extras, startSchedulerService } from './scheduler-service.ts';
import type { SchedulerSettings } from '../src/scheduler/settings.ts';
import { onPorts, push, serve } from './serve.ts';

// Loaded for the first take.
let journal: Journal | undefined;
const append: Journal['append'] = async (...args) =>
  (journal ??= new (await import('../src/store/journal.ts')).Journal()).append(...args);

const extras: Extras = {};

/** Loads what these settings are the first to need, if anything. */
function loadFor({ sync, remoteControls, learning }: SchedulerSettings): Promise<unknown> | undefined {
  const follows = sync.kind !== 'internal' && !extras.makeFollower;
  const obeys = (remoteControls.length > 0 || learning !== undefined) && !extras.Remote;
  if (!follows && !obeys) return undefined;
  return Promise.all([
    follows &&
      import('../src/scheduler/rehearsal.ts').then(({ rehearse }) => (extras.makeFollower = rehearse())),
    obeys && import('./remote/remote.ts').then(({ Remote }) => (extras.Remote = Remote)),
  ]);
}

const { api, connect } = startSchedulerService(systemClock, { append }, push, extras);
onPorts(([port]) => connect(port));
serve(api, (name, args) => {
  if (name === 'configure') return loadFor(args[0]);
  if (extras.SongChanger || (name !== 'announce' && name !== 'offerNext')) return undefined;
  return import('./setlist/song-changer.ts').then(({ SongChanger }) => (extras.SongChanger = SongChanger));
});
