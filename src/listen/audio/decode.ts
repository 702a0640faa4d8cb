// The decoders that the command and the app share. Each gives its sound a block at a time.
import { messageOf } from '../../common/text.ts';
import { AlacDecoder } from './alac.ts';
import {
  type Audio,
  checkAudioLength,
  checkSampleRate,
  joinSamples,
  mixDown,
  tagLength,
  textAt,
  viewOf,
} from './audio.ts';
import { type AudioStream, type Pcm, streamOf, Tag } from './chunked.ts';
import { type AudioFormat, audioFormatOf } from './format.ts';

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
const MAX_CHANNELS = 256;

/** Copies, which are aligned in memory and may be changed. */
export function* piecesOf(bytes: Uint8Array, from = tagLength(bytes), step = PIECE): Generator<Uint8Array> {
  for (let at = from; at < bytes.length; at += step) yield new Uint8Array(bytes.subarray(at, at + step));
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

/** The samples as a plain WAV file of no stated length. */
function* asWav({ data, channels, sampleRate }: AudioStream, pcm: Pcm): Generator<Uint8Array> {
  const { tag, width } = pcm;
  const header = new TextEncoder().encode('RIFF....WAVEfmt \x10\0\0\0................data\0\0\0\0');
  const fields = [tag | (channels << 16), sampleRate, 0, (width * channels) | (width << 19)];
  fields.forEach((field, index) => viewOf(header).setUint32(20 + 4 * index, field, true));
  yield header;
  for (const piece of piecesOf(data, 0, width * channels * Math.ceil(PIECE / width / channels))) {
    if (width === 1 && tag === Tag.integer && !pcm.unsigned) yield piece.map((byte) => byte ^ 0x80);
    else yield pcm.littleEndian ? piece : swapBytes(piece, width);
  }
}

function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  for (let low = 0, high = width - 1; low < high; low++, high--)
    for (let at = 0; at < bytes.length; at += width) {
      const byte = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = byte;
    }
  return bytes;
}

/** Up to where the file is cut off. */
export function* cafPackets({ data, table = [] }: AudioStream): Generator<Uint8Array> {
  for (let at = 0, index = 0; at + table[index] <= data.length; index++)
    yield data.subarray(at, (at += table[index]));
}

/** Mediabunny does not give out this codec's set-up, which MP4 keeps in a box of 36 bytes. */
function alacCookieIn(mp4: Uint8Array): Uint8Array | undefined {
  for (let at = mp4.indexOf(36); at >= 0; at = mp4.indexOf(36, at + 1))
    if (mp4[at + 1] === 0x61 && textAt(mp4, at + 1, 8) === 'alac\0\0\0\0') return mp4.subarray(at + 9);
  return undefined;
}

async function* alacBlocks(cookie: Uint8Array, packets: Pieces): Blocks {
  const decoder = new AlacDecoder(cookie);
  for await (const packet of packets)
    yield { channelData: decoder.decode(packet), sampleRate: decoder.sampleRate };
}

/** Uncompressed sound, ADPCM and Apple Lossless. Undefined for a codec that needs another decoder. */
export async function blocksOf(bytes: Uint8Array): Promise<Blocks | undefined> {
  if (audioFormatOf(bytes) === 'MP4') {
    const cookie = alacCookieIn(bytes);
    const packets = cookie && (await (await import('./containers.ts')).alacPackets(bytes));
    return packets && alacBlocks(cookie, packets);
  }
  const stream = streamOf(bytes);
  if (!stream || stream.channels < 1 || stream.channels > MAX_CHANNELS) return undefined;
  const { codec, cookie } = stream;
  if (typeof codec === 'object')
    return [1, 2, 3, 4, 8].includes(codec.width) ? wavBlocks(asWav(stream, codec)) : undefined;
  if (codec === 'adpcm') return wavBlocks(piecesOf(bytes));
  if (codec === 'alac') return cookie && alacBlocks(cookie, cafPackets(stream));
  if (codec !== 'ima4' || audioFormatOf(bytes) !== 'AIFF') return undefined;
  return libraryBlocks(() => import('@audio/decode-aiff'), piecesOf(bytes));
}

export const noSound = (format: AudioFormat): Error =>
  new Error(`This ${format} file holds no sound that can be decoded.`);

async function* named(blocks: Blocks, format: AudioFormat): Blocks {
  try {
    yield* blocks;
  } catch (cause) {
    throw new Error(`Cannot decode this ${format} file (${messageOf(cause)}).`, { cause });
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
  for await (const { channelData, sampleRate: rate } of named(blocks, format)) {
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
  if (!length) throw noSound(format);
  return { samples: joinSamples(mixed), sampleRate };
}
