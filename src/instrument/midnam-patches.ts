// The banks and patches of a MIDI Name Document.
import { addTo } from '../common/collections.ts';
import { Control, Status } from '../midi/messages.ts';
import type { NamedPatch } from './instrument.ts';
import { type Commands, commandsIn, soundOf } from './midnam-commands.ts';
import { InstrumentError, quoted, type Reading, wholeNumber } from './reading.ts';
import { allIn, childOf, nameOf, type XmlElement } from './xml.ts';

/** The format wants a bank, so Tickwire writes this one for an instrument that names no patch. */
export const NO_PATCHES = 'No named patches';

/** The name of the list of notes that an element holds or refers to. */
export const kitOf = (element: XmlElement): string | undefined =>
  nameOf(childOf(element, 'UsesNoteNameList') ?? childOf(element, 'NoteNameList'));

/** The channels, from 1, that can use a set of names. */
const channelsOf = (set: XmlElement): string =>
  allIn(set, 'AvailableChannel')
    .flatMap(({ attributes }) => (attributes.Available === 'false' ? [] : attributes.Channel))
    .join();

/** The commands for so many banks further on, or undefined if they have no bank select to count with. */
function laterBank(messages: readonly number[][], count: number): number[][] | undefined {
  const [lsb, msb] = [Control.bankLsb, Control.bankMsb].map((bank) =>
    messages.findLastIndex(([status, controller]) => status === Status.control && controller === bank),
  );
  const index = lsb < 0 ? msb : lsb;
  if (index < 0 || messages[index][2] + count > 127) return undefined;
  return messages.with(index, messages[index].with(2, messages[index][2] + count));
}

function readList(
  list: XmlElement,
  bank: Commands,
  shared: Partial<NamedPatch>,
  reading: Reading,
): NamedPatch[] {
  let first: number | undefined;
  let runsOn = false;
  const read = (patch: XmlElement, index: number): NamedPatch => {
    const own = commandsIn(childOf(patch, 'PatchMIDICommands'));
    const { ProgramChange: attribute } = patch.attributes;
    const at = own.messages.findLastIndex(([status]) => status === Status.program);
    const number = own.messages[at]?.[1] ?? wholeNumber('The program', attribute ?? `${index}`, 0, 0x3fff);
    first ??= number;
    // A list may count on past 127. A lone number up there is a slip.
    if (number > 127 && index < 128 && (first % 128 > 0 || number !== first + index))
      throw new InstrumentError(
        `The program must be a whole number from 0 to 127, not ${quoted(`${number}`)}.`,
      );
    const change = [Status.program, number % 128];
    const needsChange = attribute !== undefined || !soundOf(own.messages).commands;
    const messages = [
      ...bank.messages,
      ...(at >= 0 ? own.messages.with(at, change) : [...own.messages, ...(needsChange ? [change] : [])]),
    ];
    if (messages.some(([status, program]) => status === Status.program && program > 127))
      throw new InstrumentError('A bank cannot be chosen by a program above 127.');
    // A patch with a bank select of its own has said where it is.
    const further = own.messages.length > 1 ? 0 : Math.max(0, (number >> 7) - (first >> 7));
    const moved = further > 0 ? laterBank(messages, further) : messages;
    if (further > 0 && moved && !runsOn) {
      runsOn = true;
      reading.warn(
        patch.line,
        `${quoted(shared.bank ?? '')} has over 128 patches. The rest are taken to be in the next bank.`,
      );
    }
    const start = number - (number % 128);
    return {
      name: nameOf(patch) ?? '',
      program: number % 128,
      ...soundOf(moved ?? [change]),
      ...shared,
      bank: further > 0 ? `${shared.bank ?? 'Patches'}, from ${start + 1}` : shared.bank,
      kit: kitOf(patch) ?? shared.kit,
      manual: !moved || bank.unsendable || own.unsendable || undefined,
    };
  };
  return reading
    .count(allIn(list, 'Patch'))
    .flatMap((patch, index) => reading.entry(patch.line, () => read(patch, index)) ?? []);
}

/** Marks each bank that has no commands, though another has the same programs or it is for an `extension`. */
function withUnchosenMarked(banks: NamedPatch[][], extension = false): NamedPatch[][] {
  // The same bank can be in several sets.
  const owners = new Map<number, Set<string | undefined>>();
  for (const { program, bank } of banks.flat())
    owners.set(program, (owners.get(program) ?? new Set()).add(bank));
  return banks.map((bank) =>
    bank.every(({ bankMsb, bankLsb, commands }) => (bankMsb ?? bankLsb ?? commands) === undefined) &&
    (extension || bank.some(({ program }) => owners.get(program)?.size !== 1))
      ? bank.map((patch) => ({ ...patch, manual: true }))
      : bank,
  );
}

/** `lists` are the document's, by name. */
export function patchesIn(
  device: XmlElement,
  lists: ReadonlyMap<string | undefined, XmlElement>,
  reading: Reading,
): NamedPatch[] {
  const used = new Set<XmlElement | undefined>();
  /** Sets for the same channels are a synth's modes, whose banks compete. */
  const byChannels = new Map<string, NamedPatch[][]>();
  for (const set of allIn(device, 'ChannelNameSet')) {
    const channels = channelsOf(set);
    const shared = { drums: channels === '10' || undefined, kit: kitOf(set) };
    for (const bank of allIn(set, 'PatchBank')) {
      const commands = reading.entry(bank.line, () => commandsIn(childOf(bank, 'MIDICommands')));
      const list = childOf(bank, 'PatchNameList') ?? lists.get(nameOf(childOf(bank, 'UsesPatchNameList')));
      used.add(list);
      if (!commands || !list || nameOf(bank) === NO_PATCHES) continue;
      addTo(
        byChannels,
        channels,
        readList(list, commands, { ...shared, bank: nameOf(bank) || undefined }, reading),
      );
    }
  }
  const banked = [...byChannels.values()].flatMap((banks) => withUnchosenMarked(banks));
  const loose = device.children
    .filter((list) => list.tag === 'PatchNameList' && !used.has(list))
    .map((list) => readList(list, { messages: [] }, { bank: nameOf(list) || undefined }, reading));
  const extension = device.tag === 'ExtendingDeviceNames';
  return [...banked, ...withUnchosenMarked([...loose, banked.flat()], extension).slice(0, -1)].flat();
}

export function warnOfManualBanks(root: XmlElement, patches: readonly NamedPatch[], reading: Reading): void {
  const manual = new Set(patches.filter((patch) => patch.manual).map(({ bank = '' }) => bank));
  const [name] = manual;
  if (name === undefined) return;
  const named = [...allIn(root, 'PatchBank'), ...allIn(root, 'PatchNameList')];
  reading.warn(
    (named.find((own) => nameOf(own) === name) ?? root).line,
    `Tickwire cannot select the bank ${quoted(name)}${manual.size > 1 ? `, or ${manual.size - 1} more,` : ''} ` +
      'from what the file says. Select it on the synth, or enter its MSB and LSB in the instrument.',
  );
}
