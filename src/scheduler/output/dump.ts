import { MAX_SEND_BYTES, USB_MILLIS_PER_BYTE } from '../../midi/sends.ts';
import type { Millis } from '../../common/units.ts';

export interface DumpProgress {
  readonly device: string;
  readonly sentBytes: number;
  readonly totalBytes: number;
}

export interface DumpEnd extends DumpProgress {
  readonly cause: 'sent' | 'cancelled' | 'unplugged';
}

/**
 * Sysex from the librarian, on its way out. It is sent without timestamps, because only those sends keep their order
 * on a starved machine. The pause after a message starts once the frame has confirmed it, so that a frame that
 * stalls does not send several in a burst.
 */
export class Dump {
  sentBytes = 0;
  readonly totalBytes: number;
  private index = 0;
  private readyAt: Millis = -Infinity;
  /** What the frame has yet to confirm, and how long to wait once it has. */
  private inFlight: { readonly since: Millis; readonly bytes: number; readonly wait: Millis } | undefined;

  constructor(
    private readonly messages: readonly Uint8Array[],
    private readonly pause: Millis,
  ) {
    this.totalBytes = messages.reduce((sum, message) => sum + message.length, 0);
  }

  get finished(): boolean {
    return this.index === this.messages.length;
  }

  /** The next message, if it may go now. The frame has sent all that it was given up to `confirmedAt`. */
  due(now: Millis, confirmedAt: Millis): Uint8Array | undefined {
    const { inFlight } = this;
    const message = this.messages[this.index];
    if (inFlight && confirmedAt >= inFlight.since) {
      this.readyAt = now + Math.max(inFlight.wait, inFlight.bytes * USB_MILLIS_PER_BYTE);
      this.inFlight = undefined;
    } else if (inFlight) {
      // Short messages that need no pause go together.
      return inFlight.wait === 0 && inFlight.bytes + message.length <= MAX_SEND_BYTES ? message : undefined;
    }
    return now >= this.readyAt ? message : undefined;
  }

  /** `wireTime` is how long the cable is busy with the message, and `devicePause` what its device needs after it. */
  sent(now: Millis, wireTime: Millis, devicePause: Millis): void {
    const { length } = this.messages[this.index++];
    const wait = wireTime + Math.max(this.pause, devicePause);
    this.sentBytes += length;
    this.inFlight = { since: now, bytes: (this.inFlight?.bytes ?? 0) + length, wait };
  }
}
