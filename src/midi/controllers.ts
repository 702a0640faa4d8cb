// The one model of a channel's lasting values: which a message sets, and what each is when left alone.
import { BEND_CENTRE, channelOf, Control, HOLD_PEDALS, kindOf, type Message, Status } from './messages.ts';

/** A register is one value that a channel remembers. 0–127 are the controllers, and these follow. */
export const Register = { program: 128, bend: 129, pressure: 130 } as const;

/** Notes and key pressure end with the key, so they leave no state. */
export const leavesState = (status: number): boolean => status >= Status.control && status <= Status.sysex;

/** The register that a message sets, or -1. */
export function registerOf(status: number, data1: number): number {
  const kind = kindOf(status);
  if (kind === Status.control) return data1;
  if (kind === Status.program) return Register.program;
  return kind === Status.bend ? Register.bend : kind === Status.channelPressure ? Register.pressure : -1;
}

/** The value in a channel message: 14 bits for a bend, and otherwise its last data byte. */
export function valueIn(status: number, data1: number, data2: number): number {
  const kind = kindOf(status);
  return kind === Status.bend ? (data2 << 7) | data1 : kind < Status.program ? data2 : data1;
}

/** The message that sets a register. */
export function messageFor(channel: number, register: number, value: number): number[] {
  if (register < Register.program) return [Status.control | channel, register, value];
  if (register === Register.bend) return [Status.bend | channel, value & 0x7f, value >> 7];
  return [(register === Register.program ? Status.program : Status.channelPressure) | channel, value];
}

export const isBankSelect = (register: number): boolean =>
  register === Control.bankMsb || register === Control.bankLsb;

/** The channel mode messages: All Sound Off and those after it. */
export const isMode = (register: number): boolean => register >= Control.allSoundOff && register <= 127;

/** True for a program change or a bank select. */
export const choosesSound = (status: number, data1: number): boolean =>
  kindOf(status) === Status.program || isBankSelect(registerOf(status, data1));

/** The controllers that select an NRPN or an RPN. */
export const SELECTORS: readonly number[] = [98, 99, 100, 101];

/** Data entry and parameter numbers, which mean something only in sequence. */
export const isParameterControl = (register: number): boolean =>
  register === Control.dataMsb ||
  register === Control.dataLsb ||
  (register >= Control.dataIncrement && register <= Control.rpnMsb);

/** Controllers that act once and leave no state: portamento source, velocity prefix, sound off, notes off. */
export const MOMENTARY = [84, 88, Control.allSoundOff, Control.allNotesOff];

/** Numbers the channel and register that a message sets by itself, or gives -1. */
export function settingKey(status: number, data1: number): number {
  const register = registerOf(status, data1);
  return register < 0 || isParameterControl(register) ? -1 : (register << 4) | channelOf(status);
}

/** What a player moves and lets go of, pedals aside. */
export const WHEELS: readonly number[] = [Register.bend, Control.modulation, Register.pressure];

export type Defaults = Readonly<Partial<Record<number, number>>>;

export const allAt = (value: number, registers: readonly number[]): Defaults =>
  Object.fromEntries(registers.map((register) => [register, value]));

export const SOFT_PEDAL = 67;

/** On every device: the wheels and pedals. */
export const AT_REST: Defaults = {
  ...allAt(0, [...WHEELS, ...HOLD_PEDALS, SOFT_PEDAL]),
  [Register.bend]: BEND_CENTRE,
};

/** Whether a message puts a wheel or pedal at rest. */
export const isAtRest = (message: Message): boolean =>
  AT_REST[registerOf(message[0], message[1])] === valueIn(message[0], message[1], message[2]);

/** These mean the same on nearly every synth. Their fine halves do not: on many, CC 43 is the filter. */
export const LEVELS: Defaults = { [Control.volume]: 100, [Control.pan]: 64, [Control.expression]: 127 };

/** On every device, after Reset All Controllers. */
export const AFTER_CONTROLLER_RESET: Defaults = { ...AT_REST, [Control.expression]: 127, 65: 0 };

/** By General MIDI 2, with which GS and XG agree. Other values belong to the synth's owner. */
export const GENERAL_MIDI: Defaults = {
  ...AFTER_CONTROLLER_RESET,
  ...LEVELS,
  ...allAt(0, [5, 33, 37, 39, 42, 43, 93, 94, Register.program]),
  ...allAt(64, [71, 72, 73, 74, 75, 76, 77, 78]),
  91: 40,
};

/** For a message that moves one of `registers`, the message that puts it back to its default. */
export function restOf(message: Message, registers = WHEELS): number[] | undefined {
  const register = registerOf(message[0], message[1]);
  const value = registers.includes(register) ? GENERAL_MIDI[register] : undefined;
  return value === undefined ? undefined : messageFor(channelOf(message[0]), register, value);
}
