// What playing a song from its start sends, worked out by the scheduler's own rules but with no clock.
import type { Millis, Ticks } from '../common/units.ts';
import type { Message } from '../midi/messages.ts';
import { compile, type Feed, isSent, messageAt } from '../scheduler/score/score.ts';
import { DEFAULT_SETTINGS } from '../scheduler/settings.ts';
import { channelMask } from '../song/gear/mpe.ts';
import { type Destinations, outputOf } from '../song/gear/ports.ts';
import { channelsOf, hasNotes } from '../song/notes.ts';
import { renderSong } from '../song/render/render-song.ts';
import { instantsOf } from '../song/sending-order.ts';
import { audibility, findTrack, type Song, type Track } from '../song/song.ts';

export interface Performance {
  readonly length: Millis;
  /** In order of time. */
  messages(): Iterable<{ time: Millis; device: string; message: Message }>;
}

/** A rendered track's levels are in its events, and must not be applied again. */
function withoutLevels(track: Track): Track {
  const strips = Object.entries(track.settings.channels ?? {});
  const channels = Object.fromEntries(
    strips.map(([channel, mix]) => [channel, { ...mix, level: undefined }]),
  );
  return strips.length > 0 ? { ...track, settings: { ...track.settings, channels } } : track;
}

/** The song with its clips and settings written into its timelines, and only routing, mute and solo left to apply. */
function flattened(song: Song): Song {
  const isAudible = audibility(song);
  const played = song.tracks.map((track) => (isAudible(track) ? track : { ...track, clips: undefined }));
  const { tracks } = renderSong({ ...song, tracks: played });
  return { ...song, transpose: undefined, tracks: tracks.map(withoutLevels) };
}

export interface PlayOptions {
  readonly destinations?: Destinations;
  /** Where playing stops, if that is before the song's last event. */
  readonly end?: Ticks;
}

/** A synth for each feed: its device's, or a further one for a port that uses the same channels as another there. */
function synthsOf(song: Song, feeds: readonly Feed[]): string[] {
  const portOf = ({ trackId, port }: Feed): string =>
    outputOf(song, findTrack(song, trackId) ?? song.tracks[0], port).port;
  const synths: { device: string; channels: number }[] = [];
  const byPort = new Map<string, string>();
  return feeds.map((feed) => {
    const { device } = feed;
    const key = JSON.stringify([device, portOf(feed)]);
    if (!byPort.has(key)) {
      const own = feeds.filter((other) => other.device === device && portOf(other) === portOf(feed));
      const channels = channelMask(own.flatMap((other) => (hasNotes(other) ? channelsOf(other.events) : [])));
      let index = synths.findIndex((synth) => synth.device === device && !(synth.channels & channels));
      if (index < 0) index = synths.push({ device, channels: 0 }) - 1;
      synths[index].channels |= channels;
      const isFirst = index === synths.findIndex((synth) => synth.device === device);
      byPort.set(key, isFirst ? device : `${device} ${index}`);
    }
    return byPort.get(key) ?? device;
  });
}

export function performanceOf(song: Song, options: PlayOptions = {}): Performance {
  const { output, known } = options.destinations ?? { output: '', known: new Set<string>() };
  const score = compile(flattened(song), { settings: { ...DEFAULT_SETTINGS, output }, known, silenced: [] });
  const { feeds, tempo } = score;
  const synths = synthsOf(score.song, feeds);
  const end = options.end ?? score.end;
  return {
    length: tempo.millisAt(end),
    *messages() {
      for (const rows of instantsOf(feeds.map((feed, index) => ({ ...feed, device: synths[index] }))))
        for (const { feed, row } of rows) {
          const tick = feed.events.tick[row];
          if (tick > end) return;
          if (isSent(feed, row))
            yield { time: tempo.millisAt(tick), device: feed.device, message: messageAt(feed, row) };
        }
    },
  };
}
