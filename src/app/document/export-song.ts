import { withoutMuted } from '../../scheduler/score/without-muted.ts';
import { convertFormat, tempoMapOnly } from '../../smf/convert.ts';
import { asSequences } from '../../smf/format-2/as-sequences.ts';
import type { FileSong } from '../../smf/format-2/in-a-row.ts';
import { writeSmf } from '../../smf/write.ts';
import { rearranged } from '../../song/edit/tracks.ts';
import { withOpening, withRoutingEvents } from '../../song/render/for-export.ts';
import { renderSong } from '../../song/render/render-song.ts';
import type { Song, Track } from '../../song/song.ts';

const holdsOnlyUnplaced = ({ events, patterns = [], clips = [], takes = [] }: Track): boolean =>
  events.length + clips.length === 0 && patterns.length + takes.length > 0;

export interface ExportOptions {
  /** `tracks` keeps the tracks as they are: in format 1, or in format 2 if the song came so and still can be. */
  readonly format: 'tracks' | 0 | 1;
  readonly keepMuted?: boolean;
}

/** The song as it goes into a file. A song made here also gets its name, if it has one, and a tempo and meter. */
export function exportedSong(
  { song, name, imported }: { song: Song; name?: string; imported?: boolean },
  { format, keepMuted }: ExportOptions = { format: 'tracks', keepMuted: true },
): FileSong {
  const kept = {
    ...song,
    tracks: song.tracks.filter((track, index) => index === 0 || !holdsOnlyUnplaced(track)),
  };
  const rendered = renderSong(imported ? kept : withOpening(kept, name));
  const routed = withRoutingEvents(keepMuted ? rendered : withoutMuted(rendered));
  const file = routed.sequential ? (asSequences(routed) ?? rearranged(routed, routed.tracks)) : routed;
  if (format !== 'tracks') return convertFormat(file, format);
  return file.format === 0 ? { ...file, format: 1 } : file;
}

export const songFile = (...args: Parameters<typeof exportedSong>): Uint8Array<ArrayBuffer> =>
  writeSmf(exportedSong(...args));

export const tempoMapFile = (song: Song): Uint8Array => writeSmf(withOpening(tempoMapOnly(song), undefined));
