import { channelOf, isNoteOff, kindOf, Status } from '../../src/midi/messages.ts';
import type { TimedBytes } from '../../src/protocol/frame-worker.ts';
import { type Binding, type RemoteControl, sameControl, takesKnob } from '../../src/protocol/remote.ts';
import { AT_ONCE } from '../../src/scheduler/output/pacer.ts';
import type { Scheduler } from '../../src/scheduler/scheduler.ts';
import { deviceSettings } from '../../src/scheduler/settings.ts';
import { actionOf } from './actions.ts';
import { Knob, modeFor } from './knob.ts';
import { canLearn, Presses } from './presses.ts';

/** For the page: a control was learnt, or one was pressed whose action only the page can do. */
export type RemoteEvent = { readonly learnt: Binding } | { readonly action: string };

/** The messages from a knob that has just been learnt by which its mode is guessed. */
const GUESS_FROM = 3;

const keyOf = ({ device, status, data1 }: RemoteControl): string => `${status} ${data1} ${device}`;

/** Learns controls, carries out their actions, and lights their pads. It is in the worker, so a busy page delays none. */
export class Remote {
  private readonly presses = new Presses();
  private readonly knobs = new Map<string, Knob>();
  /** The controls that are down and have something to do when they come up. */
  private readonly down = new Map<string, () => void>();
  /** By control and output: the message that it was last sent. */
  private lights = new Map<string, { output: string; message: number[] }>();
  /** All that the lights were worked out from. */
  private causes: unknown[] = [];
  private stale = false;
  /** What was last learnt, and its values since. It stands until the page has said so. */
  private learnt: { binding: Binding; values: number[]; asked: unknown } | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly emit: (event: RemoteEvent) => void,
  ) {}

  receive(input: TimedBytes): void {
    const { device, bytes } = input;
    const { learning, remoteControls } = this.scheduler.studio.settings;
    const released = isNoteOff(bytes[0], bytes[2]);
    const control = {
      device,
      status: released ? Status.noteOn | channelOf(bytes[0]) : bytes[0],
      data1: bytes[1],
    };
    const pressed = this.presses.feed(input) !== undefined;
    const turned = kindOf(bytes[0]) === Status.control && canLearn(bytes[1]);
    if (released || (turned && !this.presses.isDown(control))) this.lift(keyOf(control));
    if (learning && learning.serial !== this.learnt?.asked) {
      if (!(takesKnob(learning.action) ? turned : pressed)) return;
      this.learnt = {
        binding: { ...control, action: learning.action },
        values: [bytes[2]],
        asked: learning.serial,
      };
      return this.emit({ learnt: this.learnt.binding });
    }
    if (turned && this.guessMode(control, bytes[2])) return;
    const binding = remoteControls.find((other) => sameControl(other, control));
    if (!binding) return;
    const { press, release, knob } = actionOf(this.scheduler, binding.action);
    if (knob) {
      const own = this.knobs.get(keyOf(control)) ?? new Knob();
      this.knobs.set(keyOf(control), own);
      const value = own.turn(binding.mode ?? 'absolute', bytes[2], knob.value, knob.scale);
      if (value !== undefined && value !== knob.value) knob.set(value);
    } else if (pressed) {
      // A program change has no release, so it holds until it comes again.
      if (this.down.has(keyOf(control))) return this.lift(keyOf(control));
      if (release) this.down.set(keyOf(control), release);
      if (press) press();
      else this.emit({ action: binding.action });
    }
  }

  /** For when the devices have changed: releases may have been lost, and lights have gone out. */
  reconnect(): void {
    for (const key of [...this.down.keys()]) this.lift(key);
    this.stale = true;
  }

  /** Sends each pad its state, if that has changed. Returns whether it has sent any. */
  light(): boolean {
    const { settings, outlets, score } = this.scheduler.studio;
    if (settings.padLights.size + this.lights.size === 0) return false;
    const { launches } = this.scheduler.status();
    const causes = [settings, score, JSON.stringify(launches, (key, value) => (key === 'phase' ? 0 : value))];
    if (!this.stale && causes.every((cause, i) => cause === this.causes[i])) return false;
    this.causes = causes;
    const old = this.lights;
    let sent = false;
    function send(output: string, message: number[]): void {
      outlets.get(output).sendTiming(message, AT_ONCE);
      sent = true;
    }
    this.lights = new Map();
    for (const binding of settings.remoteControls) {
      const { device, status, data1, action } = binding;
      const output = settings.padLights.get(device);
      const state =
        output && kindOf(status) !== Status.program ? actionOf(this.scheduler, action).state : undefined;
      if (!output || !state) continue;
      const key = `${keyOf(binding)} ${output}`;
      const [message, before] = [
        [status, data1, deviceSettings(settings, device).padVelocities[state]],
        old.get(key)?.message,
      ];
      this.lights.set(key, { output, message });
      old.delete(key);
      if (`${before}` === `${message}` && !this.stale) continue;
      // Should the device sound notes after all, each of them is ended.
      if (before?.[2] && message[2] && kindOf(status) === Status.noteOn) send(output, [status, data1, 0]);
      send(output, message);
    }
    for (const { output, message } of old.values()) if (message[2]) send(output, message.with(2, 0));
    this.stale = false;
    return sent;
  }

  private lift(key: string): void {
    this.down.get(key)?.();
    this.down.delete(key);
  }

  /** Returns whether the value was taken for the guess. */
  private guessMode(control: RemoteControl, value: number): boolean {
    const { binding, values = [] } = this.learnt ?? {};
    if (
      !binding ||
      !takesKnob(binding.action) ||
      !sameControl(binding, control) ||
      values.length >= GUESS_FROM
    )
      return false;
    const mode = values.push(value) === GUESS_FROM ? modeFor(values) : 'absolute';
    if (mode !== 'absolute') this.emit({ learnt: { ...binding, mode } });
    return modeFor(values) !== 'absolute';
  }
}
