import { isMode, registerOf } from '../midi/controllers.ts';
import { channelOf, Control, dataLength, isNoteOff, type Message, Status } from '../midi/messages.ts';
import { Tokenizer } from '../midi/tokenizer.ts';
import type { Millis } from '../common/units.ts';
import type { EchoFilter } from './echo-filter.ts';
import { Held } from '../midi/sounding.ts';

/** MIDI allows a device that has sent Active Sensing 300 ms of silence. */
const SENSING_TIMEOUT: Millis = 330;
/** A frame that was stalled has not been listening, so the silence must also have been seen this many times. */
const SENSING_CHECKS = 8;
/** Mono and Poly also choose how the synth plays, so they are passed on. */
const MONO_MODE = 126;
const LOCAL_CONTROL = 122;

class Input {
  readonly held = new Held();
  readonly tokenizer = new Tokenizer();
  /** Present once the device has sent Active Sensing. */
  sensing: { last: Millis; checks: number } | undefined;
}

interface InputsListener {
  /** Returns true to keep a message from everything else. */
  intercepts(device: string, message: Uint8Array, time: Millis): boolean;
  played(device: string, message: Uint8Array, time: Millis): void;
  /** A message that is only for the monitor. */
  ignored(device: string, message: Uint8Array, time: Millis): void;
}

const isWhole = (bytes: Uint8Array): boolean =>
  bytes[0] === Status.sysex
    ? bytes.at(-1) === Status.endOfSysex
    : bytes[0] >= Status.noteOff &&
      bytes[0] !== Status.endOfSysex &&
      bytes.length === 1 + dataLength(bytes[0]);

/**
 * Turns what the inputs send into what their players played. Echoes are left out. However an input lets go of its
 * keys, by All Notes Off, a reset, falling silent or being unplugged, the result is plain releases of just those keys.
 */
export class Inputs {
  private readonly inputs = new Map<string, Input>();

  constructor(
    private readonly echoes: EchoFilter,
    private readonly listener: InputsListener,
  ) {}

  /** Whether anything is held on an input that may fall silent. */
  get watching(): boolean {
    return [...this.inputs.values()].some(({ sensing, held }) => sensing && held.releases().length > 0);
  }

  receive(device: string, bytes: Uint8Array, time: Millis): void {
    const input = this.inputs.get(device) ?? new Input();
    this.inputs.set(device, input);
    if (input.sensing || bytes[0] === Status.activeSensing) input.sensing = { last: time, checks: 0 };
    // Firefox on Windows hands a long sysex over in pieces.
    const messages = isWhole(bytes) && !input.tokenizer.inSysex ? [bytes] : input.tokenizer.feed(bytes);
    for (const message of messages) this.handleMessage(device, input, message, time);
  }

  /** Makes these the inputs that are plugged in. */
  keep(devices: readonly string[], now: Millis): void {
    for (const [device, input] of this.inputs) {
      if (devices.includes(device)) continue;
      this.release(device, input, now);
      this.inputs.delete(device);
    }
  }

  /** Notices a cable that was pulled from a device that sends Active Sensing. Call it many times a second while `watching`. */
  check(now: Millis): void {
    for (const [device, input] of this.inputs) {
      const { sensing } = input;
      if (!sensing || ++sensing.checks < SENSING_CHECKS || now - sensing.last < SENSING_TIMEOUT) continue;
      input.sensing = undefined;
      this.release(device, input, now);
    }
  }

  private handleMessage(device: string, input: Input, message: Uint8Array, time: Millis): void {
    const [status, controller] = message;
    if (status === Status.activeSensing) return;
    // Whatever it looks like, a player's key must come up.
    if (!input.held.isReleasedBy(message) && this.listener.intercepts(device, message, time)) return;
    if (this.echoes.isEcho(device, message, time, input.held))
      return this.listener.ignored(device, message, time);
    if (status === Status.reset) this.release(device, input, time);
    if (isMode(registerOf(status, controller)) && controller !== LOCAL_CONTROL) {
      const endsKeys = controller !== Control.resetControllers;
      this.release(
        device,
        input,
        time,
        (release) =>
          channelOf(release[0]) === channelOf(status) && isNoteOff(release[0], release[2]) === endsKeys,
      );
      if (controller < MONO_MODE) return this.listener.ignored(device, message, time);
    }
    input.held.apply(message);
    this.listener.played(device, message, time);
  }

  private release(device: string, { held }: Input, time: Millis, only?: (release: Message) => boolean): void {
    for (const release of held.releases()) {
      if (only && !only(release)) continue;
      held.apply(release);
      this.listener.played(device, Uint8Array.from(release), time);
    }
  }
}
