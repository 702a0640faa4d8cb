import type { DecodeApi } from '../../../worker/decode-worker.ts';
import workerUrl from '../../../worker/decode-worker.ts?worker&url';
import { type Audio, checkAudioLength, mixDown } from '../../listen/audio/audio.ts';
import { streamOf } from '../../listen/audio/chunked.ts';
import { type AudioFormat, audioFormatOf, USUAL_FORMATS } from '../../listen/audio/format.ts';
import { startWorker } from '../browser/worker-client.ts';

/** No analyser looks above half of this, and half an hour of it fits in 160 MB. */
const SAMPLE_RATE = 22_050;
/** Holds the longest audio as a 24-bit stereo WAV at 48 kHz. */
const MAX_MEGABYTES = 600;
/** How many samples each peak stands for. */
export const PEAK_SAMPLES = 128;

/** An audio file, in mono. */
export interface DecodedAudio extends Audio {
  readonly name: string;
  /** Holds the samples, for playing. */
  readonly buffer: AudioBuffer;
  /** For drawing. The largest is 1, unless all is silent. */
  readonly peaks: Float32Array;
}

function peaksOf(samples: Float32Array): Float32Array {
  const peaks = new Float32Array(Math.ceil(samples.length / PEAK_SAMPLES)).map((_, index) => {
    const end = Math.min(samples.length, (index + 1) * PEAK_SAMPLES);
    let peak = 0;
    for (let i = index * PEAK_SAMPLES; i < end; i++) peak = Math.max(peak, Math.abs(samples[i]));
    return peak;
  });
  const largest = peaks.reduce((a, b) => Math.max(a, b), 1e-3);
  return peaks.map((peak) => peak / largest);
}

async function decodeInBrowser(
  bytes: Uint8Array<ArrayBuffer>,
  signal: AbortSignal,
): Promise<Float32Array | undefined> {
  const decoded = await new OfflineAudioContext(1, 1, SAMPLE_RATE)
    .decodeAudioData(bytes.buffer)
    .catch(() => undefined);
  signal.throwIfAborted();
  if (!decoded) return undefined;
  checkAudioLength(decoded.duration);
  return mixDown(Array.from({ length: decoded.numberOfChannels }, (_, i) => decoded.getChannelData(i)));
}

function decodeInWorker(
  file: File,
  format: AudioFormat,
  signal: AbortSignal,
): Promise<Float32Array | undefined> {
  const worker = startWorker<DecodeApi>(workerUrl);
  signal.addEventListener('abort', worker.terminate);
  return worker.call('decode', file, format, SAMPLE_RATE).finally(worker.terminate);
}

/** Rejects with the cause. The browser's decoder cannot be interrupted, but nothing is done after an abort. */
export async function decodeAudio(file: File, signal: AbortSignal): Promise<DecodedAudio> {
  if (file.size === 0) throw new Error('The file is empty.');
  if (file.size > MAX_MEGABYTES * 1e6)
    throw new Error(
      `It is larger than the limit of ${MAX_MEGABYTES} MB. Cut it into parts, or convert it to FLAC.`,
    );
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { seconds, codec } =
    streamOf(bytes) ?? (await (await import('../../listen/audio/containers.ts')).trackOf(bytes));
  checkAudioLength(seconds);
  signal.throwIfAborted();
  const format = audioFormatOf(bytes);
  let samples = await decodeInBrowser(bytes, signal);
  if (!samples && (codec === 'alac' || codec === 'A_ALAC'))
    throw new Error(
      'It is Apple Lossless (ALAC), which this browser cannot decode. Convert it to FLAC or WAV.',
    );
  samples ??= format && (await decodeInWorker(file, format, signal));
  if (!samples)
    throw new Error(
      format
        ? `It cannot be decoded: this ${format} file is damaged, or holds no sound that this browser can read. Convert it to 16-bit WAV or FLAC.`
        : `It cannot be decoded: it is not ${USUAL_FORMATS} audio.`,
    );
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE });
  buffer.getChannelData(0).set(samples);
  return {
    name: file.name,
    buffer,
    sampleRate: SAMPLE_RATE,
    // Playing a buffer may detach the arrays that it gave out.
    get samples() {
      return buffer.getChannelData(0);
    },
    peaks: peaksOf(samples),
  };
}
