// What Mediabunny tells of MP4, WebM, Ogg, FLAC, MP3 and AAC files. It is large, so this loads on demand.
import {
  ADTS,
  BlobSource,
  BufferSource,
  EncodedPacketSink,
  FLAC,
  Input,
  Logging,
  LogLevel,
  MATROSKA,
  MP3,
  MP4,
  OGG,
  QTFF,
  WEBM,
} from 'mediabunny';
import { textAt } from './audio.ts';

// It would warn of each codec that it cannot decode itself.
Logging.level = LogLevel.Silent;

const inputOf = (file: Blob | Uint8Array): Input =>
  new Input({
    source: file instanceof Blob ? new BlobSource(file) : new BufferSource(file),
    formats: [MP4, QTFF, MATROSKA, WEBM, OGG, FLAC, MP3, ADTS],
  });

/** In seconds, without decoding, so that a file past the limit is refused at once. NaN if it does not tell. */
export async function statedLength(file: Blob | Uint8Array): Promise<number> {
  const input = inputOf(file);
  try {
    const [track] = await input.getAudioTracks();
    // Only FLAC's frames are slow to count. Other headers may hold a guess.
    const stated = (await input.getFormat()) === FLAC && (await track.getDurationFromMetadata());
    return stated || (await track.computeDuration()) - Math.max(0, await track.getFirstTimestamp());
  } catch {
    return NaN;
  }
}

/** For an MP3 or AAC file that was cut from a stream, and so starts within a frame. */
export async function cutFormatOf(head: Uint8Array): Promise<'MP3' | 'AAC' | undefined> {
  const format = await inputOf(head)
    .getFormat()
    .catch(() => undefined);
  return format === MP3 ? 'MP3' : format === ADTS ? 'AAC' : undefined;
}

/** Undefined unless an MP4 file's first sound track is Apple Lossless. */
export async function alacIn(
  bytes: Uint8Array,
): Promise<{ cookie: Uint8Array; packets: AsyncIterable<Uint8Array> } | undefined> {
  const [track] = await inputOf(bytes)
    .getAudioTracks()
    .catch(() => []);
  if ((await track?.getInternalCodecId()) !== 'alac') return undefined;
  // Mediabunny does not give out this codec's set-up, which is in a box of 36 bytes.
  let at = -1;
  do at = bytes.indexOf(36, at + 1);
  while (at >= 0 && !(bytes[at + 1] === 0x61 && textAt(bytes, at + 1, 8) === 'alac\0\0\0\0'));
  async function* packets(): AsyncGenerator<Uint8Array> {
    for await (const { data } of new EncodedPacketSink(track).packets()) yield data;
  }
  return at < 0 ? undefined : { cookie: bytes.subarray(at + 9), packets: packets() };
}
