import type { Millis } from '../src/common/units.ts';
import type { TimedBytes } from '../src/protocol/frame-worker.ts';
import type { Notice } from '../src/scheduler/host.ts';
import type { StreamEvent } from '../src/scheduler/live/event-stream.ts';
import type { RemoteEvent } from './remote/remote.ts';
import type { WorkerReport } from './scheduler-api.ts';

/** While nothing happens, reports only show that the worker is alive. */
const REPORT_EVERY = { urgent: 8, events: 33, listening: 98, quiet: 1000 };
/** Of each list in a report, so that monitoring a flood cannot swamp the page. */
const MAX_MONITORED = 1000;

type Lists = Pick<WorkerReport, 'notices' | 'events' | 'remote' | 'sent' | 'ignored'>;

/** What the page has yet to be told, and when to tell it. */
export class ReportQueue {
  readonly events: StreamEvent[] = [];
  readonly remote: RemoteEvent[] = [];
  monitoring = false;
  reportedAt: Millis = -Infinity;
  private readonly notices: Notice[] = [];
  private readonly monitored: Record<'sent' | 'ignored', TimedBytes[]> = { sent: [], ignored: [] };
  private hadEvents = false;

  get hasNews(): boolean {
    const { notices, events, remote, monitored } = this;
    return (
      notices.length + events.length + remote.length + monitored.sent.length + monitored.ignored.length > 0
    );
  }

  /** When the next report is due, even if there is nothing to say. */
  get deadline(): Millis {
    return this.reportedAt + REPORT_EVERY.quiet;
  }

  notify(notice: Notice): void {
    if (!this.notices.some((other) => JSON.stringify(other) === JSON.stringify(notice)))
      this.notices.push(notice);
  }

  monitor(list: 'sent' | 'ignored', message: TimedBytes): void {
    if (this.monitoring && this.monitored[list].length < MAX_MONITORED) this.monitored[list].push(message);
  }

  isDue(now: Millis, listening: boolean): boolean {
    // A pedal that works the transport must act at once, but a stream of playing need not keep the page busy.
    const urgent = this.notices.length > 0 || (this.events.length > 0 && !this.hadEvents);
    const interval = urgent ? 'urgent' : this.hasNews ? 'events' : listening ? 'listening' : 'quiet';
    return now - this.reportedAt >= REPORT_EVERY[interval];
  }

  take(now: Millis): Lists {
    [this.reportedAt, this.hadEvents] = [now, this.events.length > 0];
    return {
      notices: this.notices.splice(0),
      events: this.events.splice(0),
      remote: this.remote.splice(0),
      sent: this.monitored.sent.splice(0),
      ignored: this.monitored.ignored.splice(0),
    };
  }
}
