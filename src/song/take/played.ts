// What is played, before it is part of a take.
import type { Ticks } from '../../common/units.ts';
import { dataLength, isChannelStatus, type Message, Status } from '../../midi/messages.ts';
import { ANY, isIdentityReply, readFullFrame, startsWith } from '../../midi/system-exclusive.ts';

/** In quarter notes. A note this early is meant for the line; it is less than a thirty-second. */
export const EARLY = 0.1;

const MACHINE_CONTROL = [Status.sysex, 0x7f, ANY, 0x06];

/** Whether a message is part of a performance. Clock, time code and transport commands are not. */
export function isPerformance(message: Message): boolean {
  if (message[0] !== Status.sysex) return isChannelStatus(message[0]);
  return !startsWith(message, MACHINE_CONTROL) && !readFullFrame(message) && !isIdentityReply(message);
}

/** A channel message as one number. */
export const packed = (message: Message): number =>
  (message[0] << 16) | (message[1] << 8) | (message[2] ?? 0);
export const unpacked = (word: number): number[] => [word >> 16, (word >> 8) & 0xff, word & 0xff];

/** A growing list of messages that keeps each channel message as one number, since hours of them are held. */
export class MessageList {
  private readonly words: number[] = [];
  private readonly sysex = new Map<number, Message>();

  push(message: Message): void {
    if (message[0] === Status.sysex) this.sysex.set(this.words.length, message);
    this.words.push(packed(message));
  }

  at(row: number): Message {
    const message = unpacked(this.words[row]);
    if (message[0] === Status.sysex) return this.sysex.get(row) ?? [];
    return dataLength(message[0]) === 1 ? message.slice(0, 2) : message;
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
  /** For the messages of a note that thru played: the note-on that it sent, packed. */
  readonly sentAs?: number;
}
