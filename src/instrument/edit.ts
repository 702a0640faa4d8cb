import { addressOf, isNrpn, parameterKey } from '../midi/parameters.ts';
import type { Instrument, NamedControl, NamedNote, NamedPatch } from './instrument.ts';

/** Puts an item in the place of the first that matches, or else at the end. */
function put<Item>(list: readonly Item[], item: Item, matches: (other: Item) => boolean): Item[] {
  const index = list.findIndex(matches);
  return index < 0 ? [...list, item] : list.with(index, item);
}

/** Pairs can share a first controller, so one with the very same address is replaced before any other. */
export function withControl(instrument: Instrument, control: NamedControl): Instrument {
  const { controls } = instrument;
  const keyOf = controls.some((other) => addressOf(other) === addressOf(control)) ? addressOf : parameterKey;
  return { ...instrument, controls: put(controls, control, (other) => keyOf(other) === keyOf(control)) };
}

/** The control in the other width, with that width's whole range. */
export const withWidth = (control: NamedControl, wide: boolean): NamedControl => ({
  name: control.name,
  group: control.group,
  number: control.number,
  kind: `${isNrpn(control) ? 'nrpn' : 'cc'}${wide ? '14' : ''}`,
});

/** `channel` is where the key was named. A name that is for that channel alone stays so. */
export function withNote(instrument: Instrument, note: NamedNote, channel?: number): Instrument {
  const same = instrument.notes.filter(({ key, kit }) => key === note.key && kit === note.kit);
  const old =
    same.find((other) => other.channel === channel) ?? same.find((other) => other.channel === undefined);
  return { ...instrument, notes: put(instrument.notes, { ...old, ...note }, (other) => other === old) };
}

/** These patches take the place of any that their numbers chose before. */
export function withPatches(instrument: Instrument, patches: readonly NamedPatch[]): Instrument {
  const placeOf = ({ program, bankMsb, bankLsb, bank }: NamedPatch): string =>
    `${program} ${bankMsb} ${bankLsb} ${(bankMsb ?? bankLsb) === undefined ? bank : ''}`;
  const added = new Map(patches.map((patch) => [placeOf(patch), patch]));
  const kept = instrument.patches.map((patch) => {
    const next = patch.drums ? undefined : added.get(placeOf(patch));
    if (next) added.delete(placeOf(patch));
    return next ?? patch;
  });
  return { ...instrument, patches: [...kept, ...added.values()] };
}

const LISTS = ['patches', 'controls', 'notes'] as const;

/** One synth's names often come in two files. Undefined if both have the same kind of name. */
export function joined(first: Instrument, second: Instrument): Instrument | undefined {
  if (LISTS.some((list) => first[list].length > 0 && second[list].length > 0)) return undefined;
  return {
    ...first,
    patches: [...first.patches, ...second.patches],
    controls: [...first.controls, ...second.controls],
    notes: [...first.notes, ...second.notes],
    drums: first.drums ?? second.drums,
  };
}

/** Whether an instrument has each list of names that another has, unchanged. */
export const includes = (whole: Instrument, part: Instrument): boolean =>
  LISTS.every(
    (list) => part[list].length === 0 || JSON.stringify(whole[list]) === JSON.stringify(part[list]),
  );

/** The instrument with all that its standard names, for programs that know nothing of the standard. */
export function withStandard(own: Instrument, standard: Instrument): Instrument {
  const controls = standard.controls.filter(
    (control) => !own.controls.some((other) => parameterKey(other) === parameterKey(control)),
  );
  const notes = standard.notes.map((note) => ({
    ...note,
    name: own.notes.find(({ key }) => key === note.key)?.name ?? note.name,
  }));
  return {
    ...own,
    patches:
      own.patches.length > 0
        ? own.patches
        : standard.patches.map((patch) => (patch.drums ? { ...patch, kit: notes[0].kit } : patch)),
    controls: [...own.controls, ...controls],
    notes: [
      ...own.notes.filter(({ key, kit }) => kit !== notes[0].kit || !notes.some((note) => note.key === key)),
      ...notes,
    ],
  };
}
