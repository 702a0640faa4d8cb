// The messages with which a MIDI Name Document chooses a bank or a patch.
import { isBankSelect } from '../midi/controllers.ts';
import { Control, Status } from '../midi/messages.ts';
import { isResetSysex } from '../midi/system-exclusive.ts';
import type { Sound } from './instrument.ts';
import { wholeNumber } from './reading.ts';
import type { XmlElement } from './xml.ts';

export interface Commands {
  /** On the first channel. */
  readonly messages: readonly number[][];
  /** True if there are more, which cannot be sent. */
  readonly unsendable?: boolean;
}

const WHOLE_SYSEX = /^f0([0-7][\da-f])+f7$/i;

function messageOf({ tag, attributes, children, text }: XmlElement): number[] | undefined {
  const { Number: program = '', Control: controller = '', Value: value = '' } = attributes;
  if (tag === 'ProgramChange') return [Status.program, wholeNumber('The program', program, 0, 0x3fff)];
  if (tag === 'ControlChange')
    return [Status.control, wholeNumber('The controller', controller), wholeNumber('Its value', value)];
  const digits = text.replace(/\b[\da-f]\b/gi, '0$&').replace(/\s/g, '');
  // A child stands for the synth's device number, which only its owner knows.
  if (tag !== 'SysEx' || children.length > 0 || !WHOLE_SYSEX.test(digits)) return undefined;
  const bytes = Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  // A reset would wipe the other channels too.
  return isResetSysex(bytes) ? undefined : bytes;
}

export function commandsIn(parent: XmlElement | undefined): Commands {
  const elements = parent?.children.filter(({ tag }) => tag !== 'MIDIDelay') ?? [];
  const messages = elements.map(messageOf);
  return {
    messages: messages.filter((message) => message !== undefined),
    unsendable: messages.includes(undefined),
  };
}

const selectsBank = ([status, controller]: readonly number[]): boolean =>
  status === Status.control && isBankSelect(controller);

/** Has `commands` only where a bank select and one program change are not all. */
export function soundOf(messages: readonly number[][]): Sound {
  const [bankMsb, bankLsb] = [Control.bankMsb, Control.bankLsb].map(
    (bank) => messages.findLast((message) => selectsBank(message) && message[1] === bank)?.[2],
  );
  const rest = messages.slice(messages.findIndex((message) => !selectsBank(message)));
  const others = rest.filter((message) => !selectsBank(message));
  const plain = others.length === 0 || (others.length === 1 && others[0][0] === Status.program);
  return { bankMsb, bankLsb, commands: plain ? undefined : rest };
}
