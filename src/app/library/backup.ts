import { countOf, messageOf } from '../../common/text.ts';
import {
  type Contents,
  DELETED_KEY,
  INSTRUMENT_KEY,
  type PackedSong,
  type StoredSetting,
} from '../../store/format.ts';
import { type Merged, mergeBackup } from '../../store/merge-backup.ts';
import { isSound } from '../../store/setting-shapes.ts';
import { packSong } from '../../store/song-document.ts';
import { readSong } from '../../store/songs.ts';
import { writeBackup } from '../../store/write-backup.ts';
import type { Deps } from '../core.ts';
import type { Stores } from './stores.ts';
import { causeOf } from './storage.svelte.ts';

const key = 'backup';

function tally(numbers: Record<string, number>): string {
  const parts = Object.entries(numbers).flatMap(([thing, number]) =>
    number > 0 ? countOf(number, thing) : [],
  );
  return new Intl.ListFormat('en-GB').format(parts);
}

function countSettings(settings: readonly StoredSetting[]): Record<string, number> {
  const { length } = settings.filter(({ key }) => key.startsWith(INSTRUMENT_KEY));
  return { instrument: length, setting: settings.length - length };
}

/** What is stored, under what is only in memory. If the database cannot be opened, only the latter. */
async function everything(deps: Deps<'preferences'> & Stores): Promise<Contents> {
  const { autosave, preferences, storage } = deps;
  await autosave.saveAll();
  const songs = new Map<string, PackedSong>();
  const settings = new Map(Object.entries(preferences.values));
  try {
    await storage.run(async (database) => {
      for (const id of await database.getAllKeys('songs')) {
        const song = await readSong(database, id);
        if (song) songs.set(id, song);
      }
      for (const { key, value } of (await database.getAll('settings')).filter(isSound))
        settings.set(key, value);
    });
  } catch (error) {
    if (!storage.problem) throw error;
  }
  for (const { id, document } of autosave.unsaved()) songs.set(id, packSong(id, document));
  return {
    songs: [...songs.values()],
    setlists: deps.storedSetlists.list,
    dumps: deps.dumps.list,
    settings: [...settings].flatMap(([key, value]) =>
      value === undefined || key.startsWith(DELETED_KEY) ? [] : { key, value },
    ),
  };
}

export async function backUp(deps: Deps<'download' | 'notices' | 'preferences'> & Stores): Promise<void> {
  const { download, notices, storage } = deps;
  try {
    const contents = await everything(deps);
    const { songs, setlists, dumps, settings } = contents;
    download(
      `Tickwire backup ${new Date().toLocaleDateString('sv')}`,
      'tickwire',
      await writeBackup(contents),
    );
    const listed = songs.filter(({ song }) => song.deletedAt === undefined);
    const held = tally({
      song: listed.length,
      setlist: setlists.length,
      'sysex dump': dumps.length,
      ...countSettings(settings),
    });
    const text = `The backup holds ${held || 'nothing yet'}`;
    if (storage.problem) notices.warn(`${text}, from this page alone. ${storage.problem}`, { key });
    else notices.info(`${text}.`, { key });
  } catch (error) {
    notices.error(`The backup could not be made. ${causeOf(error)}`, { key });
  }
}

export async function restoreBackup(deps: Deps<'notices'> & Stores, file: File): Promise<void> {
  const { notices, storage } = deps;
  const refuse = (cause: string): void =>
    notices.error(`“${file.name}” could not be restored. ${cause} The library is unchanged.`, { key });
  const backup = await import('../../store/backup-file.ts')
    .then(({ readBackup }) => readBackup(file))
    .catch((error) => refuse(messageOf(error)));
  if (!backup) return;
  let merged: Merged;
  try {
    merged = await storage.run((database) => mergeBackup(database, backup));
  } catch (error) {
    return refuse(causeOf(error));
  }
  const { songs, setlists, dumps, settings } = merged;
  deps.settings.restore(settings);
  for (const topic of ['songs', 'setlists', 'dumps'] as const) storage.announce(topic);
  await Promise.allSettled([deps.storedSetlists.load(), deps.dumps.load()]);
  const added = tally({ song: songs, setlist: setlists, 'sysex dump': dumps, ...countSettings(settings) });
  notices.info(added ? `Restored ${added}.` : 'Everything in the backup is here already.', { key });
}
