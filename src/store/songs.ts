import { type Database, write, type Writing } from './database.ts';
import { eventKeys } from './format.ts';
import { newId } from './id.ts';
import { same } from './same.ts';
import type { PackedSong, StoredSong } from './shapes.ts';

const keysOf = (song: StoredSong | undefined): Set<string> => new Set(eventKeys(song));

/** Earlier releases took in files that had an id twice. The later one gets a new id. */
function withOwnIds<Item extends { id: number }>(items: readonly Item[]): Item[] {
  const seen = new Set<number>();
  let highest = items.reduce((most, { id }) => Math.max(most, id), 0);
  return items.map((item) => (seen.size < seen.add(item.id).size ? item : { ...item, id: ++highest }));
}

export async function readSong(database: Database, id: string): Promise<PackedSong | undefined> {
  const transaction = database.transaction(['songs', 'events']);
  const song = await transaction.objectStore('songs').get(id);
  if (!song) return undefined;
  const keys = [...keysOf(song)];
  const found = await Promise.all(keys.map((key) => transaction.objectStore('events').get([id, key])));
  const events = found.flatMap((bytes, index) => (bytes ? [[keys[index], bytes] as const] : []));
  const tracks = withOwnIds(song.tracks).map((track) =>
    track.patterns ? { ...track, patterns: withOwnIds(track.patterns) } : track,
  );
  return { song: { ...song, tracks }, events: Object.fromEntries(events) };
}

/** Writes the song and those of its events that `replaced` does not have. */
export async function putSong(
  transaction: Writing,
  { song, events }: PackedSong,
  replaced?: StoredSong,
): Promise<void> {
  const store = transaction.objectStore('events');
  const [old, wanted] = [keysOf(replaced), keysOf(song)];
  for (const key of old) if (!wanted.has(key)) await store.delete([song.id, key]);
  // One at a time, so that the page can draw between the tracks of a huge song.
  for (const key of wanted) {
    if (old.has(key)) continue;
    if (!Object.hasOwn(events, key)) throw new Error('The events of a track are missing.');
    await store.put(events[key], [song.id, key]);
  }
  await transaction.objectStore('songs').put(song);
}

/** What a user would call the song, without what only the library cares about. */
const substance = (song: StoredSong): unknown => ({
  ...song,
  ...{ id: '', version: 0, revision: '', savedAt: 0, deletedAt: 0, notes: 0, millis: 0 },
  tracks: song.tracks.map((track) => ({
    ...track,
    events: '',
    patterns: track.patterns?.map((pattern) => ({ ...pattern, events: '' })),
    takes: track.takes?.map((take) => ({ ...take, events: '' })),
  })),
});

/** The first of the candidates that has the same name, settings and events. */
export async function findTwin(
  transaction: Writing,
  candidates: readonly StoredSong[],
  { song, events }: PackedSong,
): Promise<StoredSong | undefined> {
  const wanted = eventKeys(song);
  async function hasSameEvents(other: StoredSong): Promise<boolean> {
    for (const [index, key] of eventKeys(other).entries()) {
      if (key === wanted[index]) continue;
      if (!same(await transaction.objectStore('events').get([other.id, key]), events[wanted[index]]))
        return false;
    }
    return true;
  }
  for (const other of candidates) {
    const alike = other.name === song.name && same(substance(other), substance(song));
    if (alike && (await hasSameEvents(other))) return other;
  }
  return undefined;
}

export interface SongSave extends PackedSong {
  /** The revisions that this one follows from. Any other is another tab's work. */
  readonly follows: readonly string[];
  /** The name when it was last read or saved. While that stands, a rename by another tab does too. */
  readonly nameWas?: string;
  /** Whether a song that is new to the library may turn out to be one that is there. */
  readonly mayHaveTwin: boolean;
}

export interface Saved {
  /** Its id is another than the one asked for if it is a twin or a copy. */
  readonly song: StoredSong;
  readonly as: 'itself' | 'twin' | 'copy';
}

/** Never writes over a revision that the save does not follow from: it makes a copy instead. */
export function saveSong(database: Database, save: SongSave): Promise<Saved> {
  return write(database, ['songs', 'events'], async (transaction): Promise<Saved> => {
    const songs = transaction.objectStore('songs');
    const { events } = save;
    const stored = await songs.get(save.song.id);
    if (stored?.revision === save.song.revision) return { song: stored, as: 'itself' };
    if (stored && !save.follows.includes(stored.revision)) {
      // A closing page may get its last save in after it has also left that save for the next start.
      if (await findTwin(transaction, [stored], save)) return { song: stored, as: 'itself' };
      const song = { ...save.song, id: newId(), name: `${save.song.name} (copy)` };
      await putSong(transaction, { song, events });
      return { song, as: 'copy' };
    }
    if (!stored && save.mayHaveTwin) {
      const listed = (await songs.getAll()).filter(({ deletedAt }) => deletedAt === undefined);
      const twin = await findTwin(transaction, listed, save);
      if (twin) return { song: twin, as: 'twin' };
    }
    const song = stored && save.song.name === save.nameWas ? { ...save.song, name: stored.name } : save.song;
    await putSong(transaction, { song, events }, stored);
    return { song, as: 'itself' };
  });
}

/** Renames, deletes or brings back a song. The revision stays, so a tab that has it open can go on saving it. */
export function labelSong(
  database: Database,
  id: string,
  label: Partial<Pick<StoredSong, 'name' | 'deletedAt'>>,
): Promise<void> {
  return write(database, ['songs'], async (transaction) => {
    const song = await transaction.objectStore('songs').get(id);
    if (song) await transaction.objectStore('songs').put({ ...song, ...label });
  });
}

/** Removes for good the songs that were deleted no later than a time. */
export function purgeSongs(database: Database, until: number): Promise<void> {
  return write(database, ['songs', 'events'], async (transaction) => {
    for (const { id, deletedAt } of await transaction.objectStore('songs').getAll()) {
      if (deletedAt === undefined || deletedAt > until) continue;
      // An array sorts after every string.
      await transaction.objectStore('events').delete(IDBKeyRange.bound([id], [id, []]));
      await transaction.objectStore('songs').delete(id);
    }
  });
}
