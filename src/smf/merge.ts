import type { Ticks } from '../common/units.ts';
import { type Events, EventsBuilder, FileStatus, payloadOf, type TrackEvent } from '../song/events.ts';
import { joinPackets } from '../song/gear/sysex.ts';
import { isMeta, Meta, metaEvent, metaIndexes, PORT_METAS, textEvent } from '../song/meta.ts';
import { instantsOf } from '../song/sending-order.ts';

/** Where a track's messages go: the payloads of its latest port and device name events. */
export interface Destination {
  /** The same for equal destinations. */
  readonly key: string;
  readonly port?: Uint8Array;
  readonly device?: Uint8Array;
}

/** Where messages go before any such event. */
export const NO_DESTINATION: Destination = { key: '' };

export const isPortEvent = (events: Events, row: number): boolean => isMeta(events, row, PORT_METAS);

/** The destination after the port event in this row. */
export function redirected(from: Destination, events: Events, row: number): Destination {
  const to = { ...from, [events.data1[row] === Meta.port ? 'port' : 'device']: payloadOf(events, row) };
  return { ...to, key: `${to.port}/${to.device}` };
}

/** Which of the two kinds of port event these tracks use. */
const portTypesOf = (tracks: readonly Events[]): number[] =>
  PORT_METAS.filter((type) => tracks.some((events) => metaIndexes(events, type).length > 0));

/**
 * The events that send a track to a destination. Each kind in `required` is written even if the destination
 * has none, so that an earlier one does not stay in force: the first port, or a name made from the number.
 */
export function portEvents(
  tick: Ticks,
  { port, device }: Destination,
  required: readonly number[] = [],
): TrackEvent[] {
  const events: TrackEvent[] = [];
  if (port || required.includes(Meta.port)) events.push(metaEvent(tick, Meta.port, port ?? [0]));
  if (device?.length) events.push(metaEvent(tick, Meta.deviceName, device));
  else if (required.includes(Meta.deviceName))
    events.push(textEvent(tick, Meta.deviceName, `Port ${(port?.[0] ?? 0) + 1}`));
  return events;
}

/** Tracks that play together, as one. A port event comes wherever the messages' destination changes. */
export function mergeTracks(separate: readonly Events[]): Events {
  if (separate.length === 1) return separate[0];
  // No other message may come between the packets of a sysex.
  const tracks = separate.map(joinPackets);
  const builder = new EventsBuilder(tracks.reduce((sum, events) => sum + events.length, 0));
  const portTypes = portTypesOf(tracks);
  let current: string | undefined;
  const feeds = tracks.map((events) => ({ events, destination: NO_DESTINATION }));
  for (const instant of instantsOf(feeds)) {
    for (const { feed, row } of instant) {
      const { events, destination } = feed;
      if (isPortEvent(events, row)) {
        feed.destination = redirected(destination, events, row);
        continue;
      }
      if (events.status[row] !== FileStatus.meta && destination.key !== current) {
        for (const event of portEvents(events.tick[row], destination, portTypes)) builder.push(event);
        current = destination.key;
      }
      builder.copy(events, row);
    }
  }
  return builder.build();
}
