import {
  AFTER_CONTROLLER_RESET,
  allAt,
  AT_REST,
  type Defaults,
  GENERAL_MIDI,
  isBankSelect,
  isParameterControl,
  LEVELS,
  messageFor,
} from '../../midi/controllers.ts';
import { DRUM_BANKS } from '../../midi/drum-parts.ts';
import { Control, DRUM_CHANNEL, type Message } from '../../midi/messages.ts';
import {
  BEFORE_COARSE,
  ChannelState,
  isNullParameter,
  NO_PARAMETER,
  NRPN_FLAG,
  PITCH_PARAMETERS,
  Register,
  RESET_REGISTERS,
  Rpn,
  UNKNOWN,
  UNSET,
} from './channel-state.ts';
import type { Plan, Step } from './plan.ts';

const GENERAL_MIDI_MODES: Defaults = { [Register.omni]: 124 << 7, [Register.mono]: 127 << 7 };

/** Bend range and tuning, with modulation depth and the tone offsets of GS and XG. */
const GENERAL_MIDI_PARAMETERS: Defaults = {
  ...PITCH_PARAMETERS,
  5: 64,
  ...allAt(
    64 << 7,
    [8, 9, 10, 32, 33, 99, 100, 102].map((lsb) => NRPN_FLAG | (1 << 7) | lsb),
  ),
};

/** The bank MSB that a General MIDI channel starts in, given the last reset. `held` is the one that it is in. */
function defaultBank(channel: number, held: number, reset: Message | undefined): number {
  const drums = channel === DRUM_CHANNEL;
  if (reset?.[1] === 0x7e && reset[4] === 3) return drums ? 120 : 121;
  if (drums && reset?.[1] === 0x43) return 127;
  // With no telling which kind of synth this is, bank 0 could turn the kit into a piano.
  return drums && DRUM_BANKS.includes(held) ? held : 0;
}

const UNTOUCHED = new ChannelState();

/** Each bank select, and the register that keeps its value at the program change. */
const BANKS = [
  [Control.bankMsb, Register.programBankMsb],
  [Control.bankLsb, Register.programBankLsb],
];

const isStep = (register: number): boolean =>
  register === Control.dataIncrement || register === Control.dataDecrement;

/** The registers that one message sets, whatever came before it. */
const PLAIN_REGISTERS = [
  Register.omni,
  Register.mono,
  ...[...Array(Control.allNotesOff).keys()].filter(
    (controller) => (isStep(controller) || !isParameterControl(controller)) && !isBankSelect(controller),
  ),
  Register.bend,
  Register.pressure,
];

/** A controller that stays where it is put, unlike a wheel, a pedal, a step or a mode. */
const isSetting = (register: number): boolean =>
  register < Control.allSoundOff && !(register in AT_REST) && !isStep(register);

/** In GS and XG, the NRPNs from here up edit one drum of a kit. */
const FIRST_DRUM_NRPN = NRPN_FLAG | (0x14 << 7);

/** Plans the messages that take one channel from the state it has to the state wanted. */
export class ChannelChanges {
  private readonly has: ChannelState;
  private readonly wants: ChannelState;
  private readonly next: ChannelState;
  /** What the player had set. A song with a reset was written for the defaults instead. */
  private readonly own: ChannelState;
  private readonly generalMidi: boolean;
  private readonly resting: boolean;
  private selectedAny = false;

  constructor(
    private readonly plan: Plan,
    private readonly channel: number,
  ) {
    this.has = plan.has.channel(channel);
    this.wants = plan.target.wants.channels[channel] ?? UNTOUCHED;
    this.next = plan.target.next.channels[channel] ?? UNTOUCHED;
    const resets = plan.target.wants.sysex.resets.length + plan.target.next.sysex.resets.length > 0;
    this.own = (resets ? undefined : plan.has.own?.channels[channel]) ?? UNTOUCHED;
    this.generalMidi = plan.conditions.generalMidi;
    this.resting = plan.conditions.resting ?? false;
  }

  /** Takes back what the device was sent but the song has not set by now. */
  undo(): void {
    const { has, wants } = this;
    if (wants.values[Register.program] === UNSET) this.program();
    for (const number of [...has.parameters.keys()])
      if (!wants.parameters.has(number)) this.parameter(number);
    for (const register of PLAIN_REGISTERS) {
      const extra = wants.values[register] === UNSET && has.values[register] !== UNSET;
      if (extra && register !== Control.resetControllers) this.plain(register);
    }
  }

  steps(): Step[] {
    const { values, order, parameters } = this.wants;
    const steps = [...parameters].map(([number, { order }]) => ({
      order,
      take: () => this.parameter(number),
    }));
    const programOrder = order[Register.program];
    if (values[Register.program] !== UNSET) steps.push({ order: programOrder, take: () => this.program() });
    for (const register of PLAIN_REGISTERS) {
      if (values[register] === UNSET) continue;
      // General MIDI's controllers outlast a program change, so they follow it, for the synths that forget this.
      const followsProgram =
        this.generalMidi &&
        register !== Control.resetControllers &&
        (register >= 64 || !order[register ^ 32]);
      steps.push({
        order: Math.max(order[register], followsProgram ? programOrder : 0),
        take: () => this.plain(register),
      });
    }
    return steps;
  }

