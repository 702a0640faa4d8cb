// What is played, before it is part of a take.
import type { Ticks } from '../../common/units.ts';
import { dataLength, isChannelStatus, type Message, Status } from '../../midi/messages.ts';
import { ANY, isIdentityReply, readFullFrame, startsWith } from '../../midi/system-exclusive.ts';

const MACHINE_CONTROL = [Status.sysex, 0x7f, ANY, 0x06];

/** Whether a message is part of a performance. Clock, time code and transport commands are not. */
export function isPerformance(message: Message): boolean {
  if (message[0] !== Status.sysex) return isChannelStatus(message[0]);
  return !startsWith(message, MACHINE_CONTROL) && !readFullFrame(message) && !isIdentityReply(message);
}

/** A growing list of messages that keeps each channel message as one number, since hours of them are held. */
export class MessageList {
  private readonly words: number[] = [];
  private readonly sysex = new Map<number, Message>();

  push(message: Message): void {
    if (message[0] === Status.sysex) this.sysex.set(this.words.length, message);
    this.words.push((message[0] << 16) | (message[1] << 8) | (message[2] ?? 0));
  }

  at(row: number): Message {
    const word = this.words[row];
    const [status, data1] = [word >> 16, (word >> 8) & 0xff];
    if (status === Status.sysex) return this.sysex.get(row) ?? [];
    return dataLength(status) === 1 ? [status, data1] : [status, data1, word & 0xff];
  }
}

/**
 * A song tick, not yet rounded, and how many times the loop has turned since the take began. What was played before
 * the song moved is at minus infinity.
 */
export interface TakePlace {
  readonly tick: Ticks;
  readonly pass: number;
}

export interface Played extends TakePlace {
  readonly bytes: Message;
  /** True for a note that a mute kept from being heard. */
  readonly muted?: boolean;
}
