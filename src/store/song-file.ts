// One song, as a backup that holds only it and what it needs: its instruments and its own sound bank.
import type { BankFile, Contents, StoredSetting } from './format.ts';
import { newId } from './id.ts';
import { openSong, packSong, type SongDocument } from './song-document.ts';
import { writeBackup } from './write-backup.ts';

export const writeSongFile = (
  document: SongDocument,
  needs?: Partial<Pick<Contents, 'settings' | 'banks'>>,
): Promise<Blob> =>
  writeBackup({ songs: [packSong(newId(), document)], setlists: [], dumps: [], settings: [], ...needs });

export interface SongFile {
  readonly document: SongDocument;
  readonly settings: readonly StoredSetting[];
  readonly bank?: BankFile;
}

export async function readSongFile(file: Blob): Promise<SongFile> {
  const { readBackup } = await import('./backup-file.ts');
  const { songs, setlists, dumps, settings, banks } = await readBackup(file);
  if (songs.length !== 1 || setlists.length + dumps.length > 0)
    throw new Error('It is the backup of a library. Use “Restore a backup” in the Library tab.');
  const document = await openSong(songs[0]);
  return { document, settings, bank: banks?.find(({ key }) => key === document.song.soundBank) };
}
