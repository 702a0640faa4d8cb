import { isNoteOn, isRealtime, type Message, Status } from '../../../src/midi/messages.ts';
import { LEAST_GAP } from '../../../src/midi/port-protocol.ts';
import { isRelease, Sounding } from '../../../src/midi/sounding.ts';
import type { Millis } from '../../../src/midi/units.ts';
import { DeviceState } from '../chase/device-state.ts';
import type { Host } from '../host.ts';
import type { DeviceSettings } from '../settings.ts';
import { Cable, wireTime } from './cable.ts';
import type { Dump, DumpEnd } from './dump.ts';
import { Instants } from './instants.ts';
import { TimedQueue } from './timed-queue.ts';

/** As a time: as soon as the port allows, whatever its latency offset. */
export const AT_ONCE: Millis = -Infinity;

/** A receiver needs this long between Start or Continue and the first pulse. */
export const START_LEAD: Millis = 1;
/** A note held up this long by pacing means that the song asks too much of the cable. */
const CABLE_FULL: Millis = 50;
/** Releases sent this shortly before a device vanished may never have reached it. */
const IN_FLIGHT: Millis = 1000;
/** Dumps are handed over only just in time, so that Stop catches the very next message. */
const DUMP_AHEAD: Millis = 5;

interface Timed {
  readonly time: Millis;
  readonly message: Message;
  /** Nothing but realtime bytes may follow until then. */
  readonly quietUntil?: Millis;
  readonly settle?: boolean;
}

/** Messages that depend on what the device holds, and so are worked out when their turn comes. */
interface Deferred {
  readonly time: Millis;
  readonly make: () => Message[];
}

/**
 * One device's way out. Messages wait here, where they can still be cancelled, until they are within the
 * look-ahead. `state` and `sounding` follow only what has been handed over, which is certain to play.
 */
export class Outlet {
  readonly state = new DeviceState();
  readonly sounding = new Sounding();
  connected = true;
  dump: Dump | undefined;
  /** The time, before the latency offset, of the last clock pulse handed over. */
  lastPulse: Millis = -Infinity;
  /** The time, before the latency offset, at which the last queued multi-packet sysex ends. */
  private queuedQuiet: Millis = -Infinity;
  private quietUntil: Millis = -Infinity;
  /** Whether the last transport message handed over was Start or Continue. */
  private started = false;
  private lastStop: Millis = -Infinity;
  private notBefore: Millis = -Infinity;
  private readonly queue = new TimedQueue<Timed | Deferred>();
  private readonly timing = new TimedQueue<Timed>();
  private readonly recentReleases = new TimedQueue<Timed>();
  private readonly cable = new Cable();
  private readonly instants: Instants;

  constructor(
    readonly name: string,
    public settings: DeviceSettings,
    private readonly host: Host,
  ) {
    this.instants = new Instants((bytes, time) => host.send(name, bytes, time));
  }

  send(message: Message, time: Millis, quietUntil?: Millis): void {
    if (!this.connected) return;
    if (isRealtime(message[0]) && time < this.queuedQuiet) return this.sendTiming(message, time);
    if (quietUntil !== undefined) this.queuedQuiet = Math.max(this.queuedQuiet, quietUntil);
    this.queue.add({ time, message, quietUntil });
  }

  /** For clock, time code and transport: ahead of notes at the same instant, and never paced. */
  sendTiming(message: Message, time: Millis): void {
    if (this.connected) this.timing.add({ time, message });
  }

  /** Queues set-up, in which a reset is given time to settle. */
  setUp(messages: readonly Message[]): void {
    if (this.connected)
      for (const message of messages) this.queue.add({ time: AT_ONCE, message, settle: true });
  }

  /** Queues set-up that is worked out once all before it has been handed over. */
  defer(time: Millis, make: () => Message[]): void {
    if (this.connected) this.queue.add({ time, make });
  }

  /** Drops what is still waiting, then stops the clock and releases what sounds, after all that was handed over. */
  silence(): void {
    const commands = this.timing
      .list()
      .filter(({ time, message }) => time === AT_ONCE && message[0] === Status.sysex);
    this.queue.clear();
    this.timing.clear();
    if (this.started) this.sendTiming([Status.stop], AT_ONCE);
    for (const { message } of commands) this.sendTiming(message, AT_ONCE);
    this.queuedQuiet = this.quietUntil = -Infinity;
    this.setUp(this.sounding.releases());
  }

