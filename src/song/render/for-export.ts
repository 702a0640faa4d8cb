// What a song needs before it is written, so that the file alone plays as the song does here.
import { EventsBuilder, payloadOf, type TrackEvent } from '../events.ts';
import { portChanges } from '../gear/ports.ts';
import {
  findMeta,
  isMeta,
  Meta,
  metaEvent,
  metaIndexes,
  meterEvent,
  PORT_METAS,
  tempoEvent,
  textEvent,
} from '../meta.ts';
import type { Song, Track } from '../song.ts';

/** The specification wants these before anything else in a track. */
export const HEADINGS: readonly number[] = [Meta.sequenceNumber, Meta.copyright, Meta.trackName];
const LAST_PORT = 127;

/** The rows that `keep` accepts, with `opening` put in after the track's headings. */
export function rebuilt(track: Track, keep: (row: number) => boolean, opening: TrackEvent[] = []): Track {
  const { events } = track;
  const out = new EventsBuilder(events.length + opening.length);
  let row = 0;
  for (; events.tick[row] === 0 && isMeta(events, row, HEADINGS); row++) if (keep(row)) out.copy(events, row);
  for (const event of opening) out.push(event);
  for (; row < events.length; row++) if (keep(row)) out.copy(events, row);
  return { ...track, events: out.build() };
}

/** Names the chosen device at each of the track's own port events. */
function withPortsNamed(track: Track, chosen: ReadonlyMap<string, string>): Track {
  const { events } = track;
  const changes = portChanges(events);
  if (changes.every(({ port }) => (chosen.get(port) ?? port) === port)) return track;
  const portAt = new Map(changes.map(({ index, port }) => [index, port]));
  const out = new EventsBuilder(events.length);
  for (let row = 0; row < events.length; row++) {
    const port = portAt.get(row);
    const isNumber = events.data1[row] === Meta.port;
    if (port === undefined || isNumber || !chosen.has(port)) out.copy(events, row);
    // Names outrank numbers, so once one number has a name, all of them need one.
    if (port !== undefined && (isNumber || chosen.has(port)))
      out.push(textEvent(events.tick[row], Meta.deviceName, chosen.get(port) ?? port));
  }
  return { ...track, events: out.build() };
}

/** Writes the routing into the tracks as device name and port events. Tracks that are not routed stay as they are. */
export function withRoutingEvents(song: Song): Song {
  const chosen = new Map(Object.entries(song.portDevices ?? {}));
  const numbers = new Map<string, number>();
  // Port 0 is left to the tracks that name none.
  const taken = new Set([0]);
  for (const track of song.tracks) {
    const { events, settings } = track;
    if (settings.device !== undefined) continue;
    for (const row of metaIndexes(events, Meta.port)) taken.add(payloadOf(events, row)[0]);
  }
  function numberOf(device: string): number {
    let number = numbers.get(device) ?? 0;
    while (!numbers.has(device) && taken.has(number) && number < LAST_PORT) number++;
    numbers.set(device, number);
    taken.add(number);
    return number;
  }
  const tracks = song.tracks.map((track) => {
    const { device } = track.settings;
    if (device === undefined) return withPortsNamed(track, chosen);
    const opening = [textEvent(0, Meta.deviceName, device), metaEvent(0, Meta.port, [numberOf(device)])];
    return rebuilt(track, (row) => !isMeta(track.events, row, PORT_METAS), opening);
  });
  return { ...song, tracks };
}

/** States the name, and the tempo and meter that are otherwise only assumed, where the song does not. */
export function withOpening(song: Song, name: string | undefined): Song {
  const [first, ...rest] = song.tracks;
  if (!first) return song;
  const lacks = (type: number): boolean => findMeta(song, type)[0]?.tick !== 0;
  const named = name === undefined || metaIndexes(first.events, Meta.trackName).length > 0;
  const opening = [
    ...(named ? [] : [textEvent(0, Meta.trackName, name)]),
    ...(lacks(Meta.timeSignature) ? [meterEvent(0, 4, 4)] : []),
    ...(lacks(Meta.tempo) ? [tempoEvent(0, 120)] : []),
  ];
  return opening.length === 0 ? song : { ...song, tracks: [rebuilt(first, () => true, opening), ...rest] };
}
