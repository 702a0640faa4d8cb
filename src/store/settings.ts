import { type Database, write } from './database.ts';
import { isObject, same } from './same.ts';

export interface SettingChange {
  readonly key: string;
  /** The value that this tab had, which need not be the stored one. */
  readonly before: unknown;
  readonly value: unknown;
}

/** An object of objects, such as the settings of each device. Its entries are independent of each other. */
const isTable = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && Object.values(value).every(isObject);

/** The value after a change. In a table, the entries that the change left alone stay as they are stored. */
export function applyChange(stored: unknown, { before, value }: SettingChange): unknown {
  if (!isTable(stored) || !isTable(value)) return value;
  const [merged, was, now] = [stored, isTable(before) ? before : {}, value].map(
    (table) => new Map(Object.entries(table)),
  );
  for (const name of was.keys()) if (!now.has(name)) merged.delete(name);
  for (const [name, entry] of now) if (!same(entry, was.get(name))) merged.set(name, entry);
  return Object.fromEntries(merged);
}

export function saveSetting(database: Database, change: SettingChange): Promise<void> {
  return write(database, ['settings'], async (transaction) => {
    const store = transaction.objectStore('settings');
    const { key } = change;
    const value = applyChange((await store.get(key))?.value, change);
    await (value === undefined ? store.delete(key) : store.put({ key, value }));
  });
}
