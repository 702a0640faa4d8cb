// Sound banks have a database of their own, which the page, the port frame and the workers all open.
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';

export interface StoredBank {
  readonly name: string;
  readonly file: Blob;
  readonly bankOffset: number;
  /** Set on a user's bank that has all of General MIDI. */
  readonly complete?: boolean;
  readonly savedAt: number;
}

interface Schema extends DBSchema {
  banks: { key: string; value: StoredBank };
}

/** The key of the user's own SoundFont. The bank of an RMID file is kept under a hash of its content. */
export const USER_BANK = 'user';

export async function withBanks<Result>(
  work: (database: IDBPDatabase<Schema>) => Promise<Result>,
): Promise<Result> {
  const database = await openDB<Schema>('tickwire-banks', 1, {
    upgrade: (fresh) => void fresh.createObjectStore('banks'),
  });
  return work(database).finally(() => database.close());
}

export const findBank = (key: string | undefined): Promise<StoredBank | undefined> =>
  key === undefined
    ? Promise.resolve(undefined)
    : withBanks((database) => database.get('banks', key)).catch(() => undefined);

export type NewBank = Omit<StoredBank, 'savedAt'>;

/** Stores the banks by their keys, and deletes those that are undefined: all of it or nothing. */
export async function keepBanks(banks: Readonly<Record<string, NewBank | undefined>>): Promise<void> {
  try {
    await withBanks(async (database) => {
      const { store, done } = database.transaction('banks', 'readwrite');
      const write = async (): Promise<void> => {
        for (const [key, bank] of Object.entries(banks))
          await (bank ? store.put({ ...bank, savedAt: Date.now() }, key) : store.delete(key));
      };
      await Promise.all([write(), done]);
    });
  } catch (cause) {
    throw new Error('The browser’s storage is full or blocked.', { cause });
  }
}
