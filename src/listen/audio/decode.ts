// The decoders that the command and the app share. Each gives its sound a block at a time.
import { messageOf } from '../../common/text.ts';
import { type Audio, checkAudioLength, checkSampleRate, joinSamples, mixDown, tagLength } from './audio.ts';
import { streamOf } from './chunked.ts';
import type { AudioFormat } from './format.ts';

export interface Block {
  readonly channelData: Float32Array[];
  readonly sampleRate: number;
}

export type Blocks = AsyncIterable<Block>;
type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

interface FileDecoder {
  decode(chunk: Uint8Array): Block;
  flush?(): Block;
  free(): void;
}

/** One of the `@audio/decode-…` packages. */
type DecoderLibrary = () => Promise<{ decoder(): FileDecoder | Promise<FileDecoder> }>;

/** Small, since so many bytes of silent FLAC are already minutes of sound. */
const PIECE = 1 << 16;

/** Copies, which are aligned in memory and may be changed. */
export function* piecesOf(bytes: Uint8Array, from = tagLength(bytes)): Generator<Uint8Array> {
  for (let at = from; at < bytes.length; at += PIECE) yield new Uint8Array(bytes.subarray(at, at + PIECE));
}

export async function* libraryBlocks(load: DecoderLibrary, pieces: Pieces): Blocks {
  const decoder = await (await load()).decoder();
  try {
    for await (const piece of pieces) yield decoder.decode(piece);
    if (decoder.flush) yield decoder.flush();
  } finally {
    decoder.free();
  }
}

export const wavBlocks = (pieces: Pieces): Blocks => libraryBlocks(() => import('@audio/decode-wav'), pieces);

/** Takes the samples out of a WebCodecs `AudioData`, and closes it. */
export function blockOf(sound: {
  numberOfChannels: number;
  numberOfFrames: number;
  sampleRate: number;
  copyTo(samples: Float32Array, options: { planeIndex: number; format: 'f32-planar' }): void;
  close(): void;
}): Block {
  const { numberOfChannels, numberOfFrames, sampleRate } = sound;
  const channelData = Array.from({ length: numberOfChannels }, () => new Float32Array(numberOfFrames));
  channelData.forEach((samples, planeIndex) => sound.copyTo(samples, { planeIndex, format: 'f32-planar' }));
  sound.close();
  return { channelData, sampleRate };
}

const LIBRARIES: Partial<Record<AudioFormat, DecoderLibrary>> = {
  WAV: () => import('@audio/decode-wav'),
  Wave64: () => import('@audio/decode-wav'),
  AIFF: () => import('@audio/decode-aiff'),
  CAF: () => import('@audio/decode-caf'),
};

async function* chunkedBlocks(bytes: Uint8Array, library: DecoderLibrary): Blocks {
  const stream = streamOf(bytes);
  if (!stream) return;
  const { header, data, mend } = stream;
  function* pieces(): Generator<Uint8Array> {
    yield Uint8Array.from(header, (character) => character.charCodeAt(0));
    yield* piecesOf(data, 0);
  }
  for await (const block of libraryBlocks(library, pieces()))
    yield mend ? { ...block, channelData: block.channelData.map((samples) => samples.map(mend)) } : block;
}

/** WAV, Wave64, AIFF and CAF. Undefined for another format. */
export function blocksOf(bytes: Uint8Array, format: AudioFormat): Blocks | undefined {
  const library = LIBRARIES[format];
  return library && chunkedBlocks(bytes, library);
}

/** A decoder gave up, which another might not. */
export class DecodeError extends Error {}

async function* withDecodeErrors(blocks: Blocks, format: AudioFormat): Blocks {
  try {
    yield* blocks;
  } catch (cause) {
    throw new DecodeError(`Cannot decode this ${format} file (${messageOf(cause)}).`, { cause });
  }
}

/** Samples a channel. `mixDown` judges the phase of each stretch by itself, so they must not be short. */
const MIN_STRETCH = 1 << 17;

/** Holds only the mono mix, and stops as soon as the sound is past the limit. */
export async function mixBlocks(blocks: Blocks, format: AudioFormat): Promise<Audio> {
  const mixed: Float32Array[] = [];
  let waiting: Float32Array[][] = [];
  let [sampleRate, length, mixedLength] = [0, 0, 0];
  function mix(): void {
    if (waiting.length > 0)
      mixed.push(
        mixDown(waiting[0].map((_, channel) => joinSamples(waiting.map((block) => block[channel])))),
      );
    [waiting, mixedLength] = [[], length];
  }
  for await (const { channelData, sampleRate: rate } of withDecodeErrors(blocks, format)) {
    if (!channelData[0]?.length) continue;
    if (channelData.length !== waiting[0]?.length) mix();
    sampleRate = rate;
    length += channelData[0].length;
    checkSampleRate(sampleRate);
    checkAudioLength(length / sampleRate);
    waiting.push(channelData);
    if (length - mixedLength >= MIN_STRETCH) mix();
  }
  mix();
  if (!length) throw new Error(`This ${format} file holds no sound that can be decoded.`);
  return { samples: joinSamples(mixed), sampleRate };
}
