import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB, type StoreNames } from 'idb';
import {
  FORMAT_VERSION,
  NewerFormat,
  type StoredDump,
  type StoredSetlist,
  type StoredSetting,
  type StoredSong,
} from './format.ts';
import { newId } from './id.ts';

interface Schema extends DBSchema {
  songs: { key: string; value: StoredSong };
  events: { key: [songId: string, key: string]; value: Uint8Array };
  setlists: { key: string; value: StoredSetlist };
  dumps: { key: string; value: StoredDump };
  settings: { key: string; value: StoredSetting };
  /** The ids of the song that was last open, and of this database. */
  session: { key: 'song' | 'library'; value: string };
}

export type Database = IDBPDatabase<Schema>;
export type Writing = IDBPTransaction<Schema, StoreNames<Schema>[], 'readwrite'>;

/** `onClosed` is called when the connection has ended: a later release wants the database, or it was cleared. */
export async function openDatabase(onClosed: () => void): Promise<Database> {
  try {
    const database: Database = await openDB<Schema>('tickwire', FORMAT_VERSION, {
      upgrade(fresh, oldVersion) {
        // The stores are still those of version 1, and `openSong` migrates each song.
        if (oldVersion > 0) return;
        for (const name of ['songs', 'setlists', 'dumps'] as const)
          fresh.createObjectStore(name, { keyPath: 'id' });
        fresh.createObjectStore('settings', { keyPath: 'key' });
        fresh.createObjectStore('events');
        fresh.createObjectStore('session');
      },
      blocking() {
        database.close();
        onClosed();
      },
      terminated: onClosed,
    });
    return database;
  } catch (error) {
    throw error instanceof DOMException && error.name === 'VersionError' ? new NewerFormat() : error;
  }
}

/** Tells this database from the one that takes its place when it is cleared. Undefined if it has none and takes none. */
export async function libraryId(database: Database): Promise<string | undefined> {
  const create = (): Promise<string> =>
    write(database, ['session'], async (transaction) => {
      const store = transaction.objectStore('session');
      // Another tab may have been quicker.
      const id = (await store.get('library')) ?? newId();
      await store.put(id, 'library');
      return id;
    });
  return (await database.get('session', 'library')) ?? create().catch(() => undefined);
}

/** Does all of the work or none of it, and resolves once it is on the disk. */
export async function write<Result>(
  database: Database,
  stores: StoreNames<Schema>[],
  work: (transaction: Writing) => Promise<Result>,
): Promise<Result> {
  const transaction = database.transaction(stores, 'readwrite', { durability: 'strict' });
  try {
    const [result] = await Promise.all([work(transaction), transaction.done]);
    return result;
  } catch (error) {
    // The transaction knows the cause, such as a full disk, where its requests say only that it was aborted.
    if (transaction.error) throw transaction.error;
    try {
      transaction.abort();
    } catch {
      // It has ended already.
    }
    throw error;
  }
}
