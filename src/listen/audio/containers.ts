// What Mediabunny tells of MP4, WebM, Ogg, FLAC, MP3 and AAC files. It is large, so this loads on demand.
import {
  ADTS,
  BufferSource,
  FilePathSource,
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

/** Takes a file's bytes or, in Node, its path. */
const inputOf = (file: Uint8Array | string): Input =>
  new Input({
    source: typeof file === 'string' ? new FilePathSource(file) : new BufferSource(file),
    formats: [MP4, QTFF, MATROSKA, WEBM, OGG, FLAC, MP3, ADTS],
  });

/** Without decoding, so that a file past the limit is refused at once. `seconds` is NaN if it does not tell. */
export async function trackOf(file: Uint8Array | string): Promise<{ seconds: number; codec?: string }> {
  const input = inputOf(file);
  try {
    const [track] = await input.getAudioTracks();
    // Only FLAC's frames are slow to count. Other headers may hold a guess.
    const stated = (await input.getFormat()) === FLAC && (await track.getDurationFromMetadata());
    const seconds = stated || (await track.computeDuration()) - Math.max(0, await track.getFirstTimestamp());
    return { seconds: seconds < Infinity ? seconds : NaN, codec: String(await track.getInternalCodecId()) };
  } catch {
    return { seconds: NaN };
  } finally {
    input.dispose();
  }
}
