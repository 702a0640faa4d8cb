import { firstAtOrAfter } from '../common/search.ts';
import type { Millis, Ticks } from '../common/units.ts';
import { isNoteOff, isNoteOn } from '../midi/messages.ts';
import { KEY_SLOTS, keySlot, noteOffFor } from '../midi/sounding.ts';
import { notesOf } from '../song/notes.ts';
import type { FeedSender } from './feed-sender.ts';
import { type Feed, messageAt } from './score/score.ts';

interface Held {
  feed: Feed;
  /** By key slot, how many notes sound there. */
  readonly keys: Map<number, number>;
}

/** The rows of a feed's note-ons that start before a tick, but not before `from`, and end after it. */
function notesAcross({ events }: Feed, tick: Ticks, from: Ticks): number[] {
  const notes = notesOf(events);
  const rows = [];
  for (
    let note = firstAtOrAfter(notes.start, Math.max(from, tick - notes.longest));
    notes.start[note] < tick;
    note++
  ) {
    if (notes.end[note] > Math.ceil(tick)) rows.push(notes.on[note]);
  }
  return rows;
}

/** How many notes a feed has left open on each key slot before a tick. Cheaper after an edit than pairing them. */
function openBefore({ events }: Feed, tick: Ticks): Uint32Array {
  const { status, data1, data2 } = events;
  const open = new Uint32Array(KEY_SLOTS);
  for (let row = 0, end = firstAtOrAfter(events.tick, tick); row < end; row++) {
    const slot = keySlot(status[row], data1[row]);
    if (isNoteOn(status[row], data2[row])) open[slot]++;
    else if (isNoteOff(status[row], data2[row]) && open[slot] > 0) open[slot]--;
  }
  return open;
}

/** The notes that each feed has started, so that every one is ended once, on the device where it began. */
export class Voices {
  private readonly byFeed = new Map<string, Held>();

  constructor(private readonly sender: Pick<FeedSender, 'sendNote'>) {}

  /** Books a row that is about to be sent. Returns false for the end of a note that was never started. */
  admit(feed: Feed, row: number): boolean {
    const { status, data1, data2 } = feed.events;
    const [slot, strikes] = [keySlot(status[row], data1[row]), isNoteOn(status[row], data2[row])];
    if (!strikes && !isNoteOff(status[row], data2[row])) return true;
    const count = this.count(feed, slot);
    if (!strikes && count === 0) return feed.strayOffs.has(row);
    if (!this.byFeed.has(feed.key)) this.byFeed.set(feed.key, { feed, keys: new Map() });
    this.byFeed.get(feed.key)?.keys.set(slot, count + (strikes ? 1 : -1));
    return true;
  }

  /** How many notes a feed has sounding on a key slot. */
  count(feed: Feed, slot: number): number {
    return this.byFeed.get(feed.key)?.keys.get(slot) ?? 0;
  }

  /** Strikes the notes that a feed holds across a tick and that do not sound, or the `most` latest. Returns how many. */
  strikeHeld(feed: Feed, tick: Ticks, time: Millis, { most = Infinity, from = -Infinity } = {}): number {
    const { status, data1 } = feed.events;
    const sounding = new Map(this.byFeed.get(feed.key)?.keys);
    const missing = (feed.audible && feed.notes !== 'intervals' ? notesAcross(feed, tick, from) : []).filter(
      (row) => {
        const slot = keySlot(status[row], data1[row]);
        sounding.set(slot, (sounding.get(slot) ?? 0) - 1);
        return (sounding.get(slot) ?? 0) < 0;
      },
    );
    const struck = missing.slice(Math.max(0, missing.length - most));
    for (const row of struck)
      if (this.admit(feed, row)) this.sender.sendNote(feed, messageAt(feed, row), Math.ceil(tick), time);
    return struck.length;
  }

  /**
   * Moves to new feeds at a tick, ending each note whose note-off they will not send the same way. One that has only
   * been transposed or rerouted sounds on as it now is, once `setUp` has readied the devices.
   */
  carryOver(feeds: readonly Feed[], tick: Ticks, time: Millis, setUp: () => void): void {
    const moved = new Map<Feed, number>();
    const byKey = new Map(feeds.map((feed) => [feed.key, feed]));
    for (const [key, held] of this.byFeed) {
      const [old, feed] = [held.feed, byKey.get(key)];
      const goesOn = feed?.audible && feed.notes === old.notes && feed.device === old.device;
      const changed = !goesOn || feed.events !== old.events;
      const ended = changed ? this.release(held, tick, time, goesOn ? openBefore(feed, tick) : undefined) : 0;
      if (!feed?.audible) this.byFeed.delete(key);
      else {
        held.feed = feed;
        if (!goesOn || feed.pitch !== old.pitch) moved.set(feed, ended);
      }
    }
    setUp();
    for (const [feed, count] of moved) this.strikeHeld(feed, tick, time, { most: count });
  }

  /** For a device whose notes are released by other means. Effects still need their keys to come up. */
  forget(device: string): void {
    for (const [key, { feed }] of this.byFeed)
      if (feed.device === device && feed.notes === 'sent') this.byFeed.delete(key);
  }

  /** Returns how many notes it has ended. */
  private release({ feed, keys }: Held, tick: Ticks, time: Millis, keep?: Uint32Array): number {
    let ended = 0;
    for (const [slot, count] of keys) {
      const kept = Math.min(count, keep?.[slot] ?? 0);
      for (let left = count; left > kept; left--, ended++)
        this.sender.sendNote(feed, noteOffFor(slot), Math.ceil(tick), time);
      keys.set(slot, kept);
    }
    return ended;
  }
}
