// What Mediabunny tells of MP4, WebM, Ogg, FLAC, MP3 and AAC files. It is large, so this loads on demand.
import {
  ADTS,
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

// It would warn of each codec that it cannot decode itself.
Logging.level = LogLevel.Silent;

const inputOf = (file: Uint8Array): Input =>
  new Input({
    source: new BufferSource(file),
    formats: [MP4, QTFF, MATROSKA, WEBM, OGG, FLAC, MP3, ADTS],
  });

/** In seconds, without decoding, so that a file past the limit is refused at once. NaN if it does not tell. */
export async function statedLength(file: Uint8Array): Promise<number> {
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
export async function alacPackets(bytes: Uint8Array): Promise<AsyncIterable<Uint8Array> | undefined> {
  const [track] = await inputOf(bytes)
    .getAudioTracks()
    .catch(() => []);
  async function* packets(): AsyncGenerator<Uint8Array> {
    for await (const { data } of new EncodedPacketSink(track).packets()) yield data;
  }
  return (await track?.getInternalCodecId()) === 'alac' ? packets() : undefined;
}
