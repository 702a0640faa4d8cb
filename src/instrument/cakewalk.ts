// Cakewalk's .ins files: sections of named lists, and then instruments that refer to them.
import { Status } from '../midi/messages.ts';
import type { Instrument, NamedControl, NamedPatch, Sound } from './instrument.ts';
import { InstrumentError, missingList, quoted, type Reading, wholeNumber } from './reading.ts';

const SECTION = /^[ \t]*\.(patch|note|controller|rpn|nrpn|instrument) (names|definitions)/im;

export const isCakewalk = (text: string): boolean => SECTION.test(text);

interface Entry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

/** By section, then by the name in brackets. */
type Lists = Map<string, Map<string, Entry[]>>;

function listsIn(text: string, reading: Reading): Lists {
  const lists: Lists = new Map();
  let section: Map<string, Entry[]> | undefined;
  let list: Entry[] | undefined;
  text.split('\n').forEach((raw, index) => {
    // A semicolon inside a word, or inside a list's brackets, starts no comment.
    const line = raw
      .trim()
      .replace(/^(\[.*?\])\s*;.*|^([^[].*?)\s;.*/s, '$1$2')
      .trim();
    const equals = line.indexOf('=');
    if (line === '' || line.startsWith(';')) return;
    if (line.startsWith('.')) {
      const kind = SECTION.exec(line)?.[1].toLowerCase() ?? line;
      lists.set(kind, (section = lists.get(kind) ?? new Map()));
      list = undefined;
    } else if (line.startsWith('[') && line.includes(']')) {
      section?.set(line.slice(1, line.lastIndexOf(']')).trim(), (list = []));
    } else if (list && equals > 0) {
      list.push({ key: line.slice(0, equals).trim(), value: line.slice(equals + 1).trim(), line: index + 1 });
    } else {
      reading.entry(index + 1, () => {
        throw new InstrumentError(`${quoted(line)} is not an entry of a list.`);
      });
    }
  });
  return lists;
}

interface NameList {
  /** As its heading spells it. */
  readonly title: string;
  readonly names: ReadonlyMap<number, string>;
}

/** Gives the list of a section that an entry names, with the names of the list that it is based on. */
function namesIn(
  lists: Lists,
  section: string,
  reading: Reading,
): (reference: Entry | undefined) => NameList | undefined {
  const known = new Map<string, NameList>();
  const own = lists.get(section) ?? new Map<string, Entry[]>();
  const folded = (name: string): string => name.toLowerCase().replace(/\s+/g, ' ').trim();
  const titles = new Map([...own.keys()].map((title) => [folded(title), title]));
  const missing = new Set<string>();
  const MAX_DEPTH = 100;

  function titleOf({ value, line }: Entry): string | undefined {
    const title = own.has(value)
      ? value
      : (titles.get(folded(value)) ?? titles.get(folded(value.split(';')[0])));
    // Lists such as 0..127 only number the patches.
    if (title === undefined && !missing.has(value) && !/^(\d+\.+\d+)?$/.test(value))
      reading.warn(line, missingList(section === 'nrpn' ? 'NRPN' : section, value));
    if (title === undefined) missing.add(value);
    return title;
  }

  return function listOf(reference: Entry | undefined, depth = 0): NameList | undefined {
    const title = reference && titleOf(reference);
    if (title === undefined) return undefined;
    if (known.has(title)) return known.get(title);
    const names = new Map<number, string>();
    known.set(title, { title, names });
    const entries = own.get(title) ?? [];
    const base = entries.find(({ key }) => /^basedon$/i.test(key));
    if (depth < MAX_DEPTH)
      for (const [number, name] of reading.count([...(listOf(base, depth + 1)?.names ?? [])]))
        names.set(number, name);
    for (const { key, value, line } of entries.filter((entry) => entry !== base && entry.value)) {
      const number = reading.entry(line, () =>
        wholeNumber('The number', key, 0, section === 'nrpn' ? 0x3fff : 127),
      );
      if (number !== undefined) names.set(number, value);
    }
    return known.get(title);
  };
}

/** Under `BankSelMethod=3`, the program that selects bank 0. */
const FIRST_BANK_PROGRAM = 100;

/** By `BankSelMethod`: both controllers, only the first, only the second, or a program change. */
function bankOf(bank: number | undefined, method: string | undefined, program: number): Sound {
  if (bank === undefined) return {};
  if (method === '3')
    return {
      commands: [FIRST_BANK_PROGRAM + (bank % FIRST_BANK_PROGRAM), program].map((own) => [
        Status.program,
        own,
      ]),
    };
  if (method === '1') return { bankMsb: bank > 127 ? bank >> 7 : bank };
  return method === '2' ? { bankLsb: bank & 0x7f } : { bankMsb: bank >> 7, bankLsb: bank & 0x7f };
}

/** The value of an entry that is a number, without any comment. */
const digitsOf = (entry: Entry | undefined): string | undefined => entry?.value.split(';')[0].trim();

export function readCakewalk(text: string, reading: Reading): Instrument[] {
  const lists = listsIn(text, reading);
  const [patchNames, noteNames, controllerNames, nrpnNames] = ['patch', 'note', 'controller', 'nrpn'].map(
    (section) => namesIn(lists, section, reading),
  );
  return [...(lists.get('instrument') ?? [])].map(([name, entries]) => {
    const setting = (wanted: string): Entry | undefined =>
      entries.find(({ key }) => key.toLowerCase() === wanted);
    /** The entries such as `Key[0,*]`, by what is in their brackets. */
    const indexed = (word: string): Map<string, Entry> =>
      new Map(
        entries.flatMap((entry) => {
          const [, own, index] = /^(\w+)\[(.*)\]$/.exec(entry.key.replace(/\s/g, '')) ?? [];
          return own?.toLowerCase() === word ? [[index, entry] as const] : [];
        }),
      );
    const [keys, drumFlags, method] = [indexed('key'), indexed('drum'), digitsOf(setting('bankselmethod'))];
    const forPatch = (table: Map<string, Entry>, bank: string, program: number): Entry | undefined =>
      table.get(`${bank},${program}`) ?? table.get(`${bank},*`) ?? table.get(`*,${program}`);
    const namesOf = (list: NameList | undefined): readonly [number, string][] =>
      reading.count([...(list?.names ?? [])]);
    const bankNumber = (index: string): number => {
      const number = wholeNumber('The bank', index, 0, 0x3fff);
      // Some files give the program itself.
      if (method === '3' && (number > 127 || number % FIRST_BANK_PROGRAM > 27))
        throw new InstrumentError(`No program from 100 to 127 selects bank ${number}.`);
      return number;
    };

    const patches = [...indexed('patch')].flatMap(([index, entry]): readonly NamedPatch[] => {
      const number = index === '*' ? undefined : reading.entry(entry.line, () => bankNumber(index));
      if (index !== '*' && number === undefined) return [];
      const list = patchNames(entry);
      return namesOf(list).map(([program, name]) => ({
        name,
        program,
        ...bankOf(number, method, program),
        bank: list?.title,
        drums: digitsOf(forPatch(drumFlags, index, program)) === '1' || undefined,
        kit: noteNames(forPatch(keys, index, program))?.title,
      }));
    });
    const notes = [...keys].flatMap(([index, entry]) => {
      const list = noteNames(entry);
      return namesOf(list).map(([key, name]) => ({
        name,
        key,
        kit: index === '*,*' ? undefined : list?.title,
      }));
    });
    const controls = (kind: 'cc' | 'nrpn', list: NameList | undefined): NamedControl[] =>
      namesOf(list).map(([number, name]) => ({ name, kind, number }));
    return {
      name,
      patches,
      controls: [
        ...controls('cc', controllerNames(setting('control'))),
        ...controls('nrpn', nrpnNames(setting('nrpn'))),
      ],
      notes,
      drums: digitsOf(drumFlags.get('*,*')) === '1' || undefined,
    };
  });
}
