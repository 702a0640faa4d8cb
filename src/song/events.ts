import { sameValues } from '../common/collections.ts';
import type { Ticks } from '../common/units.ts';

/** File events that are not channel messages. */
export const FileStatus = {
  /** The payload follows the F0 and ends in F7, unless continuation packets follow. */
  sysex: 0xf0,
  /** A continuation packet or an escape: the payload is sent as it is. */
  escape: 0xf7,
  /** `data1` is the meta type. */
  meta: 0xff,
} as const;

/**
 * A track's events in file order, as columns that are never written to once built.
 * End of track is not among them; see `Track.end`.
 */
export interface Events {
  readonly length: number;
  /** Whole ticks from the start of the track, ascending. */
  readonly tick: Float64Array;
  /** A channel status, or a `FileStatus`. */
  readonly status: Uint8Array;
  readonly data1: Uint8Array;
  readonly data2: Uint8Array;
  /** Event `i` owns `payload` from `payloadAt[i]` up to `payloadAt[i + 1]`. */
  readonly payloadAt: Uint32Array;
  readonly payload: Uint8Array;
}

export const COLUMNS = ['tick', 'status', 'data1', 'data2', 'payloadAt', 'payload'] as const;

/** One row of `Events`. */
export interface TrackEvent {
  readonly tick: Ticks;
  readonly status: number;
  readonly data1: number;
  readonly data2: number;
  /** Present on sysex, escape and meta events, and on a note-on that has options in a pattern. */
  readonly payload?: Uint8Array;
}

export const payloadOf = (events: Events, index: number): Uint8Array =>
  events.payload.subarray(events.payloadAt[index], events.payloadAt[index + 1]);

const hasPayload = ({ status, payloadAt }: Events, index: number): boolean =>
  status[index] >= FileStatus.sysex || payloadAt[index + 1] > payloadAt[index];

export function eventAt(events: Events, index: number): TrackEvent {
  const status = events.status[index];
  const event = { tick: events.tick[index], status, data1: events.data1[index], data2: events.data2[index] };
  return hasPayload(events, index) ? { ...event, payload: payloadOf(events, index) } : event;
}

/** A channel message as an event. */
export function eventOf(tick: Ticks, [status, data1, data2 = 0]: readonly number[]): TrackEvent {
  return { tick, status, data1, data2 };
}

export function sameEvent(a: Events, i: number, b: Events, j: number): boolean {
  if (a.tick[i] !== b.tick[j] || a.status[i] !== b.status[j]) return false;
  if (a.data1[i] !== b.data1[j] || a.data2[i] !== b.data2[j]) return false;
  return a.status[i] < FileStatus.sysex || sameValues(payloadOf(a, i), payloadOf(b, j));
}

/** The columns of `Events` while they are being filled. */
export type Columns = Omit<Events, 'length'>;

export const makeColumns = (rows: number, payloadBytes: number): Columns => ({
  tick: new Float64Array(rows),
  status: new Uint8Array(rows),
  data1: new Uint8Array(rows),
  data2: new Uint8Array(rows),
  payloadAt: new Uint32Array(rows + 1),
  payload: new Uint8Array(payloadBytes),
});

/** A copy of the first `length` rows. */
export const firstEvents = (columns: Columns, length: number): Events => ({
  length,
  tick: columns.tick.slice(0, length),
  status: columns.status.slice(0, length),
  data1: columns.data1.slice(0, length),
  data2: columns.data2.slice(0, length),
  payloadAt: columns.payloadAt.slice(0, length + 1),
  payload: columns.payload.slice(0, columns.payloadAt[length]),
});

/**
 * Unpacks columns into an object for each event.
 * @example
 * listEvents(song.tracks[0].events)[0]; // => note
 */
export const listEvents = (events: Events): TrackEvent[] =>
  Array.from({ length: events.length }, (_, index) => eventAt(events, index));

/** Collects events in any order. `build` sorts them by tick, keeping the order given within a tick. */
export class EventsBuilder {
  length = 0;
  private columns: Columns;
  private sorted = true;

  constructor(capacity = 16) {
    this.columns = makeColumns(capacity, 0);
  }

  add(tick: Ticks, status: number, data1: number, data2: number, payload?: ArrayLike<number>): void {
    const index = this.length++;
    const start = this.columns.payloadAt[index];
    const end = start + (payload?.length ?? 0);
    if (index === this.columns.tick.length || end > this.columns.payload.length) this.grow(end);
    const { columns } = this;
    if (index > 0 && tick < columns.tick[index - 1]) this.sorted = false;
    columns.tick[index] = tick;
    columns.status[index] = status;
    columns.data1[index] = data1;
    columns.data2[index] = data2;
    if (payload) columns.payload.set(payload, start);
    columns.payloadAt[index + 1] = end;
  }

  push({ tick, status, data1, data2, payload }: TrackEvent): void {
    this.add(tick, status, data1, data2, payload);
  }

  /** Adds one event of another track, at its own tick unless another is given. */
  copy(from: Events, index: number, tick: Ticks = from.tick[index]): void {
    const payload = hasPayload(from, index) ? payloadOf(from, index) : undefined;
    this.add(tick, from.status[index], from.data1[index], from.data2[index], payload);
  }

  /** Adds the rows from `start` up to `end` of another track, `shift` ticks later. */
  copyRows(from: Events, start = 0, end = from.length, shift: Ticks = 0, skip?: Uint8Array): void {
    for (let row = start; row < end; row++) if (!skip?.[row]) this.copy(from, row, from.tick[row] + shift);
  }

  build(): Events {
    const { length } = this;
    const events = firstEvents(this.columns, length);
    if (this.sorted) return events;
    // Array sort is stable, and quick on the nearly sorted runs that edits make.
    const order = Array.from({ length }, (_, index) => index).sort((a, b) => events.tick[a] - events.tick[b]);
    const sorted = new EventsBuilder(length);
    for (const index of order) sorted.copy(events, index);
    return sorted.build();
  }

  private grow(payloadBytes: number): void {
    const old = this.columns;
    const room = (has: number, needs: number): number => (has < needs ? 2 * needs + 16 : has);
    this.columns = makeColumns(room(old.tick.length, this.length), room(old.payload.length, payloadBytes));
    for (const column of COLUMNS) this.columns[column].set(old[column]);
  }
}

/**
 * Packs events into columns, sorted by tick. Those on one tick keep their order.
 * @example
 * buildEvents([{ ...note, tick: 96 }, note]).tick[1]; // => 96
 */
export function buildEvents(list: Iterable<TrackEvent>): Events {
  const builder = new EventsBuilder();
  for (const event of list) builder.push(event);
  return builder.build();
}

/** The rows whose status byte is `wanted`. */
export function rowsWith({ status }: Events, wanted: number): number[] {
  const rows = [];
  for (let row = status.indexOf(wanted); row >= 0; row = status.indexOf(wanted, row + 1)) rows.push(row);
  return rows;
}

export const lastTick = (events: Events): Ticks => (events.length ? events.tick[events.length - 1] : 0);
