// How a backup's settings join those that are here. What was chosen here stands, and the backup fills the gaps.
import { INSTRUMENT_KEY, type StoredSetting } from './format.ts';
import { newId } from './id.ts';
import { isObject, same } from './same.ts';

type Fields = Record<string, unknown>;
type Settings = ReadonlyMap<string, unknown>;

export const copyName = (name: string): string => `${name} (from backup)`;

const mapFields = (fields: Fields, change: (value: unknown, name: string) => [string, unknown]): Fields =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => change(value, name)));

/** A field that is undefined here was cleared here, which is a choice too. */
function filledIn(ours: unknown, theirs: unknown): unknown {
  if (!isObject(ours) || !isObject(theirs)) return ours;
  return { ...theirs, ...mapFields(ours, (value, name) => [name, filledIn(value, theirs[name])]) };
}

/** An action has one control, and a control one action. */
function withFreeBindings(ours: unknown, theirs: unknown): unknown {
  if (!Array.isArray(ours) || !Array.isArray(theirs)) return ours;
  const clash = (a: Fields, b: Fields): boolean =>
    a.action === b.action || (a.device === b.device && a.status === b.status && a.data1 === b.data1);
  return [...ours, ...theirs.filter((binding) => !ours.some((own) => clash(own, binding)))];
}

/** The settings that are made of many choices. Any other is one choice, whose fields only make sense together. */
const MERGERS = new Map([
  ['devices', filledIn],
  ['mixerKnobs', filledIn],
  ['dumpRequests', filledIn],
  ['remote', withFreeBindings],
]);

/** The backup's instruments that are not here, and the id that each of its instruments has here. */
function mergeInstruments(
  here: Settings,
  backup: Settings,
  rename: typeof copyName,
): { added: StoredSetting[]; ids: Map<string, string> } {
  const instrumentsOf = (settings: Settings): [string, Fields][] =>
    [...settings].flatMap(([key, value]) =>
      key.startsWith(INSTRUMENT_KEY) && isObject(value) ? [[key.slice(INSTRUMENT_KEY.length), value]] : [],
    );
  const present = instrumentsOf(here);
  const added: StoredSetting[] = [];
  const ids = new Map<string, string>();
  for (const [id, instrument] of instrumentsOf(backup)) {
    const ours = here.get(INSTRUMENT_KEY + id);
    if (same(ours, instrument)) continue;
    const copy = { ...instrument, name: rename(`${instrument.name}`) };
    const [twin] = present.find(([, other]) => same(other, instrument) || same(other, copy)) ?? [];
    const kept = twin ?? (ours === undefined ? id : newId());
    const nameTaken = present.some(([, { name }]) => name === instrument.name);
    if (twin === undefined) added.push({ key: INSTRUMENT_KEY + kept, value: nameTaken ? copy : instrument });
    ids.set(id, kept);
  }
  return { added, ids };
}

/** A setting of the backup, naming its instruments by the ids that they have here. */
function withIds(key: string, value: unknown, ids: ReadonlyMap<string, string>): unknown {
  const idOf = (id: unknown): unknown => (typeof id === 'string' ? (ids.get(id) ?? id) : id);
  function inDevice(own: unknown, field: string): [string, unknown] {
    if (field === 'channelInstruments' && isObject(own))
      return [field, mapFields(own, (id, channel) => [channel, idOf(id)])];
    return [field, field === 'instrument' ? idOf(own) : own];
  }
  if (!isObject(value)) return value;
  if (key === 'mixerKnobs') return mapFields(value, (knobs, id) => [ids.get(id) ?? id, knobs]);
  if (key !== 'devices') return value;
  return mapFields(value, (device, name) => [name, isObject(device) ? mapFields(device, inDevice) : device]);
}

/** The settings that a backup adds to or changes, with their new values, and the ids here of its instruments that have others. */
export function mergedSettings(
  stored: readonly StoredSetting[],
  restored: readonly StoredSetting[],
  rename = copyName,
): { changed: StoredSetting[]; ids: ReadonlyMap<string, string> } {
  const [here, backup] = [stored, restored].map(
    (list) => new Map(list.map(({ key, value }) => [key, value])),
  );
  const { added, ids } = mergeInstruments(here, backup, rename);
  const changed = [...backup].flatMap(([key, own]) => {
    if (key.startsWith(INSTRUMENT_KEY)) return [];
    const [ours, theirs] = [here.get(key), withIds(key, own, ids)];
    const value = MERGERS.get(key)?.(ours, theirs) ?? ours ?? theirs;
    return same(value, ours) ? [] : { key, value };
  });
  return { changed: [...added, ...changed], ids };
}
