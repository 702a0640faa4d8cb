import { type Events, payloadOf } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { Meta, metaIndexes } from '../meta.ts';
import { hasNotes, outputChannels } from '../notes.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import type { Song, Track } from '../song.ts';

/** From row `index` on, a track's events are meant for this port. */
interface PortChange {
  readonly index: number;
  readonly port: string;
}

/** A track's ports, labelled by device name (FF 09) or, where it has none, by number (FF 21). */
export const portChanges = memoize((events: Events): readonly PortChange[] => {
  const named = metaIndexes(events, Meta.deviceName)
    .map((index) => ({ index, port: new TextDecoder().decode(payloadOf(events, index)).trim() }))
    .filter(({ port }) => port !== '');
  if (named.length > 0) return named;
  return metaIndexes(events, Meta.port)
    .filter((index) => payloadOf(events, index).length > 0)
    .map((index) => ({ index, port: `Port ${payloadOf(events, index)[0] + 1}` }));
});

/** The labels of the ports that a file names, in order of appearance. */
export const portsOf = (song: Song): string[] => [
  ...new Set(song.tracks.flatMap(({ events }) => portChanges(events).map(({ port }) => port))),
];

export interface Destinations {
  /** The device for every track that is not routed elsewhere. */
  readonly output: string;
  /** The devices that a file's device names may match. */
  readonly known: ReadonlySet<string>;
  /** By channel, the device that takes it in the main output's place. */
  readonly byChannel?: readonly (string | undefined)[];
}

const chosenDevice = ({ portDevices = {} }: Song, { settings }: Track, port?: string): string | undefined =>
  settings.device ?? (port !== undefined && Object.hasOwn(portDevices, port) ? portDevices[port] : undefined);

/** Where a track plays: its own device, its port's device, a device of its port's name, its channel's, or the main output. */
export function deviceFor(
  song: Song,
  track: Track,
  { output, known, byChannel }: Destinations,
  port: string | undefined = portChanges(track.events)[0]?.port,
  channel = -1,
): string {
  return (
    chosenDevice(song, track, port) ??
    (port !== undefined && known.has(port) ? port : (byChannel?.[channel] ?? output))
  );
}

/** The channel of a track that has only one. */
export function soleChannel(track: Track): number | undefined {
  const channels = outputChannels(track);
  return channels.length === 1 ? channels[0] : undefined;
}

/** Where messages go, as far as the song alone can tell. With no device, that is its port or the main output. */
export interface Output {
  readonly device: string | undefined;
  readonly port: string;
}

/** A track that names no port is on the first, or on the one that all the notes use. */
const defaultPort = memoize(({ tracks }: Song): string => {
  const ports = new Set(tracks.filter(hasNotes).map(({ events }) => portChanges(events).at(0)?.port));
  return (ports.size === 1 ? [...ports][0] : undefined) ?? 'Port 1';
});

/** The port of a row. Rows before a track's first port event go to that port too. */
export function portAt(events: Events, row: number): string | undefined {
  const changes = portChanges(events);
  return changes[lastAtOrBefore(portRows(events), row)]?.port;
}

const portRows = memoize((events: Events): number[] => portChanges(events).map(({ index }) => index));

export function outputOf(song: Song, track: Track, port = portAt(track.events, 0)): Output {
  return { device: chosenDevice(song, track, port), port: port ?? defaultPort(song) };
}

export const isSameOutput = (a: Output, b: Output): boolean => (a.device ?? a.port) === (b.device ?? b.port);
