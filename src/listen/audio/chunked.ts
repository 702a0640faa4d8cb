// What the libraries misjudge in WAV, Wave64, AIFF and CAF files as recorders leave them: the length, where the sound
// is, and the packets of compressed CAF.
import { tagLength, textAt, viewOf } from './audio.ts';
import { audioFormatOf } from './format.ts';

export interface AudioStream {
  /** NaN if the header does not tell. */
  readonly seconds: number;
  readonly data: Uint8Array;
  /** A plain header to go before `data`, a character to a byte. The libraries lose their way in others. */
  readonly header: string;
  /** Corrects a sample that the library misreads, which is why its version is pinned. */
  readonly mend?: (sample: number) => number;
  /** CAF's name for the codec, and what a decoder of its packets needs. */
  readonly codec?: string;
  readonly packed?: { sampleRate: number; channels: number; table: Uint8Array; timed: boolean };
}

/** A body is shorter than `length` where only the start of the file was read. */
type Chunks = Partial<Record<string, { body: Uint8Array; length: number }>>;
/** Where a file's chunks start, a chunk's header, what it is padded to, and its length. */
type Layout = readonly [number, number, number, (view: DataView, at: number) => number];

function chunksOf(bytes: Uint8Array, size: number, [first, header, padding, lengthAt]: Layout): Chunks {
  const chunks: Chunks = {};
  for (let at = first; at + header <= bytes.length && bytes[at];) {
    const [name, room] = [textAt(bytes, at, 4), size - at - header];
    let length = lengthAt(viewOf(bytes), at);
    // A recorder that streams, or is cut off, leaves a length of nothing or of everything.
    if (length < 0 || length > room || (!length && /data|SSND/.test(name))) length = room;
    chunks[name] ??= { body: bytes.subarray(at + header, at + header + length), length };
    at += header + length;
    // Some writers leave out the zeros that pad a chunk.
    if (!bytes[at]) at += Math.ceil(length / padding) * padding - length;
  }
  return chunks;
}

function readWave({ 'fmt ': format, data, ds64 }: Chunks): AudioStream | undefined {
  if (!format || !data) return undefined;
  const header = `RIFF....WAVEfmt \x40\0\0\0${textAt(format.body, 0, 64).padEnd(64, '\0')}data\0\0\0\0`;
  // RF64 keeps the length apart.
  const length = Math.min(data.length, (ds64 && Number(viewOf(ds64.body).getBigUint64(8, true))) || Infinity);
  return {
    header,
    data: data.body.subarray(0, length),
    seconds: length / viewOf(format.body).getUint32(8, true),
  };
}

function readAiff({ COMM: common, SSND: sound }: Chunks): AudioStream | undefined {
  if (!common || !sound) return undefined;
  const [view, fields] = [viewOf(common.body), textAt(common.body, 0, 22)];
  const [name, width] = [fields.slice(18).padEnd(4, '\0'), Math.ceil(view.getUint16(6) / 8)];
  const plainName = name.replace(/\0{4}|in24|in32|raw /, 'NONE').replace(/42ni|23ni/, 'sowt');
  const length = String.fromCharCode(...[24, 16, 8, 0].map((shift) => (sound.length >> shift) & 0xff));
  const plain = `${fields.slice(0, 7)}${String.fromCharCode(8 * width)}${fields.slice(8, 18)}${plainName}`;
  // An 80-bit float.
  const sampleRate = view.getUint32(10) * 2 ** (view.getUint16(8) - 16_414);
  const signedBytes = width === 1 && name !== 'raw ' && /none|twos|sowt/i.test(plainName);
  return {
    header: `FORM\x7f...AIFCCOMM\0\0\0\x16${plain}SSND${length}`,
    data: sound.body,
    // IMA packs 64 samples into 34 bytes.
    seconds: sound.length / ((name === 'ima4' ? 34 / 64 : width) * view.getUint16(0) * sampleRate),
    mend: signedBytes ? (sample) => sample + (sample < 0 ? 1 : -1) : undefined,
  };
}

function readCaf({ desc, data, pakt }: Chunks): AudioStream | undefined {
  if (!desc || !data) return undefined;
  const [view, codec] = [viewOf(desc.body), textAt(desc.body, 8, 4)];
  const [packetBytes, packetFrames, channels] = [16, 20, 24].map((at) => view.getUint32(at));
  const sampleRate = view.getFloat64(0);
  const counted = pakt ? Number(viewOf(pakt.body).getBigInt64(8)) : NaN;
  const gain = { alaw: -8, ulaw: 4 }[codec];
  return {
    header: `caff\0\x01\0\0desc\0\0\0\0\0\0\0\x20${textAt(desc.body, 0, 32)}data${'\xff'.repeat(8)}`,
    data: data.body,
    seconds: (packetBytes ? (data.length / packetBytes) * packetFrames : counted) / sampleRate,
    mend: gain ? (sample) => gain * sample : undefined,
    codec,
    packed: pakt && { sampleRate, channels, table: pakt.body.subarray(24), timed: !packetFrames },
  };
}

/** Up to where the file is cut off. The table's numbers have seven bits to a byte. */
export function* cafPackets({ data, packed }: AudioStream): Generator<Uint8Array> {
  // The data starts with a count of edits.
  let [at, number, index] = [4, 0, 0];
  for (const byte of packed?.table ?? []) {
    number = number * 128 + (byte & 0x7f);
    if (byte >= 0x80) continue;
    // Where packets vary in duration, each length is followed by a count of frames.
    if (!packed?.timed || index++ % 2 === 0) {
      if (at + number > data.length) return;
      yield data.subarray(at, (at += number));
    }
    number = 0;
  }
}

const READERS: Partial<Record<string, [(chunks: Chunks) => AudioStream | undefined, Layout]>> = {
  WAV: [readWave, [12, 8, 2, (view, at) => view.getUint32(at + 4, true)]],
  Wave64: [readWave, [40, 24, 8, (view, at) => Number(view.getBigUint64(at + 16, true)) - 24]],
  AIFF: [readAiff, [12, 8, 2, (view, at) => view.getUint32(at + 4)]],
  CAF: [readCaf, [8, 12, 1, (view, at) => Number(view.getBigInt64(at + 4))]],
};

/** Undefined for another format, or where no sound is found. `file` may be only the start of `size` bytes. */
export function streamOf(file: Uint8Array, size = file.length): AudioStream | undefined {
  const reader = READERS[audioFormatOf(file) ?? ''];
  try {
    const stream = reader?.[0](chunksOf(file.subarray(tagLength(file)), size - tagLength(file), reader[1]));
    // A rate or a width of zero is damage, not length.
    return stream?.seconds === Infinity ? { ...stream, seconds: NaN } : stream;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
