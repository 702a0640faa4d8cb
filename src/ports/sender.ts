import { isNoteOn, joinMessages, splitMessages, Status } from '../midi/messages.ts';
import { BUILT_IN_CLICK, BUILT_IN_SYNTH, LEAST_GAP, STALE, type TimedBytes } from '../midi/port-protocol.ts';
import { Sounding } from '../midi/sounding.ts';
import type { Millis } from '../midi/units.ts';
import type { BuiltIn } from './built-in.ts';
import type { Hardware } from './hardware.ts';

/**
 * On a starved machine, a send whose time has passed can overtake a timed one that is due but not yet out.
 * So for a while after a timed send, the next is put far enough ahead to be timed as well.
 */
const MAY_STILL_WAIT: Millis = 100;
const LEAST_LEAD: Millis = 4;
/** A closing tab is not held up for longer than the longest look-ahead. */
const LONGEST_WAIT: Millis = 300;

interface Port {
  readonly sounding: Sounding;
  started: boolean;
  /** The time of the last timed send. */
  last: Millis;
  /** The same, but only of sends that were in time for the browser to queue. */
  lastQueued: Millis;
}

const isTimely = ([status, , velocity]: Uint8Array): boolean =>
  isNoteOn(status, velocity) || status === Status.clock || status === Status.quarterFrame;

/** Hands bytes to the devices, and remembers enough to silence them if the scheduler cannot. */
export class Sender {
  private readonly ports = new Map<string, Port>();

  constructor(
    private readonly hardware: Hardware,
    private readonly builtIn: BuiltIn,
    private readonly onSysexRefused: (device: string) => void,
  ) {}

  /** Returns how late the batch was. */
  sendBatch(sends: readonly TimedBytes[]): Millis {
    const now = performance.now();
    const overdue = new Map<string, Uint8Array[]>();
    const due: TimedBytes[] = [];
    let late = 0;
    for (const send of sends) {
      late = Math.max(late, now - send.time);
      if (send.time > now) {
        due.push(send);
        continue;
      }
      // All that is overdue would be sent at the same moment, so only one send keeps its order.
      const messages = overdue.get(send.device) ?? [];
      for (const message of splitMessages(send.bytes)) {
        if (now - send.time < STALE || !isTimely(message)) messages.push(message);
      }
      overdue.set(send.device, messages);
    }
    for (const [device, messages] of overdue) this.sendTimed(device, messages, now);
    for (const { device, bytes, time } of due) this.sendTimed(device, splitMessages(bytes), time);
    return late;
  }

  /** Without a time, the messages go at once, ahead of whatever is queued. */
  send(device: string, messages: readonly Uint8Array[], time?: Millis): void {
    if (device === BUILT_IN_SYNTH) {
      for (const message of messages) this.builtIn.play(message, time);
    } else if (device === BUILT_IN_CLICK) {
      for (const message of messages) this.builtIn.click(message, time);
    } else {
      const allowed = messages.filter(
        ([status]) => status !== Status.sysex || this.hardware.access === 'granted',
      );
      if (allowed.length < messages.length) this.onSysexRefused(device);
      try {
        if (allowed.length > 0)
          this.hardware.outputs.get(device)?.send(joinMessages(allowed), { time: time ?? 0 });
      } catch (error) {
        // A device can vanish before we are told; the scheduler repairs its state when it returns.
        if (!(error instanceof DOMException && error.name === 'InvalidStateError')) throw error;
      }
    }
  }

  /** Releases the scheduler's notes and stops its clock, after all that is queued. */
  releaseAll(): void {
    for (const [device, port] of this.ports) this.sendTimed(device, this.releases(port), performance.now());
  }

  /** A closing tab loses its queued sends. So this waits for them to play, then releases without a time. */
  releaseBeforeClosing(): void {
    const last = Math.max(...[...this.ports.values()].map((port) => port.last));
    const until = Math.min(last + 2, performance.now() + LONGEST_WAIT);
    while (performance.now() < until);
    for (const [device, port] of this.ports) this.send(device, this.releases(port));
    this.ports.clear();
  }

  private releases({ sounding, started }: Port): Uint8Array[] {
    return [...(started ? [[Status.stop]] : []), ...sounding.releases()].map((message) =>
      Uint8Array.from(message),
    );
  }

  private sendTimed(device: string, messages: readonly Uint8Array[], time: Millis): void {
    if (messages.length === 0) return;
    const port = this.ports.get(device) ?? {
      sounding: new Sounding(),
      started: false,
      last: -Infinity,
      lastQueued: -Infinity,
    };
    this.ports.set(device, port);
    const now = performance.now();
    const earliest = now - port.lastQueued < MAY_STILL_WAIT ? now + LEAST_LEAD : time;
    port.last = Math.max(time, earliest, port.last + LEAST_GAP);
    if (port.last > now) port.lastQueued = port.last;
    this.send(device, messages, port.last);
    for (const message of messages) {
      port.sounding.apply(message);
      if (message[0] >= Status.start && message[0] <= Status.stop) port.started = message[0] !== Status.stop;
    }
  }
}
