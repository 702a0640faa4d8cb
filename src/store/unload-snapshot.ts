// A closing page cannot wait for IndexedDB. What it has not saved goes into localStorage, which is written at
// once, and the next page to start saves it.
import { type Database, write } from './database.ts';
import type { StoredDump, StoredSetlist } from './format.ts';
import { newId } from './id.ts';
import { fromJson, toJson } from './json.ts';
import { same } from './same.ts';
import { saveSetting, type SettingChange } from './settings.ts';
import { saveSong, type SongSave } from './songs.ts';

export interface RowChange {
  readonly store: 'setlists' | 'dumps';
  readonly id: string;
  /** Absent for a deletion. */
  readonly row?: StoredSetlist | StoredDump;
  /** The states that this tab took the row through. Any other in the store is another tab's work. */
  readonly earlier: readonly unknown[];
}

export interface UnloadSnapshot {
  readonly songs?: readonly SongSave[];
  readonly settings?: readonly SettingChange[];
  readonly rows?: readonly RowChange[];
}

/** The packed events that fit: localStorage holds about 5 MB, and base 64 takes a third more. */
export const MAX_SNAPSHOT_BYTES = 1_500_000;

/** The number is the format version in which a snapshot last changed its shape. */
const PREFIX = 'tickwire-unsaved-3-';
const READABLE = /^tickwire-unsaved-[1-3]-/;

/** Returns the function that takes it back, for a page that turns out to live on. Throws if it does not fit. */
export function leaveSnapshot(snapshot: UnloadSnapshot): () => void {
  const key = `${PREFIX}${Date.now()}-${newId()}`;
  localStorage.setItem(key, toJson(snapshot));
  return () => localStorage.removeItem(key);
}

/** The keys of the snapshots that closed pages left, oldest first. */
function snapshotKeys(): string[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => READABLE.test(key))
      .sort();
  } catch {
    // Where there is no localStorage, nothing was left in it.
    return [];
  }
}

/** As with songs, another tab's later work is never written over: the row goes in as a copy. */
function saveRow(database: Database, { store: name, id, row, earlier }: RowChange): Promise<void> {
  return write(database, [name], async (transaction) => {
    const store = transaction.objectStore(name);
    const stored = await store.get(id);
    if (!stored || earlier.some((state) => same(state, stored)))
      await (row ? store.put(row) : store.delete(id));
    else if (row && !same(row, stored)) await store.add({ ...row, id: newId(), name: `${row.name} (copy)` });
  });
}

/** Returns the id under which each song went in, if any snapshot was waiting. What cannot be saved is kept for the next start. */
export async function saveSnapshots(
  database: Database,
  onError: (error: unknown) => void,
): Promise<Map<string, string> | undefined> {
  const keys = snapshotKeys();
  if (keys.length === 0) return undefined;
  const ids = new Map<string, string>();
  for (const key of keys) {
    try {
      const text = localStorage.getItem(key);
      if (text === null) continue;
      const { songs = [], settings = [], rows = [] } = fromJson(text) as UnloadSnapshot;
      for (const change of settings) await saveSetting(database, change);
      for (const change of rows) await saveRow(database, change);
      // These must not be applied again, over later changes, if a song fails.
      localStorage.setItem(key, toJson({ songs }));
      for (const save of songs) ids.set(save.song.id, (await saveSong(database, save)).song.id);
      localStorage.removeItem(key);
    } catch (error) {
      onError(error);
    }
  }
  return ids;
}
