import { addTo } from '../common/collections.ts';
import { leavesState } from '../midi/controllers.ts';
import { channelOf, isChannelStatus, isNoteOff, isNoteOn } from '../midi/messages.ts';
import { keySlot } from '../midi/sounding.ts';
import { type Events, EventsBuilder, FileStatus } from './events.ts';
import { Merge } from './merge.ts';

/** A row of some events that are sent in their order, and to one device. */
interface Row<Feed> {
  readonly feed: Feed;
  readonly row: number;
}

/**
 * Reorders one tick's rows, given feed by feed, so that no feed strikes a note just before another releases its key or
 * sets its channel up. That other feed goes first as far as it needs to, so each feed keeps its own order.
 * `sounding` says how many notes a feed has on a key slot from before this tick.
 */
export function inSendingOrder<Feed extends { readonly events: Events; readonly device?: string }>(
  rows: readonly Row<Feed>[],
  sounding: (feed: Feed, slot: number) => number = () => Infinity,
): readonly Row<Feed>[] {
  if (rows[0].feed === rows[rows.length - 1].feed) return rows;
  /** By key slot, or below zero by channel: the indexes of the rows that a note there waits for. */
  const awaited = new Map<number, number[]>();
  /** By feed, the index of its next row. */
  const cursors = new Map<Feed, number>();
  /** A bit for each channel on which the feed has struck a note. What follows that is not set-up. */
  let struck = 0;
  rows.forEach(({ feed, row }, index) => {
    if (!cursors.has(feed)) struck = 0;
    cursors.set(feed, cursors.get(feed) ?? index);
    const { status, data1, data2 } = feed.events;
    const [slot, channel] = [keySlot(status[row], data1[row]), channelOf(status[row])];
    if (isNoteOn(status[row], data2[row])) struck |= 1 << channel;
    else if (isNoteOff(status[row], data2[row])) {
      const own = awaited.get(slot)?.filter((other) => rows[other].feed === feed).length ?? 0;
      if (own < sounding(feed, slot)) addTo(awaited, slot, index);
    } else if (isChannelStatus(status[row]) && leavesState(status[row]) && !(struck & (1 << channel)))
      addTo(awaited, ~channel, index);
  });
  if (awaited.size === 0) return rows;

  const ordered: Row<Feed>[] = [];
  const takeUpTo = (last: number): void => {
    const { feed } = rows[last];
    const { status, data1, data2 } = feed.events;
    let index = cursors.get(feed) ?? Infinity;
    if (index > last) return;
    // With no cursor meanwhile, two feeds that each wait for the other cannot recurse for ever.
    cursors.delete(feed);
    for (; index <= last; index++) {
      const { row } = rows[index];
      if (isNoteOn(status[row], data2[row]))
        for (const key of [keySlot(status[row], data1[row]), ~channelOf(status[row])])
          for (const other of awaited.get(key) ?? [])
            if (rows[other].feed.device === feed.device) takeUpTo(other);
      ordered.push(rows[index]);
    }
    cursors.set(feed, index);
  };
  rows.forEach((_, index) => takeUpTo(index));
  return ordered;
}

/** The rows of several feeds, a tick at a time. */
export function* instantsOf<Feed extends { readonly events: Events }>(
  feeds: readonly Feed[],
): Generator<readonly Row<Feed>[]> {
  const ticks = feeds.map(({ events }) => events.tick);
  for (const merge = new Merge(ticks, -Infinity); merge.tick < Infinity;) {
    const rows: Row<Feed>[] = [];
    for (const { tick } = merge; merge.tick === tick; merge.next())
      rows.push({ feed: feeds[merge.column], row: merge.row });
    yield inSendingOrder(rows);
  }
}

/** A timeline and its clips' events as one. A meta event comes after the notes that the clips end on its tick. */
export function withClipEvents(timeline: Events, played: Events): Events {
  const out = new EventsBuilder(timeline.length + played.length);
  for (const rows of instantsOf([{ events: timeline }, { events: played }])) {
    const waiting: number[] = [];
    for (const { feed, row } of rows) {
      const { status, data2 } = feed.events;
      if (feed.events === timeline && status[row] === FileStatus.meta) waiting.push(row);
      else {
        if (feed.events === timeline || !isNoteOff(status[row], data2[row]))
          for (const meta of waiting.splice(0)) out.copy(timeline, meta);
        out.copy(feed.events, row);
      }
    }
    for (const meta of waiting) out.copy(timeline, meta);
  }
  return out.build();
}
