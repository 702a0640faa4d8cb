import { Status } from '../../midi/messages.ts';
import { type Events, EventsBuilder, FileStatus, payloadOf, rowsWith } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { eventsOf, type Song } from '../song.ts';

const holdsSysex = memoize(
  (events: Events): boolean =>
    events.status.includes(FileStatus.sysex) ||
    rowsWith(events, FileStatus.escape).some((row) => payloadOf(events, row).includes(Status.sysex)),
);

/** Whether playing the song sends any sysex, be it from inside an escape. */
export const hasSysex = ({ tracks }: Song): boolean => tracks.flatMap(eventsOf).some(holdsSysex);

/** The rows of the packets that finish the sysex begun at `first`. None if it is whole, or never finished. */
function continuation(events: Events, first: number): number[] {
  const rows: number[] = [];
  for (let row = first; payloadOf(events, row).at(-1) !== Status.endOfSysex;) {
    do row++;
    while (events.status[row] === FileStatus.meta);
    if (events.status[row] !== FileStatus.escape) return [];
    rows.push(row);
  }
  return rows;
}

/** The events with each multi-packet sysex made one event, at the time of its first packet. */
export function joinPackets(events: Events): Events {
  if (!events.status.includes(FileStatus.escape)) return events;
  const builder = new EventsBuilder(events.length);
  let packets = new Set<number>();
  for (let row = 0; row < events.length; row++) {
    if (events.status[row] === FileStatus.sysex) {
      packets = new Set(continuation(events, row));
      const payload = [row, ...packets].flatMap((packet) => [...payloadOf(events, packet)]);
      builder.add(events.tick[row], FileStatus.sysex, 0, 0, payload);
    } else if (!packets.has(row)) builder.copy(events, row);
  }
  return builder.build();
}
