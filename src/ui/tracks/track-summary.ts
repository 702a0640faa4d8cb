import type { Names } from '../../instrument/names.ts';
import { drumChannels } from '../../song/gear/drums.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { hasNotes, outputChannels, ownChannels } from '../../song/notes.ts';
import type { Song, Track } from '../../song/song.ts';
import { openingSound } from '../../song/gear/sound.ts';

/** Whether every channel of the track is a drum part. */
export function playsDrums(song: Song, track: Track): boolean {
  const drums = drumChannels(song, track);
  const channels = ownChannels(track).length > 0 ? ownChannels(track) : outputChannels(track);
  return channels.length > 0 && channels.every((channel) => drums.includes(channel));
}

/** The name of the patch with which one of a track's channels starts; empty when it chooses none. */
export function patchOn(track: Track, channel: number, names: Names): string {
  const sound = openingSound(track, channel);
  if (names.drums) return (names.own && names.patchName(sound)) ?? 'Drum kit';
  return sound.program === undefined ? '' : (names.patchName(sound) ?? `Program ${sound.program + 1}`);
}

/** The same for a whole track; empty too when it has no notes. */
export function patchOf(track: Track, names: Names): string {
  if (!hasNotes(track)) return '';
  const { length } = outputChannels(track);
  return length > 1 ? `${length} channels` : patchOn(track, trackChannel(track), names);
}
