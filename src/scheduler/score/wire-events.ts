import { isParameterControl, leavesState, registerOf, SELECTORS } from '../../midi/controllers.ts';
import { channelOf, isChannelStatus, isNoteOff, isNoteOn, Status } from '../../midi/messages.ts';
import { KEY_SLOTS, keySlot } from '../../midi/sounding.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { Tokenizer } from '../../midi/tokenizer.ts';
import { addTo } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { type Events, EventsBuilder, FileStatus, payloadOf, rowsWith } from '../../song/events.ts';
import { memoize } from '../../common/memo.ts';
import { type Destinations, deviceFor, portChanges } from '../../song/gear/ports.ts';
import { eventsOf, type Song } from '../../song/song.ts';
import { hasSysex } from '../../song/gear/sysex.ts';

/** What a track sends to one of its ports. */
export interface WireEvents {
  readonly port: string | undefined;
  /** Each row is a meta event, which is not sent, or one whole message. A system message is its payload. */
  readonly events: Events;
  /** By row of a sysex that came in packets: the ticks from its first packet to its last. */
  readonly quietFor: ReadonlyMap<number, Ticks>;
  /** The rows of note-offs that end no note of this track. */
  readonly strayOffs: ReadonlySet<number>;
  /** The rows that change a synth's state, and their ticks. */
  readonly controls: { readonly row: Uint32Array; readonly tick: Float64Array };
  readonly hasReset: boolean;
  /** Whether it has data entry on a channel before it has selected a parameter there. */
  readonly bareDataEntry: boolean;
}

interface Assembled {
  readonly message: Uint8Array;
  readonly quietFor: Ticks;
}

/** Joins sysex packets and cuts escapes into messages, each kept under the row in which it began. */
function assemble(events: Events): { byRow: Map<number, Assembled[]>; skipped: number } {
  const byRow = new Map<number, Assembled[]>();
  const tokenizer = new Tokenizer();
  let opened = 0;
  for (let row = 0; row < events.length; row++) {
    const status = events.status[row];
    if (status !== FileStatus.sysex && status !== FileStatus.escape) continue;
    if (status === FileStatus.sysex) tokenizer.feed([Status.sysex]);
    if (status === FileStatus.sysex || !tokenizer.inSysex) opened = row;
    for (const message of tokenizer.feed(payloadOf(events, row))) {
      const first = message[0] === Status.sysex ? opened : row;
      addTo(byRow, first, { message, quietFor: events.tick[row] - events.tick[first] });
      if (message[0] === Status.sysex) opened = row;
    }
  }
  tokenizer.flush();
  return { byRow, skipped: tokenizer.skipped };
}

export function indexed(port: string | undefined, events: Events, quietFor: Map<number, Ticks>): WireEvents {
  const { status, data1, data2 } = events;
  const strayOffs = new Set<number>();
  const held = new Uint32Array(KEY_SLOTS);
  const rows: number[] = [];
  for (let i = 0; i < events.length; i++) {
    const slot = keySlot(status[i], data1[i]);
    if (leavesState(status[i])) rows.push(i);
    else if (isNoteOn(status[i], data2[i])) held[slot]++;
    else if (isNoteOff(status[i], data2[i]) && held[slot] > 0) held[slot]--;
    else if (isNoteOff(status[i], data2[i])) strayOffs.add(i);
  }
  const row = Uint32Array.from(rows);
  const tick = new Float64Array(row.length).map((_, index) => events.tick[row[index]]);
  const hasReset = rows.some((i) => status[i] === Status.sysex && isResetSysex(payloadOf(events, i)));
  let selected = 0;
  const bareDataEntry = rows.some((i) => {
    if (!isParameterControl(registerOf(status[i], data1[i]))) return false;
    const channel = 1 << channelOf(status[i]);
    if (SELECTORS.includes(data1[i])) selected |= channel;
    return !(selected & channel);
  });
  return { port, events, quietFor, strayOffs, controls: { row, tick }, hasReset, bareDataEntry };
}

/** By channel, the tick of the first note, or Infinity. */
export const firstNoteTicks = memoize(({ length, status, data2, tick }: Events): readonly Ticks[] => {
  const first = Array<Ticks>(16).fill(Infinity);
  for (let row = length - 1; row >= 0; row--)
    if (isNoteOn(status[row], data2[row])) first[channelOf(status[row])] = tick[row];
  return first;
});

/** A track's events made ready for the wire, port by port, and the count of bytes that cannot be sent. */
export const wireEvents = memoize((events: Events): { parts: WireEvents[]; skipped: number } => {
  const { byRow, skipped } = assemble(events);
  const changes = portChanges(events);
  let port: string | undefined = changes[0]?.port;
  if (byRow.size === 0 && skipped === 0 && changes.every((change) => change.port === port)) {
    return { parts: [indexed(port, events, new Map())], skipped };
  }

  const portAt = new Map(changes.map((change) => [change.index, change.port]));
  const parts = new Map<string | undefined, { out: EventsBuilder; quiet: Map<number, Ticks> }>();
  for (let row = 0; row < events.length; row++) {
    port = portAt.get(row) ?? port;
    let part = parts.get(port);
    if (!part) parts.set(port, (part = { out: new EventsBuilder(), quiet: new Map() }));
    if (isChannelStatus(events.status[row])) part.out.copy(events, row);
    for (const { message, quietFor } of byRow.get(row) ?? []) {
      if (quietFor > 0) part.quiet.set(part.out.length, quietFor);
      const [status, data1, data2 = 0] = message;
      const fileStatus = status === Status.sysex ? FileStatus.sysex : FileStatus.escape;
      if (isChannelStatus(status)) part.out.add(events.tick[row], status, data1, data2);
      else part.out.add(events.tick[row], fileStatus, 0, 0, message);
    }
  }
  return { parts: [...parts].map(([label, { out, quiet }]) => indexed(label, out.build(), quiet)), skipped };
});

const sysexOf = memoize(({ events }: WireEvents): readonly Uint8Array[] =>
  rowsWith(events, FileStatus.sysex).map((row) => payloadOf(events, row)),
);

/** The sysex of each of a song's timelines and patterns that has any, port by port, and where it goes. */
export const sysexParts = (
  song: Song,
  destinations: Destinations,
): { device: string; messages: readonly Uint8Array[] }[] =>
  song.tracks
    .filter((track) => hasSysex({ ...song, tracks: [track] }))
    .flatMap((track) =>
      eventsOf(track)
        .flatMap((own) => wireEvents(own).parts)
        .map((part) => ({
          device: deviceFor(song, track, destinations, part.port),
          messages: sysexOf(part),
        })),
    )
    .filter(({ messages }) => messages.length > 0);

/** Whether a song sends a GM, GS or XG reset to a device. */
export const sendsReset = (song: Song, destinations: Destinations, name: string): boolean =>
  sysexParts(song, destinations).some(
    ({ device, messages }) => device === name && messages.some(isResetSysex),
  );
