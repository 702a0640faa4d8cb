// The headers of WAV, Wave64, AIFF and CAF. No library reads Wave64 or compressed CAF, and those for the rest
// misread common files: 8-bit AIFF, a tag after the sound, a chunk of odd length before it.
import { tagLength, textAt, viewOf } from './audio.ts';
import { audioFormatOf } from './format.ts';

/** WAV's numbers for the encodings. */
export const Tag = { integer: 1, float: 3, alaw: 6, ulaw: 7 } as const;

export interface Pcm {
  readonly tag: number;
  /** The bytes in one sample of one channel. */
  readonly width: number;
  readonly littleEndian?: boolean;
  readonly unsigned?: boolean;
}

export interface AudioStream {
  /** Compressed sound goes by its name in the container. */
  readonly codec: Pcm | string;
  readonly sampleRate: number;
  readonly channels: number;
  /** NaN if the header does not tell. */
  readonly seconds: number;
  readonly data: Uint8Array;
  /** CAF's table of packet lengths, and the codec's set-up. */
  readonly table?: readonly number[];
  readonly cookie?: Uint8Array;
}

/** A body is shorter than `length` where only the start of the file was read. */
type Chunks = Partial<Record<string, { body: Uint8Array; length: number }>>;

/** By its first four bytes: where a file's chunks start, a chunk's header, what it is padded to, and its length. */
const LAYOUTS: Record<string, [number, number, number, (view: DataView, at: number) => number]> = {
  RIFF: [12, 8, 2, (view, at) => view.getUint32(at + 4, true)],
  FORM: [12, 8, 2, (view, at) => view.getUint32(at + 4)],
  riff: [40, 24, 8, (view, at) => Number(view.getBigUint64(at + 16, true)) - 24],
  caff: [8, 12, 1, (view, at) => Number(view.getBigInt64(at + 4))],
};

function chunksOf(bytes: Uint8Array, size: number): Chunks {
  const [first, header, padding, lengthAt] =
    LAYOUTS[textAt(bytes, 0, 4).replace('RIFX', 'FORM')] ?? LAYOUTS.RIFF;
  const [view, chunks]: [DataView, Chunks] = [viewOf(bytes), {}];
  for (let at = first; at + header <= bytes.length;) {
    const [name, room] = [textAt(bytes, at, 4), size - at - header];
    if (name === '\0\0\0\0' && (chunks.data ?? chunks.SSND)) break;
    let length = lengthAt(view, at);
    if (length === 2 ** 32 - 1 && chunks.ds64)
      length = Number(viewOf(chunks.ds64.body).getBigUint64(8, true));
    // A recorder that streams, or is cut off, leaves a length of nothing or of everything.
    if (length < 0 || length > room || (!length && /data|SSND/.test(name))) length = room;
    chunks[name] ??= { body: bytes.subarray(at + header, at + header + length), length };
    at += header + length;
    // Some writers leave out the padding.
    if (!/^[\w ]{4}$/.test(textAt(bytes, at, 4))) at += (padding - (length % padding)) % padding;
  }
  return chunks;
}

const EXTENSIBLE = 0xfffe;

function readWav({ 'fmt ': format, data }: Chunks, opening: string): AudioStream | undefined {
  if (!format || !data) return undefined;
  const littleEndian = !opening.startsWith('RIFX');
  const word = (at: number): number => viewOf(format.body).getUint16(at, littleEndian);
  const [tag, channels, block] = [word(word(0) === EXTENSIBLE ? 24 : 0), word(2), word(12)];
  const sampleRate = viewOf(format.body).getUint32(4, littleEndian);
  // The block's size comes first, since 24 bits may be kept in 32.
  const width = Math.max(Math.floor(block / channels), Math.ceil(word(14) / 8));
  const stream = { sampleRate, channels, data: data.body };
  if (tag === 0x02 || tag === 0x11)
    return { ...stream, codec: 'adpcm', seconds: ((data.length / block) * word(18)) / sampleRate };
  if (!Object.values<number>(Tag).includes(tag)) return { ...stream, codec: 'other', seconds: NaN };
  const seconds = data.length / (width * channels * sampleRate);
  return { ...stream, codec: { tag, width, littleEndian, unsigned: true }, seconds };
}

