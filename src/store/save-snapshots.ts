// Puts what closed pages left in localStorage into the database.
import { type Database, write } from './database.ts';
import { newId } from './id.ts';
import { fromJson, toJson } from './json.ts';
import { same } from './same.ts';
import { saveSetting } from './settings.ts';
import { saveSong } from './songs.ts';
import { type RowChange, snapshotKeys, type UnloadSnapshot } from './unload-snapshot.ts';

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

/** Returns the id under which each song went in. What cannot be saved is kept for the next start. */
export async function saveSnapshots(
  database: Database,
  onError: (error: unknown) => void,
): Promise<Map<string, string>> {
  const ids = new Map<string, string>();
  for (const key of snapshotKeys()) {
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
