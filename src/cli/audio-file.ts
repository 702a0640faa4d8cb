import { open, readFile, realpath, stat } from 'node:fs/promises';
import { type Audio, checkAudioLength } from '../listen/audio/audio.ts';
import { streamOf } from '../listen/audio/chunked.ts';
import { blocksOf, DecodeError, libraryBlocks, mixBlocks, piecesOf } from '../listen/audio/decode.ts';
import { audioFormatOf, oggCodecOf, readHead, USUAL_FORMATS } from '../listen/audio/format.ts';
import { decodeWithFfmpeg } from './ffmpeg.ts';
import { withFile } from './files.ts';

const LIBRARIES = {
  FLAC: () => import('@audio/decode-flac'),
  MP3: () => import('@audio/decode-mp3'),
  Vorbis: () => import('@audio/decode-vorbis'),
  Opus: () => import('@audio/decode-opus'),
} as const;

/** The most that Node reads at once. */
const MAX_READ = 2 ** 31 - 1;

async function headOf(path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    return await readHead(async (length) => {
      const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, 0);
      return buffer.subarray(0, bytesRead);
    });
  } finally {
    await file.close();
  }
}

/** Tells audio from MIDI by a file's first bytes. A pipe can be read only once, so it is taken for MIDI. */
export const holdsAudio = (path: string): Promise<boolean> =>
  withFile(path, async () => (await stat(path)).isFile() && audioFormatOf(await headOf(path)) !== undefined);

async function decodeFile(path: string): Promise<Audio> {
  const info = await stat(path);
  const piped = info.isFile() ? undefined : await readFile(path);
  const head = piped ?? (await headOf(path));
  const format = audioFormatOf(head);
  if (!format) throw new Error(head.length ? `Not a ${USUAL_FORMATS} file.` : 'The file is empty.');
  const { seconds } =
    streamOf(head, piped?.length ?? info.size) ??
    (await (await import('../listen/audio/containers.ts')).trackOf(piped ?? path));
  checkAudioLength(seconds);
  // The real path, since /dev/stdin would be another file to ffmpeg.
  const byFfmpeg = async (): Promise<Audio> => decodeWithFfmpeg(piped ?? (await realpath(path)), format);
  if (info.size > MAX_READ) return byFfmpeg();
  const bytes = piped ?? (await readFile(path));
  const codec =
    format === 'Ogg' ? oggCodecOf(bytes) : format === 'FLAC' || format === 'MP3' ? format : undefined;
  if (codec) return mixBlocks(libraryBlocks(LIBRARIES[codec], piecesOf(bytes)), format);
  const blocks = blocksOf(bytes, format);
  if (!blocks) return byFfmpeg();
  // These containers may hold any codec.
  return mixBlocks(blocks, format).catch((error) =>
    error instanceof DecodeError ? byFfmpeg() : Promise.reject(error),
  );
}

/** Reads a file as mono, telling its format from its content. Any failure is a `FileError`. */
export const readAudioFile = (path: string): Promise<Audio> => withFile(path, () => decodeFile(path));
