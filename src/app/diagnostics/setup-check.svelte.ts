import type { LoopResult } from '../../protocol/frame-page.ts';
import type { Deps } from '../core.ts';
import { setupReport } from './setup-report.ts';

/** The largest latency that a device can be given. */
const MAX_LATENCY = 250;

/** Check my set-up: tests an output that is looped back to an input. */
export class SetupCheck {
  constructor(private readonly deps: Deps<'devices' | 'engine' | 'portFrame'>) {
    deps.portFrame.started.on(() => this.running !== undefined && this.cancel());
    deps.portFrame.loopChecked.on((result) => {
      if (this.running === undefined) return;
      this.last = { output: this.running, result };
      this.cancel();
    });
  }

  /** The output under test. */
  running = $state<string>();
  last = $state.raw<{ output: string; result?: LoopResult }>();

  /** Half of the round trip, to the half millisecond: a loop cannot tell how it divides between the two ways. */
  get oneWay(): number {
    return Math.min(MAX_LATENCY, Math.round(this.last?.result?.roundTrip ?? 0) / 2);
  }

  get report(): string {
    const { access, isolated, outputs, inputs, busy, pairs } = this.deps.devices;
    const { userAgent } = navigator;
    return setupReport(
      { userAgent, access, isolated, lookAhead: this.deps.engine.lookAhead, outputs, inputs, busy, pairs },
      this.last,
    );
  }

  start(output: string): void {
    [this.running, this.last] = [output, undefined];
    this.deps.portFrame.post({ type: 'check-loop', output });
  }

  cancel(): void {
    this.running = undefined;
    this.deps.portFrame.post({ type: 'check-loop' });
  }

  useLatency(): void {
    const { last, oneWay } = this;
    if (!last?.result) return;
    this.deps.devices.configure(last.output, { latency: 0 - oneWay });
    this.deps.devices.configure(last.result.input, { inputLatency: oneWay });
  }
}
