import type { Millis } from '../common/units.ts';

/** Added to a measured latency, so that the next measurement seldom passes it. */
const MARGIN: Millis = 5;
/** A latency is kept until it is this much too long. */
const MAX_EXCESS: Millis = 25;
/** Seconds. Until this much has been played, Chromium's timestamps are not the device's. */
const WARM_UP = 0.005;

/**
 * Relates the frame's clock to the sound that is leaving the audio device. Nothing is extrapolated from an earlier
 * reading, so a card that drifts, drops a buffer or gives way to another is followed at once.
 */
export class AudioClock {
  /** How long before it is heard a sound must have been scheduled. */
  latency: Millis = 0;

  constructor(
    private readonly context: Pick<AudioContext, 'currentTime' | 'getOutputTimestamp'>,
    private readonly now: () => Millis,
    private readonly onLatency: (latency: Millis) => void,
  ) {}

  /** Brings `latency` up to date. Returns false while the device has yet to play. */
  measure(): boolean {
    const { currentTime } = this.context;
    const { contextTime = 0 } = this.context.getOutputTimestamp();
    if (contextTime < WARM_UP) return false;
    const needed = 1000 * (currentTime - contextTime);
    if (needed > this.latency || needed < this.latency - MAX_EXCESS)
      this.onLatency((this.latency = Math.ceil(needed) + MARGIN));
    return true;
  }

  /** The context's time, in seconds, of the sample that is heard at a time. */
  contextTime(time: Millis): number {
    const { contextTime = 0, performanceTime = 0 } = this.context.getOutputTimestamp();
    // The timestamp of a context that is suspended or stalled is old, and would put the sound far in the future.
    const latest = this.context.currentTime + (time - this.now()) / 1000;
    return Math.max(0, Math.min(latest, contextTime + (time - performanceTime) / 1000));
  }
}
