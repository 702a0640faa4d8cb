// Squarp's instrument definitions for the Hapax: settings, and then sections of `NUMBERS NAME` lines.
import {
  type Instrument,
  isControl,
  type NamedControl,
  type NamedNote,
  type NamedPatch,
} from './instrument.ts';
import { InstrumentError, type Reading, wholeNumber } from './reading.ts';

export const isHapax = (text: string): boolean =>
  /^[ \t]*(TRACKNAME\s|\[(DRUMLANES|PC|CC|CC_PAIR|NRPN)\])/im.test(text);

const isNull = (text = ''): boolean => /^(null)?$/i.test(text);
const optional = (what: string, text: string): number | undefined =>
  isNull(text) ? undefined : wholeNumber(what, text);

type Lane = Omit<NamedNote, 'key'> & { place: number; key?: number; line: number };

/** For a lane that is told apart by its channel alone. */
const ANY_KEY = 60;

/** Lanes keep their channels only if those differ, since a synth can be set to any one channel. */
function notesOf(lanes: Lane[], reading: Reading): NamedNote[] {
  const channels = [...new Set(lanes.flatMap(({ channel }) => channel ?? []))].sort((a, b) => a - b);
  const several = channels.length > 1;
  if (several)
    reading.warn(
      lanes[0].line,
      `Its drum lanes are on channels ${channels.map((channel) => channel + 1).join(', ')}. ` +
        'Give each channel a track, which then has that channel’s lanes.',
    );
  return lanes
    .toSorted((a, b) => a.place - b.place)
    .flatMap(({ name, channel, key = several && channel !== undefined ? ANY_KEY : undefined }) =>
      key === undefined ? [] : { name, key, channel: several ? channel : undefined },
    );
}

export function readHapax(text: string, title: string, reading: Reading): Instrument[] {
  const [patches, controls, rows]: [NamedPatch[], NamedControl[], Lane[]] = [[], [], []];
  const sections: Record<string, ((name: string, numbers: string[], line: number) => unknown) | undefined> = {
    PC: (name, [program, msb, lsb]) =>
      patches.push({
        name,
        program: wholeNumber('The program', program, 1, 128) - 1,
        bankMsb: optional('The bank MSB', msb),
        bankLsb: optional('The bank LSB', lsb),
      }),
    CC: (name, [number]) =>
      controls.push({ name, kind: 'cc', number: wholeNumber('The controller', number) }),
    CC_PAIR(name, [msb, lsb = '']) {
      const [number, second] = [
        wholeNumber('The controller', msb),
        wholeNumber('The second controller', lsb),
      ];
      const control = {
        name,
        kind: 'cc14',
        number,
        lsb: second === number + 32 ? undefined : second,
      } as const;
      if (!isControl(control)) throw new InstrumentError('A pair needs two different controllers.');
      controls.push(control);
    },
    NRPN(name, [msb, lsb = '', depth = '']) {
      const high = optional('The MSB', msb) ?? 0;
      const number = (high << 7) + wholeNumber('The LSB', lsb, 0, high > 0 ? 127 : 0x3fff);
      if (depth !== '7' && depth !== '14') throw new InstrumentError('An NRPN’s depth must be 7 or 14.');
      controls.push({ name, kind: depth === '14' ? 'nrpn14' : 'nrpn', number });
    },
    DRUMLANES(name, [row, , output = '', key], line) {
      const place = wholeNumber('The row', row, 1, 16);
      // Any other output is a gate or a voltage.
      const channel = /^\d/.test(output) ? wholeNumber('The channel', output, 1, 16) - 1 : undefined;
      rows.push({ place, name, channel, key: optional('The note', key), line });
    },
  };

  const settings = new Map<string, string>();
  let section: string | undefined;
  text.split('\n').forEach((raw, index) => {
    // A sharp inside a word, as in C#, starts no comment.
    const line = raw.replace(/(^|\s)#.*/s, '').trim();
    const [, closes, tag] = /^\[(\/?)(\w+)\]/.exec(line) ?? [];
    const [first = ''] = line.split(/\s/, 1);
    const name = line.slice(first.length).trim();
    const read = section !== undefined && Object.hasOwn(sections, section) ? sections[section] : undefined;
    if (tag && (section !== 'COMMENT' || closes)) section = closes ? undefined : tag.toUpperCase();
    else if (section === undefined && !settings.has(first.toUpperCase()))
      settings.set(first.toUpperCase(), name);
    else if (read && line && !(isNull(name) && /^\d/.test(first)))
      reading.entry(index + 1, () => read(name, first.split(':'), index + 1));
  });
  const name = settings.get('TRACKNAME');
  const drums = settings.get('TYPE')?.toUpperCase() === 'DRUM' || undefined;
  const notes = notesOf(rows, reading);
  reading.count([...patches, ...controls, ...notes]);
  return [{ name: name && !isNull(name) ? name : title, patches, controls, notes, drums }];
}
