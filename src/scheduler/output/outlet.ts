import type { Millis } from '../../common/units.ts';
import { leavesState, registerOf, SELECTORS } from '../../midi/controllers.ts';
import { channelOf, isNoteOn, isRealtime, type Message, Status } from '../../midi/messages.ts';
import { MIN_BATCH_GAP, MIN_SEND_GAP } from '../../midi/sends.ts';
import { isRelease, Sounding } from '../../midi/sounding.ts';
import { IN_FLIGHT } from '../../protocol/frame-worker.ts';
import { OpenLocks } from '../../song/patterns/locks.ts';
import { DeviceState } from '../chase/device-state.ts';
import type { Host } from '../host.ts';
import type { DeviceSettings } from '../settings.ts';
import { Cable, wireTime } from './cable.ts';
import { Dump, type DumpEnd } from './dump.ts';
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

/**
 * One device's way out. Messages wait here, where they can still be cancelled, until they are within the
 * look-ahead. `state`, `sounding` and `locks` follow only what has been handed over, which is certain to play.
 */
export class Outlet {
  readonly state = new DeviceState();
  /** Once a live player has set something: the state without that, by which an edit is chased, so that it stays. */
  beforeLive: DeviceState | undefined;
  readonly sounding = new Sounding();
  readonly locks = new OpenLocks((reopen) =>
    this.recentReturns.add({ time: Math.max(this.instants.last, this.host.now()), reopen }),
  );
  connected = true;
  dump: Dump | undefined;
  /** When the cable was, or will be, through with the last dump. */
  private lastDumpEnd: Millis = -Infinity;
  /** The time, before the latency offset, of the last clock pulse handed over. */
  lastPulse: Millis = -Infinity;
  /** The time, before the latency offset, at which the last queued multi-packet sysex ends. */
  private queuedQuiet: Millis = -Infinity;
  private quietUntil: Millis = -Infinity;
  /** Whether the last transport message handed over was Start or Continue. */
  private started = false;
  private lastStop: Millis = -Infinity;
  private notBefore: Millis = -Infinity;
  /** A moved note-off counts as sent, so that the song's end does not release its note a second time. */
  private readonly queue = new MessageQueue((noteOff) => this.sounding.apply(noteOff));
  /** The rest of a panic. It outlasts Stop, but gives way to the next note. */
  private readonly panicking = new TimedQueue<Timed>();
  private readonly timing = new TimedQueue<Timed>();
  private readonly recentReleases = new TimedQueue<Timed>();
  private readonly recentReturns = new TimedQueue<{ time: Millis; reopen: () => void }>();
  private readonly cable = new Cable();
  private readonly instants: Instants;

  constructor(
    readonly name: string,
    public settings: DeviceSettings,
    private readonly host: Host,
  ) {
    this.instants = new Instants((bytes, time) => host.send(name, bytes, time));
  }

  /** Whether nothing is waiting to go. */
  get idle(): boolean {
    const { queue, timing, panicking, dump } = this;
    return !(queue.line.first ?? queue.releases.first ?? timing.first ?? panicking.first ?? dump);
  }

  send(message: Message, time: Millis, quietUntil?: Millis, mark?: Uint8Array): void {
    if (!this.connected) return;
    if (isRealtime(message[0]) && time < this.queuedQuiet) return this.sendTiming(message, time);
    if (quietUntil !== undefined) this.queuedQuiet = Math.max(this.queuedQuiet, quietUntil);
    this.queue.line.add({ time, message, quietUntil, mark });
  }

  /** For clock, time code and transport: ahead of notes at the same instant, and never paced. */
  sendTiming(message: Message, time: Millis): void {
    if (this.connected) this.timing.add({ time, message });
  }

  /** Queues set-up, in which a reset is given time to settle. */
  setUp(messages: readonly Message[]): void {
    if (this.connected)
      for (const message of messages) this.queue.line.add({ time: AT_ONCE, message, settle: true });
  }

  /** Queues set-up that is worked out once all before it has been handed over. */
  defer(time: Millis, make: () => Message[]): void {
    if (this.connected) this.queue.line.add({ time, make });
  }

  /** Sends a bank or program unless the device has it. Hardware reloads its patch at each one, which cuts the sound. */
  chooseSound(message: Message, time: Millis): void {
    this.defer(time, () => ((this.beforeLive ?? this.state).holdsSound(message) ? [] : [message]));
  }

  /** Takes note of a message that reached the device from a live player. */
  passedLive(message: Message): void {
    if (leavesState(message[0])) this.beforeLive ??= this.state.clone();
    this.state.forget(message);
  }

  /** Sends one channel's messages as a live player's, and selects the song's RPN or NRPN again. */
  sendLive(messages: readonly Message[], time: Millis): void {
    let [before, all] = [this.state, messages];
    this.defer(time, () => {
      before = (this.beforeLive ?? this.state).clone();
      const selects = messages.some((message) => SELECTORS.includes(registerOf(message[0], message[1])));
      all = [...messages, ...(selects ? before.selection(channelOf(messages[0][0])) : [])];
      return [...all];
    });
    this.defer(time, () => {
      this.beforeLive = before;
      for (const message of all) this.state.forget(message);
      return [];
    });
  }

  panic(messages: readonly { message: Message; delay: Millis }[]): void {
    const start = Math.max(this.host.now(), this.instants.next) - this.settings.latency;
    this.panicking.clear();
    for (const { message, delay } of messages) {
      if (delay === 0) this.setUp([message]);
      else this.panicking.add({ time: start + delay, message });
    }
  }

