// The CSV files of MIDI Guide: a row for each parameter or, in a triggers file, for each drum sound.
import Papa from 'papaparse';
import { type Instrument, isControl, type NamedControl, type NamedNote } from './instrument.ts';
import { InstrumentError, type Reading, wholeNumber, withRange } from './reading.ts';

type Cell = (column: string) => string;

/** These synths put even a small NRPN value in the second data byte. */
const ALWAYS_WIDE =
  /sequential|dave smith|\bdsi\b|oberheim|deepmind|preenfm|moog sub(sequent)? ?37|mutable|redshift|gr-mega/i;
/** These take an NRPN's value from the first data byte alone, though their files count it as if there were two. */
const NEVER_WIDE = /novation (bass station|peak|summit)/i;

/** Where the header row is. A spreadsheet may have put a title above it, and its own delimiter in it. */
export function guideHeader(text: string): { start: number; delimiter: string } | undefined {
  const at = text
    .slice(0, 10_000)
    .search(/(parameter|sound)[_ ]name\s*"?\s*[,;\t|]|[,;\t|] *"?(parameter|sound)[_ ]name/i);
  if (at < 0) return undefined;
  const start = text.lastIndexOf('\n', at) + 1;
  return { start, delimiter: /[,;\t|]/.exec(text.slice(start))?.[0] ?? ',' };
}

/** A stray delimiter in a row's text moves its numbers into the wrong columns. */
function isShifted(cells: string[], columns: string[], usualLength: number): boolean {
  const width = columns.findLastIndex(Boolean) + 1;
  const isLong = cells.length > usualLength || cells.slice(width).some((value) => value.trim());
  // This column follows the numbers, so they are in place if it is.
  return isLong && !/based|cent/i.test(cells[columns.indexOf('orientation')] ?? '');
}

function rowsIn(text: string, reading: Reading): { cell: Cell; line: number }[] {
  const { start = 0, delimiter } = guideHeader(text) ?? {};
  const rows: { cells: string[]; line: number }[] = [];
  const lineEnds = (from: number, to: number): number => text.slice(from, to).split('\n').length - 1;
  const columns: string[] = [];
  let [line, cursor] = [1 + lineEnds(0, start), start];
  Papa.parse<string[]>(text.slice(start), {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      if (errors.length > 0)
        throw new InstrumentError('A quotation mark is misplaced or never closed.', line);
      if (columns.length === 0)
        for (const name of data) columns.push(name.trim().toLowerCase().replaceAll(' ', '_'));
      else if (data.some((value) => value.trim())) rows.push({ cells: data, line });
      line += lineEnds(cursor, start + meta.cursor);
      cursor = start + meta.cursor;
    },
  });
  if (!columns.some((name) => /^(cc_msb|nrpn_[ml]sb|note_number_\w+)$/.test(name)))
    throw new InstrumentError(
      'The header has no cc_msb, nrpn_msb or note_number column.',
      1 + lineEnds(0, start),
    );
  // Some programs end every row with a delimiter.
  const isPadded = rows.length > 1 && rows.every(({ cells }) => cells.length > columns.length);
  return rows.flatMap(({ cells, line }) => {
    if (!isShifted(cells, columns, columns.length + Number(isPadded)))
      return { cell: (column) => cells[columns.indexOf(column)]?.trim() ?? '', line };
    reading.warn(
      line,
      'The row has more cells than the header, and was left out. Put text that holds a delimiter in quotes.',
    );
    return [];
  });
}

function controlsOf(cell: Cell, instrument: string): NamedControl[] {
  const number = (column: string, max = 127): number | undefined =>
    cell(column) ? wholeNumber(column, cell(column), 0, max) : undefined;
  // Some rows give the range that the synth shows, such as −64 to 63, and not the one that is sent.
  const range = (prefix: string): (number | undefined)[] => {
    try {
      return [number(`${prefix}_min_value`, 0x3fff), number(`${prefix}_max_value`, 0x3fff)];
    } catch {
      return [];
    }
  };
  const named = { name: cell('parameter_name'), group: cell('section') || undefined };
  const [cc, ccLsb, msb] = ['cc_msb', 'cc_lsb', 'nrpn_msb'].map((column) => number(column));
  const lsb = number('nrpn_lsb', msb ? 127 : 0x3fff);
  const controls: NamedControl[] = [];
  const first = cc ?? ccLsb;
  if (first !== undefined) {
    const pair = {
      ...named,
      kind: 'cc14',
      number: first,
      lsb: ccLsb === first + 32 ? undefined : ccLsb,
    } as const;
    // A pair's value is spread over all 14 bits, whatever range the synth shows.
    controls.push(
      ccLsb !== undefined && isControl(pair)
        ? pair
        : withRange({ ...named, kind: 'cc', number: first }, ...range('cc')),
    );
  }
  if (msb !== undefined || lsb !== undefined) {
    const written = range('nrpn');
    const isLarge = (written[1] ?? 0) > 127;
    const kind =
      (isLarge || ALWAYS_WIDE.test(instrument)) && !NEVER_WIDE.test(instrument) ? 'nrpn14' : 'nrpn';
    const [min, max] = written.map((value) => value && (isLarge && kind === 'nrpn' ? value >> 7 : value));
    controls.push(withRange({ ...named, kind, number: ((msb ?? 0) << 7) + (lsb ?? 0) }, min, max));
  }
  return controls;
}

function notesOf(cell: Cell): NamedNote[] {
  const column = ['note_number_default_value', 'note_number_min_value'].find(cell);
  return column ? [{ name: cell('sound_name'), key: wholeNumber(column, cell(column)) }] : [];
}

export function readGuide(text: string, title: string, reading: Reading): Instrument[] {
  /** One device may be spelt in several ways, of which the first is kept. */
  const devices = new Map<string, { name: string; rows: ReturnType<typeof rowsIn> }>();
  let name = title;
  for (const row of reading.count(rowsIn(text, reading))) {
    if (!row.cell('parameter_name') && !row.cell('sound_name')) continue;
    if (row.cell('device')) name = `${row.cell('manufacturer')} ${row.cell('device')}`.trim();
    const key = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}+]/gu, '');
    const device = devices.get(key) ?? { name, rows: [] };
    devices.set(key, device);
    device.rows.push(row);
  }
  return [...devices.values()].map(({ name, rows }) => {
    const read = <Item>(column: string, itemsOf: (cell: Cell) => Item[]): Item[] =>
      rows.flatMap(({ cell, line }) => (cell(column) && reading.entry(line, () => itemsOf(cell))) || []);
    const notes = read('sound_name', notesOf);
    const controls = read('parameter_name', (cell) => controlsOf(cell, name));
    return { name, patches: [], controls, notes, drums: notes.length > 0 || undefined };
  });
}