  /** Leaves the right bank and parameter selected, for the program change or data entry that comes next. */
  finish(): void {
    if (this.resting) return this.selectedAny ? this.selection() : undefined;
    for (const [bank, latched] of BANKS) {
      if (this.next.values[this.isSetNext(Register.program) ? latched : bank] !== UNSET) continue;
      const value = this.bank(bank, bank, bank);
      if (value !== this.has.values[bank]) this.set(bank, value);
    }
    this.selection();
  }

  private plain(register: number): void {
    if (this.isSetNext(register) || (isStep(register) && !isNullParameter(this.has.selected))) return;
    if (this.resting && (this.has.values[register] === UNSET || !isSetting(register))) return;
    const value = this.wanted(register);
    const order = this.wants.order[register];
    // Outside General MIDI, a controller is often part of the patch.
    const inPatch = !this.generalMidi && register < Control.allSoundOff && !(register in AT_REST);
    if (value === this.has.values[register]) {
      const overwriters: number[] = [Register.zone];
      if (inPatch) overwriters.push(Register.program);
      if (register < 64) overwriters.push(register ^ 32);
      if (!this.overwritten(this.has.order[register], order, overwriters)) return;
    }
    if (register > Register.pressure) this.set(value >> 7, value & 0x7f);
    else this.set(register, value);
    if (inPatch) this.editedPatch(order);
  }

  private program(): void {
    const { has, wants } = this;
    const { program } = Register;
    if (this.resting || this.isSetNext(program)) return;
    const value = this.wanted(program);
    const held =
      value === has.values[program] &&
      BANKS.every(([bank, latched]) => this.bank(bank, latched, latched) === has.values[latched]) &&
      !this.overwritten(has.order[program], wants.order[program], [Register.partSysex]) &&
      !this.plan.reloads.has(this.channel);
    const isChosen = [wants, this.own].some(({ values }) => values[program] !== UNSET);
    if (held || value < 0 || !(isChosen || this.isGeneral(has.order[program]))) return;
    for (const [bank, latched] of BANKS) {
      const wanted = this.bank(bank, latched, bank);
      if (wants.values[latched] !== UNSET || wanted !== has.values[bank]) this.set(bank, wanted);
    }
    this.set(program, value);
  }

  /** The value for a bank select: the song's in `wanted`, the player's, the default, or else the device's in `held`. */
  private bank(bank: number, wanted: number, held: number): number {
    const value = this.has.values[held];
    if (this.wants.values[wanted] !== UNSET) return this.wants.values[wanted];
    if (value !== UNSET && this.own.values[wanted] !== UNSET) return this.own.values[wanted];
    if (value === UNSET || !this.isGeneral(this.has.order[held])) return value;
    const reset = this.plan.has.sysex.resets.at(-1)?.message;
    return bank === Control.bankMsb ? defaultBank(this.channel, value, reset) : 0;
  }

  private parameter(number: number): void {
    const has = this.has.parameters.get(number) ?? NO_PARAMETER;
    const wants = this.wants.parameters.get(number) ?? NO_PARAMETER;
    if (this.resting && (has === NO_PARAMETER || isNullParameter(number))) return;
    // A coarse value clears the fine one, so only a fine value that came after it counts.
    const hasFine = has.fine !== UNSET && has.fine < BEFORE_COARSE;
    let { coarse, fine, steps } = wants;
    const initial =
      this.ownParameter(number) ??
      (this.isGeneral(has.order) ? GENERAL_MIDI_PARAMETERS : PITCH_PARAMETERS)[number];
    if (initial !== undefined) {
      const initialFine = coarse === UNSET ? initial & 0x7f : 0;
      if (fine === UNSET && (hasFine || initialFine > 0)) fine = initialFine;
      if (coarse === UNSET) coarse = initial >> 7;
    }
    const sameFine = fine === has.fine || (fine === UNSET && !hasFine);
    if (sameFine && (this.next.parameters.get(number)?.coarse ?? UNSET) !== UNSET) return;

    const inPatch = this.generalMidi ? number >= FIRST_DRUM_NRPN : number !== Rpn.mpeZone;
    const overwriters = inPatch ? [Register.zone, Register.program] : [Register.zone];
    const same = coarse === has.coarse && sameFine && steps === has.steps;
    if (same && !this.overwritten(has.order, wants.order, overwriters)) return;
    if (coarse === UNSET) {
      if (has !== NO_PARAMETER && !isNullParameter(number)) this.plan.exact = false;
      // Increments count from wherever the synth's owner left the value, so none is sent twice.
      steps = wants === NO_PARAMETER || has.coarse !== UNSET ? 0 : steps - has.steps;
      if (steps === 0 && (fine === UNSET || sameFine)) return;
    }

    const selector = number & NRPN_FLAG ? Control.nrpnLsb : Control.rpnLsb;
    const isSelected = this.has.selected === number && this.has.values[Register.nrpnSelected] !== UNKNOWN;
    const unselected = isSelected ? wants.unselected : undefined;
    if (!unselected?.[0]) this.set(selector + 1, (number >> 7) & 0x7f);
    if (!unselected?.[1]) this.set(selector, number & 0x7f);
    this.selectedAny ||= !isNullParameter(number);
    if (fine >= BEFORE_COARSE) this.set(Control.dataLsb, fine - BEFORE_COARSE);
    if (coarse !== UNSET) this.set(Control.dataMsb, coarse);
    if (fine !== UNSET && fine < BEFORE_COARSE) this.set(Control.dataLsb, fine);
    for (let count = Math.abs(steps); count > 0; count--)
      this.set(steps > 0 ? Control.dataIncrement : Control.dataDecrement, 0);
    if (inPatch) this.editedPatch(wants.order);
  }

