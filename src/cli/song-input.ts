// The commands take a song from a MIDI file or a Tickwire file, and tell them apart by content.
import { statSync } from 'node:fs';
import { asFile } from '../smf/as-file.ts';
import type { FileSong } from '../smf/format-2/in-a-row.ts';
import { type ReadResult, readSmf } from '../smf/read.ts';
import type { SmfWarning } from '../smf/warnings.ts';
import { type SongDocument, UNTITLED } from '../store/song-document.ts';
import type { SongFile } from '../store/song-file.ts';
import { readLimited, withFile } from './files.ts';

export type SongInput = SongFile | { readonly midi: ReadResult; readonly bytes: Uint8Array };

/** Undefined for a file of another kind. */
async function songFileIn(bytes: Uint8Array): Promise<SongFile | undefined> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return undefined;
  const [{ NotBackup }, { readSongFile }] = await Promise.all([
    import('../store/backup-file.ts'),
    import('../store/song-file.ts'),
  ]);
  return readSongFile(new Blob([bytes as BlobPart])).catch((error) =>
    error instanceof NotBackup ? undefined : Promise.reject(error),
  );
}

/** Any failure is a `FileError`. */
export const readInput = (path: string): Promise<SongInput> =>
  withFile(path, async () => {
    // With its bank, a song can pass the limit that its RMID file was within.
    const bytes = readLimited(
      path,
      path.endsWith('.tickwire') && statSync(path).isFile() ? () => undefined : undefined,
    );
    return (await songFileIn(bytes)) ?? { midi: readSmf(bytes), bytes };
  });

interface AsMidi {
  readonly song: FileSong;
  readonly warnings: readonly SmfWarning[];
  /** Only for a Tickwire file. */
  readonly source?: SongDocument;
}

/** A Tickwire song comes as the app exports it, with its muted tracks. */
export async function readAsMidi(path: string): Promise<AsMidi> {
  const input = await readInput(path);
  if ('midi' in input) return input.midi;
  const source = input.document;
  const name = source.name === UNTITLED ? undefined : source.name;
  const song = withFile(path, () => asFile({ ...source, name }));
  return { song, warnings: [], source };
}
