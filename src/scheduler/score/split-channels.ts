import { channelOf, isChannelStatus } from '../../midi/messages.ts';
import { type Events, EventsBuilder } from '../../song/events.ts';
import { memoize } from '../../common/memo.ts';
import { indexed, type WireEvents } from './wire-events.ts';

const channelAt = ({ status }: Events, row: number): number =>
  isChannelStatus(status[row]) ? channelOf(status[row]) : -1;

export function withoutChannels(events: Events, channels: readonly number[]): Events {
  const out = new EventsBuilder(events.length);
  for (let row = 0; row < events.length; row++)
    if (!channels.includes(channelAt(events, row))) out.copy(events, row);
  return out.build();
}

const lastSplit = memoize<WireEvents, { key?: string; parts?: WireEvents[] }>(() => ({}));

/** What is left of a part without some channels, sysex included, and then each of those channels. */
export function splitChannels(part: WireEvents, channels: readonly number[]): WireEvents[] {
  if (channels.length === 0) return [part];
  const known = lastSplit(part);
  if (known.parts && known.key === `${channels}`) return known.parts;
  const { events, port, quietFor } = part;
  const outs = [-1, ...channels].map(() => new EventsBuilder());
  const quiet = new Map();
  for (let row = 0; row < events.length; row++) {
    if (quietFor.has(row)) quiet.set(outs[0].length, quietFor.get(row));
    outs[channels.indexOf(channelAt(events, row)) + 1].copy(events, row);
  }
  known.key = `${channels}`;
  return (known.parts = outs.map((out, index) =>
    indexed(port, out.build(), index === 0 ? quiet : new Map()),
  ));
}
