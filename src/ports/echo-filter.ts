import { channelOf, isNoteOff, isNoteOn, kindOf, type Message, Status } from '../midi/messages.ts';
import { DIN_MILLIS_PER_BYTE } from '../midi/sends.ts';
import { Sounding } from '../midi/sounding.ts';
import type { Millis } from '../common/units.ts';
import { sameValues } from '../common/collections.ts';
import { EchoProbe, probeFor } from './echo-probe.ts';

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
  /** The keys whose note-ons matched, but were taken for a player's. */
  readonly passed: Set<number>;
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
 * A drum machine can match all of it, so an input that has not echoed before, or that shares a clock, is probed.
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

  /** By input and channel, then by output. */
  private readonly probes = new Map<string, Map<string, EchoProbe>>();
  /** By input and output: when a message came back that no player sends. */
  private readonly returnedAt = new Map<string, Millis>();
  /** When clock or time code last went out or came in. */
  private syncedAt: Millis = -Infinity;

  constructor(
    private readonly onProven: (input: string, output: string) => void,
    private readonly send?: (output: string, probe: Uint8Array) => void,
  ) {}

  sent(output: string, message: Message, time: Millis, from?: string): void {
    if (isSync(message)) return void (this.syncedAt = time);
    if (sameValues(message, probeFor(channelOf(message[0])))) return;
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
    if (isSync(message)) {
      this.syncedAt = time;
      return false;
    }
    const probes = [...(this.probes.get(`${channelOf(message[0])} ${input}`)?.values() ?? [])];
    if (!played.isReleasedBy(message) && probes.some((probe) => probe.take(message, time))) return true;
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
    const returns = stream.returns.get(input) ?? { next: 0, streak: 0, missed: false, passed: new Set() };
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
    returns.streak++;
    // A player does not happen to send these.
    const unmistakable = message[0] >= Status.sysex || kindOf(message[0]) === Status.program;
    const presumed = unmistakable || delay <= PRESUMED_DELAY[sameDevice ? 'sameDevice' : 'otherDevice'];
    const looksEchoed = returns.streak >= PROOF || (!returns.missed && (presumed || returns.streak > 1));
    const probe = unmistakable ? undefined : this.probeOf(input, output, message);
    if (!probe) this.returnedAt.set(pair, time);
    else if (stream.from === undefined && isNote(message)) {
      const hasEchoed = time - (this.returnedAt.get(pair) ?? -Infinity) < FRESH_START;
      const inStep = time - this.syncedAt < FRESH_START;
      if (skipped >= PROOF && !hasEchoed) probe.presumeSilent();
      if (looksEchoed) probe.check(time, delay, inStep && (sent.fresh || !this.proven.has(pair)));
      if (probe.isSilent(time)) this.proven.delete(pair);
    }
    // What goes round through thru is never excused.
    const excused = stream.from === undefined && probe?.isSilent(time);
    const isEcho = !excused && (looksEchoed || (own && !!probe?.cameBack(time)));
    if (isEcho && returns.streak >= PROOF && !probe?.waiting && !this.proven.has(pair)) {
      this.proven.add(pair);
      this.onProven(input, output);
    }
    // A note that was let through must end, whatever has been found out since.
    if (!own && !isEcho && isNoteOn(message[0], message[2])) returns.passed.add(message[1]);
    return !(isNoteOff(message[0], message[2]) && returns.passed.delete(message[1])) && isEcho;
  }

  private probeOf(input: string, output: string, message: Message): EchoProbe {
    const channel = channelOf(message[0]);
    const byOutput = this.probes.get(`${channel} ${input}`) ?? new Map<string, EchoProbe>();
    const probe = byOutput.get(output) ?? new EchoProbe(() => this.send?.(output, probeFor(channel)));
    this.probes.set(`${channel} ${input}`, byOutput.set(output, probe));
    return probe;
  }

  /** A roll on a pad, or a relative knob, repeats what thru has just sent for it. But no key goes down twice. */
  private looksLooped(input: string, message: Message, played: Sounding, sameDevice: boolean): boolean {
    if (!isNote(message)) return sameDevice;
    const release = [Status.noteOff | channelOf(message[0]), message[1], 0];
    const holder = isNoteOn(message[0], message[2]) ? played : this.echoed.get(input);
    return holder?.isReleasedBy(release) ?? false;
  }
}
