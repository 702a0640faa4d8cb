import type { Millis } from '../common/units.ts';
import { isNoteOff, type Message, Status } from '../midi/messages.ts';

/** A probe may take this much longer to come back than the note that raised the doubt. */
const GRACE: Millis = 50;
/** Soft thru can be switched on at any time, so an input that keeps matching is asked again. */
const ASK_EVERY: Millis = 2000;
/** Tells the probe from a song's own release of that key. */
const PROBE_VELOCITY = 0x2a;

/** The release of the lowest key, which does nothing to a synth. */
export const probeFor = (channel: number): Uint8Array =>
  Uint8Array.of(Status.noteOff | channel, 0, PROBE_VELOCITY);

/**
 * Whether one input echoes one channel of one output. A drum machine can play just what it is sent, and on time, but
 * only an echo also returns a message that is in no song.
 */
export class EchoProbe {
  private askedAt: Millis = -Infinity;
  private due: Millis = Infinity;
  private silent = false;

  constructor(private readonly send: () => void) {}

  /** True while a probe is out. */
  get waiting(): boolean {
    return this.due < Infinity;
  }

  /** Whether a probe has just proved that it does echo. */
  cameBack(now: Millis): boolean {
    return !this.waiting && now - this.askedAt < ASK_EVERY;
  }

  /** For when the input's notes have been seen not to come back. */
  presumeSilent(): void {
    [this.silent, this.askedAt] = [true, -Infinity];
  }

  /** Whether the input is known not to echo. */
  isSilent(now: Millis): boolean {
    return (this.silent ||= now > this.due);
  }

  /** For a note that looks like an echo. `doubtful` says that it could also come from a machine that is in step. */
  check(now: Millis, delay: Millis, doubtful: boolean): void {
    if (!(this.isSilent(now) || doubtful) || now - this.askedAt < ASK_EVERY) return;
    [this.askedAt, this.due] = [now, now + delay + GRACE];
    this.send();
  }

  /** Returns whether a message on its channel is the probe, come back. */
  take(message: Message, now: Millis): boolean {
    if (
      !this.waiting ||
      now - this.askedAt > ASK_EVERY ||
      message[1] !== 0 ||
      !isNoteOff(message[0], message[2])
    )
      return false;
    [this.silent, this.due] = [false, Infinity];
    return true;
  }
}
