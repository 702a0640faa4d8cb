// Writes into a song the programs that take the place of its own, as a setlist's entry has them.
import { isBankSelect, registerOf } from '../../midi/controllers.ts';
import { channelOf } from '../../midi/messages.ts';
import { rebuilt } from '../render/for-export.ts';
import type { Song, Sound, Track } from '../song.ts';
import { hasParts, partChannels } from './channels.ts';
import { type Destinations, deviceFor } from './ports.ts';
import { withSound } from './sound.ts';

export interface DeviceProgram extends Sound {
  readonly device: string;
  readonly channel: number;
}

/** Without the banks, and the patterns' programs, that a chosen patch would let through on a channel. */
function withoutOwnSounds(song: Song, track: Track, channel: number): Track {
  const { events, settings, patterns } = track;
  const isBank = (row: number): boolean =>
    isBankSelect(registerOf(events.status[row], events.data1[row])) &&
    (settings.channel ?? channelOf(events.status[row])) === channel;
  const kept = rebuilt(track, (row) => !isBank(row));
  return patterns && !hasParts(song, track) && partChannels(song, track).includes(channel)
    ? { ...kept, patterns: patterns.map((pattern) => ({ ...pattern, program: undefined })) }
    : kept;
}

function withProgram(song: Song, program: DeviceProgram, destinations: Destinations): Song {
  const { device, channel } = program;
  const isThere = (track: Track): boolean =>
    deviceFor(song, track, destinations, undefined, channel) === device;
  const tracks = song.tracks.map((track) =>
    isThere(track) ? withoutOwnSounds(song, track, channel) : track,
  );
  return tracks
    .filter((track) => isThere(track) && partChannels(song, track).includes(channel))
    .reduce((changed: Song, track) => withSound(changed, track, channel, program), { ...song, tracks });
}

/** A program for a channel on which the song has no part is left out. */
export const withPrograms = (
  song: Song,
  programs: readonly DeviceProgram[],
  destinations: Destinations,
): Song =>
  programs
    .filter(({ program }) => program !== undefined)
    .reduce((changed, program) => withProgram(changed, program, destinations), song);
