import type { Millis } from '../../common/units.ts';
import type { FrameCommand, FrameReport, LoopResult, StandingBy } from '../../protocol/frame-page.ts';
import { Emitter } from '../emitter.ts';
import type { Environment, Frame } from '../environment.ts';
import type { Notices } from '../notices.svelte.ts';
import type { Devices } from './devices.svelte.ts';
import { Watchdog } from './watchdog.ts';

/** A driver that hangs, or a prompt that nobody answers, must not keep a song from playing. */
const MAX_CONNECT_WAIT: Millis = 8000;

/** The page's hold on the hidden frame that owns the MIDI ports. */
export class PortFrame {
  /** Fires each time a frame starts, the first included. Ports handed to an earlier one are dead. */
  readonly started = new Emitter();
  /** Fires at the end of a `check-loop`; without a result if nothing came back. */
  readonly loopChecked = new Emitter<LoopResult | undefined>();
  /** Fires when the devices are asked for. `DeviceOwner` connects them once no other tab has them. */
  readonly wanted = new Emitter();
  private frame: Frame | undefined;
  private wantsMidi = false;
  private standingBy: StandingBy | undefined;
  private songBank: string | undefined;
  private audioAwake = false;
  private cancelConnectWait: (() => void) | undefined;
  /** Fires when anything that `until` waits for may have changed. */
  private readonly changed = new Emitter();
  private readonly watchdog;

  constructor(
    private readonly environment: Environment,
    private readonly devices: Devices,
    private readonly notices: Notices,
  ) {
    const restart = (): void => {
      notices.warn('The connection to the MIDI devices failed, and was started again.');
      this.start();
    };
    this.watchdog = new Watchdog(environment.clock, restart, () => this.post({ type: 'ping' }));
    $effect(() => this.post({ type: 'pairs', pairs: devices.pairs }));
    $effect(() => () => this.frame?.remove());
  }

  /** Loads the frame, in the place of any earlier one. */
  start(): void {
    this.unsettle();
    this.adopt(this.environment.frame(() => undefined));
    if (this.wantsMidi) return this.connect();
    if (this.standingBy) return;
    // Unless the answer is known, asking would raise a prompt that the user did not call for.
    void this.environment.browser.midiPermission().then((state) => {
      if (state === 'prompt') this.settle();
      // A refusal is no reason to wait for another tab.
      else if (state === 'denied') this.connect();
      else this.requestMidi();
    });
  }

  /** Resolves once it is known which devices there are. */
  settled(): Promise<void> {
    return this.until(() => this.devices.settled);
  }

  /**
   * Loads a second frame and, if it is isolated, changes over once it has the devices, so that there is no
   * gap. Resolves to false if the app had become busy by then, and it is worth trying again.
   */
  isolate(isBusy: () => boolean): Promise<boolean> {
    return new Promise((resolve) => {
      const wantsMidi = this.wantsMidi;
      const candidate = this.environment.frame((report) => {
        if (report.type === 'hello' && report.isolated)
          return void (wantsMidi && candidate.post({ type: 'request-midi' }));
        if (report.type === 'devices' && wantsMidi && ['unasked', 'asking'].includes(report.devices.access))
          return;
        const adopts = report.type === 'devices' && !isBusy() && (this.wantsMidi || !wantsMidi);
        resolve(adopts || report.type === 'hello');
        if (!adopts) return candidate.remove();
        this.devices.isolated = true;
        this.adopt(candidate);
        if (this.wantsMidi) this.connect();
      });
    });
  }

  post(command: FrameCommand, port?: MessagePort): void {
    this.frame?.post(command, port);
  }

  requestMidi(): void {
    this.wanted.emit();
  }

  connect(): void {
    if (this.standingBy) this.unsettle();
    [this.wantsMidi, this.standingBy] = [true, undefined];
    this.post({ type: 'request-midi' });
  }

  /** A frame releases what it holds as it closes, and the new one does not ask for the devices. */
  disconnect(): void {
    [this.wantsMidi, this.standingBy] = [false, 'elsewhere'];
    this.start();
  }

  /** Says why this tab has no devices. */
  standBy(reason: StandingBy): void {
    this.devices.access = this.standingBy = reason;
    this.settle();
  }

