import type { Millis } from '../../src/common/units.ts';
import { Control } from '../../src/midi/messages.ts';
import { type Binding, takesKnob } from '../../src/protocol/remote.ts';
import { same } from '../../src/store/same.ts';
import { correctMode, guessMode } from './knob-codes.ts';
import type { Heard } from './listener.ts';
import { Knob, type Scale } from './knob.ts';

/** What kind of control it is goes by this many of its first values. */
const GUESS_FROM = 32;
/** The widths that synths give an NRPN. */
const WIDTHS = [7, 8, 10, 14];
/** Nobody holds a pedal down this long to have it learnt. */
const LONGEST_PRESS: Millis = 3000;
/** Nor treads on it again this soon afterwards. */
const SHORTEST_REST: Millis = 400;

/** One action's control. It finds out more about the control from what that sends, and so revises the binding. */
export class Learnt {
  /** What the page has, and then each revision that is on its way there. */
  private versions: (Binding | undefined)[];
  /** Only for a control that has just been learnt: what it has sent. */
  private readonly first: Heard[] | undefined;
  private knob = new Knob();
  private coarse = 0;

  constructor(
    public binding: Binding,
    private readonly tell: (binding: Binding) => void,
    fresh?: { readonly heard: Heard; readonly replaces: Binding | undefined },
  ) {
    this.versions = fresh ? [fresh.replaces, binding] : [binding];
    if (!fresh) return;
    const { heard } = fresh;
    [this.first, this.coarse] = [[heard], heard.value];
    // A pedal of opposite polarity sends 0 first, and so is learnt as it comes up.
    const rose = !takesKnob(binding.action) && heard.value === 127 && heard.sinceZero < LONGEST_PRESS;
    if (rose) this.versions[1] = this.binding = { ...binding, pedal: 'inverted' };
    tell(this.binding);
    this.findPair(heard);
  }

  /** Returns false if the user has changed the binding, which then starts afresh. */
  agreesWith(stored: Binding | undefined): boolean {
    const at = this.versions.findIndex((version) => same(version, stored));
    this.versions = this.versions.slice(Math.max(0, at));
    return at >= 0;
  }

  /** Takes any message, in case it is the other half of a 14-bit pair. */
  findPair({ pair, device, status }: Heard): void {
    const { binding, first } = this;
    const isOwn = device === binding.device && status === binding.status && pair === binding.data1 % 32;
    if (isOwn && binding.data1 < 64 && first && first.length < GUESS_FROM)
      this.revise({ data1: pair, bits: 14, mode: undefined, unit: undefined });
  }

  /** For a pedal or a switch, whose second message says what kind it is. */
  observe(heard: Heard): void {
    if (this.first?.length !== 1) return;
    const [{ value, time }] = this.first;
    this.first.push(heard);
    if (value !== 127 || heard.value !== 0) return;
    if (this.binding.pedal) {
      if (heard.time - time < SHORTEST_REST) this.revise({ pedal: undefined });
    } else if (heard.time - time > LONGEST_PRESS) this.revise({ pedal: 'latching' });
  }

  /** Returns the new value, if the message changes it. */
  turn(heard: Heard, current: number, scale: Scale): number | undefined {
    const { controller, value } = heard;
    if (controller !== this.binding.data1) {
      if (controller === Control.dataIncrement || controller === Control.dataDecrement)
        return this.knob.step(controller === Control.dataIncrement ? 1 : -1, current, scale);
      return this.turnFine(value, current, scale);
    }
    this.coarse = value;
    const { bits } = this.binding;
    if (bits) return bits === 14 ? this.knob.turn('absolute', value, current, scale) : undefined;
    if (this.guess(heard)) return undefined;
    const { mode = 'absolute', unit } = this.binding;
    return this.knob.turn(mode, value, current, scale, unit);
  }

  /** A synth's NRPN may use only its lowest bits, so the range is the narrowest that holds all that it has sent. */
  private turnFine(fine: number, current: number, scale: Scale): number | undefined {
    if (this.binding.parameter === undefined) return undefined;
    const value = (this.coarse << 7) | fine;
    const bits = WIDTHS.find((width) => width >= (this.binding.bits ?? 0) && value < 2 ** width) ?? 14;
    if (this.revise({ bits, mode: undefined, unit: undefined })) this.knob = new Knob();
    return bits < 14 ? this.knob.turn('absolute', value >> (bits - 7), current, scale) : undefined;
  }

  /** Returns whether the value went only towards the guess. */
  private guess(heard: Heard): boolean {
    const { first } = this;
    const { mode, unit } = this.binding;
    if (first && first.length < GUESS_FROM) {
      first.push(heard);
      const values = first.map(({ value }) => value);
      this.revise(guessMode(values, !!mode));
      const mayBeEndless = guessMode(values, true).mode && values.every((value) => value === heard.value);
      return !mode && !!(this.binding.mode ?? mayBeEndless);
    }
    if (mode && mode !== 'absolute') this.revise(correctMode(mode, heard.value, unit));
    return false;
  }

  /** Returns whether that is a change. */
  private revise(change: Partial<Binding>): boolean {
    const binding = { ...this.binding, ...change };
    if (same(binding, this.binding)) return false;
    this.versions.push((this.binding = binding));
    this.tell(binding);
    return true;
  }
}
