import type { Millis } from '../../common/units.ts';
import { splitMessages } from '../../midi/messages.ts';
import type { Deps } from '../core.ts';
import type { Report } from '../engine/engine.svelte.ts';
import { type Direction, type Entry, type Kind, TrafficLog } from './traffic-log.ts';

const REFRESH_EVERY: Millis = 100;

/** Logs MIDI traffic from when it is built, whichever tab is on screen, except while it is frozen. */
export class Monitor {
  constructor(private readonly deps: Deps<'clock' | 'engine' | 'preferences'>) {
    this.hiddenKinds = deps.preferences.define<readonly Kind[]>('monitorHides', ['Clock', 'Time code']);
    deps.engine.reports.on((report) => this.log(report));
    deps.engine.restarted.on(() => {
      this.origin = undefined;
      this.freeze(this.frozen);
    });
    this.freeze(false);
  }

  frozen = $state(false);
  /** Both when undefined. */
  direction = $state<Direction>();
  /** Every device when empty. */
  device = $state('');
  readonly hiddenKinds;
  /** Replaced at most ten times a second, so a flood does not redraw the list any more often. */
  private shown = $state.raw({ log: new TrafficLog() });
  private refreshDue = false;
  /** The time of day at which the worker's clock read zero. */
  private origin: Millis | undefined;

  readonly devices: readonly string[] = $derived(this.shown.log.devices);
  readonly entries: readonly Entry[] = $derived.by(() => {
    const { direction, device } = this;
    const hidden = this.hiddenKinds.value;
    return this.shown.log.latest(
      (stream) =>
        stream.direction === (direction ?? stream.direction) &&
        stream.device === (device || stream.device) &&
        !hidden.includes(stream.kind),
    );
  });

  freeze(frozen: boolean): void {
    this.frozen = frozen;
    void this.deps.engine.call('setMonitoring', !frozen);
  }

  toggleKind(kind: Kind): void {
    const hidden = this.hiddenKinds.value;
    this.hiddenKinds.value = hidden.includes(kind)
      ? hidden.filter((other) => other !== kind)
      : [...hidden, kind];
  }

  clear(): void {
    this.shown = { log: new TrafficLog() };
  }

  private log({ inputs, ignored, sent, time }: Report): void {
    const origin = (this.origin ??= Date.now() - time);
    if (this.frozen || inputs.length + ignored.length + sent.length === 0) return;
    const { log } = this.shown;
    for (const { device, bytes, time } of [...ignored, ...inputs])
      log.add('In', device, bytes, origin + time);
    for (const { device, bytes, time } of sent)
      for (const message of splitMessages(bytes)) log.add('Out', device, message, origin + time);
    if (this.refreshDue) return;
    this.refreshDue = true;
    this.deps.clock.after(REFRESH_EVERY, () => {
      this.refreshDue = false;
      this.shown = { ...this.shown };
    });
  }
}
