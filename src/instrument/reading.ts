// What the readers of all formats share: their error, their numbers, and what becomes of a bad entry.
import { countOf } from '../common/text.ts';
import type { Parameter } from '../midi/parameters.ts';
import { isControl } from './instrument.ts';

export class InstrumentError extends Error {
  constructor(cause: string, line?: number) {
    super(line === undefined ? cause : `Line ${line}: ${cause}`);
  }
}

/** The file may well be something else that Tickwire opens. */
export class UnknownFormat extends InstrumentError {}

const MAX_NAMES = 200_000;
/** Many public files have a slip or two. With more than this share of bad entries, a file is not to be trusted. */
const MAX_BAD_SHARE = 0.1;
const MAX_QUOTED = 40;
/** Of each kind of warning. */
const MAX_SHOWN = 3;

export const quoted = (text: string): string =>
  `“${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}”`;

export const missingList = (kind: string, name: string): string =>
  `The list of ${kind} names ${quoted(name)} is not in this file.`;

/** A whole number, also as a spreadsheet writes it: `74.0`, `7.4E+01` or `16,383`. Throws for anything else. */
export function wholeNumber(what: string, text: string, min = 0, max = 127): number {
  const digits = text
    .normalize('NFKC')
    .trim()
    .replace(/^'/, '')
    .replace(/^([1-9]\d?)[\s,.'’](\d{3})(?=$|[.,])/, '$1$2')
    .replace(/[.,]0{1,2}$/, '');
  const number = Number(digits.replace(',', '.'));
  if (/^\+?\d+([.,]\d+e\+?\d+)?$/i.test(digits) && Number.isInteger(number) && number >= min && number <= max)
    return number;
  throw new InstrumentError(
    `${what} must be a whole number from ${min} to ${max}, not ${quoted(text.trim())}.`,
  );
}

/** The parameter with a file's range, if that is one that its messages can carry. */
export function withRange<Own extends Parameter>(parameter: Own, min?: number, max?: number): Own {
  const top = parameter.kind.endsWith('14') ? 0x3fff : 127;
  const ranged = { ...parameter, min: min || undefined, max: max === top ? undefined : max };
  return isControl(ranged) ? ranged : parameter;
}

/** Counts one file's entries, and keeps the reasons for those that are left out. */
export class Reading {
  private readonly bad: InstrumentError[] = [];
  private readonly doubts: string[] = [];
  private doubtCount = 0;
  private entries = 0;
  private names = 0;

  /** Reads one entry. `line` is asked for only if it is bad. */
  entry<Value>(line: number | (() => number), read: () => Value): Value | undefined {
    this.entries++;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InstrumentError)) throw error;
      // Only the first few are ever shown, and finding a line can be slow.
      const place = this.bad.length > 20 ? 0 : typeof line === 'number' ? line : line();
      this.bad.push(new InstrumentError(error.message, place));
      return undefined;
    }
  }

  /** For a fault that is no sign of a damaged file. */
  warn(line: number | (() => number) | undefined, text: string): void {
    if (this.doubtCount++ >= MAX_SHOWN) return;
    this.doubts.push(new InstrumentError(text, typeof line === 'function' ? line() : line).message);
  }

  /** Lists can be used many times over, so a small file can ask for any number of names. */
  count<Item>(names: readonly Item[]): readonly Item[] {
    if ((this.names += names.length + 1) > MAX_NAMES)
      throw new InstrumentError('It is over the limit of 200,000 names');
    return names;
  }

  /** Returns the warnings, or throws the first fault if there are too many. */
  finish(): string[] {
    const { bad, entries } = this;
    if (bad.length > MAX_BAD_SHARE * entries) throw bad[0];
    const [moreBad, moreDoubts] = [bad.length - MAX_SHOWN, this.doubtCount - MAX_SHOWN];
    return [
      ...bad.slice(0, MAX_SHOWN).map(({ message }) => `${message} It was left out.`),
      ...(moreBad > 0 ? [`So were ${moreBad} more.`] : []),
      ...this.doubts,
      ...(moreDoubts > 0 ? [`It has ${countOf(moreDoubts, 'more such fault')}.`] : []),
    ];
  }
}
