import type { Millis } from '../../common/units.ts';
import { leavesState, registerOf, SELECTORS } from '../../midi/controllers.ts';
import { channelOf, isRealtime, type Message, Status } from '../../midi/messages.ts';
import { isRelease, Sounding } from '../../midi/sounding.ts';
import { IN_FLIGHT } from '../../protocol/frame-worker.ts';
import { OpenLocks } from '../../song/patterns/locks.ts';
import { DeviceState } from '../chase/device-state.ts';
import type { Host } from '../host.ts';
import type { DeviceSettings } from '../settings.ts';
import { wireTime } from './cable.ts';
import { Dump, type DumpEnd } from './dump.ts';
import { type Timed, TimedQueue } from './message-queue.ts';
import { AT_ONCE, Pacer } from './pacer.ts';

/**
 * One device's way out. Messages wait here, where they can still be cancelled, until they are within the
 * look-ahead. `state`, `sounding` and `locks` follow only what has been handed over, which is certain to play.
 */
export class Outlet {
  readonly state = new DeviceState(new DeviceState());
  /** Once a live player has set something: the state without that, by which an edit is chased, so that it stays. */
  beforeLive: DeviceState | undefined;
  readonly sounding = new Sounding();
  readonly locks = new OpenLocks((reopen) =>
    this.recentReturns.add({ time: Math.max(this.pacer.lastSend, this.host.now()), reopen }),
  );
  connected = true;
  dump: Dump | undefined;
  /** When the cable was, or will be, through with the last dump. */
  private lastDumpEnd: Millis = -Infinity;
  /** The time, before the latency offset, of the last clock pulse handed over. */
  lastPulse: Millis = -Infinity;
  /** The song position that the device was given and has not started from, and its time before the latency offset. */
  pointer: { readonly message: Message; readonly time: Millis } | undefined;
  /** The time, before the latency offset, at which the last queued multi-packet sysex ends. */
  private queuedQuiet: Millis = -Infinity;
  /** Whether the last transport message handed over was Start or Continue. */
  private started = false;
  private lastStop: Millis = -Infinity;
  private readonly recentReleases = new TimedQueue<Timed>();
  private readonly recentReturns = new TimedQueue<{ time: Millis; reopen: () => void }>();
  private readonly pacer: Pacer;

  constructor(
    readonly name: string,
    public settings: DeviceSettings,
    private readonly host: Host,
  ) {
    this.pacer = new Pacer(this, host, {
      sent: (item, stamp) => this.record(item, stamp),
      sentTiming: (item, stamp) => this.recordTiming(item, stamp),
      left: (message) => this.sounding.apply(message),
    });
  }

  /** Whether nothing is waiting to go. */
  get idle(): boolean {
    const { queue, timing, panicking } = this.pacer;
    return !(queue.line.first ?? queue.releases.first ?? timing.first ?? panicking.first ?? this.dump);
  }

  send(message: Message, time: Millis, quietUntil?: Millis, mark?: Uint8Array): void {
    if (!this.connected) return;
    if (isRealtime(message[0]) && time < this.queuedQuiet) return this.sendTiming(message, time);
    if (quietUntil !== undefined) this.queuedQuiet = Math.max(this.queuedQuiet, quietUntil);
    this.pacer.queue.line.add({ time, message, quietUntil, mark });
  }

  /** For clock, time code and transport: ahead of notes at the same instant, and never paced. */
  sendTiming(message: Message, time: Millis): void {
    if (this.connected) this.pacer.timing.add({ time, message });
  }

  /** Queues set-up, in which a reset is given time to settle. */
  setUp(messages: readonly Message[]): void {
    if (this.connected)
      for (const message of messages) this.pacer.queue.line.add({ time: AT_ONCE, message, settle: true });
  }

  /** Queues set-up that is worked out once all before it has been handed over. */
  defer(time: Millis, make: () => Message[]): void {
    if (this.connected) this.pacer.queue.line.add({ time, make });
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

  /** Sends one channel's messages so that they stay through edits, and selects the song's RPN or NRPN again. */
  sendLive(messages: readonly Message[], time: Millis): void {
    let before = this.state;
    this.defer(time, () => {
      before = (this.beforeLive ?? this.state).clone();
      const selects = messages.some((message) => SELECTORS.includes(registerOf(message[0], message[1])));
      return [...messages, ...(selects ? before.selection(channelOf(messages[0][0])) : [])];
    });
    this.defer(time, () => {
      this.beforeLive = before;
      return [];
    });
  }

  panic(messages: readonly { message: Message; delay: Millis }[]): void {
    const start = Math.max(this.host.now(), this.pacer.nextSend) - this.settings.latency;
    this.pacer.panicking.clear();
    for (const { message, delay } of messages) {
      if (delay === 0) this.setUp([message]);
      else this.pacer.panicking.add({ time: start + delay, message });
    }
  }

  /** Drops what is still waiting, then stops the clock and lets go of what is held, after all that was handed over. */
  silence(): void {
    const commands = this.pacer.timing
      .list()
      .filter(({ time, message }) => time === AT_ONCE && message[0] === Status.sysex);
    for (const noteOff of this.pacer.queue.clear()) this.sounding.takeBack(noteOff);
    this.pacer.timing.clear();
    if (this.started) this.sendTiming([Status.stop], AT_ONCE);
    for (const { message } of commands) this.sendTiming(message, AT_ONCE);
    const releases = this.sounding.releases();
    this.queuedQuiet = -Infinity;
    this.pacer.interrupt(releases.length > 0);
    this.setUp(releases);
    for (const { message, mark } of this.locks.returns()) this.send(message, AT_ONCE, undefined, mark);
  }

  /** The time, before the latency offset, by which the set-up now queued will be through. */
  readyAt(now: Millis): Millis {
    return this.pacer.readyAt(now);
  }

  /** Whether anything meant for this time or earlier is still waiting. */
  waitsUpTo(time: Millis): boolean {
    return [this.pacer.queue.line.first, this.pacer.timing.first].some(
      (item) => item !== undefined && item.time <= time,
    );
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
    this.pacer.panicking.clear();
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
    this.beforeLive = this.pointer = undefined;
  }

  /** The soonest that a new message could go. */
  get nextSend(): Millis {
    return this.pacer.nextSend;
  }

  /** Hands over everything that is due by the horizon, but leaves room for a note that is `undecided` as yet. */
  flush(now: Millis, until: Millis, undecided: Millis = Infinity): void {
    if (!this.connected) return;
    const horizon = this.pacer.flush(now, until, undecided);
    this.flushDump(now, horizon);
    this.forgetOldReleases(now);
  }

  private record({ message, mark }: Timed, stamp: Millis): void {
    this.state.apply(message);
    this.beforeLive?.apply(message);
    this.locks.apply(message[0], mark);
    if (isRelease(message)) this.recentReleases.add({ time: stamp, message });
  }

  private recordTiming({ time, message }: Timed, stamp: Millis): void {
    const status = message[0];
    if (status === Status.songPosition) this.pointer = { message, time: stamp - this.settings.latency };
    if (status === Status.clock) this.lastPulse = time;
    if (status === Status.stop) [this.started, this.lastStop] = [false, stamp];
    if (status === Status.start || status === Status.continue)
      [this.started, this.pointer] = [true, undefined];
  }

  private flushDump(now: Millis, horizon: Millis): void {
    const { pacer, settings, host } = this;
    for (let { dump } = this; dump; dump = this.dump) {
      const message = dump.due(now, host.aliveAt?.() ?? now);
      if (dump.finished(now)) return this.endDump('sent');
      if (!message || !pacer.sendUntimed(message, now, horizon)) return;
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
