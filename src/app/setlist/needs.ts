// The devices that a song needs.
import { BUILT_IN_CLICK, BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
import { hasNotes, outputChannels } from '../../song/notes.ts';
import { audibility, type Song } from '../../song/song.ts';
import { type Destinations, deviceFor, portChanges } from '../../song/gear/ports.ts';
import type { Devices } from '../engine/devices.svelte.ts';
import type { Entry } from './entries.ts';

/** Where a song's notes go. It is small, so one can be kept for each song of a setlist. */
export interface Route {
  /** The device that the song itself has chosen. */
  readonly device?: string;
  readonly port?: string;
  readonly channel?: number;
}

export function routesOf(song: Song): Route[] {
  const isAudible = audibility(song);
  const nowhere: Destinations = { output: '', known: new Set() };
  return song.tracks
    .filter((track) => hasNotes(track) && isAudible(track))
    .flatMap((track) => {
      const ports = [...new Set(portChanges(track.events).map(({ port }) => port))];
      return (ports.length > 0 ? ports : [undefined]).flatMap((port) => {
        const device = deviceFor(song, track, nowhere, port) || undefined;
        return outputChannels(track).map((channel) => ({ device, port, channel }));
      });
    });
}

/**
 * The devices that these routes are meant for. Playing lets the main output or the built-in synth stand in for one
 * that has not been seen, which is just what a check has to find.
 */
export function devicesFor(routes: readonly Route[], devices: Devices): string[] {
  const known = [...new Set([...devices.known, ...devices.remembered])];
  const output = devices.chosenOutput.value ?? devices.output;
  const named = (port?: string): string | undefined => known.find((name) => name === port);
  const taking = (channel = -1): string | undefined =>
    devices.byChannel[channel] ?? known.find((name) => devices.settings(name).channels?.includes(channel));
  return [
    ...new Set(routes.map(({ device, port, channel }) => device ?? named(port) ?? taking(channel) ?? output)),
  ];
}

/** Those that an entry needs besides its song's: for its programs, and for the click. */
export function entryDevices(entry: Entry | undefined, { click, metronome }: Devices): string[] {
  const clicks = (entry?.countIn || metronome.value) && click.value.device !== BUILT_IN_CLICK;
  return [...(entry?.programs ?? []).map(({ device }) => device), ...(clicks ? [click.value.device] : [])];
}

/** Whether any of these routes is heard on the built-in synth, be it as a stand-in. */
export const usesBuiltInSynth = (routes: readonly Route[], devices: Devices): boolean =>
  devices.output === BUILT_IN_SYNTH
    ? routes.some(({ device = BUILT_IN_SYNTH }) => device === BUILT_IN_SYNTH)
    : devicesFor(routes, devices).includes(BUILT_IN_SYNTH);

/** The outputs that are sent clock or time code, whatever the song. */
export const syncedDevices = (devices: Devices): string[] =>
  devices.remembered.filter(
    (name) => devices.settings(name).sendClock || devices.settings(name).sendTimecode,
  );

/** Said in the place of each missing port. Such a tab may not even know which output it would use. */
export const IN_ANOTHER_TAB = 'Another Tickwire tab has the MIDI devices';

/** Why a port cannot be used, to follow its name. */
export const absence = ({ devices }: { devices: Devices }, name: string): string =>
  devices.busy.includes(name) ? 'is in use by another program' : 'is not plugged in';
