import { joinMessages, type Message } from '../../../src/midi/messages.ts';
import { LEAST_GAP } from '../../../src/midi/port-protocol.ts';
import type { Millis } from '../../../src/midi/units.ts';

/** Joins one port's messages into one send for each instant, with times that always ascend. */
export class Instants {
  /** The time of the latest send. */
  last: Millis = -Infinity;
  private open: Message[] = [];

  constructor(private readonly send: (bytes: Uint8Array, time: Millis) => void) {}

  /** Whether a message for this time would share the send that is being gathered. */
  joins(time: Millis): boolean {
    return this.open.length > 0 && time < this.last + LEAST_GAP;
  }

  /** Returns the time at which the message will go. */
  add(message: Message, time: Millis): Millis {
    if (!this.joins(time)) {
      this.close();
      this.last = Math.max(time, this.last + LEAST_GAP);
    }
    this.open.push(message);
    return this.last;
  }

  close(): void {
    if (this.open.length === 0) return;
    this.send(joinMessages(this.open), this.last);
    this.open = [];
  }
}
