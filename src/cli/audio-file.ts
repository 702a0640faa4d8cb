import { open, readFile, realpath, stat } from 'node:fs/promises';
import { type Audio, checkAudioLength } from '../listen/audio/audio.ts';
import { isChunked, streamOf } from '../listen/audio/chunked.ts';
import { blocksOf, libraryBlocks, mixBlocks, noSound, piecesOf } from '../listen/audio/decode.ts';
import {
  type AudioFormat,
  audioFormatOf,
  oggCodecOf,
  readHead,
  USUAL_FORMATS,
} from '../listen/audio/format.ts';
import { findHeader } from '../smf/header.ts';
import { decodeWithFfmpeg } from './ffmpeg.ts';
import { FileError } from './files.ts';

const LIBRARIES = {
  FLAC: () => import('@audio/decode-flac'),
  MP3: () => import('@audio/decode-mp3'),
  Vorbis: () => import('@audio/decode-vorbis'),
  Opus: () => import('@audio/decode-opus'),
} as const;

/** The most that Node reads at once. */
const MAX_READ = 2 ** 31 - 1;
/** A smaller file decodes in about the time that the library for measuring it takes to load. */
const MIN_MEASURED = 1e6;

const containers = (): Promise<typeof import('../listen/audio/containers.ts')> =>
  import('../listen/audio/containers.ts');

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

async function formatOf(head: Uint8Array): Promise<AudioFormat | undefined> {
  return audioFormatOf(head) ?? (findHeader(head) < 0 ? (await containers()).cutFormatOf(head) : undefined);
}

/** Tells audio from MIDI by a file's first bytes. A pipe can be read only once, so it is taken for MIDI. */
export async function holdsAudio(path: string): Promise<boolean> {
  try {
    return (await stat(path)).isFile() && (await formatOf(await headOf(path))) !== undefined;
  } catch (error) {
    throw new FileError(path, error);
  }
}

async function decodeFile(path: string): Promise<Audio> {
  const info = await stat(path);
  const piped = info.isFile() ? undefined : await readFile(path);
  const head = piped ?? (await headOf(path));
  const format = await formatOf(head);
  if (!format) throw new Error(head.length ? `Not a ${USUAL_FORMATS} file.` : 'The file is empty.');
  checkAudioLength(streamOf(head, piped?.length ?? info.size)?.seconds ?? 0);
  if (info.size > MAX_READ) return decodeWithFfmpeg(await realpath(path), format);
  const bytes = piped ?? (await readFile(path));
  if (isChunked(format)) {
    const stream = streamOf(bytes);
    if (!stream) throw noSound(format);
    checkAudioLength(stream.seconds);
  } else if (bytes.length > MIN_MEASURED) checkAudioLength(await (await containers()).statedLength(bytes));
  const codec =
    format === 'Ogg' ? oggCodecOf(bytes) : format === 'FLAC' || format === 'MP3' ? format : undefined;
  const blocks = codec ? libraryBlocks(LIBRARIES[codec], piecesOf(bytes)) : await blocksOf(bytes);
  if (blocks) return mixBlocks(blocks, format);
  // The real path, since /dev/stdin would be another file to ffmpeg.
  return decodeWithFfmpeg(piped ?? (await realpath(path)), format);
}

/** Reads a file as mono, telling its format from its content. Any failure is a `FileError`. */
export async function readAudioFile(path: string): Promise<Audio> {
  try {
    return await decodeFile(path);
  } catch (error) {
    throw new FileError(path, error);
  }
}
