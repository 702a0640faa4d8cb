import { isNoteOff } from '../../src/midi/messages.ts';
import type { TimedBytes } from '../../src/protocol/frame-worker.ts';
import { type Binding, type RemoteControl, sameControl, takesKnob } from '../../src/protocol/remote.ts';
import type { Scheduler } from '../../src/scheduler/scheduler.ts';
import { actionOf } from './actions.ts';
import { Learnt } from './learnt.ts';
import { Lights } from './lights.ts';
import { type Heard, Listener } from './listener.ts';
import { canLearn, Presses } from './presses.ts';

/** For the page: a control was learnt, or one was pressed whose action only the page can do. */
export type RemoteEvent = { readonly learnt: Binding } | { readonly action: string };

/** Learns controls, carries out their actions, and lights their pads. It is in the worker, so a busy page delays none. */
export class Remote {
  private readonly lights;
  private readonly listener = new Listener();
  private readonly presses = new Presses();
  /** By action. */
  private readonly learnt = new Map<string, Learnt>();
  private stored: readonly Binding[] = [];
  /** By action: what to do when its control, which is down, comes up. */
  private readonly down = new Map<string, () => void>();
  /** The serial of the last request to learn that was answered. */
  private answered: number | undefined;
  /** The serial of the last request to learn during which anything was heard. */
  private begun: number | undefined;
  /** A press that may only have been a selector. */
  private doubted: Heard | undefined;
  private readonly tell = (learnt: Binding): void => this.emit({ learnt });

  constructor(
    private readonly scheduler: Scheduler,
    private readonly emit: (event: RemoteEvent) => void,
  ) {
    this.lights = new Lights(scheduler);
  }

  receive(input: TimedBytes): void {
    const { learning, remoteControls } = this.scheduler.studio.settings;
    const { bytes } = input;
    this.takeUp(remoteControls);
    const heard = this.listener.hear(input);
    const all = [...this.learnt.values()];
    if (heard.pair !== undefined) for (const own of all) own.findPair(heard);
    const find = (control: RemoteControl): Learnt | undefined =>
      all.findLast(({ binding }) => sameControl(binding, control));
    // Data entry can have been learnt as a plain controller, whatever is selected.
    const learnt = find(heard) ?? find({ ...heard, data1: bytes[1], parameter: undefined });
    const asked = learning?.serial === this.answered ? undefined : learning;
    const { action = '' } = learnt?.binding ?? {};
    if (!asked && heard.controller !== undefined && !takesKnob(action)) learnt?.observe(heard);

    const pedal = asked ? undefined : learnt?.binding.pedal;
    // Of a control's messages, only the first half of its value can press it.
    const counts = bytes[1] === (learnt?.binding ?? heard).data1;
    const pressed = counts && this.presses.feed(input, pedal, heard.parameter) !== undefined;
    if (isNoteOff(bytes[0], bytes[2]) || this.presses.isUp(input, pedal, heard.parameter)) this.lift(action);
    if (asked) return this.learn(asked, heard, pressed);
    if (!learnt) return;

    const { press, release, knob } = actionOf(this.scheduler, action);
    if (knob) {
      const value = learnt.turn(heard, knob.value, knob.scale);
      if (value !== undefined && value !== knob.value) knob.set(value);
    } else if (pressed) {
      // A program change and a latching pedal have no release, so they hold until they come again.
      if (this.down.has(action)) return this.lift(action);
      if (release) this.down.set(action, release);
      if (press) press();
      else this.emit({ action });
    }
  }

  /** Sends each pad its state, if that has changed. Returns whether it has sent any. */
  light(): boolean {
    return this.lights.update();
  }

  /** For when the lights may have gone out. */
  relight(): void {
    this.lights.stale = true;
  }

  /** For when the devices have changed: releases may have been lost, and lights have gone out. */
  reconnect(): void {
    for (const action of [...this.down.keys()]) this.lift(action);
    this.relight();
  }

  private learn(
    { action, serial }: { action: string; serial: number },
    heard: Heard,
    pressed: boolean,
  ): void {
    const { device, status, data1, parameter, controller, selects } = heard;
    const { doubted } = this;
    // A pedal that came up before the request was being played, which says nothing of its polarity.
    if (this.begun !== serial) heard = { ...heard, sinceZero: Infinity };
    this.begun = serial;
    this.doubted = selects && pressed ? heard : undefined;
    const moved = takesKnob(action)
      ? controller !== undefined && canLearn(controller)
      : pressed || (doubted && sameControl(doubted, heard));
    if (selects || !moved) return;
    this.answered = serial;
    const binding = { device, status, data1, ...(parameter !== undefined && { parameter }), action };
    const replaces = this.stored.find((other) => other.action === action);
    this.learnt.delete(action);
    this.learnt.set(action, new Learnt(binding, this.tell, { heard, replaces }));
  }

  /** Takes up the page's bindings, but keeps revisions that it has yet to hear of. */
  private takeUp(stored: readonly Binding[]): void {
    if (stored === this.stored) return;
    this.stored = stored;
    for (const [action, own] of this.learnt) {
      if (own.agreesWith(stored.find((binding) => binding.action === action))) continue;
      this.lift(action);
      this.learnt.delete(action);
    }
    for (const binding of stored)
      if (!this.learnt.has(binding.action)) this.learnt.set(binding.action, new Learnt(binding, this.tell));
  }

  private lift(action: string): void {
    this.down.get(action)?.();
    this.down.delete(action);
  }
}
