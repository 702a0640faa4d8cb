import { type Database, write, type Writing } from './database.ts';
import type { Contents, PackedSong, StoredDump, StoredSetlist, StoredSetting } from './format.ts';
import { newId } from './id.ts';
import { copyName, mergedSettings } from './merge-settings.ts';
import { same } from './same.ts';
import { isSound } from './setting-shapes.ts';
import { findTwin, putSong } from './songs.ts';

export interface Merged {
  /** How many of each were added or brought back. */
  readonly songs: number;
  readonly setlists: number;
  readonly dumps: number;
  /** The settings that changed, as they are now. */
  readonly settings: readonly StoredSetting[];
}

/** Also returns the id that each song of the backup has in the library. */
async function mergeSongs(
  transaction: Writing,
  songs: readonly PackedSong[],
): Promise<{ added: number; ids: Map<string, string> }> {
  const store = transaction.objectStore('songs');
  const present = await store.getAll();
  const ids = new Map<string, string>();
  let added = 0;
  for (const { song, events } of songs) {
    const namesake = await store.get(song.id);
    const copy = { ...song, id: newId(), name: copyName(song.name) };
    const twin =
      (await findTwin(transaction, namesake ? [namesake, ...present] : present, { song, events })) ??
      (await findTwin(transaction, present, { song: copy, events }));
    const kept = twin ?? (namesake ? copy : song);
    const comesBack = twin?.deletedAt !== undefined && song.deletedAt === undefined;
    if (!twin) await putSong(transaction, { song: kept, events });
    else if (comesBack) await store.put({ ...twin, deletedAt: undefined });
    if (comesBack || (!twin && song.deletedAt === undefined)) added++;
    ids.set(song.id, kept.id);
  }
  return { added, ids };
}

async function mergeRows(
  transaction: Writing,
  name: 'setlists' | 'dumps',
  rows: readonly (StoredSetlist | StoredDump)[],
): Promise<number> {
  const store = transaction.objectStore(name);
  const present = await store.getAll();
  // A dump that has only been given another device since is the same dump.
  const substance = (row: object): object => ({ ...row, id: '', createdAt: 0, device: '' });
  let added = 0;
  for (const row of rows) {
    const copy = { ...row, id: newId(), name: copyName(row.name) };
    if (present.some((other) => [row, copy].some((own) => same(substance(own), substance(other))))) continue;
    await store.add((await store.getKey(row.id)) === undefined ? row : copy);
    added++;
  }
  return added;
}

/** The song, naming its instruments by the ids that they have here. */
function withIds({ song, events }: PackedSong, ids: ReadonlyMap<string, string>): PackedSong {
  const tracks = song.tracks.map((track) => {
    const own = Object.entries(track.settings.instruments ?? {});
    const instruments = Object.fromEntries(own.map(([channel, id]) => [channel, ids.get(id) ?? id]));
    return own.length > 0 ? { ...track, settings: { ...track.settings, instruments } } : track;
  });
  return { song: { ...song, tracks }, events };
}

/**
 * Adds what the library lacks, and writes over nothing. What has changed since the backup is kept both ways,
 * except that a setting chosen here stands. Doing it twice adds nothing more.
 */
export function mergeBackup(database: Database, backup: Contents): Promise<Merged> {
  return write(database, ['songs', 'events', 'setlists', 'dumps', 'settings'], async (transaction) => {
    const store = transaction.objectStore('settings');
    const settings = mergedSettings((await store.getAll()).filter(isSound), backup.settings);
    for (const setting of settings.changed) await store.put(setting);
    const songs = backup.songs.map((song) => withIds(song, settings.ids));
    const { added, ids } = await mergeSongs(transaction, songs);
    const setlists = backup.setlists.map((setlist) => ({
      ...setlist,
      entries: setlist.entries.map((entry) => ({ ...entry, songId: ids.get(entry.songId) ?? entry.songId })),
    }));
    return {
      songs: added,
      setlists: await mergeRows(transaction, 'setlists', setlists),
      dumps: await mergeRows(transaction, 'dumps', backup.dumps),
      settings: settings.changed,
    };
  });
}
