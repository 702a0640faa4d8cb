import { isNoteOn, type Message, splitMessages, Status } from '../midi/messages.ts';
import { BUILT_IN_CLICK, BUILT_IN_SYNTH, type Send, STALE } from '../protocol/frame-worker.ts';
import { DriverBuffer, MIN_BATCH_GAP, MIN_SEND_GAP, packSends } from '../midi/sends.ts';
import type { Millis } from '../common/units.ts';
import type { BuiltIn } from './built-in.ts';
import type { Hardware } from './hardware.ts';
import { SelectionGuard } from './selection-guard.ts';
import { Held } from '../midi/sounding.ts';

/**
 * On a starved machine, a send whose time has passed can overtake a timed one that is due but not yet out.
 * So for a while after a timed send, the next is put far enough ahead to be timed as well.
 */
const MAY_STILL_WAIT: Millis = 100;
const MIN_LEAD: Millis = 4;
/** A closing tab waits no longer than the longest look-ahead for its queued sends. */
const MAX_CLOSING_WAIT: Millis = 260;
/** The browser drops what it has not yet passed to the system when the tab is gone. */
const CLOSING_LINGER: Millis = 50;

class Port {
  readonly held = new Held();
  readonly buffer = new DriverBuffer();
  readonly guard = new SelectionGuard();
  /** Whether the last transport message was Start or Continue. */
  started = false;
  /** The time of the last send that the browser had to queue, and the batch that it was in. */
  lastQueued: Millis = -Infinity;
  batch = 0;
  lockReturns: readonly Message[] = [];
  heardAfter: Millis = 0;

  releases(): Message[] {
    return [...(this.started ? [[Status.stop]] : []), ...this.held.releases(), ...this.lockReturns];
  }
}

interface SenderListener {
  /** A message went to a hardware output. `from` is the input that thru took it from. */
  sent(device: string, message: Uint8Array, time: Millis, from?: string): void;
  sysexRefused(device: string): void;
}

const isTimely = ([status, , velocity]: Uint8Array): boolean =>
  isNoteOn(status, velocity) || status === Status.clock || status === Status.quarterFrame;

const spinUntil = (time: Millis): void => {
  while (performance.now() < time);
};

/** Hands bytes to the devices in an order that holds, and remembers enough to silence them if the scheduler cannot. */
export class Sender {
  private readonly ports = new Map<string, Port>();
  private batch = 0;

  constructor(
    private readonly hardware: Pick<Hardware, 'access' | 'outputs'>,
    private readonly builtIn: BuiltIn,
    private readonly listener: SenderListener,
  ) {}

  /** Returns how late the batch was. */
  sendBatch(sends: readonly Send[]): Millis {
    const now = performance.now();
    const overdue = new Map<string, Uint8Array[]>();
    const due: Send[] = [];
    let late = 0;
    this.batch++;
    for (const send of sends) {
      const { device, bytes, time, untimed, lockReturns = [], heardAfter = 0 } = send;
      Object.assign(this.port(device), { lockReturns, heardAfter });
      if (untimed) this.sendNow(device, bytes);
      else if (time > now) due.push(send);
      else {
        late = Math.max(late, now - time);
        const messages = overdue.get(device) ?? [];
        for (const message of splitMessages(bytes))
          if (now - time < STALE || !isTimely(message)) messages.push(message);
        overdue.set(device, messages);
      }
    }
    for (const [device, messages] of overdue)
      for (const bytes of packSends(messages)) this.sendInOrder(device, bytes, now);
    for (const { device, bytes, time } of due) this.sendInOrder(device, bytes, time);
    return late;
  }

  /** Sends at once, ahead of whatever is queued. */
  sendNow(device: string, bytes: Uint8Array, from?: string): void {
    this.send(device, bytes, undefined, from);
  }

  /** Sends as soon as all that is queued has gone. */
  sendNext(device: string, messages: readonly Message[]): void {
    const time = performance.now();
    this.sendBatch(packSends(messages).map((bytes) => ({ device, bytes, time })));
  }

  /** By hardware output, the releases of the scheduler's notes, pedals and wheels. */
  held(): [string, Message[]][] {
    return [...this.ports].flatMap(([device, { held }]) =>
      this.hardware.outputs.has(device) ? [[device, held.releases()] as [string, Message[]]] : [],
    );
  }

  /** Releases the scheduler's notes and stops its clock, after all that is queued. */
  releaseAll(): void {
    for (const [device, port] of this.ports) this.sendNext(device, port.releases());
  }

  /**
   * The releases go twice: in order behind the queued sends, and at once when those should have played, since on a
   * starved machine either kind can be lost.
   */
  releaseBeforeClosing(): void {
    const releases = [...this.ports].map(([device, port]) => ({ device, messages: port.releases() }));
    this.releaseAll();
    const last = Math.max(...[...this.ports.values()].map((port) => port.lastQueued));
    spinUntil(Math.min(last + MIN_LEAD, performance.now() + MAX_CLOSING_WAIT));
    for (const { device, messages } of releases)
      for (const bytes of packSends(messages)) this.sendNow(device, bytes);
    if (releases.some(({ messages }) => messages.length > 0)) spinUntil(performance.now() + CLOSING_LINGER);
  }

  private port(device: string): Port {
    let port = this.ports.get(device);
    if (!port) this.ports.set(device, (port = new Port()));
    return port;
  }

  private sendInOrder(device: string, bytes: Uint8Array, wanted: Millis): void {
    const port = this.port(device);
    const now = performance.now();
    let time = Math.max(wanted, port.buffer.roomAt(bytes.length));
    if (now - port.lastQueued < MAY_STILL_WAIT) {
      const gap = port.batch === this.batch ? MIN_SEND_GAP : MIN_BATCH_GAP;
      time = Math.max(time, now + MIN_LEAD, port.lastQueued + gap);
    }
    if (time > now) [port.lastQueued, port.batch] = [time, this.batch];
    port.buffer.add(bytes.length, Math.max(time, now));
    for (const message of this.send(device, bytes, time)) {
      port.held.apply(message);
      if (message[0] >= Status.start && message[0] <= Status.stop) port.started = message[0] !== Status.stop;
    }
  }

  /** Returns the messages in `bytes`. */
  private send(device: string, bytes: Uint8Array, time: Millis | undefined, from?: string): Uint8Array[] {
    const messages = splitMessages(bytes);
    const mended = this.port(device).guard.mend(messages, from, time ?? performance.now());
    if (mended.length === messages.length) this.deliver(device, bytes, messages, time, from);
    else for (const own of packSends(mended)) this.deliver(device, own, splitMessages(own), time, from);
    return messages;
  }

  private deliver(
    device: string,
    bytes: Uint8Array,
    messages: Uint8Array[],
    time: Millis | undefined,
    from?: string,
  ): void {
    const heardAt = time && time + this.port(device).heardAfter;
    if (device === BUILT_IN_SYNTH) {
      for (const message of messages) this.builtIn.play(message, heardAt);
    } else if (device === BUILT_IN_CLICK) {
      for (const message of messages) this.builtIn.click(message, heardAt);
    } else if (bytes[0] === Status.sysex && this.hardware.access !== 'granted') {
      this.listener.sysexRefused(device);
    } else {
      const now = performance.now();
      try {
        this.hardware.outputs.get(device)?.send(bytes, { time: time ?? 0 });
      } catch (error) {
        // A device can vanish before we are told; the scheduler repairs its state when it returns.
        if (!(error instanceof DOMException && error.name === 'InvalidStateError')) throw error;
      }
      for (const message of messages) this.listener.sent(device, message, Math.max(time ?? now, now), from);
    }
  }
}
