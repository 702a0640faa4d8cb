import { isNoteOff, isNoteOn, type Message } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import type { Millis } from '../../common/units.ts';
import { STALE } from '../../protocol/frame-worker.ts';

const COMPACT_PAST = 1024;

/** A queue in order of time; items of one time keep the order in which they came. */
export class TimedQueue<Item extends { readonly time: Millis }> {
  private items: Item[] = [];
  private head = 0;

  get first(): Item | undefined {
    return this.items[this.head];
  }

  add(item: Item): void {
    let at = this.items.length;
    while (at > this.head && this.items[at - 1].time > item.time) at--;
    if (at === this.items.length) this.items.push(item);
    else this.items.splice(at, 0, item);
  }

  removeFirst(): void {
    if (
      ++this.head === this.items.length ||
      (this.head > COMPACT_PAST && 2 * this.head > this.items.length)
    ) {
      this.replaceFirst([], 0);
    }
  }

  /** Puts items in the place of the first. */
  replaceFirst(items: readonly Item[], count = 1): void {
    this.items = items.concat(this.items.slice(this.head + count));
    this.head = 0;
  }

  /** Takes out the items that match, and returns them. */
  remove(matches: (item: Item) => boolean): Item[] {
    const [kept, removed]: Item[][] = [[], []];
    for (const item of this.list()) (matches(item) ? removed : kept).push(item);
    [this.items, this.head] = [kept, 0];
    return removed;
  }

  upTo(time: Millis): Item[] {
    let end = this.head;
    while (this.items[end]?.time <= time) end++;
    return this.items.slice(this.head, end);
  }

  clear(): void {
    this.items = [];
    this.head = 0;
  }

  list(): Item[] {
    return this.items.slice(this.head);
  }
}

/** A smaller delay is left alone, unless it takes half of a note: moving a release can turn staccato into legato. */
export const NOTICEABLE_DELAY: Millis = 20;
const MIN_DELAY: Millis = 1;

export interface Timed {
  readonly time: Millis;
  readonly message: Message;
  /** Nothing but realtime bytes may follow until then. */
  readonly quietUntil?: Millis;
  /** Says what it does to a lock; see `OpenLocks`. */
  readonly mark?: Uint8Array;
  /** Set for set-up, in which a reset is given time to settle. */
  readonly settle?: boolean;
}

/** Messages that depend on what the device holds, and so are worked out when their turn comes. */
interface Deferred {
  readonly time: Millis;
  readonly make: () => Message[];
}

const slotOf = (message: Message): number => keySlot(message[0], message[1]);

/**
 * The messages that wait for one device, in order. Pacing can hold them up, and a note must keep its length all the
 * same, so a note-off may leave the line for `releases`. Times are before the device's latency offset.
 */
export class MessageQueue {
  readonly line = new TimedQueue<Timed | Deferred>();
  readonly releases = new TimedQueue<Timed>();
  /** The sounding notes by key slot, oldest first: when each was meant to start, and how late it did. */
  private readonly started = new Map<number, { time: Millis; delay: Millis }[]>();

  /** `onMoved` is told of each note-off that leaves the line. */
  constructor(private readonly onMoved: (noteOff: Message) => void) {}

  /** The first message of the line, with deferred ones worked out if they are due by `horizon`. */
  first(horizon: Millis): Timed | undefined {
    for (let item = this.line.first; item; item = this.line.first) {
      if ('message' in item) return item;
      const { time } = item;
      if (time > horizon) return undefined;
      this.line.replaceFirst(item.make().map((message) => ({ time, message, settle: true })));
    }
    return undefined;
  }

  /** Takes the first message off the line at a time. Returns false if it is not to go then after all. */
  take({ time, message }: Timed, at: Millis, heldBySysex: boolean): boolean {
    this.line.removeFirst();
    if (isNoteOff(message[0], message[2])) {
      const due = this.endNote(message, time);
      if (due <= at + MIN_DELAY) return true;
      this.move(message, due);
      return false;
    }
    if (!isNoteOn(message[0], message[2])) return true;
    const [slot, delay] = [slotOf(message), Number.isFinite(time) ? at - time : 0];
    if (heldBySysex && delay > NOTICEABLE_DELAY && this.skip(slot, at, delay)) return false;
    this.started.set(slot, [...(this.started.get(slot) ?? []), { time, delay }]);
    return true;
  }

  /** Takes the moved note-offs that cannot wait, because this message strikes their key again. */
  takeReleasesBefore(message: Message): Timed[] {
    if (!this.releases.first || !isNoteOn(message[0], message[2])) return [];
    return this.releases.remove((release) => slotOf(release.message) === slotOf(message));
  }

  /** Lets the note-offs of sounding notes, due by `horizon`, pass the messages that are holding them up. */
  expediteReleases(horizon: Millis): void {
    if (this.started.size === 0) return;
    this.line.remove((item) => {
      if (item.time > horizon || !('message' in item)) return false;
      const { message, time } = item;
      if (!isNoteOff(message[0], message[2]) || !this.started.has(slotOf(message))) return false;
      this.move(message, this.endNote(message, time));
      return true;
    });
  }

  /** Drops all that waits, and returns the note-offs that had left the line. */
  clear(): Message[] {
    this.line.clear();
    this.started.clear();
    return this.releases.remove(() => true).map(({ message }) => message);
  }

  /** Ends the oldest note on a key, and returns when its note-off, written for `time`, should go. */
  private endNote(noteOff: Message, time: Millis): Millis {
    const [note, ...others] = this.started.get(slotOf(noteOff)) ?? [];
    if (others.length > 0) this.started.set(slotOf(noteOff), others);
    else this.started.delete(slotOf(noteOff));
    return note && note.delay > Math.min(NOTICEABLE_DELAY, (time - note.time) / 2) ? time + note.delay : time;
  }

  private move(message: Message, time: Millis): void {
    this.releases.add({ time, message });
    this.onMoved(message);
  }

  /** Drops the note-off of a note that should be over by `at`, if the note is stale or its key is due again. */
  private skip(slot: number, at: Millis, delay: Millis): boolean {
    const overdue = this.line
      .upTo(at)
      .filter((item) => 'message' in item && slotOf(item.message) === slot) as Timed[];
    const offs = overdue.filter(({ message }) => isNoteOff(message[0], message[2]));
    const off = offs.at(this.started.get(slot)?.length ?? 0);
    if (!off || (delay <= STALE && !overdue.some(({ message }) => isNoteOn(message[0], message[2]))))
      return false;
    this.line.remove((item) => item === off);
    return true;
  }
}
