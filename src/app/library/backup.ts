import { countOf } from '../../common/text.ts';
import { USER_BANK } from '../../sound/bank-store.ts';
import { type Contents, DELETED_KEY, INSTRUMENT_KEY, type PackedSong } from '../../store/format.ts';
import type { Merged } from '../../store/merge-backup.ts';
import { isSound } from '../../store/setting-shapes.ts';
import { packSong } from '../../store/song-document.ts';
import { readSong } from '../../store/songs.ts';
import { writeBackup } from '../../store/write-backup.ts';
import type { Deps } from '../core.ts';
import { takeAsSong } from '../recording/kept-take.ts';
import { documentOf } from './draft.ts';
import type { Stores } from './stores.ts';
import { causeOf } from './storage.svelte.ts';

export const key = 'backup';

interface Counted extends Merged {
  readonly banks: number;
}

/** Such as "2 songs and 1 setting". */
export function tally({ songs, setlists, dumps, settings, banks }: Counted): string {
  const { length } = settings.filter(({ key }) => key.startsWith(INSTRUMENT_KEY));
  const parts = Object.entries({
    song: songs,
    setlist: setlists,
    'sysex dump': dumps,
    'sound bank': banks,
    instrument: length,
    setting: settings.length - length,
  }).flatMap(([thing, number]) => (number > 0 ? countOf(number, thing) : []));
  return new Intl.ListFormat('en-GB').format(parts);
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
  for (const { take } of deps.rescue.list)
    songs.set(take.header.id, packSong(take.header.id, documentOf(takeAsSong(take))));
  return {
    songs: [...songs.values()],
    banks: await deps.soundBanks.find([USER_BANK, ...[...songs.values()].map(({ song }) => song.soundBank)]),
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
    const { songs, setlists, dumps, settings, banks = [] } = contents;
    download(
      `Tickwire backup ${new Date().toLocaleDateString('sv')}`,
      'tickwire',
      await writeBackup(contents),
    );
    const listed = songs.filter(({ song }) => song.deletedAt === undefined);
    const held = tally({
      songs: listed.length,
      setlists: setlists.length,
      dumps: dumps.length,
      banks: banks.length,
      settings,
    });
    const text = `The backup holds ${held || 'nothing yet'}`;
    if (storage.problem) notices.warn(`${text}, from this page alone. ${storage.problem}`, { key });
    else notices.info(`${text}.`, { key });
  } catch (error) {
    notices.error(`The backup could not be made. ${causeOf(error)}`, { key });
  }
}
