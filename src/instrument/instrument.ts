// What a synth's numbers are called. These shapes are stored data; docs/reference/stored-format.md says how they may change.
import { isCommand, type Sound } from '../midi/sound.ts';
import { type Parameter, PARAMETER_KINDS } from '../midi/parameters.ts';

export type { Sound };

export interface NamedPatch extends Sound {
  readonly name: string;
  /** From 0. */
  readonly program: number;
  /** The name of its bank. */
  readonly bank?: string;
  /** True if it is for a drum part, where the same numbers choose something else. */
  readonly drums?: boolean;
  /** The list of note names that goes with it. */
  readonly kit?: string;
  /** True if its messages do not select its bank, so that the player must. */
  readonly manual?: boolean;
}

export interface NamedControl extends Parameter {
  readonly name: string;
  /** The part of the synth, such as Filter. */
  readonly group?: string;
}

export interface NamedNote {
  readonly name: string;
  readonly key: number;
  /** Absent, it holds whatever the patch. */
  readonly kit?: string;
  /** From 0. Absent, it holds on every channel. */
  readonly channel?: number;
}

export const STANDARDS = ['GM', 'GM2', 'GS', 'XG'] as const;
export type Standard = (typeof STANDARDS)[number];

export interface Instrument {
  readonly name: string;
  readonly patches: readonly NamedPatch[];
  readonly controls: readonly NamedControl[];
  readonly notes: readonly NamedNote[];
  /** True for a drum machine: its keys are sounds, on any channel. */
  readonly drums?: boolean;
  /** The standard that names all that it does not. */
  readonly base?: Standard;
}

export const emptyInstrument = (name: string): Instrument => ({ name, patches: [], controls: [], notes: [] });

const within = (value: unknown, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= max;
const absentOrWithin = (value: unknown, max: number): boolean => value === undefined || within(value, max);
const allNamed = <Item extends { name: string }>(
  list: readonly Item[],
  check: (item: Item) => boolean,
): boolean => Array.isArray(list) && list.every((item) => typeof item?.name === 'string' && check(item));

export function isControl({ kind, number, lsb, min, max }: Parameter): boolean {
  const top = kind?.endsWith?.('14') ? 0x3fff : 127;
  return (
    PARAMETER_KINDS.includes(kind) &&
    within(number, kind.startsWith('nrpn') ? 0x3fff : 127) &&
    (kind !== 'cc14' || (within(lsb ?? number + 32, 127) && lsb !== number)) &&
    absentOrWithin(max, top) &&
    absentOrWithin(min, (max ?? top) - 1) &&
    max !== 0
  );
}

/** Checks stored data, which a backup may have brought from anywhere. */
export function isInstrument(value: unknown): value is Instrument {
  const { name, patches, controls, notes, base } = (value ?? {}) as Instrument;
  return (
    typeof name === 'string' &&
    (base === undefined || STANDARDS.includes(base)) &&
    allNamed(
      patches,
      ({ program, bankMsb, bankLsb, commands = [] }) =>
        within(program, 127) &&
        absentOrWithin(bankMsb, 127) &&
        absentOrWithin(bankLsb, 127) &&
        Array.isArray(commands) &&
        commands.every(isCommand),
    ) &&
    allNamed(controls, isControl) &&
    allNamed(notes, ({ key, channel }) => within(key, 127) && absentOrWithin(channel, 15))
  );
}
