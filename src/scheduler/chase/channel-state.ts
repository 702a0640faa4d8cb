import {
  type Defaults,
  LEVELS,
  MOMENTARY,
  Register as MidiRegister,
  registerOf,
  SELECTORS,
  valueIn,
} from '../../midi/controllers.ts';
import { Control } from '../../midi/messages.ts';

/** Nothing that we sent has set the value: it is the synth's own, or a live player's. */
export const UNSET = -1;
/** We set the value, but there is no knowing what the synth holds now. */
export const UNKNOWN = -2;
/** Added to a parameter's fine value if its coarse value came later, which clears it on some synths. */
export const BEFORE_COARSE = 128;

/** The registers that messages set directly, and what else chase must know of a channel. */
export const Register = {
  ...MidiRegister,
  /** The last omni and mono messages, as controller × 128 + value. */
  omni: 131,
  mono: 132,
  /** The bank that was selected when the program changed. */
  programBankMsb: 133,
  programBankLsb: 134,
  /** 1 when data entry goes to the NRPN, 0 when to the RPN. */
  nrpnSelected: 135,
  /** These two have an order but no value: an MPE zone took the channel in; sysex chose its sound or part mode. */
  zone: 136,
  partSysex: 137,
  /** 1 when a live player selected the parameter. */
  liveSelection: 138,
} as const;

const REGISTERS = 139;
const SELECTION = [...SELECTORS, Register.nrpnSelected];

/** What Reset All Controllers resets, by the MMA's RP-015. */
export const RESET_REGISTERS = [1, 11, 64, 65, 66, 67, ...SELECTION, Register.bend, Register.pressure];

/** An RPN's or NRPN's value. */
interface Parameter {
  readonly coarse: number;
  readonly fine: number;
  /** Counts increments, whose size only the synth knows. */
  readonly steps: number;
  readonly order: number;
  /** The selectors, MSB then LSB, that were never sent. */
  readonly unselected?: readonly boolean[];
}

export const NO_PARAMETER: Parameter = { coarse: UNSET, fine: UNSET, steps: 0, order: 0 };

/** Set in the 14-bit number of an NRPN, to tell it from an RPN. */
export const NRPN_FLAG = 1 << 14;
export const Rpn = { bendRange: 0, mpeZone: 6, none: 0x3fff } as const;

/** Coarse × 128 + fine: bend range and the two tunings, which mean the same on every synth. */
export const PITCH_PARAMETERS: Defaults = { 0: 2 << 7, 1: 64 << 7, 2: 64 << 7 };

export const isNullParameter = (number: number): boolean => (number & Rpn.none) === Rpn.none;

/** Omni Off and On set one value, and so do Mono and Poly. Any other register is itself. */
export const withModesPaired = (register: number): number =>
  register <= Control.allNotesOff || register > 127
    ? register
    : register < 126
      ? Register.omni
      : Register.mono;

/** What one channel of a synth remembers, notes aside. */
export class ChannelState {
  constructor(
    readonly values = new Int16Array(REGISTERS).fill(UNSET),
    /** When each register was set, by its device's count of messages; 0 for never. */
    readonly order = new Uint32Array(REGISTERS),
    readonly parameters = new Map<number, Parameter>(),
  ) {}

  /** The parameter that data entry goes to. With nothing selected it is the null RPN: old synths use it as a slider. */
  get selected(): number {
    const [msb, lsb] = this.selectors;
    return (
      (this.values[Register.nrpnSelected] === 1 ? NRPN_FLAG : 0) |
      ((msb < 0 ? 127 : msb) << 7) |
      (lsb < 0 ? 127 : lsb)
    );
  }

  private get selectors(): number[] {
    const lsb = this.values[Register.nrpnSelected] === 1 ? Control.nrpnLsb : Control.rpnLsb;
    return [this.values[lsb + 1], this.values[lsb]];
  }

  clone(): ChannelState {
    return new ChannelState(this.values.slice(), this.order.slice(), new Map(this.parameters));
  }

