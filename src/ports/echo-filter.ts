import { channelOf, isNoteOff, isNoteOn, kindOf, type Message, Status } from '../midi/messages.ts';
import { DIN_MILLIS_PER_BYTE } from '../midi/sends.ts';
import { Sounding } from '../midi/sounding.ts';
import type { Millis } from '../common/units.ts';
import { sameValues } from '../common/collections.ts';

/** The longest way round, as over Bluetooth or a network. */
const MAX_DELAY: Millis = 250;
/** Until an input has shown that it echoes, a match must come this soon: sooner still from another device. */
const PRESUMED_DELAY = { sameDevice: 60, otherDevice: 12 };
/** Firefox sends early, and rounds its clock. */
const MAX_EARLY: Millis = 2;
/** No player matches this many messages in a row, velocities and all. */
const PROOF = 4;
/** After an output has been silent for this long, its gear may have been set up differently. */
const FRESH_START: Millis = 2000;

interface Sent {
  readonly message: Message;
  readonly time: Millis;
  /** True for the first of its stream after a silence of the output. */
  readonly fresh: boolean;
}

/** How one input has answered one stream. */
interface Returns {
  /** The number of the message that would come back next. */
  next: number;
  /** How many have come back in a row. */
  streak: number;
  /** Whether any has failed to. */
  missed: boolean;
}

/** One kind of message from one source to one output. A device that echoes returns each stream whole and in order. */
class Stream {
  readonly returns = new Map<string, Returns>();
  /** The number of `recent[0]`. */
  first = 0;
  recent: Sent[] = [];

  constructor(
    readonly output: string,
    /** The input that thru took the messages from. */
    readonly from: string | undefined,
  ) {}
}

const isNote = (message: Message): boolean => message[0] < Status.keyPressure;

/** Sync messages need no filter: the device that is followed is sent none. */
const isSync = (message: Message): boolean => message[0] > Status.sysex && message[0] !== Status.songSelect;

/** Devices may echo only notes, or only one channel. */
const kindOfStream = (message: Message): number =>
  message[0] >= Status.sysex ? -message[0] : 2 * channelOf(message[0]) + Number(isNote(message));

const maxDelay = (message: Message): Millis => MAX_DELAY + message.length * DIN_MILLIS_PER_BYTE;

/** A device may pass a note-off on as a note-on with no velocity. */
const matches = (sent: Message, received: Message): boolean =>
  isNoteOff(sent[0], sent[2])
    ? isNoteOff(received[0], received[2]) && sent[1] === received[1]
    : sameValues(sent, received);

/**
 * Tells our own channel messages, sysex and Song Select, coming back by soft thru or a loopback, from what a player plays. A player
 * can happen to play what was just sent, so a match counts only if the input also returned what came before it.
 */
export class EchoFilter {
  /** By input, the output of the same device. */
  pairs: ReadonlyMap<string, string> = new Map();
  private readonly streams = new Map<number, Stream[]>();
  /** By output: when it was last sent anything, and when that spell of sending began. */
  private readonly activity = new Map<string, { last: Millis; since: Millis }>();
  /** By input, the keys and pedals that are down in its echo. */
  private readonly echoed = new Map<string, Sounding>();
  private readonly proven = new Set<string>();

  constructor(private readonly onProven: (input: string, output: string) => void) {}

  sent(output: string, message: Message, time: Millis, from?: string): void {
    if (isSync(message)) return;
    const kind = kindOfStream(message);
    const streams = this.streams.get(kind) ?? [];
    let stream = streams.find((other) => other.output === output && other.from === from);
    if (!stream) this.streams.set(kind, [...streams, (stream = new Stream(output, from))]);

    const before = this.activity.get(output);
    const since = before && time - before.last < FRESH_START ? before.since : time;
    this.activity.set(output, { last: Math.max(time, before?.last ?? time), since });
    const { recent } = stream;
    recent.push({ message, time, fresh: (recent.at(-1)?.time ?? -Infinity) < since });
    if (time - recent[0].time < 2 * FRESH_START) return;
    stream.recent = recent.filter((sent) => time - sent.time < FRESH_START + maxDelay(sent.message));
    stream.first += recent.length - stream.recent.length;
  }

  /** `played` holds the keys and pedals that this input's player has down. */
  isEcho(input: string, message: Message, time: Millis, played: Sounding): boolean {
    if (isSync(message)) return false;
    const streams = this.streams.get(kindOfStream(message)) ?? [];
    if (!streams.some((stream) => this.isReturn(stream, input, message, time, played))) return false;
    const echoed = this.echoed.get(input) ?? new Sounding();
    this.echoed.set(input, echoed);
    // Whatever else is true, a player's key must come up.
    if (played.isReleasedBy(message) && !echoed.isReleasedBy(message)) return false;
    echoed.apply(message);
    return true;
  }

  private isReturn(stream: Stream, input: string, message: Message, time: Millis, played: Sounding): boolean {
    const { recent, first, output } = stream;
    const returns = stream.returns.get(input) ?? { next: 0, streak: 0, missed: false };
    let at = recent.length;
    while (at > Math.max(0, returns.next - first) && time - recent[at - 1].time <= maxDelay(message)) at--;
    while (at < recent.length && !matches(recent[at].message, message)) at++;
    const sent = recent.at(at);
    if (!sent || sent.time > time + MAX_EARLY) return false;

    const sameDevice = this.pairs.get(input) === output;
    const delay = time - sent.time;
    const skipped = first + at - returns.next;
    const own = stream.from === input;
    const pair = JSON.stringify([input, output]);
    if (own && !this.proven.has(pair) && !this.looksLooped(input, message, played, sameDevice)) return false;

    if (sent.fresh && !own && sameDevice && delay <= PRESUMED_DELAY.otherDevice) returns.missed = false;
    else if (skipped > Number(returns.streak >= PROOF)) [returns.streak, returns.missed] = [0, true];
    returns.next = first + at + 1;
    stream.returns.set(input, returns);
    if (++returns.streak === PROOF && !this.proven.has(pair)) {
      this.proven.add(pair);
      this.onProven(input, output);
    }
    // A player does not happen to send these.
    const unmistakable = message[0] >= Status.sysex || kindOf(message[0]) === Status.program;
    const presumed = unmistakable || delay <= PRESUMED_DELAY[sameDevice ? 'sameDevice' : 'otherDevice'];
    return returns.streak >= PROOF || (!returns.missed && (presumed || returns.streak > 1));
  }

  /** A roll on a pad, or a relative knob, repeats what thru has just sent for it. But no key goes down twice. */
  private looksLooped(input: string, message: Message, played: Sounding, sameDevice: boolean): boolean {
    if (!isNote(message)) return sameDevice;
    const release = [Status.noteOff | channelOf(message[0]), message[1], 0];
    const holder = isNoteOn(message[0], message[2]) ? played : this.echoed.get(input);
    return holder?.isReleasedBy(release) ?? false;
  }
}
