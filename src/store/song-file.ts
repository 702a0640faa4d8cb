// One song with its patterns, as a backup that holds nothing else.
import { newId } from './id.ts';
import { openSong, packSong, type SongDocument } from './song-document.ts';
import { writeBackup } from './write-backup.ts';

export const writeSongFile = (document: SongDocument): Promise<Blob> =>
  writeBackup({ songs: [packSong(newId(), document)], setlists: [], dumps: [], settings: [] });

export async function readSongFile(file: Blob): Promise<SongDocument> {
  const { readBackup } = await import('./backup-file.ts');
  const { songs, setlists, dumps } = await readBackup(file);
  if (songs.length !== 1 || setlists.length + dumps.length > 0)
    throw new Error('It is the backup of a library. Use “Restore a backup” in the Library tab.');
  return openSong(songs[0]);
}
