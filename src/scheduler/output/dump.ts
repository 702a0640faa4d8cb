import { DIN_MILLIS_PER_BYTE, MAX_SEND_BYTES, USB_MILLIS_PER_BYTE } from '../../midi/sends.ts';
import type { Millis } from '../../common/units.ts';

export interface DumpProgress {
  readonly device: string;
  readonly sentBytes: number;
  readonly totalBytes: number;
}

export interface DumpEnd extends DumpProgress {
  readonly cause: 'sent' | 'cancelled' | 'unplugged';
}

interface InFlight {
  readonly since: Millis;
  readonly bytes: number;
  readonly wireTime: Millis;
  readonly wait: Millis;
}

/**
 * Sysex from the librarian, on its way out. It is sent without timestamps, because only those sends keep their order
 * on a starved machine. The pause after a message starts once the frame has confirmed it, so that a frame that
 * stalls does not send several in a burst.
 */
export class Dump {
  /** Those that have had time to leave the wire. */
  sentBytes = 0;
  handedOverBytes = 0;
  readonly totalBytes: number;
  private index = 0;
  private readyAt: Millis;
  /** When the cable is through with all that has been sent. */
  wireFreeAt: Millis;
  /** What the frame has yet to confirm, and how long to wait once it has. */
  private inFlight: InFlight | undefined;

  /** `fivePin` paces it for such a cable, whatever the device's settings. It then also waits for the dump before. */
  constructor(
    private readonly messages: readonly Uint8Array[],
    private readonly pause: Millis,
    private readonly fivePin: boolean,
    lastDumpEnd: Millis,
  ) {
    this.wireFreeAt = fivePin ? lastDumpEnd : -Infinity;
    this.readyAt = this.wireFreeAt + pause;
    this.totalBytes = messages.reduce((sum, message) => sum + message.length, 0);
  }

  get handedOver(): boolean {
    return this.index === this.messages.length;
  }

  /** Whether its last byte has left the wire. */
  finished(now: Millis): boolean {
    return this.handedOver && !this.inFlight && now >= this.wireFreeAt;
  }

  /** The next message, if it may go now. The frame has sent all that it was given up to `confirmedAt`. */
  due(now: Millis, confirmedAt: Millis): Uint8Array | undefined {
    const { inFlight } = this;
    const onWire = Math.ceil(Math.max(0, this.wireFreeAt - now) / DIN_MILLIS_PER_BYTE);
    this.sentBytes = Math.max(this.sentBytes, this.handedOverBytes - onWire);
    const message = this.messages.at(this.index);
    if (inFlight && confirmedAt >= inFlight.since) {
      this.readyAt = now + Math.max(inFlight.wait, inFlight.bytes * USB_MILLIS_PER_BYTE);
      this.wireFreeAt = now + inFlight.wireTime;
      this.inFlight = undefined;
    } else if (inFlight) {
      // Short messages that need no pause go together.
      const fits = message && inFlight.bytes + message.length <= MAX_SEND_BYTES;
      return inFlight.wait === 0 && fits ? message : undefined;
    }
    return now >= this.readyAt ? message : undefined;
  }

  /** By the device's settings, the cable is busy with the message for `cableTime`, and `devicePause` must follow. */
  sent(now: Millis, cableTime: Millis, devicePause: Millis): void {
    const { length } = this.messages[this.index++];
    const wireTime = this.fivePin ? length * DIN_MILLIS_PER_BYTE : cableTime;
    const wait = wireTime + Math.max(this.pause, devicePause);
    this.handedOverBytes += length;
    this.wireFreeAt = now + wireTime;
    this.inFlight = { since: now, bytes: (this.inFlight?.bytes ?? 0) + length, wireTime, wait };
  }
}