/** The names that AIFF and CAF give to uncompressed sound. */
const appleCodecs = (width: number): Partial<Record<string, Pcm>> => ({
  none: { tag: Tag.integer, width },
  twos: { tag: Tag.integer, width },
  sowt: { tag: Tag.integer, width, littleEndian: true },
  'raw ': { tag: Tag.integer, width, unsigned: true },
  in24: { tag: Tag.integer, width: 3 },
  in32: { tag: Tag.integer, width: 4 },
  '42ni': { tag: Tag.integer, width: 3, littleEndian: true },
  '23ni': { tag: Tag.integer, width: 4, littleEndian: true },
  fl32: { tag: Tag.float, width: 4 },
  fl64: { tag: Tag.float, width: 8 },
  alaw: { tag: Tag.alaw, width: 1 },
  ulaw: { tag: Tag.ulaw, width: 1 },
});

function readAiff({ COMM: common, SSND: sound }: Chunks, opening: string): AudioStream | undefined {
  if (!common || !sound) return undefined;
  const [view, start] = [viewOf(common.body), 8 + viewOf(sound.body).getUint32(0)];
  const channels = view.getUint16(0);
  // An 80-bit float.
  const sampleRate = Math.round(view.getUint32(10) * 2 ** (view.getUint16(8) - 16_414));
  const name = opening.endsWith('AIFC') ? textAt(common.body, 18, 4).toLowerCase() : 'none';
  const pcm = appleCodecs(Math.ceil(view.getUint16(6) / 8))[name];
  // IMA packs 64 samples into 34 bytes.
  const width = pcm?.width ?? (name === 'ima4' ? 34 / 64 : NaN);
  const seconds = (sound.length - start) / (width * channels * sampleRate);
  return { codec: pcm ?? name, sampleRate, channels, seconds, data: sound.body.subarray(start) };
}

function readCaf({ desc, data, pakt, kuki }: Chunks): AudioStream | undefined {
  if (!desc || !data) return undefined;
  const [view, name] = [viewOf(desc.body), textAt(desc.body, 8, 4)];
  const [flags, packetBytes, packetFrames, channels] = [12, 16, 20, 24].map((at) => view.getUint32(at));
  const [sampleRate, width] = [Math.round(view.getFloat64(0)), packetBytes / channels];
  const linear = { tag: flags & 1 ? Tag.float : Tag.integer, width, littleEndian: (flags & 2) > 0 };
  const counted = pakt && Number(viewOf(pakt.body).getBigInt64(8));
  return {
    codec: name === 'lpcm' ? linear : (appleCodecs(width)[name] ?? name),
    sampleRate,
    channels,
    seconds: (packetBytes ? (data.length / packetBytes) * packetFrames : (counted ?? NaN)) / sampleRate,
    // The data starts with a count of edits.
    data: data.body.subarray(4),
    // Where packets vary in duration, each length is followed by a count of frames.
    table: pakt && packetLengths(pakt.body, packetFrames ? 1 : 2),
    cookie: kuki?.body,
  };
}

/** The table's numbers have seven bits to a byte. */
function packetLengths(table: Uint8Array, step: number): number[] {
  const numbers = [0];
  for (const byte of table.subarray(24)) {
    numbers[numbers.length - 1] = numbers[numbers.length - 1] * 128 + (byte & 0x7f);
    if (byte < 0x80) numbers.push(0);
  }
  return numbers.slice(0, -1).filter((_, index) => index % step === 0);
}

const READERS = { WAV: readWav, Wave64: readWav, AIFF: readAiff, CAF: readCaf } as const;

/** Undefined for another format, or where no sound is found. `file` may be only the start of `size` bytes. */
export function streamOf(file: Uint8Array, size = file.length): AudioStream | undefined {
  const [format, bytes] = [audioFormatOf(file), file.subarray(tagLength(file))];
  if (!isChunked(format)) return undefined;
  try {
    const stream = READERS[format](chunksOf(bytes, size - tagLength(file)), textAt(bytes, 0, 12));
    // A rate or a width of zero is damage, not length.
    return stream?.seconds === Infinity ? { ...stream, seconds: NaN } : stream;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const isChunked = (format?: string): format is keyof typeof READERS => `${format}` in READERS;
