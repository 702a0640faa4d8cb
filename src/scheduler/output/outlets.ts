import { AT_REST, messageFor, Register } from '../../midi/controllers.ts';
import { Control, HOLD_PEDALS, kindOf, type Message, Status } from '../../midi/messages.ts';
import { DIN_MILLIS_PER_BYTE, MAX_BURST_BYTES } from '../../midi/sends.ts';
import { KEY_SLOTS, keySlot, noteOffFor } from '../../midi/sounding.ts';
import type { Millis } from '../../common/units.ts';
import { BUILT_IN_CLICK, BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
import type { Host } from '../host.ts';
import {
  DEFAULT_SETTINGS,
  type DeviceSettings,
  deviceSettings,
  type SchedulerSettings,
} from '../settings.ts';
import { Outlet } from './outlet.ts';
import { AT_ONCE } from './pacer.ts';

const PIECE_BYTES = 96;

/**
 * Everything that might silence a synth, each with its delay. The slow part, a note-off for every key, comes last.
 * It is more than a driver holds, and any port may end in a five-pin cable, so it is always paced for one.
 */
function panicMessages(): { message: Message; delay: Millis }[] {
  const registers = [...HOLD_PEDALS, Control.allSoundOff, Control.allNotesOff, Register.bend];
  const channels = [...Array(16).keys()];
  const messages = [
    ...channels.flatMap((channel) =>
      registers.map((register) => messageFor(channel, register, AT_REST[register] ?? 0)),
    ),
    ...Array.from({ length: KEY_SLOTS }, (_, slot) => noteOffFor(slot)),
  ];
  return messages.map((message, index) => {
    const pieces = Math.ceil(Math.max(0, 3 * (index + 1) - MAX_BURST_BYTES) / PIECE_BYTES);
    return { message, delay: pieces * PIECE_BYTES * DIN_MILLIS_PER_BYTE };
  });
}

/** Every device that has been named or seen, plugged in or not. */
export class Outlets {
  /** Every name that has been plugged in. */
  readonly known = new Set<string>();
  connected: readonly Outlet[] = [];
  /** The devices that the open song plays on, and those of the song that is to follow it. */
  readonly used: Record<'now' | 'next', string[]> = { now: [], next: [] };
  private readonly byName = new Map<string, Outlet>();
  private settings = DEFAULT_SETTINGS;
  private audioLatency: Millis = 0;

  constructor(private readonly host: Host) {}

  get(name: string): Outlet {
    let outlet = this.byName.get(name);
    if (!outlet) {
      outlet = new Outlet(name, this.settingsOf(name), this.host);
      outlet.connected = false;
      this.byName.set(name, outlet);
    }
    return outlet;
  }

  configure(settings: SchedulerSettings): void {
    this.settings = settings;
    for (const outlet of this.byName.values()) outlet.settings = this.settingsOf(outlet.name);
  }

  /** The built-in devices are served that much sooner, like a synth that sounds late. */
  setAudioLatency(latency: Millis): void {
    this.audioLatency = latency;
    this.configure(this.settings);
  }

  audioLatencyOf(name: string): Millis {
    return name === BUILT_IN_SYNTH || name === BUILT_IN_CLICK ? this.audioLatency : 0;
  }

  /** The devices that playback waits for. An audio output that has nothing to play must not hold the others up. */
  get awaited(): Outlet[] {
    const { now, next } = this.used;
    return this.connected.filter(
      ({ name }) => !this.audioLatencyOf(name) || now.includes(name) || next.includes(name),
    );
  }

  /** Makes these the devices that are plugged in. */
  connect(names: readonly string[]): void {
    for (const outlet of this.connected) if (!names.includes(outlet.name)) outlet.unplug(this.host.now());
    for (const name of names) {
      this.known.add(name);
      if (!this.get(name).connected) this.get(name).plug();
    }
    this.connected = [...this.byName.values()].filter((outlet) => outlet.connected);
  }

  /** How far ahead of the others the device with the most negative offset must be served. */
  headStart(): Millis {
    return this.awaited.reduce((max, { settings }) => Math.max(max, -settings.latency), 0);
  }

  /** Sends a message that is no part of the song, `delay` after the soonest that it could go. */
  send(device: string, message: Message, delay: Millis = 0): void {
    const outlet = this.get(device);
    outlet.send(message, delay > 0 ? this.host.now() + delay - outlet.settings.latency : AT_ONCE);
  }

  /** Sends whole sysex messages, at least `pause` apart, in the place of any dump under way to the device. */
  sendDump(device: string, messages: readonly Uint8Array[], pause: Millis, fivePin = false): void {
    const outlet = this.get(device);
    if (outlet.connected && messages.length > 0) outlet.startDump(messages, pause, fivePin);
  }

  cancelDumps(): void {
    for (const outlet of this.connected) outlet.endDump('cancelled');
  }

  panic(): void {
    const messages = panicMessages();
    const { remoteControls, padLights } = this.settings;
    for (const outlet of this.connected) {
      // The note-offs take seconds, and would put out a pad that has been lit again.
      const pads = remoteControls.filter(
        ({ device, status }) => padLights.get(device) === outlet.name && kindOf(status) === Status.noteOn,
      );
      const slots = new Set(pads.map(({ status, data1 }) => keySlot(status, data1)));
      outlet.panic(
        messages.filter(
          ({ message }) =>
            kindOf(message[0]) !== Status.noteOff || !slots.has(keySlot(message[0], message[1])),
        ),
      );
    }
  }

  private settingsOf(name: string): DeviceSettings {
    const own = deviceSettings(this.settings, name);
    const dumps = this.settings.dumps.filter(
      ({ allowed }) => name !== BUILT_IN_SYNTH && allowed.includes(name),
    );
    const dumpGaps = new Map(dumps.flatMap(({ fingerprints, gap }) => fingerprints.map((own) => [own, gap])));
    return { ...own, latency: own.latency - this.audioLatencyOf(name), dumpGaps };
  }
}