  private ownParameter(number: number): number | undefined {
    const { coarse, fine, steps, order } = this.own.parameters.get(number) ?? NO_PARAMETER;
    if (coarse < 0 || steps !== 0 || !(number in PITCH_PARAMETERS || this.isOwnPatch(order)))
      return undefined;
    return (coarse << 7) | (fine < BEFORE_COARSE ? Math.max(0, fine) : 0);
  }

  /** Whether the player set something after last choosing a patch, which may have replaced it. */
  private isOwnPatch(order: number): boolean {
    return order > this.own.order[Register.program];
  }

  private selection(): void {
    const { has, wants } = this;
    const kind = wants.values[Register.nrpnSelected];
    // Some synths use these controllers for other things, so the null parameter is selected only with reason.
    const deselects =
      this.plan.target.bareDataEntry ||
      (this.selectedAny && kind === UNSET) ||
      (has.values[Register.liveSelection] === UNSET &&
        (this.generalMidi || wants.values[Control.resetControllers] !== UNSET));
    const select = (lsb: number, always: boolean): void => {
      const halves = [lsb + 1, lsb].filter((half) => deselects || wants.values[half] !== UNSET);
      const value = ({ values }: ChannelState, half: number): number =>
        values[half] === UNSET ? 127 : values[half];
      const differs = (half: number): boolean =>
        wants.values[half] === UNSET ? value(has, half) !== 127 : has.values[half] !== wants.values[half];
      if (always || halves.some(differs)) for (const half of halves) this.set(half, value(wants, half));
    };
    select(kind === 1 ? Control.rpnLsb : Control.nrpnLsb, false);
    select(
      kind === 1 ? Control.nrpnLsb : Control.rpnLsb,
      (has.values[Register.nrpnSelected] === 1) !== (kind === 1),
    );
  }

  /** The song's value, or else the player's, or else the standard's. With none, the device keeps what it has. */
  private wanted(register: number): number {
    const { values } = this.wants;
    const held = this.has.values[register];
    if (values[register] !== UNSET) return values[register];
    if (held === UNSET) return held;
    const wasReset = values[Control.resetControllers] !== UNSET;
    const own = wasReset && RESET_REGISTERS.includes(register) ? UNSET : this.own.values[register];
    const lasts = register === Register.program || register in LEVELS;
    if (own !== UNSET && (lasts || (isSetting(register) && this.isOwnPatch(this.own.order[register]))))
      return own;
    const level = this.plan.conditions.ownControllers.includes(register) ? undefined : LEVELS[register];
    const initial = this.isGeneral(this.has.order[register])
      ? (GENERAL_MIDI[register] ?? GENERAL_MIDI_MODES[register])
      : ((wasReset ? AFTER_CONTROLLER_RESET : AT_REST)[register] ?? level);
    if (initial === undefined) this.plan.exact = false;
    return initial ?? held;
  }

  /** Whether General MIDI's default holds for what was set at this order: on such a device, or by a song for one. */
  private isGeneral(order: number): boolean {
    return this.generalMidi || (order > 0 && order <= this.plan.has.generalUpTo);
  }

  /** Whether one of `registers` was set after something on the device, but before it in the song. */
  private overwritten(hasOrder: number, wantsOrder: number, registers: readonly number[]): boolean {
    return registers.some(
      (other) => this.has.order[other] > hasOrder && this.wants.order[other] < wantsOrder,
    );
  }

  /** After sending part of a patch, has the song's later program change wipe it as it did in the song. */
  private editedPatch(order: number): void {
    const hasTime = this.generalMidi || !this.plan.conditions.hurried;
    if (hasTime && order > 0 && order < this.wants.order[Register.program])
      this.plan.reloads.add(this.channel);
  }

  /** Whether the song is about to set this register itself. Many synths' Reset All Controllers spares expression. */
  private isSetNext(register: number): boolean {
    const { values } = this.next;
    return (
      values[register] !== UNSET ||
      (values[Control.resetControllers] === 0 &&
        register !== Control.expression &&
        RESET_REGISTERS.includes(register))
    );
  }

  private set(register: number, value: number): void {
    this.plan.send(messageFor(this.channel, register, value));
  }
}
