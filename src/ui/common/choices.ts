// Options that several selects offer.
import type { Sound } from '../../instrument/instrument.ts';
import type { Names } from '../../instrument/names.ts';
import { noteName } from '../../midi/general-midi.ts';

export const CHANNELS = Array.from({ length: 16 }, (_, channel) => [channel, `Ch ${channel + 1}`] as const);

/** The 128 programs. Each is labelled with its number, from 1, and its name in a bank, or else by `unnamed`. */
export const programChoices = (
  names: Pick<Names, 'patchName' | 'withProgram'>,
  bank: Sound,
  unnamed: (number: number) => string,
): (readonly [number, string])[] =>
  Array.from({ length: 128 }, (_, program) => {
    const name = names.patchName(names.withProgram(bank, program));
    return [program, name ? `${program + 1} ${name}` : unnamed(program + 1)];
  });

export const ROOTS = Array.from(
  { length: 12 },
  (_, root) => [root, noteName(60 + root).slice(0, -1)] as const,
);
