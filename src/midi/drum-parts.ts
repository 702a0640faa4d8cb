// A model of which parts of a GM, GS or XG synth play drums.
import { channelOf, DRUM_CHANNEL, kindOf, type Message, Status } from './messages.ts';
import { ANY, isResetSysex, startsWith } from './system-exclusive.ts';

const GS_PART = [0xf0, 0x41, ANY, 0x42, 0x12, 0x40];
const XG = [0xf0, 0x43, ANY, 0x4c];
const XG_PART = 0x08;

const Gs = { channel: 0x02, useForRhythm: 0x15 } as const;
const Xg = { bank: 0x01, program: 0x03, channel: 0x04, partMode: 0x07 } as const;

/** The banks that make a part a drum kit: 120 in GM2, and all three in XG. */
export const DRUM_BANKS = [120, 126, 127];

/** GS numbers its blocks from the drum part: 10, 1 to 9, 11 to 16. */
export const gsPart = (block: number): number =>
  block === 0 ? DRUM_CHANNEL : block <= DRUM_CHANNEL ? block - 1 : block;

/** The part whose bank, program or mode a GS or XG sysex sets. */
export function partChosenBy(message: Message): number | undefined {
  if (startsWith(message, GS_PART) && message[6] >> 4 === 1 && [0, Gs.useForRhythm].includes(message[7]))
    return gsPart(message[6] & 0x0f);
  const isSound = message[6] === Xg.partMode || (message[6] >= Xg.bank && message[6] <= Xg.program);
  return startsWith(message, [...XG, XG_PART]) && isSound && message[5] < 16 ? message[5] : undefined;
}

interface Part {
  /** The channel that it receives; above 15 for none. */
  channel: number;
  drums: boolean;
  /** A bank MSB that waits for its program change. */
  bank?: number;
}

const defaultParts = (): Part[] =>
  Array.from({ length: 16 }, (_, channel) => ({ channel, drums: channel === DRUM_CHANNEL }));

export class DrumParts {
  private parts = defaultParts();
  /** The manufacturer id of the standard in force. Until there is one, a bank is only a bank. */
  private standard = 0;

  /** The channels that play drums, as a bit mask. */
  get channels(): number {
    return this.parts.reduce(
      (mask, { channel, drums }) => (drums && channel < 16 ? mask | (1 << channel) : mask),
      0,
    );
  }

  /** Takes a sysex, a bank MSB or a program change. */
  receive(message: Message): void {
    if (message[0] === Status.sysex) return this.receiveSysex(message);
    for (const part of this.parts) {
      if (part.channel !== channelOf(message[0])) continue;
      if (kindOf(message[0]) === Status.program) this.changeProgram(part);
      else part.bank = message[2];
    }
  }

  private changeProgram(part: Part): void {
    const { bank } = part;
    part.bank = undefined;
    if (bank === undefined) return;
    if (this.standard === XG[1]) part.drums = DRUM_BANKS.includes(bank);
    // GM2 has its other sounds in bank 121.
    else if (this.standard === 0x7e && (bank === 120 || bank === 121)) part.drums = bank === 120;
  }

  private receiveSysex(message: Message): void {
    if (isResetSysex(message)) {
      this.parts = defaultParts();
      this.standard = message[1];
    } else if (startsWith(message, GS_PART) && message[6] >> 4 === 1) {
      const part = this.parts[gsPart(message[6] & 0x0f)];
      for (let at = 8, address = message[7]; at < message.length - 2; at++, address++) {
        if (address === Gs.channel) part.channel = message[at];
        if (address === Gs.useForRhythm) part.drums = message[at] > 0;
      }
    } else if (startsWith(message, XG) && message[2] >> 4 === 1) {
      this.standard ||= XG[1];
      const part = message[4] === XG_PART ? this.parts.at(message[5]) : undefined;
      for (let at = 7, address = message[6]; part && at < message.length - 1; at++, address++) {
        if (address === Xg.bank) part.bank = message[at];
        if (address === Xg.program) this.changeProgram(part);
        if (address === Xg.channel) part.channel = message[at];
        if (address === Xg.partMode) [part.drums, part.bank] = [message[at] > 0, undefined];
      }
    }
  }
}
