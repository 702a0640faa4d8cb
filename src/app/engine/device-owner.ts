import type { Millis } from '../../common/units.ts';
import type { StandingBy } from '../../protocol/frame-page.ts';
import type { Deps } from '../core.ts';
import type { Environment } from '../environment.ts';
import type { Recorder } from '../recording/recorder.svelte.ts';

/** Held by the tab that is to have the devices. Taking over steals it. */
const CLAIM = 'tickwire-devices';
/** Held by the tab that is using them. It is never stolen, so two tabs never send at once. */
const PORTS = 'tickwire-ports';
const LEFT_KEY = 'tickwire-left-devices';
/** A page that starts this soon after one with the devices has left its tab is a reload. */
const RELOAD: Millis = 10_000;
/** By then a frame that was removed has sent all that it had queued, and its releases. */
const FRAME_CLOSING: Millis = 350;

/** Gives the MIDI devices to one tab at a time. The others wait in line, and can take over. */
export class DeviceOwner {
  private claimed = false;
  private inLine = false;
  private releasePorts: (() => void) | undefined;
  private changes = Promise.resolve();

  constructor(
    private readonly deps: Deps<'clock' | 'engine' | 'notices' | 'portFrame' | 'transport'>,
    private readonly tabs: Pick<Environment['database'], 'lock' | 'session'>,
    private readonly recorder: Recorder,
  ) {
    let reloaded = this.timeOfDay() - Number(tabs.session?.getItem(LEFT_KEY) ?? -Infinity) < RELOAD;
    tabs.session?.removeItem(LEFT_KEY);
    deps.portFrame.wanted.on(() => {
      if (this.releasePorts) deps.portFrame.connect();
      else if (reloaded) void this.claim(true);
      else this.getInLine();
      reloaded = false;
    });
  }

  takeOver(): void {
    if (this.claimed) return;
    this.standBy('handing-over');
    void this.claim(true);
  }

  /** Lets this tab have the devices back after a reload, although another is next in line. */
  unload(): void {
    try {
      if (this.claimed) this.tabs.session?.setItem(LEFT_KEY, `${this.timeOfDay()}`);
    } catch {
      // The reloaded tab then offers to take over.
    }
  }

  private timeOfDay(): Millis {
    return this.deps.clock.origin() + this.deps.clock.now();
  }

  private standBy(reason: StandingBy): void {
    if (!this.releasePorts) this.deps.portFrame.standBy(reason);
  }

  private getInLine(): void {
    if (this.claimed || this.inLine) return;
    this.inLine = true;
    void this.claim(false);
  }

  private async claim(steal: boolean): Promise<void> {
    const onWait = (): void => this.standBy('elsewhere');
    await this.tabs.lock(CLAIM, { steal, onWait, onStolen: () => this.setClaimed(false) });
    if (!steal) this.inLine = false;
    this.setClaimed(true);
  }

  private setClaimed(claimed: boolean): void {
    this.claimed = claimed;
    if (!claimed) this.standBy('elsewhere');
    this.getInLine();
    this.changes = this.changes
      .then(() => (this.claimed ? this.acquire() : this.release()))
      .catch(reportError);
  }

  private async acquire(): Promise<void> {
    if (this.releasePorts) return;
    const release = await this.tabs.lock(PORTS, { onWait: () => this.standBy('handing-over') });
    if (!this.claimed) return release();
    this.releasePorts = release;
    this.deps.portFrame.connect();
  }

  private async release(): Promise<void> {
    const { clock, engine, notices, portFrame, transport } = this.deps;
    const { releasePorts } = this;
    if (!releasePorts) return;
    // Half a dump would leave the synth's memory half written.
    await engine.drain();
    while (engine.status.dumps.length > 0 && !this.claimed) await engine.reports.next();
    if (this.claimed) return;
    if (transport.running) notices.warn('Playing stopped, because another tab took over the MIDI devices.');
    portFrame.post({ type: 'release-thru' });
    await transport.pause();
    await this.recorder.finish();
    this.releasePorts = undefined;
    portFrame.disconnect();
    clock.after(FRAME_CLOSING, releasePorts);
  }
}
