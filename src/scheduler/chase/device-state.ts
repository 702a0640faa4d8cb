import { AT_REST, leavesState, messageFor, registerOf, SOFT_PEDAL, WHEELS } from '../../midi/controllers.ts';
import { channelOf, Control, isChannelStatus, kindOf, type Message, Status } from '../../midi/messages.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { ChannelState, NO_PARAMETER, Register, Rpn, UNKNOWN, UNSET } from './channel-state.ts';
import { isMomentarySysex, SysexHistory } from './sysex-effect.ts';

/** A patch whose commands are further back than this is sent again. */
const MAX_CHOICES = 64;

/** What a synth remembers of the messages that it was sent, notes aside, and the order in which they came. */
export class DeviceState {
  channels: (ChannelState | undefined)[] = [];
  sysex = new SysexHistory();
  /** The latest program changes and sysex, oldest first. Some synths choose their banks by those. */
  choices: readonly Message[] = [];
  /** The order of the newest message. */
  count = 0;
  /** What was set up to this order was left by a song that had sent a GM, GS or XG reset. */
  generalUpTo = 0;

  /**
   * `own` is given for a real device, and not for what a song wants: all that its player has set through thru, which
   * is what values go back to. A real device may ignore a reset, so what that should clear is only in doubt.
   */
  constructor(readonly own?: DeviceState) {}

  clone(): DeviceState {
    const copy = new DeviceState(this.own);
    copy.channels = this.channels.map((channel) => channel?.clone());
    copy.sysex = this.sysex.clone();
    copy.choices = this.choices;
    [copy.count, copy.generalUpTo] = [this.count, this.generalUpTo];
    return copy;
  }

  channel(number: number): ChannelState {
    return (this.channels[number] ??= new ChannelState());
  }

  apply(message: Message): void {
    const status = message[0];
    if (status !== Status.sysex) {
      if (leavesState(status)) this.applyChannel(status, message[1], message[2]);
    } else if (!isMomentarySysex(message)) {
      if (isResetSysex(message)) this.channels = this.own ? this.channels.map((old) => old?.inDoubt()) : [];
      this.choices = isResetSysex(message) ? [] : [...this.choices.slice(-MAX_CHOICES), message];
      const { part } = this.sysex.add(message, ++this.count, this.own !== undefined);
      if (part !== undefined) this.channel(part).order[Register.partSysex] = this.count;
    }
  }

  applyChannel(status: number, data1: number, data2: number): void {
    if (!leavesState(status)) return;
    const channel = this.channel(channelOf(status));
    const doubted = this.own && registerOf(status, data1) === Control.resetControllers && channel.inDoubt();
    channel.apply(status, data1, data2, ++this.count);
    if (kindOf(status) === Status.program)
      this.choices = [...this.choices.slice(-MAX_CHOICES), [status, data1]];
    if (doubted) channel.values[Control.expression] = doubted.values[Control.expression];
    if (registerOf(status, data1) === Control.dataMsb && channel.selected === Rpn.mpeZone)
      this.setZone(channelOf(status), Math.min(15, data2));
  }

  /** Takes note of a message that reached the synth from a live player. */
  forget(message: Message): void {
    if (!isChannelStatus(message[0]) || !leavesState(message[0])) return;
    const { count } = this;
    this.apply(message);
    for (const channel of this.channels) channel?.forgetAfter(count);
  }

  /** For a synth that was away, and may or may not have been switched off. */
  markUnknown(): void {
    for (const channel of this.channels) channel?.markUnknown();
    this.sysex.markUnknown();
    this.choices = [];
  }

  /** The messages that select a channel's RPN or NRPN, as far as it is known. */
  selection(channel: number): Message[] {
    const { values } = this.channel(channel);
    const lsb = values[Register.nrpnSelected] === 1 ? Control.nrpnLsb : Control.rpnLsb;
    return [lsb + 1, lsb].flatMap((half) =>
      values[half] < 0 ? [] : [messageFor(channel, half, values[half])],
    );
  }

  /** For when a song is left. If it sent a reset, all that it set has General MIDI's meaning. */
  leaveReset(): void {
    if ((this.sysex.resets.at(-1)?.order ?? 0) > this.generalUpTo) this.generalUpTo = this.count;
  }

  /** Makes the next chase load again each patch whose controllers have been moved since its program change. */
  doubtEditedPatches(): void {
    for (const { values, order, parameters } of this.channels.filter((state) => state !== undefined)) {
      const edits = order.subarray(0, Control.allSoundOff).filter((_, register) => !(register in AT_REST));
      const last = Math.max(...edits, ...[...parameters.values()].map((own) => own.order));
      if (values[Register.program] !== UNSET && last > order[Register.program])
        values[Register.program] = UNKNOWN;
    }
  }

  /** Whether a program change or bank select would choose what is chosen already. */
  holdsSound(message: Message): boolean {
    const { values, order } = this.channel(channelOf(message[0]));
    if (kindOf(message[0]) === Status.control) return values[message[1]] === message[2];
    return (
      values[Register.program] === message[1] &&
      values[Register.programBankMsb] === values[Control.bankMsb] &&
      values[Register.programBankLsb] === values[Control.bankLsb] &&
      order[Register.program] > order[Register.partSysex]
    );
  }

  /** The messages that return to rest the wheels that the song has moved, and its soft pedal. */
  wheelReleases(): Message[] {
    return this.channels.flatMap((state, channel) =>
      [...WHEELS, SOFT_PEDAL]
        .filter((wheel) => state && ![UNSET, AT_REST[wheel]].includes(state.values[wheel]))
        .map((wheel) => messageFor(channel, wheel, AT_REST[wheel] ?? 0)),
    );
  }

  /** An MPE zone message sets the bend range to 2 semitones on its manager channel, and to 48 on the members. */
  private setZone(manager: number, members: number): void {
    if (members === 0 || (manager !== 0 && manager !== 15)) return;
    const zoneOrder = this.count++;
    for (let member = 0; member <= members; member++) {
      const { order, parameters } = this.channel(Math.abs(manager - member));
      order[Register.zone] = zoneOrder;
      parameters.set(Rpn.bendRange, { ...NO_PARAMETER, coarse: member === 0 ? 2 : 48, order: this.count });
    }
  }
}
