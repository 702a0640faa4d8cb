// The entry point of the worker that decodes the audio that the browser cannot open, such as AIFF and CAF.
import { type AudioStream, cafPackets, streamOf } from '../src/listen/audio/chunked.ts';
import { type Block, blockOf, type Blocks, blocksOf, mixBlocks } from '../src/listen/audio/decode.ts';
import type { AudioFormat } from '../src/listen/audio/format.ts';
import { resample } from '../src/listen/audio/resample.ts';
import { serve } from './serve.ts';

/** WebCodecs' names for CAF's. */
const CODECS: Partial<Record<string, string>> = { 'aac ': 'mp4a.40.2', opus: 'opus', '.mp3': 'mp3' };
const AAC_RATES = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000,
];
/** Packets that are decoded ahead of the mix. */
const MAX_QUEUE = 256;

/** Only Safari knows CAF, but every browser knows the codecs that it may hold. */
async function* browserBlocks(stream: AudioStream, codec: string): Blocks {
  if (!stream.packed) return;
  const { sampleRate, channels } = stream.packed;
  const blocks: Block[] = [];
  const decoder = new AudioDecoder({
    output: (sound) => blocks.push(blockOf(sound)),
    // The next call throws.
    error: () => undefined,
  });
  // The set-up of low-complexity AAC.
  const setUp = (2 << 11) | (AAC_RATES.indexOf(sampleRate) << 7) | (channels << 3);
  const description = stream.codec === 'aac ' ? Uint8Array.of(setUp >> 8, setUp) : undefined;
  decoder.configure({ codec, sampleRate, numberOfChannels: channels, description });
  for (const data of cafPackets(stream)) {
    decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp: 0, data }));
    if (decoder.decodeQueueSize > MAX_QUEUE) await new Promise((resolve) => (decoder.ondequeue = resolve));
    yield* blocks.splice(0);
  }
  await decoder.flush();
  yield* blocks;
}

const api = {
  /** Gives mono samples at that rate, or undefined if there is no decoder here either. */
  async decode(file: Blob, format: AudioFormat, sampleRate: number): Promise<Float32Array | undefined> {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const stream = streamOf(bytes);
    const codec = stream?.codec && CODECS[stream.codec];
    const blocks = codec ? browserBlocks(stream, codec) : blocksOf(bytes, format);
    return blocks && resample(await mixBlocks(blocks, format), sampleRate).samples;
  },
};

export type DecodeApi = typeof api;

serve(api);
