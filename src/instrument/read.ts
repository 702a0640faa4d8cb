import { decodeText } from '../smf/text.ts';
import { unicodeEncodingOf } from '../common/text-file.ts';
import { addressOf, isNrpn } from '../midi/parameters.ts';
import { isCakewalk, readCakewalk } from './cakewalk.ts';
import { guideHeader, readGuide } from './guide.ts';
import { isHapax, readHapax } from './hapax.ts';
import type { Instrument, NamedControl } from './instrument.ts';
import { readMidnam } from './midnam.ts';
import { InstrumentError, quoted, Reading, UnknownFormat } from './reading.ts';

export interface InstrumentFile {
  /** Never empty. */
  readonly instruments: Instrument[];
  readonly warnings: string[];
}

export function checkInstrumentSize(bytes: number): void {
  if (bytes > 8_000_000)
    throw new InstrumentError('It is larger than the limit of 8 MB for an instrument file');
}

/** Text that is not Unicode is in the encoding that it declares, or else in that of Western Windows. */
function textOf(bytes: Uint8Array, warnings: string[]): string {
  const encoding = unicodeEncodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    const western = decodeText(bytes, 'windows-1252');
    const declared = /^\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)/.exec(western)?.[1];
    try {
      const decoder = new TextDecoder(declared);
      if (decoder.encoding === 'utf-8')
        warnings.push(
          'It is not Unicode, and was read as Windows-1252. If names look wrong, save it as UTF-8.',
        );
      return /^(utf|windows-1252)/.test(decoder.encoding) ? western : decoder.decode(bytes);
    } catch {
      throw new InstrumentError(`The encoding ${declared} is unknown.`, 1);
    }
  }
}

function readText(text: string, title: string, reading: Reading): Instrument[] {
  if (text.trimStart().startsWith('<')) return readMidnam(text, title, reading);
  if (guideHeader(text)) return readGuide(text, title, reading);
  if (isCakewalk(text)) return readCakewalk(text, reading);
  if (isHapax(text)) return readHapax(text, title, reading);
  throw new UnknownFormat('It is not a MIDNAM, MIDI Guide CSV, Hapax or Cakewalk instrument file.', 1);
}

/** Without repeats, absent fields, or the runs of spaces with which files line their names up. */
const normalizeEntries = <Item extends { name: string }>(list: readonly Item[]): Item[] =>
  [...new Set(list.map((item) => JSON.stringify({ ...item, name: item.name.replace(/\s+/g, ' ') })))].map(
    (text) => JSON.parse(text),
  );

/** A lane shows a controller's values, so it can be only one of the pairs that start with it. */
function warnOfSharedControllers(controls: readonly NamedControl[], reading: Reading): void {
  const firsts = new Map<number, NamedControl>();
  const told = new Set<number>();
  for (const control of controls.filter((own) => !isNrpn(own))) {
    const { number, name } = control;
    const first = firsts.get(number) ?? control;
    firsts.set(number, first);
    if (addressOf(first) === addressOf(control) || first.name === name || told.has(number)) continue;
    told.add(number);
    reading.warn(
      undefined,
      `${quoted(first.name)} and ${quoted(name)} share CC ${number}. Both are kept, but its lane is named after the first.`,
    );
  }
}

/** Knows the format by the content. `title` names an instrument that the file does not. Throws `InstrumentError`. */
export function readInstruments(bytes: Uint8Array, title: string): InstrumentFile {
  checkInstrumentSize(bytes.length);
  const reading = new Reading();
  const warnings: string[] = [];
  // A Windows tool may double the carriage return, and DOS ended its files with a mark.
  const text = textOf(bytes, warnings)
    .replace(/\r\r?\n|\r/g, '\n')
    .replaceAll('\x1a', '');
  const instruments = readText(text, title, reading).map(({ patches, controls, notes, ...rest }) => ({
    ...rest,
    patches: normalizeEntries(patches),
    controls: normalizeEntries(controls),
    notes: normalizeEntries(notes),
  }));
  for (const { controls } of instruments) warnOfSharedControllers(controls, reading);
  warnings.push(...reading.finish());
  if (instruments.length === 0) throw new InstrumentError(warnings.at(-1) ?? 'It defines no instrument');
  return { instruments, warnings };
}
