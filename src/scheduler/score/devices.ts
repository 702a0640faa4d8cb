import type { Score } from './score.ts';

/** Where a score's timelines, patterns and live keys can play. */
export function devicesOf({ song, feeds, sources, deviceOf }: Score): string[] {
  const ofTracks = song.tracks.flatMap((track) =>
    [undefined, ...(sources.get(track.id)?.channels ?? [])].map((channel) => deviceOf(track, channel)),
  );
  return [...new Set([...feeds.map(({ device }) => device), ...ofTracks])];
}
