import type { Millis } from '../../common/units.ts';
import { isNoteOn, type Message, Status } from '../../midi/messages.ts';
import { MIN_BATCH_GAP, MIN_SEND_GAP } from '../../midi/sends.ts';
import type { Host } from '../host.ts';
import type { DeviceSettings } from '../settings.ts';
import { Cable, wireTime } from './cable.ts';
import { Instants } from './instants.ts';
import { MessageQueue, NOTICEABLE_DELAY, type Timed, TimedQueue } from './message-queue.ts';

/** As a time: as soon as the port allows, whatever its latency offset. */
export const AT_ONCE: Millis = -Infinity;

/** A receiver needs this long between Start or Continue and the first pulse. */
export const START_LEAD: Millis = 1;
/** A note held up this long by pacing means that the song asks too much of the cable. */
const CABLE_FULL: Millis = 50;
/** In Firefox on a busy machine, a send can overtake the end of a large one a few milliseconds before it. */
const RELEASE_GAP: Millis = 5;
/** A batch runs on this far past the look-ahead, to end at a gap between messages. */
const MAX_OVERRUN: Millis = 8;

/** Is told what has become certain to play. `stamp` is the time that the port was given. */
interface Ledger {
  sent(item: Timed, stamp: Millis): void;
  sentTiming(item: Timed, stamp: Millis): void;
  /** A message has left the queue's line: it was handed over, or is a note-off that was moved ahead. */
  left(message: Message): void;
}

/** Decides which of a device's waiting messages goes next, and when, and hands it to the port. */
export class Pacer {
  /** A moved note-off counts as sent, so that the song's end does not release its note a second time. */
  readonly queue = new MessageQueue((noteOff) => this.ledger.left(noteOff));
  /** The rest of a panic. It outlasts Stop, but gives way to the next note. */
  readonly panicking = new TimedQueue<Timed>();
  readonly timing = new TimedQueue<Timed>();
  private readonly cable = new Cable();
  private readonly instants = new Instants((bytes, time) => this.host.send(this.device.name, bytes, time));
  private quietUntil: Millis = -Infinity;
  private notBefore: Millis = -Infinity;

  constructor(
    private readonly device: { readonly name: string; readonly settings: DeviceSettings },
    private readonly host: Pick<Host, 'send' | 'notify'>,
    private readonly ledger: Ledger,
  ) {}

  private get settings(): DeviceSettings {
    return this.device.settings;
  }

  get lastSend(): Millis {
    return this.instants.last;
  }

  get nextSend(): Millis {
    return this.instants.next;
  }

  /** For when the queue has been dropped: ends the wait for a sysex's packets, and leaves a gap if `releases` follow. */
  interrupt(releases: boolean): void {
    this.quietUntil = releases ? this.instants.last + RELEASE_GAP : -Infinity;
  }

  /** The time, before the latency offset, by which the set-up now queued will be through. */
  readyAt(now: Millis): Millis {
    const cable = this.cable.clone();
    let at = Math.max(now, this.instants.next, this.quietUntil);
    for (const item of this.queue.line.list()) {
      if (!('message' in item)) continue;
      at = Math.max(at, cable.readyFor(item.message));
      cable.carry(item.message, at, this.settings, true);
      // A sysex has a send of its own.
      if (item.message[0] === Status.sysex) at += 2 * MIN_SEND_GAP;
    }
    return Math.max(at, cable.freeAt) - this.settings.latency;
  }

  /** Sends a message now and without a timestamp, if the cable has room for it. Returns whether it had. */
  sendUntimed(message: Uint8Array, now: Millis, horizon: Millis): boolean {
    // While a song plays, the cable is booked up to the look-ahead, and only a backlog past that holds the message up.
    const limit = this.instants.last > now ? horizon : now;
    if (this.quietUntil > now || this.cable.readyFor(message) > limit + MIN_SEND_GAP) return false;
    this.host.send(this.device.name, message, now, true);
    this.cable.carry(message, now, this.settings, true);
    return true;
  }

