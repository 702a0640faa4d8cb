// The entry point of the worker that analyses audio and songs.
// The page cancels by ending it. Each analyser loads when called.
import type { Audio } from '../src/listen/audio/audio.ts';
import type { AudioOrnamentOptions } from '../src/listen/ornaments/from-audio.ts';
import type { SectionOptions } from '../src/listen/sections/options.ts';
import type { TranscribeOptions } from '../src/listen/singing/transcribe.ts';
import type { Song } from '../src/song/song.ts';
import { push, serve } from './serve.ts';

/** The song with what its clips play on its timelines, and no other patterns. */
async function withClipsPlayed(song: Song): Promise<Song> {
  const { writeOutClips } = await import('../src/song/edit/write-out.ts');
  const { tracks } = song.tracks.reduce((played, { id }) => writeOutClips(played, id), song);
  return { ...song, tracks: tracks.map((track) => ({ ...track, patterns: undefined })) };
}

let told = 0;

/** Pushes each hundredth of the work. */
function onProgress(fraction: number): void {
  if (fraction - told >= 0.01) push((told = fraction));
}

const sections = (): Promise<typeof import('../src/listen/sections/find.ts')> =>
  import('../src/listen/sections/find.ts');

const api = {
  singing: async (audio: Audio, options: TranscribeOptions) =>
    (await import('../src/listen/singing/transcribe.ts')).transcribe(audio, { ...options, onProgress }),
  audioSections: async (audio: Audio, options: SectionOptions) =>
    (await sections()).findAudioSections(audio, { ...options, onProgress }),
  songSections: async (song: Song, options: SectionOptions) =>
    (await sections()).findSongSections(await withClipsPlayed(song), { ...options, onProgress }),
  /** Gives a list for each of the tracks. */
  async songOrnaments(song: Song, trackIds: readonly number[]) {
    const { findSongOrnaments } = await import('../src/listen/ornaments/from-notes.ts');
    return trackIds.map((trackId, index) => {
      onProgress(index / trackIds.length);
      return findSongOrnaments(song, { trackId });
    });
  },
  audioOrnaments: async (audio: Audio, options: AudioOrnamentOptions) => {
    const { findAudioOrnaments } = await import('../src/listen/ornaments/from-audio.ts');
    return findAudioOrnaments(audio, { ...options, onProgress });
  },
};

export type AnalysisApi = typeof api;

serve(api);
