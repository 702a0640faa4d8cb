import type { Message } from '../../midi/messages.ts';
import { MIN_BATCH_GAP, MIN_SEND_GAP, packSends, sharesSend } from '../../midi/sends.ts';
import type { Millis } from '../../common/units.ts';

/** Gathers one port's messages for each instant into sends, with times that always ascend. */
export class Instants {
  /** The time of the latest send. */
  last: Millis = -Infinity;
  /** True from a batch's first message until `endBatch`. */
  inBatch = false;
  private open: Message[] = [];
  private openBytes = 0;

  constructor(private readonly send: (bytes: Uint8Array, time: Millis) => void) {}

  /** The soonest that a new send could go. */
  get next(): Millis {
    return this.last + (this.inBatch ? MIN_SEND_GAP : MIN_BATCH_GAP);
  }

  /** When a message that is wanted at `time` would go. */
  timeFor(message: Message, time: Millis): Millis {
    return this.joins(message, time) ? this.last : Math.max(time, this.next);
  }

  /** Returns the time at which the message will go. */
  add(message: Message, time: Millis): Millis {
    if (!this.joins(message, time)) {
      this.close();
      this.last = Math.max(time, this.next);
    }
    this.open.push(message);
    this.openBytes += message.length;
    this.inBatch = true;
    return this.last;
  }

  endBatch(): void {
    this.close();
    this.inBatch = false;
  }

  private joins(message: Message, time: Millis): boolean {
    const previous = this.open.at(-1);
    return previous !== undefined && time < this.next && sharesSend(previous, message, this.openBytes);
  }

  private close(): void {
    if (this.open.length === 0) return;
    for (const [index, bytes] of packSends(this.open).entries())
      this.send(bytes, index === 0 ? this.last : (this.last += MIN_SEND_GAP));
    [this.open, this.openBytes] = [[], 0];
  }
}
