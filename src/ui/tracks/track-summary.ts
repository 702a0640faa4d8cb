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

/** The name of the patch with which a track starts; empty when it chooses none, or has no notes. */
export function patchOf(track: Track, names: Names): string {
  if (!hasNotes(track)) return '';
  const { length } = outputChannels(track);
  const sound = openingSound(track, trackChannel(track));
  if (length > 1) return `${length} channels`;
  if (names.drums) return (names.own && names.patchName(sound)) ?? 'Drum kit';
  return sound.program === undefined ? '' : (names.patchName(sound) ?? `Program ${sound.program + 1}`);
}
