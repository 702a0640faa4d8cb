import { addTo } from '../common/collections.ts';
import { DRUM_CHANNEL, Status, toHex } from '../midi/messages.ts';
import { isNrpn, limitsOf } from '../midi/parameters.ts';
import { soundMessages } from '../midi/sound.ts';
import type { Instrument, NamedControl, NamedNote, NamedPatch } from './instrument.ts';
import { NO_PATCHES } from './midnam-patches.ts';
import { ALL_DRUMS } from './midnam.ts';

type Attributes = Record<string, string | number | boolean | undefined>;

/** XML cannot hold control characters or half of a surrogate pair at all. */
const escaped = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function element(tag: string, attributes: Attributes = {}, ...children: string[][]): string[] {
  const pairs = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : ` ${name}="${escaped(String(value))}"`,
  );
  const [opening, lines] = [`<${tag}${pairs.join('')}`, children.flat()];
  return lines.length > 0
    ? [`${opening}>`, ...lines.map((line) => `  ${line}`), `</${tag}>`]
    : [`${opening}/>`];
}

const uses = (kit: string | undefined): string[] =>
  kit === undefined ? [] : element('UsesNoteNameList', { Name: kit });

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return [...groups.values()];
}

function commandsElement(tag: string, messages: readonly (readonly number[])[] = []): string[] {
  const commands = messages.map((message) => {
    const [status, first, second] = message;
    if (status === Status.sysex) return [`<SysEx>${toHex(message)}</SysEx>`];
    return status === Status.program
      ? element('ProgramChange', { Number: first })
      : element('ControlChange', { Control: first, Value: second });
  });
  return commands.length > 0 ? element(tag, {}, commands.flat()) : [];
}

/** The commands that come before a patch's own program change, which is where other programs look for a bank's. */
const bankCommands = ({ commands, program }: NamedPatch): NamedPatch['commands'] =>
  `${commands?.at(-1)}` === `${[Status.program, program]}` ? commands?.slice(0, -1) : undefined;

function bankElement(patches: NamedPatch[]): string[] {
  const [{ bank = '', bankMsb, bankLsb }] = patches;
  const shared = bankCommands(patches[0]);
  const list = patches.flatMap(({ name, program, kit, commands }) => {
    const own = shared ? undefined : commands;
    return element(
      'Patch',
      { Number: program + 1, Name: name, ProgramChange: own ? undefined : program },
      commandsElement('PatchMIDICommands', own),
      uses(kit),
    );
  });
  return element(
    'PatchBank',
    { Name: bank },
    commandsElement('MIDICommands', [...soundMessages(0, { bankMsb, bankLsb }), ...(shared ?? [])]),
    element('PatchNameList', {}, list),
  );
}

function noteElement({ key, name, channel }: NamedNote): string[] {
  const note = element('Note', { Number: key, Name: name });
  return channel === undefined
    ? note
    : element('NoteGroup', { Name: `Only on channel ${channel + 1}` }, note);
}

function controlElement(control: NamedControl): string[] {
  const { kind, number, name, lsb } = control;
  const [min, max] = limitsOf(control);
  const type = isNrpn(control) ? 'NRPN' : kind === 'cc14' ? '14bit' : '7bit';
  const units =
    kind === 'nrpn14'
      ? '14-bit'
      : kind === 'cc14' && (lsb !== undefined || number >= 32)
        ? `LSB-${lsb ?? number + 32}`
        : undefined;
  return element(
    'Control',
    { Type: type, Number: number, Name: name },
    element('Values', { Min: min, Max: max, Units: units }),
  );
}

/** A MIDI Name Document, which `readMidnam` reads back as the same instrument but for its controls' groups. */
export function writeMidnam({ name, patches, controls, notes, drums }: Instrument): string {
  const general = drums ? ALL_DRUMS : notes.some(({ kit }) => kit === undefined) ? 'All patches' : undefined;
  const channels = [...Array(16).keys()];
  const hasDrumSet = patches.some((patch) => patch.drums);
  const setName = (forDrums: boolean): string => (forDrums ? 'Drums' : 'Patches');
  const patchesFor = (forDrums: boolean): NamedPatch[] => {
    const own = patches.filter((patch) => !!patch.drums === forDrums);
    return own.length > 0 ? own : [{ name: 'Program 1', program: 0, bank: NO_PATCHES }];
  };
  const setElement = (forDrums: boolean): string[] =>
    element(
      'ChannelNameSet',
      { Name: setName(forDrums) },
      element(
        'AvailableForChannels',
        {},
        channels.flatMap((channel) =>
          element('AvailableChannel', {
            Channel: channel + 1,
            Available: !forDrums || channel === DRUM_CHANNEL,
          }),
        ),
      ),
      uses(general),
      controls.length > 0 ? element('UsesControlNameList', { Name: 'Controls' }) : [],
      grouped(patchesFor(forDrums), (patch) =>
        JSON.stringify([patch.bankMsb, patch.bankLsb, patch.bank, bankCommands(patch)]),
      ).flatMap(bankElement),
    );
  const assignments = channels.flatMap((channel) =>
    element('ChannelNameSetAssign', {
      Channel: channel + 1,
      NameSet: setName(hasDrumSet && channel === DRUM_CHANNEL),
    }),
  );
  const noteLists = grouped(notes, ({ kit }) => kit).flatMap((list) =>
    element('NoteNameList', { Name: list[0].kit ?? general }, list.flatMap(noteElement)),
  );
  const device = element(
    'MasterDeviceNames',
    {},
    [`<Manufacturer>${escaped(name.split(' ')[0])}</Manufacturer>`, `<Model>${escaped(name)}</Model>`],
    element('CustomDeviceMode', { Name: 'Default' }, element('ChannelNameSetAssignments', {}, assignments)),
    setElement(false),
    hasDrumSet ? setElement(true) : [],
    noteLists,
    controls.length > 0
      ? element('ControlNameList', { Name: 'Controls' }, controls.flatMap(controlElement))
      : [],
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE MIDINameDocument PUBLIC "-//MIDI Manufacturers Association//DTD MIDINameDocument 1.0//EN" "http://www.midi.org/dtds/MIDINameDocument10.dtd">',
    ...element('MIDINameDocument', {}, ['<Author>Tickwire</Author>'], device),
    '',
  ].join('\n');
}
