import { type Audio, hzOfPitch, pitchOfHz, type Progress } from '../../audio/audio.ts';
import { resample } from '../../audio/resample.ts';
import { forEachSpectrum, frameCount, type SpectrumOptions } from '../../audio/spectrum.ts';
import { Tuning } from '../../singing/pitch.ts';

const RATE = 16_000;
const SPECTRUM = { window: 'hann', length: 1024, hop: 160, fftSize: 2048 } satisfies SpectrumOptions;
const BIN_HZ = RATE / SPECTRUM.fftSize;
export const FRAME_SECONDS = SPECTRUM.hop / RATE;

/** A row holds a level for every MIDI key; only these are filled in, from 41 Hz to 7 kHz. */
const MEASURED = { lowest: 28, highest: 117 };
export const ROW = 144;
const STEPS_PER_DECIBEL = 2;

/** The level at each key's frequency, frame by frame. 255 is a sine as high as the recording's peak. */
interface Semitones {
  readonly frames: number;
  readonly levels: Uint8ClampedArray;
}

const binAt = (key: number): number => hzOfPitch(key) / BIN_HZ;

/** Semitones by which the recording is sharp of A = 440 Hz, within ±0.5: a circular mean over its partials. */
function tuningOf(samples: Float32Array): number {
  const tuning = new Tuning(0, 0);
  forEachSpectrum(samples, { ...SPECTRUM, length: SPECTRUM.fftSize, hop: RATE / 4 }, (power) => {
    for (let bin = Math.round(binAt(57)); bin < binAt(96); bin++) {
      if (power[bin] <= power[bin - 1] || power[bin] <= power[bin + 1]) continue;
      const [left, top, right] = [-1, 0, 1].map((step) => Math.log(power[bin + step] + 1e-30));
      const hz = (bin + (left - right) / (2 * (left - 2 * top + right) || 1)) * BIN_HZ;
      tuning.add(pitchOfHz(hz), Math.sqrt(power[bin]));
    }
  });
  return tuning.offset;
}

/** A triangle a semitone to either side of the key, or one bin where that is wider. */
function bandOf(key: number): { first: number; weights: Float64Array } {
  const centre = binAt(key);
  const width = Math.max(1, centre - binAt(key - 1));
  const first = Math.ceil(centre - width);
  const length = Math.floor(centre + width) - first + 1;
  return {
    first,
    weights: Float64Array.from({ length }, (_, i) => 1 - Math.abs(first + i - centre) / width),
  };
}

export function semitonesOf(audio: Audio, onProgress?: Progress): Semitones {
  const { samples } = resample(audio, RATE);
  const frames = frameCount(samples.length, SPECTRUM.hop);
  const levels = new Uint8ClampedArray(frames * ROW);
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  if (peak === 0) return { frames, levels };

  const tuning = tuningOf(samples);
  const bands = Array.from({ length: MEASURED.highest + 1 }, (_, key) => bandOf(key + tuning));
  forEachSpectrum(samples, SPECTRUM, (power, frame) => {
    for (let key = MEASURED.lowest; key <= MEASURED.highest; key++) {
      const { first, weights } = bands[key];
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * power[first + i];
      levels[frame * ROW + key] = 255 + STEPS_PER_DECIBEL * 10 * Math.log10(sum / (peak * peak));
    }
    if (frame % 1000 === 0) onProgress?.(frame / frames);
  });
  return { frames, levels };
}

/** The keys whose notes are listened for: C2 to E7. */
export const KEYS = { lowest: 36, highest: 100 };

/** Semitones from a key to its first harmonics. */
const HARMONICS = [0, 12, 19, 24];
/** Its higher harmonics, its neighbours, and the keys of which it could itself be a harmonic. */
const OTHERS = [28, 31, 34, -2, -1, 1, 2, 11, 13, 18, 20, -12, -19, -24, -5, 7];
/** Frames from the onset. The harmonics are followed further, to tell how long the note lasts. */
const NEAR = [-5, -2, 0, 2, 5];
const FAR = [-9, ...NEAR, 8, 12, 17, 24];

const TRACES = [
  ...HARMONICS.map((interval) => ({ interval, times: FAR })),
  ...OTHERS.map((interval) => ({ interval, times: NEAR })),
];

/** One more input gives the register. */
export const PATCH_SIZE = TRACES.reduce((size, { times }) => size + times.length, 1);

/** Decibels below the loudest partial nearby at which sound is ignored. */
const RANGE = 55 * STEPS_PER_DECIBEL;
/** A quiet passage is turned up to match the rest, but by no more than about 45 dB. */
const QUIETEST = 255 - 50 * STEPS_PER_DECIBEL;
const MIN_RISE = 3 * STEPS_PER_DECIBEL;
const WEAKEST_PARTIAL = 20 * STEPS_PER_DECIBEL;

/** What the network is shown of one key at one moment: the levels around it in time and pitch. */
export class Patches {
  private readonly levels: Uint8ClampedArray;
  private readonly frames: number;
  /** For each frame, the level that counts as silence. */
  private readonly floors: Uint8Array;

  constructor({ levels, frames }: Semitones) {
    this.levels = levels;
    this.frames = frames;
    const loudest = Uint8Array.from({ length: frames }, (_, frame) => {
      let level = QUIETEST;
      for (let at = frame * ROW; at < (frame + 1) * ROW; at++) level = Math.max(level, levels[at]);
      return level;
    });
    this.floors = loudest.map(
      (_, frame) => Math.max(...loudest.subarray(Math.max(0, frame - 8), frame + 9)) - RANGE,
    );
  }

  private level(frame: number, key: number): number {
    return frame < 0 || frame >= this.frames ? 0 : this.levels[frame * ROW + key];
  }

  /** Whether the key sounds and a strong low harmonic of it is rising. This spares most of the network's work. */
  mayStart(frame: number, key: number): boolean {
    const strong = this.floors[frame] + WEAKEST_PARTIAL;
    if (this.level(frame + 3, key) < strong - WEAKEST_PARTIAL / 2) return false;
    for (let i = 0; i < 3; i++) {
      const after = this.level(frame + 3, key + HARMONICS[i]);
      if (after >= strong && after - this.level(frame - 2, key + HARMONICS[i]) >= MIN_RISE) return true;
    }
    return false;
  }

  /** Each trace is its first level and then its changes, all scaled to about ±1. */
  fill(patch: Float32Array, frame: number, key: number): void {
    const floor = this.floors[frame];
    let at = 0;
    for (const { interval, times } of TRACES) {
      let before = 0;
      for (let i = 0; i < times.length; i++) {
        const level = Math.max(0, this.level(frame + times[i], key + interval) - floor) / RANGE;
        patch[at++] = i === 0 ? 3 * level - 1 : 5 * (level - before);
        before = level;
      }
    }
    patch[at] = (key - 66) / 15;
  }
}
