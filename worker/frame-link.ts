import { closePort } from '../src/common/close-port.ts';
import type { Millis } from '../src/common/units.ts';
import {
  type FromFrame,
  MAX_INPUT_WAIT,
  type NumberedInput,
  type Send,
  type TimedBytes,
  type ToFrame,
} from '../src/protocol/frame-worker.ts';
import type { ThruRouting } from '../src/protocol/players.ts';
import type { Clock } from './clock.ts';

interface FrameListener {
  /** The frame has sent something. */
  wake(): void;
  outputs(names: readonly string[]): void;
  input(input: NumberedInput, routing: number, thru: readonly TimedBytes[]): void;
  ignored(input: TimedBytes): void;
  missed(input: NumberedInput): void;
  late(by: Millis, dropped: boolean): void;
  audioLatency(latency: Millis): void;
  /** The frame is answered as soon as this returns, so it must send ahead at once. */
  mayStall(on: boolean): void;
}

type Pong = Extract<FromFrame, { type: 'pong' }>;

/** Browsers blur their clocks by about this much. */
const BLUR: Millis = 0.3;

/**
 * What to add to a time here to get the same instant on another context's clock. The two time origins give
 * it exactly, unless sleep or a change of the system clock came between them; round trips prove when it did.
 */
export class ClockOffset {
  value: Millis | undefined;

  /** `theirs` was read between our `sent` and `received`. `nominal` is the difference of the time origins. */
  check(sent: Millis, theirs: Millis, received: Millis, nominal: Millis): void {
    const [least, most] = [theirs - received, theirs - sent];
    const value = this.value ?? nominal;
    // Each round trip can only pull a wrong value closer to the truth.
    this.value = value < least - BLUR || value > most + BLUR ? Math.min(most, Math.max(least, value)) : value;
  }
}

/** The worker's end of the channel to the port frame. Times on this side are the worker's. */
export class FrameLink {
  /** When the latest ping that the frame answered was sent. */
  aliveAt: Millis;
  /** All input played before this time has been passed on. It lags when the frame or the worker is starved. */
  receivedUpTo: Millis;
  /** How soon the frame wants the next ping. */
  within: Millis = Infinity;
  /** When the frame last sent anything. */
  private heardAt: Millis;
  private readonly offset = new ClockOffset();
  private batch: Send[] = [];
  private routing: ThruRouting | undefined;
  private lastPing: Millis = -Infinity;
  /** Only one ping is out at a time: a frame that wakes would answer a queue of them ahead of its input. */
  private pinging = false;
  /** The time of the last input that has come since the last ping. */
  private flowing: Millis | undefined;
  /** What came before times could be converted. */
  private readonly early: Exclude<FromFrame, Pong>[] = [];
  private readonly waiters: { readonly upTo: Millis; readonly resolve: () => void }[] = [];

  constructor(
    private readonly port: MessagePort,
    private readonly clock: Clock,
    private readonly listener: FrameListener,
  ) {
    this.aliveAt = this.receivedUpTo = this.heardAt = clock.now();
    port.onmessage = ({ data }: MessageEvent<FromFrame>) => {
      this.heardAt = clock.now();
      if (data.type === 'pong') this.answered(data);
      else this.receive(data);
    };
  }

  /** A frame that is only behind is waited for. One that has fallen silent is not. */
  get givenUpTo(): Millis {
    const limit = this.clock.now() - MAX_INPUT_WAIT;
    return this.heardAt <= limit ? limit : -Infinity;
  }

  add(send: Send): void {
    // A dump goes on only when a ping has confirmed its last message.
    if (send.untimed) this.lastPing = -Infinity;
    this.batch.push({ ...send, time: send.time + (this.offset.value ?? 0) });
  }

  /** Goes ahead of the next batch. */
  route(routing: ThruRouting): void {
    if (routing !== this.routing) this.post({ type: 'thru', routing: (this.routing = routing) });
  }

  /** `pingEvery` is how closely the worker needs to know that it has all input. */
  flush(pingEvery: Millis): void {
    const now = this.clock.now();
    if (this.batch.length > 0) this.post({ type: 'batch', sends: this.batch });
    this.batch = [];
    if (now - this.lastPing >= Math.min(pingEvery, this.within)) this.ping();
    this.release(this.givenUpTo);
  }

  /** Resolves once all input from before a time has been passed on. Calls resolve in the order made. */
  drain(upTo: Millis): Promise<void> {
    return new Promise((resolve) => {
      this.waiters.push({ upTo, resolve });
      this.ping();
    });
  }

  close(): void {
    closePort(this.port);
    this.release(Infinity);
  }

  private post(message: ToFrame): void {
    this.port.postMessage(message);
  }

  private ping(): void {
    if (this.pinging) return;
    [this.pinging, this.flowing] = [true, undefined];
    this.post({ type: 'ping', sent: (this.lastPing = this.clock.now()) });
  }

  private release(upTo: Millis): void {
    while (this.waiters[0]?.upTo <= upTo) this.waiters.shift()?.resolve();
  }

  private answered({ sent, time, timeOrigin, within = Infinity }: Pong): void {
    this.within = within;
    this.aliveAt = sent;
    this.offset.check(sent, time, this.clock.now(), this.clock.origin() - timeOrigin);
    for (const message of this.early.splice(0)) this.receive(message);
    // While input is still flowing, the frame may have more of it waiting behind this answer.
    this.receivedUpTo = Math.max(this.receivedUpTo, Math.min(sent, this.flowing ?? sent));
    this.pinging = false;
    this.release(this.receivedUpTo);
    if (this.waiters[0]?.upTo <= this.clock.now()) this.ping();
  }

  private receive(message: Exclude<FromFrame, Pong>): void {
    const { listener, offset } = this;
    listener.wake();
    if (offset.value === undefined) this.early.push(message);
    else if (message.type === 'outputs') listener.outputs(message.names);
    else if (message.type === 'late') listener.late(message.by, message.dropped);
    else if (message.type === 'audio-latency') listener.audioLatency(message.latency);
    else if (message.type === 'may-stall') {
      listener.mayStall(message.on);
      if (message.on) this.post({ type: 'sent-ahead' });
    } else if (message.type === 'ignored')
      listener.ignored({ ...message.input, time: message.input.time - offset.value });
    else if (message.type === 'missed')
      for (const input of message.inputs) listener.missed({ ...input, time: input.time - offset.value });
    else {
      const time = (this.flowing = message.input.time - offset.value);
      listener.input(
        { ...message.input, time },
        message.routing,
        message.thru?.map((passed) => ({ ...passed, time })) ?? [],
      );
    }
  }
}
