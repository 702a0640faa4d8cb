import { BEND_CENTRE, Control, DRUM_CHANNEL, type Message, Status } from '../../../src/midi/messages.ts';
import {
  BEFORE_COARSE,
  type ChannelState,
  NO_PARAMETER,
  NRPN_FLAG,
  Register,
  RESET_REGISTERS,
  UNSET,
} from './channel-state.ts';

/** Power-on values by General MIDI 2, where they are not 0. */
const DEFAULTS: Readonly<Record<number, number>> = {
  ...Object.fromEntries(
    [8, 10, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79].map((controller) => [controller, 64]),
  ),
  ...Object.fromEntries([11, 98, 99, 100, 101, 122].map((controller) => [controller, 127])),
  [Control.volume]: 100,
  91: 40,
  [Register.bend]: BEND_CENTRE,
  [Register.omni]: 124 << 7,
  [Register.mono]: 127 << 7,
};

/** Bend range is 2 semitones. The tunings, and the NRPNs of GS and XG, rest at their centre. */
const defaultParameter = (number: number): number => (number === 0 ? 2 : number === 5 ? 0 : 64);

const NULL_RPN = 0x3fff;
/** The banks that make channel 10 a drum kit in GM2 and XG. Undoing them would turn it into a piano. */
const DRUM_BANKS = [120, 127];
const SELECTORS = [Control.nrpnLsb, Control.nrpnMsb, Control.rpnLsb, Control.rpnMsb] as number[];

const agrees = (has: number, wants: number, fallback: number): boolean =>
  has === wants || (wants === UNSET && has === fallback);

const fineAgrees = (has: number, wants: number): boolean =>
  agrees(has, wants, 0) || (wants === UNSET && has === BEFORE_COARSE);

/** Works out the messages that take one channel from the state it has to the state wanted. */
class Changes {
  readonly messages: Message[] = [];

  constructor(
    private readonly channel: number,
    private readonly has: ChannelState,
    private readonly wants: ChannelState,
    private readonly next: ChannelState,
  ) {}

  modes(): void {
    for (const register of [Register.omni, Register.mono]) {
      if (this.differs(register)) this.control(this.wanted(register) >> 7, this.wanted(register) & 0x7f);
    }
    const reset = Control.resetControllers;
    if (this.wants.values[reset] === 0 && this.has.values[reset] !== 0 && !this.comes(reset))
      this.control(reset, 0);
  }

  sound(): void {
    const { has, wants, next } = this;
    const banks = [
      [Control.bankMsb, Register.programBankMsb],
      [Control.bankLsb, Register.programBankLsb],
    ];
    const bankAgrees = (held: number, wanted: number): boolean =>
      agrees(held, wanted, 0) ||
      (this.channel === DRUM_CHANNEL && wanted === UNSET && DRUM_BANKS.includes(held));
    const sameBank = banks.every(([, latched]) => bankAgrees(has.values[latched], wants.values[latched]));
    if (!this.comes(Register.program) && (this.differs(Register.program) || !sameBank)) {
      for (const [bank, latched] of banks) {
        const wanted = wants.values[latched];
        if (wanted !== UNSET || !bankAgrees(has.values[bank], wanted))
          this.control(bank, Math.max(0, wanted));
      }
      this.send(Status.program, this.wanted(Register.program));
    }
    // A bank may also have been selected after the program, to wait for the next one.
    for (const [bank, latched] of banks) {
      const comesInTime = next.values[this.comes(Register.program) ? latched : bank] !== UNSET;
      if (!comesInTime && !bankAgrees(has.values[bank], wants.values[bank]))
        this.control(bank, this.wanted(bank));
    }
  }

  controllers(): void {
    const { has, wants } = this;
    for (let coarse = 1; coarse < 32; coarse++) {
      const fine = coarse + 32;
      const usesFine = wants.values[fine] !== UNSET || has.values[fine] !== UNSET;
      const sendCoarse = this.differs(coarse);
      if (!usesFine) {
        if (sendCoarse) this.control(coarse, this.wanted(coarse));
      } else if (sendCoarse || !fineAgrees(has.values[fine], wants.values[fine])) {
        const usesCoarse = sendCoarse || wants.values[coarse] !== UNSET;
        this.pair(coarse, usesCoarse ? this.wanted(coarse) : UNSET, Math.max(0, wants.values[fine]));
      }
    }
    for (let controller = 64; controller < Control.allNotesOff; controller++) {
      if (SELECTORS.includes(controller) || controller === Control.resetControllers) continue;
      if (this.differs(controller)) this.control(controller, this.wanted(controller));
    }
    const bend = this.wanted(Register.bend);
    if (this.differs(Register.bend)) this.send(Status.bend, bend & 0x7f, bend >> 7);
    if (this.differs(Register.pressure)) this.send(Status.channelPressure, this.wanted(Register.pressure));
  }

