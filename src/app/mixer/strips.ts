import { levelChannels } from '../../song/render/levels.ts';
import { hasNotes, outputChannels, playableTracks } from '../../song/notes.ts';
import type { Song, Track } from '../../song/song.ts';

export interface Strip {
  readonly key: string;
  readonly track: Track;
  /** Given, the strip is only this channel of the track. */
  readonly channel?: number;
  /** Those that its controls act on. */
  readonly channels: readonly number[];
}

/** One for each track; or for each channel of a file's only track, which keeps them when others are added. */
export function stripsOf(song: Song): Strip[] {
  const tracks = playableTracks(song);
  return tracks.flatMap((track): Strip[] => {
    const channels = levelChannels(song, track);
    // A karaoke file keeps its words on tracks of their own.
    if (channels.length === 0) return [];
    // A fader on a track that only sets up many channels would move all their tracks.
    const { level, channels: parts } = track.settings;
    if (channels.length > 1 && !hasNotes(track) && (level ?? parts) === undefined) return [];
    const isOnly = tracks.every((other) => other === track || !hasNotes(other));
    return channels.length > 1 && (isOnly || track.settings.channels)
      ? outputChannels(track).map((channel) => ({
          key: `${track.id} ${channel}`,
          track,
          channel,
          channels: [channel],
        }))
      : [{ key: `${track.id}`, track, channels }];
  });
}
