import { addTo } from '../common/collections.ts';
import { isNoteOff, isNoteOn, type Message, Status } from '../midi/messages.ts';
import { KEY_SLOTS, keySlot, noteOffFor } from '../midi/sounding.ts';
import type { Millis, Ticks } from '../common/units.ts';
import { notesOf } from '../song/notes.ts';
import { firstAtOrAfter } from '../common/search.ts';
import { shiftedKey } from '../song/effects/transposer.ts';
import type { Transposers } from './live/transposers.ts';
import type { Outlets } from './output/outlets.ts';
import { type Feed, type FeedRow, messageAt } from './score/score.ts';

interface Held {
  feed: Feed;
  /** By key slot, for each note that sounds there, oldest first: the key that it was transposed to. */
  readonly keys: Map<number, number[]>;
}

/** The rows of a feed's note-ons that start before a tick and end after it. */
function notesAcross({ events }: Feed, tick: Ticks): number[] {
  const notes = notesOf(events);
  const rows = [];
  for (let note = firstAtOrAfter(notes.start, tick - notes.longest); notes.start[note] < tick; note++) {
    if (notes.end[note] > tick) rows.push(notes.on[note]);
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

  constructor(
    private readonly outlets: Outlets,
    private readonly transposers: Transposers,
  ) {}

  /** Books a row that is about to be sent, and returns its message: none for the end of a note that was never started. */
  admit(feed: Feed, row: number): Message | undefined {
    const message = messageAt(feed, row);
    const [status, key, value] = [message[0], message[1], message[2]];
    if (status >= Status.control) return message;
    const slot = keySlot(status, key);
    let held = this.byFeed.get(feed.key);
    if (isNoteOn(status, value)) {
      if (!held) this.byFeed.set(feed.key, (held = { feed, keys: new Map() }));
      addTo(held.keys, slot, shiftedKey(key, this.transposers.semitones(feed.trackId, status)));
    }
    const keys = held?.keys.get(slot);
    if (!isNoteOff(status, value)) return [status, keys?.at(-1) ?? key, value];
    const sent = keys?.shift();
    return sent !== undefined || feed.strayOffs.has(row) ? [status, sent ?? key, value] : undefined;
  }

  /** How many notes a feed has sounding on a key slot. */
  count(feed: Feed, slot: number): number {
    return this.byFeed.get(feed.key)?.keys.get(slot)?.length ?? 0;
  }

  /** Strikes the notes that playing up to this tick would have left sounding. */
  restart(feeds: readonly Feed[], tick: Ticks, time: Millis): void {
    for (const feed of feeds.filter(({ audible, transposer }) => audible && !transposer)) {
      for (const row of notesAcross(feed, tick)) {
        const noteOn = this.admit(feed, row);
        if (noteOn) this.outlets.get(feed.device).send(noteOn, time);
      }
    }
  }

  /** Moves to new feeds at a tick, ending each note whose note-off they will not send to the same device. */
  carryOver(feeds: readonly Feed[], tick: Ticks, time: Millis): void {
    const byKey = new Map(feeds.map((feed) => [feed.key, feed]));
    for (const [key, held] of this.byFeed) {
      const feed = byKey.get(key);
      if (!feed?.audible || feed.transposer || feed.device !== held.feed.device) {
        this.release(held, time);
        this.byFeed.delete(key);
        continue;
      }
      if (feed.events !== held.feed.events) this.release(held, time, openBefore(feed, tick));
      held.feed = feed;
    }
  }

  /** For a device whose notes are released by other means. */
  forget(device: string): void {
    for (const [key, { feed }] of this.byFeed) if (feed.device === device) this.byFeed.delete(key);
  }

  private release({ feed, keys }: Held, time: Millis, keep?: Uint32Array): void {
    const outlet = this.outlets.get(feed.device);
    for (const [slot, sent] of keys)
      for (const key of sent.splice(0, Math.max(0, sent.length - (keep?.[slot] ?? 0))))
        outlet.send(noteOffFor(keySlot(slot >> 7, key)), time);
  }
}

/**
 * Reorders one tick's rows, given feed by feed, so that no feed strikes a key just before another releases
 * it. The releasing feed goes first as far as its note-off, so each feed keeps its own order.
 */
export function releasesFirst(rows: readonly FeedRow[], voices: Voices): readonly FeedRow[] {
  if (rows[0].feed === rows[rows.length - 1].feed) return rows;
  /** By key slot, the indexes of the note-offs that end notes from before this tick. */
  const releases = new Map<number, number[]>();
  /** By feed, the index of its next row. */
  const cursors = new Map<Feed, number>();
  rows.forEach(({ feed, row }, index) => {
    if (!cursors.has(feed)) cursors.set(feed, index);
    const { status, data1, data2 } = feed.events;
    if (!isNoteOff(status[row], data2[row])) return;
    const slot = keySlot(status[row], data1[row]);
    const found = releases.get(slot) ?? [];
    if (found.filter((other) => rows[other].feed === feed).length < voices.count(feed, slot))
      releases.set(slot, [...found, index]);
  });
  if (releases.size === 0) return rows;

  const ordered: FeedRow[] = [];
  const takeUpTo = (last: number): void => {
    const { feed } = rows[last];
    const { status, data1, data2 } = feed.events;
    let index = cursors.get(feed) ?? Infinity;
    if (index > last) return;
    // With no cursor meanwhile, two feeds that each wait for the other cannot recurse for ever.
    cursors.delete(feed);
    for (; index <= last; index++) {
      const { row } = rows[index];
      if (isNoteOn(status[row], data2[row])) {
        for (const release of releases.get(keySlot(status[row], data1[row])) ?? [])
          if (rows[release].feed.device === feed.device) takeUpTo(release);
      }
      ordered.push(rows[index]);
    }
    cursors.set(feed, index);
  };
  rows.forEach((_, index) => takeUpTo(index));
  return ordered;
}