  parameters(): void {
    for (const number of new Set([...this.wants.parameters.keys(), ...this.has.parameters.keys()])) {
      const has = this.has.parameters.get(number) ?? NO_PARAMETER;
      const wants = this.wants.parameters.get(number) ?? NO_PARAMETER;
      const fallback = defaultParameter(number);
      const sameFine = fineAgrees(has.fine, wants.fine);
      if (sameFine && agrees(has.coarse, wants.coarse, fallback) && has.steps === wants.steps) continue;
      if (sameFine && (this.next.parameters.get(number)?.coarse ?? UNSET) !== UNSET) continue;
      if ((number & NULL_RPN) === NULL_RPN && wants === NO_PARAMETER) continue;

      const selector = number & NRPN_FLAG ? Control.nrpnLsb : Control.rpnLsb;
      this.control(selector + 1, (number >> 7) & 0x7f);
      this.control(selector, number & 0x7f);
      const fine = wants.fine === UNSET && !sameFine ? 0 : wants.fine;
      this.pair(Control.dataMsb, wants.coarse === UNSET ? fallback : wants.coarse, fine);
      const step = wants.steps > 0 ? Control.dataIncrement : Control.dataDecrement;
      for (let count = Math.abs(wants.steps); count > 0; count--) this.control(step, 0);
    }
  }

  /** Leaves the right parameter selected, for the data entry that the song sends next. */
  selection(): void {
    const nrpn = this.wants.values[Register.nrpnSelected] === 1;
    const [other, selected] = nrpn ? [Control.rpnLsb, Control.nrpnLsb] : [Control.nrpnLsb, Control.rpnLsb];
    const stale = (lsb: number): boolean =>
      [lsb, lsb + 1].some((register) => !agrees(this.has.values[register], this.wants.values[register], 127));
    const select = (lsb: number): void => {
      this.control(lsb + 1, this.wanted(lsb + 1));
      this.control(lsb, this.wanted(lsb));
    };
    if (stale(other)) select(other);
    if (stale(selected) || (this.has.values[Register.nrpnSelected] === 1) !== nrpn) select(selected);
  }

  /** Sends a coarse and a fine value in the order in which the song did. */
  private pair(controller: number, coarse: number, fine: number): void {
    if (fine >= BEFORE_COARSE) this.control(controller + 32, fine - BEFORE_COARSE);
    if (coarse !== UNSET) this.control(controller, coarse);
    if (fine !== UNSET && fine < BEFORE_COARSE) this.control(controller + 32, fine);
  }

  private wanted(register: number): number {
    const value = this.wants.values[register];
    return value === UNSET ? (DEFAULTS[register] ?? 0) : value;
  }

  /** Whether the song is about to set this register itself. */
  private comes(register: number): boolean {
    const { values } = this.next;
    return (
      values[register] !== UNSET ||
      (values[Control.resetControllers] === 0 && RESET_REGISTERS.includes(register))
    );
  }

  private differs(register: number): boolean {
    const same = agrees(this.has.values[register], this.wants.values[register], DEFAULTS[register] ?? 0);
    return !same && !this.comes(register);
  }

  private control(controller: number, value: number): void {
    this.send(Status.control, controller, value);
  }

  private send(kind: number, ...data: number[]): void {
    this.messages.push([kind | this.channel, ...data]);
    this.has.apply(kind, data[0], data[1]);
  }
}

/**
 * The messages that turn `has` into `wants`, which they also do to the `has` given. What `next` holds is
 * about to be sent by the song anyway, and is left out.
 */
export function channelChanges(
  channel: number,
  has: ChannelState,
  wants: ChannelState,
  next: ChannelState,
): Message[] {
  const changes = new Changes(channel, has, wants, next);
  changes.modes();
  changes.sound();
  changes.parameters();
  changes.selection();
  changes.controllers();
  return changes.messages;
}
