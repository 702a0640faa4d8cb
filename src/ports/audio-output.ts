import type { Millis } from '../common/units.ts';
import { AudioClock } from './audio-clock.ts';

/** A browser keeps the output suspended until the user has touched the page, and nothing may wait for that. */
const MAX_START_WAIT: Millis = 1000;
const EVEN_READINGS = 4;
/** Far below the last bit of any converter. */
const INAUDIBLE = 1e-9;

/** The computer's own sound output: its clock, and the metronome's click. */
export class AudioOutput {
  readonly context = new AudioContext({ latencyHint: 'interactive' });
  readonly clock;

  constructor(onLatency: (latency: Millis) => void) {
    const { context } = this;
    this.clock = new AudioClock(context, () => performance.now(), onLatency);
    // After 30 s of exact silence Chromium lets go of the device, and the next sound is late while it gets it back.
    const keepAlive = new ConstantSourceNode(context, { offset: INAUDIBLE });
    keepAlive.connect(context.destination);
    keepAlive.start();
  }

  /** Resolves once the latency is known and the device plays evenly. Sound is lost while it catches up after a stall. */
  async steady(): Promise<this> {
    const { clock } = this;
    const end = performance.now() + MAX_START_WAIT;
    for (let [last, evenReadings] = [NaN, 0]; evenReadings < EVEN_READINGS && performance.now() < end;) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      const reading = clock.measure() ? 1000 * clock.contextTime(end) : NaN;
      [last, evenReadings] = [reading, Math.abs(reading - last) < 1 ? evenReadings + 1 : 0];
    }
    return this;
  }

  resume(): void {
    if (this.context.state === 'suspended') void this.context.resume();
  }

  /** A short blip, higher for a greater velocity. */
  click(velocity: number, time: Millis): void {
    const { context } = this;
    // One that is overdue still sounds whole.
    const start = Math.max(this.audioTime(time), context.currentTime);
    const tone = new OscillatorNode(context, { frequency: velocity > 100 ? 1760 : 1175 });
    const level = new GainNode(context, { gain: 0 });
    level.gain.setValueAtTime(velocity / 320, start).exponentialRampToValueAtTime(0.001, start + 0.04);
    tone.connect(level).connect(context.destination);
    tone.start(start);
    tone.stop(start + 0.05);
  }

  /** When to schedule a sound that is to be heard at a time. */
  audioTime(time: Millis): number {
    this.resume();
    return this.clock.contextTime(time);
  }
}
