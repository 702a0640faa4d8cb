import { messageFor } from './controllers.ts';
import { Control, Status } from './messages.ts';

/** What chooses a patch. A part that is absent is not sent. */
export interface Sound {
  readonly program?: number;
  readonly bankMsb?: number;
  readonly bankLsb?: number;
  /** Sent in place of the program change, to a synth that needs more: sysex, and messages written for channel 1. */
  readonly commands?: readonly (readonly number[])[];
  /** The name of the bank that the user selects on the synth. It tells apart patches that are sent alike. */
  readonly manualBank?: string;
}

/** Whether stored data is a whole program change, control change or sysex. */
export function isCommand(message: unknown): boolean {
  if (!Array.isArray(message)) return false;
  const [status, ...data] = message as number[];
  const whole =
    status === Status.sysex
      ? data.pop() === 0xf7
      : status === [Status.program, Status.control][data.length - 1];
  return whole && data.length > 0 && data.every((byte) => byte === (byte & 0x7f));
}

/** The bank select, and then the program change or the commands. */
export const soundMessages = (
  channel: number,
  { bankMsb, bankLsb, program, commands }: Sound,
): number[][] => [
  ...(bankMsb === undefined ? [] : [messageFor(channel, Control.bankMsb, bankMsb)]),
  ...(bankLsb === undefined ? [] : [messageFor(channel, Control.bankLsb, bankLsb)]),
  ...(program === undefined ? [] : (commands ?? [[Status.program, program]])).map(([status, ...data]) => [
    status === Status.sysex ? status : status | channel,
    ...data,
  ]),
];
