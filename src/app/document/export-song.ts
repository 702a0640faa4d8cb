import { withoutMuted } from '../../scheduler/score/without-muted.ts';
import { asFile, type NamedSong } from '../../smf/as-file.ts';
import { convertFormat, tempoMapOnly } from '../../smf/convert.ts';
import type { FileSong } from '../../smf/format-2/in-a-row.ts';
import { writeSmf } from '../../smf/write.ts';
import { withOpening } from '../../song/render/for-export.ts';
import type { Song } from '../../song/song.ts';

export interface ExportOptions {
  /** `tracks` keeps the tracks as they are: in format 1, or in format 2 if the song came so and still can be. */
  readonly format: 'tracks' | 0 | 1;
  readonly keepMuted?: boolean;
}

/** The song as it goes into a file. */
export function exportedSong(
  named: NamedSong,
  { format, keepMuted }: ExportOptions = { format: 'tracks', keepMuted: true },
): FileSong {
  const file = asFile(named, keepMuted ? undefined : withoutMuted);
  if (format !== 'tracks') return convertFormat(file, format);
  return file.format === 0 ? { ...file, format: 1 } : file;
}

export const songFile = (...args: Parameters<typeof exportedSong>): Uint8Array<ArrayBuffer> =>
  writeSmf(exportedSong(...args));

export const tempoMapFile = (song: Song): Uint8Array => writeSmf(withOpening(tempoMapOnly(song), undefined));
