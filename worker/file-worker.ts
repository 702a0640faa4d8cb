// The entry point of the worker that reads files, so that a huge one never freezes the page.
import { type Detected, detectEncoding } from '../src/smf/detect-encoding.ts';
import { asClips } from '../src/smf/format-2/as-clips.ts';
import { type ReadResult, readSmf } from '../src/smf/read.ts';
import { embeddedBank } from '../src/smf/rmid.ts';
import type { Song } from '../src/song/song.ts';
import { push, serve } from './serve.ts';

export type ReadFile = Omit<ReadResult, 'song'> & Detected & { song: Song };

const api = {
  /** Pushes its progress as a fraction, and at last the result: only a push can hand buffers over. */
  async read(bytes: Uint8Array): Promise<void> {
    const file = readSmf(bytes, { onProgress: (fraction) => push(fraction) });
    const result = { ...file, song: asClips(file.song) };
    // A song must open even if the detector cannot be fetched; the user can still pick an encoding.
    const detected = await detectEncoding(result.song).catch((): Detected => ({
      encoding: 'windows-1252',
      encodingGuessed: true,
    }));
    const bank = embeddedBank(bytes, result.song);
    const kept = bank ? await (await import('./song-bank.ts')).withSongBank(result, bank) : result;
    const columns = result.song.tracks.flatMap(({ events }) =>
      Object.values(events).filter(ArrayBuffer.isView),
    );
    push({ ...kept, ...detected } satisfies ReadFile, [...new Set(columns.map(({ buffer }) => buffer))]);
  },
};

export type FileApi = typeof api;

serve(api);