  /** The time, before the latency offset, by which the set-up now queued will be through. */
  readyAt(now: Millis): Millis {
    const cable = this.cable.clone();
    const from = Math.max(now, this.instants.last + LEAST_GAP);
    for (const item of this.queue.list()) {
      if ('message' in item)
        cable.carry(item.message, Math.max(from, cable.readyFor(item.message)), this.settings, true);
    }
    return Math.max(from, cable.freeAt) - this.settings.latency;
  }

  /** Whether anything meant for this time or earlier is still waiting. */
  waitsUpTo(time: Millis): boolean {
    return [this.queue.first, this.timing.first].some((item) => item !== undefined && item.time <= time);
  }

  endDump(cause: DumpEnd['cause']): void {
    if (!this.dump) return;
    const { sentBytes, totalBytes } = this.dump;
    this.dump = undefined;
    this.host.notify({ kind: 'dump-ended', device: this.name, cause, sentBytes, totalBytes });
  }

  unplug(now: Millis): void {
    this.connected = false;
    this.endDump('unplugged');
    this.started ||= this.lastStop >= this.arrivedUpTo(now);
    this.silence();
    this.forgetOldReleases(now);
    for (const { message } of this.recentReleases.list()) this.sounding.takeBack(message);
    this.recentReleases.clear();
  }

  /** The synth may have stayed on all along, with its keys down, or may have been switched off. */
  plug(): void {
    this.connected = true;
    this.silence();
    this.state.doubt();
  }

  /** Hands over everything that is due by the horizon. */
  flush(now: Millis, horizon: Millis): void {
    if (!this.connected) return;
    const { latency } = this.settings;
    for (;;) {
      const item = this.firstMessage(horizon);
      const pulse = this.timing.first;
      const itemAt = item
        ? Math.max(item.time + latency, this.quietUntil, this.cable.readyFor(item.message), now)
        : Infinity;
      const pulseAt = pulse ? pulse.time + latency : Infinity;
      // A short message that would still be on the wire makes way. A sysex could wait for ever, so it does not.
      const makesWay = item && item.message[0] !== Status.sysex ? wireTime(item.message, this.settings) : 0;
      const pulseFirst = pulseAt <= itemAt + Math.max(LEAST_GAP, makesWay);
      const at = pulseFirst ? pulseAt : itemAt;
      if (this.flushDump(now, at)) continue;
      if (at > horizon && !this.instants.joins(at)) break;
      if (pulseFirst && pulse) this.handOverTiming(pulse, Math.max(at, now));
      else if (item) this.handOver(item, at, now);
    }
    this.instants.close();
    this.forgetOldReleases(now);
  }

  private firstMessage(horizon: Millis): Timed | undefined {
    for (let item = this.queue.first; item; item = this.queue.first) {
      if ('message' in item) return item;
      const { time } = item;
      if (time + this.settings.latency > horizon) return undefined;
      this.queue.replaceFirst(item.make().map((message) => ({ time, message, settle: true })));
    }
    return undefined;
  }

  private handOver({ time, message, quietUntil, settle = false }: Timed, at: Millis, now: Millis): void {
    const { settings } = this;
    this.queue.removeFirst();
    const stamp = this.instants.add(message, Math.max(at, this.notBefore));
    if (settings.dinSpeed && isNoteOn(message[0], message[2]) && time !== AT_ONCE) {
      const heldUp = this.cable.freeAt - (time + settings.latency);
      if (this.cable.freeAt > now && heldUp > CABLE_FULL)
        this.host.notify({ kind: 'cable-full', device: this.name });
    }
    this.cable.carry(message, stamp, settings, settle);
    if (quietUntil !== undefined) this.quietUntil = quietUntil + settings.latency;
    this.state.apply(message);
    this.sounding.apply(message);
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

  /** Hands over the dump's next message if it is due, and comes before the song's next one. */
  private flushDump(now: Millis, before: Millis): boolean {
    const { dump } = this;
    const message = dump?.next;
    if (!dump || !message) return false;
    const at = Math.max(now, dump.readyAt, this.quietUntil, this.cable.readyFor(message));
    if (at >= before || at > Math.max(now + DUMP_AHEAD, this.instants.last)) return false;
    this.cable.carry(message, this.instants.add(message, at), this.settings, true);
    dump.sent(this.cable.freeAt);
    if (!dump.next) this.endDump('sent');
    return true;
  }

  private arrivedUpTo(now: Millis): Millis {
    return (this.host.aliveAt?.() ?? now) - IN_FLIGHT;
  }

  private forgetOldReleases(now: Millis): void {
    while ((this.recentReleases.first?.time ?? Infinity) < this.arrivedUpTo(now))
      this.recentReleases.removeFirst();
  }
}