  /** Adds an input of the app's own. Post `VirtualInputMessage`s to the port, from any thread. */
  openVirtualInput(name: string): MessagePort {
    const { port1, port2 } = this.environment.browser.channel();
    this.post({ type: 'virtual-input', name }, port2);
    return port1;
  }

  /** Resolves when the built-in synth is ready, or has failed. */
  loadSynth(): Promise<void> {
    this.post({ type: 'load-synth' });
    if (this.devices.synth !== 'ready') this.devices.synth = 'loading';
    return this.until(() => this.devices.synth !== 'loading');
  }

  /** Readies the built-in click. Returns what to wait for, if this frame has yet to open its audio output. */
  wakeAudio(): Promise<void> | undefined {
    const { frame } = this;
    this.post({ type: 'wake-audio' });
    return this.audioAwake ? undefined : this.until(() => this.audioAwake || this.frame !== frame);
  }

  /** Names the song's own sound bank. Given `changed`, the synth is loaded again even if that is the same. */
  useBanks(songBank: string | undefined, changed = songBank !== this.songBank): void {
    if (!changed) return;
    this.post({ type: 'banks', songBank: (this.songBank = songBank) });
    // Play must wait for the new sounds, even if it comes before the frame's answer.
    if (this.devices.synth === 'ready') this.devices.synth = 'loading';
  }

  private unsettle(): void {
    this.devices.settled = false;
    this.cancelConnectWait?.();
    this.cancelConnectWait = this.environment.clock.after(MAX_CONNECT_WAIT, () => this.settle());
  }

  private settle(): void {
    this.devices.settled = true;
    this.changed.emit();
  }

  private until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      if (holds()) return resolve();
      const stop = this.changed.on(() => {
        if (!holds()) return;
        stop();
        resolve();
      });
    });
  }

  private adopt(frame: Frame): void {
    this.watchdog.pause();
    this.frame?.remove();
    this.frame = frame;
    frame.onReport = (report) => {
      this.receive(report);
      this.changed.emit();
    };
    [this.devices.synth, this.audioAwake] = ['unloaded', false];
    this.changed.emit();
    this.useBanks(this.songBank, true);
    this.post({ type: 'pairs', pairs: this.devices.pairs });
    this.devices.echoes = [];
    this.started.emit();
  }

  private warnOfBusyPorts(busy: readonly string[]): void {
    if (busy.length === 0) return this.notices.dismiss('busy');
    if (busy.every((name) => this.devices.busy.includes(name))) return;
    this.notices.warn(
      `${busy.map((name) => `${name} is in use by another program.`).join(' ')} Close it there first.`,
      {
        key: 'busy',
        lasting: true,
        // Only a new frame can ask for the port again.
        action: { label: 'Try again', run: () => this.start() },
      },
    );
  }

  private receive(report: FrameReport): void {
    this.watchdog.reset();
    if (report.type === 'hello') {
      this.devices.isolated = report.isolated;
    } else if (report.type === 'devices') {
      // A new frame lists its devices once before it has been told to ask for them.
      if (this.wantsMidi && report.devices.access === 'unasked') return;
      this.warnOfBusyPorts(report.devices.busy);
      this.devices.update({ ...report.devices, access: this.standingBy ?? report.devices.access });
    } else if (report.type === 'echo') {
      this.devices.echoes = [...this.devices.echoes, report];
    } else if (report.type === 'loop-checked') {
      this.loopChecked.emit(report.result);
    } else if (report.type === 'audio-awake') {
      this.audioAwake = true;
    } else if (report.type === 'synth') {
      this.devices.synth = report.state;
      if (report.state === 'failed')
        this.notices.error(
          'The built-in synth could not be loaded. Check the connection, and press Play again.',
        );
    } else if (report.type === 'sysex-refused') {
      this.notices.warn(
        `Sysex for ${report.device} was not sent. Allow MIDI system exclusive in the site settings, and reload.`,
      );
    } else if (report.type === 'feedback') {
      this.notices.error(
        `MIDI feedback loop: ${report.input} sends back what it is sent. Thru from it is off. Remove the loop, or turn off the device’s own thru.`,
        {
          key: 'feedback',
          action: { label: 'Turn thru back on', run: () => this.post({ type: 'resume-thru' }) },
        },
      );
    }
  }
}
