// The MIDI Manufacturers Association's MIDI Name Documents.
import { type Instrument, isControl, type NamedControl } from './instrument.ts';
import { kitOf, patchesIn, warnOfManualBanks } from './midnam-patches.ts';
import { InstrumentError, missingList, quoted, type Reading, wholeNumber, withRange } from './reading.ts';
import { allIn, childOf, nameOf, parseXml, type XmlElement } from './xml.ts';

function warnOfMissingLists(root: XmlElement, reading: Reading): void {
  for (const kind of ['Patch', 'Note', 'Control']) {
    const known = new Set(allIn(root, `${kind}NameList`).map(nameOf));
    for (const use of allIn(root, `Uses${kind}NameList`)) {
      if (!known.has(nameOf(use))) reading.warn(use.line, missingList(kind.toLowerCase(), nameOf(use) ?? ''));
      known.add(nameOf(use));
    }
  }
}

/** The format has no place for a note's channel, so Tickwire writes it as the name of a group. */
const channelsIn = (list: XmlElement): Map<XmlElement, number> =>
  new Map(
    allIn(list, 'NoteGroup').flatMap((group) => {
      const [, channel] = /^Only on channel ([1-9]|1[0-6])$/.exec(nameOf(group) ?? '') ?? [];
      return channel ? group.children.map((note) => [note, Number(channel) - 1] as const) : [];
    }),
  );

function controlOf(element: XmlElement): NamedControl | undefined {
  const { Type: type = '7bit', Number: digits = '' } = element.attributes;
  const { Min: min, Max: max, Units: units = '' } = childOf(element, 'Values')?.attributes ?? {};
  const name = nameOf(element) ?? '';
  // Registered parameters mean the same on every synth.
  if (/^rpn$/i.test(type)) return undefined;
  if (!/^(7bit|14bit|nrpn)$/i.test(type))
    throw new InstrumentError(`${quoted(type)} is not a type of control.`);
  const nrpn = /nrpn/i.test(type);
  const number = wholeNumber('The number', digits, 0, nrpn ? 0x3fff : 127);
  // The format has no place for these two facts, so Tickwire writes them as units.
  const [wide, lsb] = [Number(max) > 127 || units === '14-bit', /^LSB[ -](\d+)$/.exec(units)?.[1]];
  const pair = { name, kind: 'cc14', number, lsb: lsb === undefined ? undefined : Number(lsb) } as const;
  const control: NamedControl =
    /14/.test(type) && (number < 32 || lsb) && isControl(pair)
      ? pair
      : { name, kind: nrpn ? (wide ? 'nrpn14' : 'nrpn') : 'cc', number };
  const values = [min, max].map((value) => (value === undefined ? undefined : Number(value)));
  return withRange(control, ...values);
}

export function readMidnam(text: string, title: string, reading: Reading): Instrument[] {
  const root = parseXml(text);
  if (root.tag !== 'MIDINameDocument')
    throw new InstrumentError(`It starts with ${quoted(root.tag)}, not MIDINameDocument.`, root.line());
  const lists = new Map(allIn(root, 'PatchNameList').map((list) => [nameOf(list), list]));
  lists.delete(undefined);
  warnOfMissingLists(root, reading);
  const devices = root.children.filter(({ tag }) => /^(Master|Extending)DeviceNames$/.test(tag));
  const instruments = devices.map((device) => {
    const [maker = '', model = ''] = ['Manufacturer', 'Model'].map((tag) => childOf(device, tag)?.text);
    const patches = patchesIn(device, lists, reading);
    const noteLists = allIn(device, 'NoteNameList');
    // A list holds for all patches if every set of names uses it, or if it is the only one and nothing says otherwise.
    const setKits = new Set(allIn(device, 'ChannelNameSet').map(kitOf));
    const onlyKit =
      noteLists.length === 1 && !patches.some(({ kit }) => kit) ? nameOf(noteLists[0]) : undefined;
    const general = (setKits.size === 1 ? [...setKits][0] : undefined) ?? onlyKit;
    const notes = noteLists.flatMap((list) => {
      const channels = channelsIn(list);
      return reading.count(allIn(list, 'Note')).flatMap(
        (note) =>
          reading.entry(note.line, () => ({
            name: nameOf(note) ?? '',
            key: wholeNumber('The note', note.attributes.Number ?? ''),
            kit: nameOf(list) === general ? undefined : nameOf(list),
            channel: channels.get(note),
          })) ?? [],
      );
    });
    return {
      name: (model.startsWith(maker) ? model : `${maker} ${model}`.trim()) || title,
      patches: patches.map((patch) => (patch.kit === general ? { ...patch, kit: undefined } : patch)),
      controls: reading
        .count(allIn(device, 'Control'))
        .flatMap((control) => reading.entry(control.line, () => controlOf(control)) ?? []),
      notes,
      drums: general === ALL_DRUMS || undefined,
    };
  });
  warnOfManualBanks(
    root,
    instruments.flatMap(({ patches }) => patches),
    reading,
  );
  return instruments;
}

/** The name under which Tickwire writes the notes of a drum machine. */
export const ALL_DRUMS = 'Drum machine';
