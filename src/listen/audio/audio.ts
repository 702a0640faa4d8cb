/** One channel of sound, nominally between −1 and 1. */
export interface Audio {
  samples: Float32Array;
  sampleRate: number;
}

/** Told how much of an analysis is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

/** The longest recording that is analysed. All of it is held in memory. */
export const MAX_AUDIO_MINUTES = 30;

/** Throws past the limit. A second's grace allows for the padding that encoders add. */
export function checkAudioLength(seconds: number): void {
  if (seconds > MAX_AUDIO_MINUTES * 60 + 1) {
    throw new Error(`The audio is longer than the limit of ${MAX_AUDIO_MINUTES} minutes. Cut it into parts.`);
  }
}

export function checkSampleRate(sampleRate: number): void {
  if (!(sampleRate >= 1000 && sampleRate <= 768_000)) {
    throw new Error(`A sample rate of ${sampleRate} Hz is outside the range of 1 to 768 kHz.`);
  }
}

/** Throws for audio that cannot be analysed, and otherwise gives its length in seconds. */
export function checkAudio({ samples, sampleRate }: Audio): number {
  checkSampleRate(sampleRate);
  checkAudioLength(samples.length / sampleRate);
  return samples.length / sampleRate;
}

/** Channels whose correlation is below this are taken to be wired out of phase. */
const OPPOSED = -0.5;

/** One damaged sample of a floating-point file would otherwise spread through every filter after it. */
const clean = (sample: number): number => (Math.abs(sample) < 1e10 ? sample : 0);

function opposes(mix: Float32Array, channel: Float32Array): boolean {
  let product = 0;
  let mixEnergy = 0;
  let channelEnergy = 0;
  for (let i = 0; i < mix.length; i++) {
    const sample = clean(channel[i]);
    product += mix[i] * sample;
    mixEnergy += mix[i] * mix[i];
    channelEnergy += sample * sample;
  }
  return product < OPPOSED * Math.sqrt(mixEnergy * channelEnergy);
}

/** The mean of the channels, in a new array. One that would cancel those before it is inverted first. */
export function mixDown(channels: readonly Float32Array[]): Float32Array {
  const mix = new Float32Array(channels[0]?.length ?? 0);
  channels.forEach((channel, index) => {
    const gain = (index > 0 && opposes(mix, channel) ? -1 : 1) / channels.length;
    for (let i = 0; i < mix.length; i++) mix[i] += gain * clean(channel[i]);
  });
  return mix;
}

export function joinSamples(blocks: readonly Float32Array[]): Float32Array {
  const joined = new Float32Array(blocks.reduce((length, block) => length + block.length, 0));
  let at = 0;
  for (const block of blocks) {
    joined.set(block, at);
    at += block.length;
  }
  return joined;
}

export const textAt = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The length of a leading ID3 tag, which taggers put before FLAC as well as MP3. */
export function tagLength(bytes: Uint8Array): number {
  if (textAt(bytes, 0, 3) !== 'ID3') return 0;
  return 10 + bytes.subarray(6, 10).reduce((size, byte) => (size << 7) | (byte & 0x7f), 0);
}

// Between hertz and MIDI key numbers with a fraction, at A = 440 Hz.
export const pitchOfHz = (hz: number): number => 69 + 12 * Math.log2(hz / 440);
export const hzOfPitch = (pitch: number): number => 440 * 2 ** ((pitch - 69) / 12);