  /** Drops what is still waiting, then stops the clock and lets go of what is held, after all that was handed over. */
  silence(): void {
    const commands = this.timing
      .list()
      .filter(({ time, message }) => time === AT_ONCE && message[0] === Status.sysex);
    for (const noteOff of this.queue.clear()) this.sounding.takeBack(noteOff);
    this.timing.clear();
    if (this.started) this.sendTiming([Status.stop], AT_ONCE);
    for (const { message } of commands) this.sendTiming(message, AT_ONCE);
    const releases = this.sounding.releases();
    this.queuedQuiet = -Infinity;
    this.quietUntil = releases.length > 0 ? this.instants.last + RELEASE_GAP : -Infinity;
    this.setUp(releases);
    for (const { message, mark } of this.locks.returns()) this.send(message, AT_ONCE, undefined, mark);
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

  /** Whether anything meant for this time or earlier is still waiting. */
  waitsUpTo(time: Millis): boolean {
    return [this.queue.line.first, this.timing.first].some((item) => item !== undefined && item.time <= time);
  }

  startDump(messages: readonly Uint8Array[], pause: Millis, fivePin: boolean): void {
    this.dump = new Dump(messages, pause, fivePin, this.dump?.wireFreeAt ?? this.lastDumpEnd);
  }

  endDump(cause: DumpEnd['cause']): void {
    if (!this.dump) return;
    const { handedOverBytes: sentBytes, totalBytes, handedOver, wireFreeAt } = this.dump;
    this.dump = undefined;
    this.lastDumpEnd = cause === 'unplugged' ? -Infinity : wireFreeAt;
    // The last message cannot be called back.
    if (cause === 'cancelled' && handedOver) cause = 'sent';
    this.host.notify({ kind: 'dump-ended', device: this.name, cause, sentBytes, totalBytes });
  }

  unplug(now: Millis): void {
    this.connected = false;
    this.endDump('unplugged');
    this.panicking.clear();
    this.started ||= this.lastStop >= this.arrivedUpTo(now);
    this.silence();
    this.forgetOldReleases(now);
    for (const { message } of this.recentReleases.list()) this.sounding.takeBack(message);
    this.recentReleases.clear();
    for (const { reopen } of this.recentReturns.remove(() => true)) reopen();
  }

  /** The synth may have stayed on all along, with its keys down, or may have been switched off. */
  plug(): void {
    this.connected = true;
    this.silence();
    this.state.markUnknown();
    this.beforeLive = undefined;
  }

  /** The soonest that a new message could go. */
  get nextSend(): Millis {
    return this.instants.next;
  }

  /** Hands over everything that is due by the horizon, but leaves room for a note that is `undecided` as yet. */
  flush(now: Millis, until: Millis, undecided: Millis = Infinity): void {
    if (!this.connected) return;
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
    this.flushDump(now, horizon);
    this.forgetOldReleases(now);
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
        this.host.notify({ kind: 'cable-full', device: this.name });
    }
    for (const release of queue.takeReleasesBefore(message)) this.handOver(release, at);
    this.handOver(item, Math.max(at, cable.freeAt));
    this.sounding.apply(message);
  }

  private handOver({ message, quietUntil, mark, settle = false }: Timed, at: Millis): void {
    const stamp = this.instants.add(message, at);
    this.cable.carry(message, stamp, this.settings, settle);
    if (quietUntil !== undefined) this.quietUntil = quietUntil + this.settings.latency;
    this.state.apply(message);
    this.beforeLive?.apply(message);
    this.locks.apply(message[0], mark);
    if (isRelease(message)) this.recentReleases.add({ time: stamp, message });
  }

  private handOverTiming({ time, message }: Timed, at: Millis): void {
    this.timing.removeFirst();
    const stamp = this.instants.add(message, Math.max(at, this.notBefore));
    this.cable.interject(message, stamp, this.settings);
    if (message[0] === Status.clock) this.lastPulse = time;
    if (message[0] === Status.stop) [this.started, this.lastStop] = [false, stamp];
    if (message[0] === Status.start || message[0] === Status.continue) {
      this.started = true;
      this.notBefore = stamp + START_LEAD;
    }
  }

  private flushDump(now: Millis, horizon: Millis): void {
    const { cable, settings, host } = this;
    // While a song plays, the cable is booked up to the look-ahead, and only a backlog past that holds the dump up.
    const limit = this.instants.last > now ? horizon : now;
    for (let { dump } = this; dump; dump = this.dump) {
      const message = dump.due(now, host.aliveAt?.() ?? now);
      if (dump.finished(now)) return this.endDump('sent');
      if (!message || this.quietUntil > now || cable.readyFor(message) > limit + MIN_SEND_GAP) return;
      host.send(this.name, message, now, true);
      cable.carry(message, now, settings, true);
      dump.sent(now, wireTime(message, settings), settings.sysexPause);
    }
  }

  private arrivedUpTo(now: Millis): Millis {
    return (this.host.aliveAt?.() ?? now) - IN_FLIGHT;
  }

  private forgetOldReleases(now: Millis): void {
    for (const recent of [this.recentReleases, this.recentReturns])
      while ((recent.first?.time ?? Infinity) < this.arrivedUpTo(now)) recent.removeFirst();
  }
}
