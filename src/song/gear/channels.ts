// Which tracks meet on a channel of a device. A level, a knob and a patch all belong to that channel.
import { addTo } from '../../common/collections.ts';
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import type { Events } from '../events.ts';
import { firstNoteRows, hasNotes, outputChannels, usedChannels } from '../notes.ts';
import type { Song, Track } from '../song.ts';
import { zoneOf } from './mpe.ts';
import { isSameOutput, outputOf } from './ports.ts';

/** The channels of a track's notes and, in an MPE zone, the others that it sends on, such as its manager's. */
export const partChannels = (song: Song, track: Track): readonly number[] =>
  zoneOf(song, track).members ? usedChannels(track) : outputChannels(track);

/** Whether a track's channels are separate parts, each with a patch of its own. */
export const hasParts = (song: Song, track: Track): boolean =>
  outputChannels(track).length > 1 && !zoneOf(song, track).members;

/** Whether a track plays notes, or has been given a channel for them. Any other only sets up or controls others'. */
export const isPart = (track: Track): boolean => hasNotes(track) || track.settings.channel !== undefined;

/** The tracks that send to a track's device. */
export const tracksBeside = (song: Song, track: Track): Track[] =>
  song.tracks.filter((other) => isSameOutput(outputOf(song, other), outputOf(song, track)));

const placeOn = (song: Song, track: Track, channel: number): string => {
  const { device, port } = outputOf(song, track);
  return `${channel} ${device ?? port}`;
};

/** Makes a search for the tracks that have some channel of a track's device among theirs. */
export function tracksBy(
  channelsOf: (song: Song, track: Track) => readonly number[],
): (song: Song, track: Track, channel: number) => readonly Track[] {
  const index = memoize((song: Song) => {
    const found = new Map<string, Track[]>();
    for (const track of song.tracks)
      for (const channel of channelsOf(song, track)) addTo(found, placeOn(song, track, channel), track);
    return found;
  });
  return (song, track, channel) => index(song).get(placeOn(song, track, channel)) ?? [];
}

/** The tracks that send anything on one channel of a track's device. */
export const tracksSharing = tracksBy((_, track) => usedChannels(track));

/** When some of a track's events first strike a note on a channel, as they are sent. */
export function firstNoteIn({ settings }: Track, events: Events, channel: number): Ticks {
  const rows = firstNoteRows(events).filter((_, own) => (settings.channel ?? own) === channel);
  return Math.min(...rows.map((row) => events.tick[row] ?? Infinity));
}