  /** Hands over what is due by `until`, less the room for an `undecided` note. Returns the horizon that this leaves. */
  flush(now: Millis, until: Millis, undecided: Millis): Millis {
    const { instants, queue, settings } = this;
    const { latency } = settings;
    const limit = undecided + latency - MIN_BATCH_GAP;
    const horizon = Math.min(until, limit);
    const head = queue.first(horizon - latency);
    if (head?.message[0] === Status.sysex && this.timeFor(head, now) - head.time - latency > NOTICEABLE_DELAY)
      queue.expediteReleases(horizon - latency);
    for (;;) {
      const first = queue.first(horizon - latency);
      const aside = queue.releases.first ? queue.releases : this.panicking;
      const item = this.timeFor(aside.first, now) < this.timeFor(first, now) ? aside.first : first;
      const itemAt = this.timeFor(item, now);
      const pulse = this.timing.first;
      const pulseAt = pulse ? pulse.time + latency : Infinity;
      // A short message that would still be on the wire makes way. A sysex could wait for ever, so it does not.
      const makesWay = item && item.message[0] !== Status.sysex ? wireTime(item.message, settings) : 0;
      const nextBatchAt = instants.inBatch ? instants.last + MIN_BATCH_GAP : -Infinity;
      const overruns = itemAt > horizon + MAX_OVERRUN;
      const pulseFirst =
        (pulseAt <= itemAt + Math.max(MIN_SEND_GAP, makesWay) && !this.staysAhead(item, pulseAt, now)) ||
        (overruns && pulseAt < nextBatchAt);
      const at = pulseFirst ? pulseAt : itemAt;
      if (at > limit) break;
      if (at > horizon && (at >= nextBatchAt || (overruns && !pulseFirst))) break;
      if (pulseFirst && pulse) this.handOverTiming(pulse, Math.max(at, now));
      else if (item && item === first) this.handOverFirst(item, at, now);
      else if (item) {
        aside.removeFirst();
        this.handOver(item, at);
      }
    }
    instants.endBatch();
    return horizon;
  }

  /** The soonest that a queued message can go. */
  private timeFor(item: Timed | undefined, now: Millis): Millis {
    if (!item) return Infinity;
    const { time, message } = item;
    const ready = Math.max(time + this.settings.latency, this.quietUntil, this.cable.readyFor(message), now);
    return this.instants.timeFor(message, Math.max(ready, this.notBefore));
  }

  /** Whether only a stall has made a message late. It then keeps its place among the pulses that are late too. */
  private staysAhead(item: Timed | undefined, pulseAt: Millis, now: Millis): boolean {
    if (!item || item.time === AT_ONCE || pulseAt > now) return false;
    const due = Math.max(item.time + this.settings.latency, this.quietUntil);
    const paced = this.cable.readyFor(item.message) > this.instants.timeFor(item.message, now);
    return !paced && due + MIN_SEND_GAP < pulseAt;
  }

  private handOverFirst(item: Timed, at: Millis, now: Millis): void {
    const { settings, cable, queue } = this;
    const { message } = item;
    const due = item.time + settings.latency;
    if (!queue.take(item, at - settings.latency, due < Math.max(cable.sysexEnd, this.quietUntil))) return;
    if (isNoteOn(message[0], message[2])) {
      this.panicking.clear();
      if (settings.dinSpeed && due !== AT_ONCE && cable.freeAt > now && cable.freeAt - due > CABLE_FULL)
        this.host.notify({ kind: 'cable-full', device: this.device.name });
    }
    for (const release of queue.takeReleasesBefore(message)) this.handOver(release, at);
    this.handOver(item, Math.max(at, cable.freeAt));
    this.ledger.left(message);
  }

  private handOver(item: Timed, at: Millis): void {
    const { message, quietUntil, settle = false } = item;
    const stamp = this.instants.add(message, at);
    this.cable.carry(message, stamp, this.settings, settle);
    if (quietUntil !== undefined) this.quietUntil = quietUntil + this.settings.latency;
    this.ledger.sent(item, stamp);
  }

  private handOverTiming(item: Timed, at: Millis): void {
    const { message } = item;
    this.timing.removeFirst();
    const stamp = this.instants.add(message, Math.max(at, this.notBefore));
    this.cable.interject(message, stamp, this.settings);
    if (message[0] === Status.start || message[0] === Status.continue) this.notBefore = stamp + START_LEAD;
    this.ledger.sentTiming(item, stamp);
  }
}
