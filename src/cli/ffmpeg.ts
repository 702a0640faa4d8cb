// Decodes what Tickwire has no decoder for, such as AAC, Apple Lossless and WebM, with the user's own ffmpeg.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Audio } from '../listen/audio/audio.ts';
import { type Blocks, mixBlocks, wavBlocks } from '../listen/audio/decode.ts';
import type { AudioFormat } from '../listen/audio/format.ts';

/** Where ffmpeg's name for a format is not ours. Left to guess, it would also follow playlists to other files. */
const DEMUXERS: Partial<Record<AudioFormat, string>> = {
  Wave64: 'w64',
  WebM: 'matroska',
  WMA: 'asf',
  WavPack: 'wv',
  'AC-3': 'ac3',
};

/** A Buffer may start anywhere in memory, and the decoder needs aligned samples. */
async function* aligned(output: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  for await (const piece of output) yield new Uint8Array(piece);
}

/** `source` is an absolute path, or the bytes that came through a pipe. */
export async function decodeWithFfmpeg(source: string | Uint8Array, format: AudioFormat): Promise<Audio> {
  const input =
    typeof source === 'string' ? ['-i', `file:${source}`] : ['-read_ahead_limit', '-1', '-i', 'cache:pipe:0'];
  const child = spawn('ffmpeg', [
    ...['-nostdin', '-v', 'error', '-f', DEMUXERS[format] ?? format.toLowerCase(), ...input],
    ...['-map', '0:a:0', '-map_metadata', '-1', '-c:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'],
  ]);
  await once(child, 'spawn').catch((cause) => {
    throw new Error(
      `Reading this ${format} file needs ffmpeg. Install it (https://ffmpeg.org) and try again, or convert the file to 16-bit WAV or FLAC.`,
      { cause },
    );
  });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints = `${complaints}${text}`.slice(0, 1000)));
  // It may stop reading early, and its exit code then says why.
  child.stdin.on('error', () => undefined).end(typeof source === 'string' ? undefined : source);
  const closed = once(child, 'close');
  async function* blocks(): Blocks {
    yield* wavBlocks(aligned(child.stdout));
    const [code] = await closed;
    if (code === 0) return;
    if (complaints.includes('matches no streams')) throw new Error('it has no sound track');
    throw new Error(
      `ffmpeg says: ${
        complaints
          .split('\n')[0]
          .replace(/^\[.*?\] /, '')
          .trim() || 'nothing'
      }`,
    );
  }
  try {
    return await mixBlocks(blocks(), format);
  } finally {
    child.kill();
  }
}