  apply(status: number, data1: number, data2: number, order: number): void {
    const register = registerOf(status, data1);
    if (register < Register.program) return this.control(data1, data2, order);
    this.set(register, valueIn(status, data1, data2), order);
    if (register !== Register.program) return;
    this.set(Register.programBankMsb, this.values[Control.bankMsb], order);
    this.set(Register.programBankLsb, this.values[Control.bankLsb], order);
  }

  /** Leaves all that was set after `order` to a live player: sent again if the song sets it, never undone. */
  forgetAfter(order: number): void {
    this.order.forEach((setAt, register) => {
      if (setAt <= order || register === Control.resetControllers) return;
      // The selection is kept, to know where the player's data entry goes.
      if (SELECTION.includes(register)) this.values[Register.liveSelection] = 1;
      else this.set(register, UNSET, 0);
    });
    for (const [number, parameter] of this.parameters)
      if (parameter.order > order) this.parameters.delete(number);
  }

  markUnknown(): void {
    const unknown = (value: number): number => (value === UNSET ? UNSET : UNKNOWN);
    this.values.set(this.values.map(unknown));
    for (const [number, old] of this.parameters)
      this.parameters.set(number, { ...old, coarse: unknown(old.coarse), fine: unknown(old.fine) });
  }

  /** What is left after a reset that the synth may have ignored: the levels and tuning that it would have changed. */
  inDoubt(): ChannelState | undefined {
    const left = new ChannelState();
    for (const register of Object.keys(LEVELS).map(Number))
      if (![UNSET, LEVELS[register]].includes(this.values[register]))
        left.set(register, UNKNOWN, this.order[register]);
    for (const [number, old] of this.parameters) {
      const initial = PITCH_PARAMETERS[number];
      const moved = ![UNSET, 0].includes(old.fine) && old.fine < BEFORE_COARSE;
      if (initial !== undefined && (moved || old.coarse !== initial >> 7 || old.steps !== 0))
        left.parameters.set(number, { ...old, coarse: UNKNOWN });
    }
    return left.parameters.size > 0 || left.order.some(Boolean) ? left : undefined;
  }

  private set(register: number, value: number, order: number): void {
    this.values[register] = value;
    this.order[register] = order;
  }

  private control(controller: number, value: number, order: number): void {
    if (controller === Control.dataMsb) {
      this.enter(order, ({ fine }) => ({
        coarse: value,
        fine: fine < 0 ? fine : fine | BEFORE_COARSE,
        steps: 0,
      }));
    } else if (controller === Control.dataLsb) {
      // A zone message acts at its coarse value, so that is its place in the order.
      const zone = this.selected === Rpn.mpeZone ? this.parameters.get(Rpn.mpeZone) : undefined;
      this.enter(zone?.order ?? order, () => ({ fine: value }));
    } else if (controller === Control.dataIncrement || controller === Control.dataDecrement) {
      const step = controller === Control.dataIncrement ? 1 : -1;
      // With nothing to step, it is a plain controller on some synths.
      if (isNullParameter(this.selected)) this.set(controller, value, order);
      else this.enter(order, ({ steps }) => ({ steps: steps + step }));
    } else if (controller === Control.resetControllers) {
      for (const register of RESET_REGISTERS) this.set(register, UNSET, 0);
      this.set(controller, 0, order);
    } else if (controller > Control.allNotesOff) {
      this.set(withModesPaired(controller), (controller << 7) | value, order);
    } else if (!MOMENTARY.includes(controller)) {
      this.set(controller, value, order);
      if (controller < Control.nrpnLsb || controller > Control.rpnMsb) return;
      this.set(Register.nrpnSelected, controller < Control.rpnLsb ? 1 : 0, order);
      this.values[Register.liveSelection] = UNSET;
    }
  }

  private enter(order: number, change: (old: Parameter) => Partial<Parameter>): void {
    const { selected } = this;
    const old = this.parameters.get(selected) ?? NO_PARAMETER;
    const unselected = this.selectors.map((value) => value === UNSET);
    const { coarse = old.coarse, fine = old.fine, steps = old.steps } = change(old);
    this.parameters.set(selected, { coarse, fine, steps, order, unselected });
  }
}
