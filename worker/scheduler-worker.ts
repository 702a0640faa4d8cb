// The entry point of the scheduler worker.
import { rehearse } from '../src/scheduler/rehearsal.ts';
import type { SchedulerSettings } from '../src/scheduler/settings.ts';
import { Journal } from '../src/store/journal.ts';
import { systemClock } from './clock.ts';
import { startSchedulerService } from './scheduler-service.ts';
import { onPorts, push, serve } from './serve.ts';

const { api, connect } = startSchedulerService(systemClock, new Journal(), push);
let rehearsed = false;

/** Rehearses when a sync source is first chosen: before any Start from it, and at no cost to those who follow nothing. */
function configure(settings: SchedulerSettings): void {
  api.configure(settings);
  if (rehearsed || settings.sync.kind === 'internal') return;
  rehearsed = true;
  rehearse();
}

onPorts(([port]) => connect(port));
serve({ ...api, configure });
