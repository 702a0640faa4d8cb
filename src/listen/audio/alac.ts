// Apple Lossless, which Chromium cannot decode: adaptive Rice codes, then an adaptive linear predictor.
import { textAt, viewOf } from './audio.ts';

const Element = { single: 0, pair: 1, lowFrequency: 3 } as const;
/** The predictor order that stands for plain differences. */
const DIFFERENCES = 31;
const MAX_FRAME_LENGTH = 1 << 16;
const MAX_PREFIX = 9;

const damaged = (): Error => new Error('its Apple Lossless data is damaged');
const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);
const log2 = (value: number): number => 31 - Math.clz32(value);

class Bits {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  /** The next 32 bits. */
  peek(): number {
    const { bytes } = this;
    const byte = this.at >> 3;
    const bit = this.at & 7;
    if (byte > bytes.length) throw damaged();
    const word = (bytes[byte] << 24) | (bytes[byte + 1] << 16) | (bytes[byte + 2] << 8) | bytes[byte + 3];
    return (word << bit) | (bytes[byte + 4] >> (8 - bit));
  }

  read(count: number): number {
    const value = count ? this.peek() >>> (32 - count) : 0;
    this.at += count;
    return value;
  }

  /** A Rice code with parameter `k`, or after the longest prefix a plain number. */
  rice(k: number, plainBits: number): number {
    const prefix = Math.min(MAX_PREFIX, Math.clz32(~this.peek()));
    this.at += Math.min(MAX_PREFIX, prefix + 1);
    if (prefix === MAX_PREFIX) return this.read(plainBits);
    const rest = this.read(k);
    // A remainder of nothing is a bit shorter.
    if (rest < 2) this.at--;
    return prefix * ((1 << k) - 1) + Math.max(0, rest - 1);
  }
}

/** Turns residuals into samples, in place. The coefficients adapt as it goes. */
function predict(samples: Int32Array, coefficients: Int16Array, shift: number, bits: number): void {
  const order = coefficients.length;
  if (order === 0) return;
  const warmUp = order === DIFFERENCES ? samples.length : Math.min(samples.length, order + 1);
  for (let i = 1; i < warmUp; i++) samples[i] = signed(samples[i - 1] + samples[i], bits);
  for (let i = warmUp; i < samples.length; i++) {
    const base = samples[i - order - 1];
    let residual = samples[i];
    let sum = (1 << shift) >> 1;
    for (let j = 0; j < order; j++) sum = (sum + Math.imul(coefficients[j], samples[i - 1 - j] - base)) | 0;
    samples[i] = signed((sum >> shift) + base + residual, bits);
    const direction = Math.sign(residual);
    for (let j = order - 1; j >= 0 && residual * direction > 0; j--) {
      const difference = base - samples[i - 1 - j];
      const step = Math.sign(difference) * direction;
      coefficients[j] -= step;
      residual -= (order - j) * ((step * difference) >> shift);
    }
  }
}

export class AlacDecoder {
  readonly sampleRate: number;
  private readonly frameLength: number;
  private readonly depth: number;
  private readonly channels: number;
  private readonly rice: { readonly gain: number; readonly initialMean: number; readonly maxK: number };

  constructor(cookie: Uint8Array) {
    // Older files have the headers of two boxes first.
    while (/frma|alac/.test(textAt(cookie, 4, 4))) cookie = cookie.subarray(12);
    if (cookie.length < 24) throw damaged();
    const [depth, gain, initialMean, maxK, channels] = cookie.subarray(5);
    [this.depth, this.channels, this.rice] = [depth, channels, { gain, initialMean, maxK }];
    [this.frameLength, this.sampleRate] = [0, 20].map((at) => viewOf(cookie).getUint32(at));
    if (this.frameLength > MAX_FRAME_LENGTH || depth > 32) throw damaged();
  }

  decode(packet: Uint8Array): Float32Array[] {
    const bits = new Bits(packet);
    const channels: Float32Array[] = [];
    while (channels.length < this.channels) {
      const element = bits.read(3);
      if (element !== Element.single && element !== Element.pair && element !== Element.lowFrequency)
        throw damaged();
      channels.push(...this.readElement(bits, element === Element.pair ? 2 : 1));
    }
    return channels;
  }

  private readElement(bits: Bits, count: number): Float32Array[] {
    const { depth } = this;
    bits.at += 16;
    const [isShort, lowBytes, isPlain] = [bits.read(1), bits.read(2), bits.read(1)];
    const length = isShort ? bits.read(32) : this.frameLength;
    if (length > this.frameLength) throw damaged();
    const channels = Array.from({ length: count }, () => new Int32Array(length));
    if (isPlain) {
      for (let i = 0; i < length; i++)
        for (const samples of channels) samples[i] = signed(bits.read(depth), depth);
    } else {
      this.readCompressed(bits, channels, 8 * lowBytes);
    }
    const scale = 2 ** (1 - depth);
    return channels.map((samples) => new Float32Array(samples).map((sample) => sample * scale));
  }

  /** The lowest `lowBits` of each sample are kept apart, as they are. */
  private readCompressed(bits: Bits, channels: readonly Int32Array[], lowBits: number): void {
    const [left, right] = channels;
    const sampleBits = this.depth - lowBits + channels.length - 1;
    const [mixShift, mixWeight] = [bits.read(8), signed(bits.read(8), 8)];
    const predictors = channels.map(() => {
      const [mode, shift, gain, order] = [4, 4, 3, 5].map((count) => bits.read(count));
      return { mode, shift, gain, coefficients: Int16Array.from({ length: order }, () => bits.read(16)) };
    });
    const lowStart = bits.at;
    bits.at += lowBits * left.length * channels.length;
    predictors.forEach(({ mode, shift, gain, coefficients }, channel) => {
      this.readResiduals(bits, channels[channel], (gain * this.rice.gain) >> 2, sampleBits);
      if (mode) predict(channels[channel], new Int16Array(DIFFERENCES), 0, sampleBits);
      predict(channels[channel], coefficients, shift, sampleBits);
    });
    for (let i = 0; right && mixWeight && i < left.length; i++) {
      left[i] += right[i] - ((mixWeight * right[i]) >> mixShift);
      right[i] = left[i] - right[i];
    }
    const end = bits.at;
    bits.at = lowStart;
    for (let i = 0; lowBits && i < left.length; i++)
      for (const samples of channels) samples[i] = (samples[i] << lowBits) | bits.read(lowBits);
    bits.at = end;
  }

  private readResiduals(bits: Bits, residuals: Int32Array, gain: number, sampleBits: number): void {
    const { initialMean, maxK } = this.rice;
    for (let i = 0, mean = initialMean, afterZeros = 0; i < residuals.length; i++) {
      const code = bits.rice(Math.min(log2((mean >> 9) + 3), maxK), sampleBits) + afterZeros;
      residuals[i] = (code >>> 1) ^ -(code & 1);
      mean = code > 0xffff ? 0xffff : mean + code * gain - ((mean * gain) >> 9);
      afterZeros = 0;
      if (mean >= 128 || i + 1 === residuals.length) continue;
      // Where it is quiet, a count of zeros follows.
      const zeros = bits.rice(Math.min(7 - log2(mean) + ((mean + 16) >> 6), maxK), 16);
      [i, mean, afterZeros] = [i + zeros, 0, zeros < 0xffff ? 1 : 0];
    }
  }
}
