// A closing page cannot wait for IndexedDB. What it has not saved goes into localStorage, which is written at
// once, and the next page to start saves it.
import type { StoredDump, StoredSetlist } from './format.ts';
import { newId } from './id.ts';
import { toJson } from './json.ts';
import type { SettingChange } from './settings.ts';
import type { SongSave } from './songs.ts';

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
export function snapshotKeys(): string[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => READABLE.test(key))
      .sort();
  } catch {
    // Where there is no localStorage, nothing was left in it.
    return [];
  }
}
