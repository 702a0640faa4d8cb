import { channelOf, isChannelStatus } from '../../midi/messages.ts';
import { isSameOutput, outputOf } from '../../song/gear/ports.ts';
import { isMeta, Meta, PORT_METAS } from '../../song/meta.ts';
import { channelsOf } from '../../song/notes.ts';
import { HEADINGS, rebuilt } from '../../song/render/for-export.ts';
import { audibility, type Song, type Track } from '../../song/song.ts';
import { NOTHING_BARRED } from './barred.ts';
import { overridingRows } from './mute.ts';
import { isSent } from './score.ts';
import { indexed, type WireEvents } from './wire-events.ts';

/** These govern the whole song, whichever track holds them. */
const SONG_WIDE: readonly number[] = [
  Meta.tempo,
  Meta.timeSignature,
  Meta.keySignature,
  Meta.smpteOffset,
  Meta.marker,
  Meta.cuePoint,
];

/**
 * A rendered song without what mute and solo silence. As in playback, a silent track keeps its tempo, meter and markers,
 * and the set-up that the tracks which are heard depend on.
 */
export function withoutMuted(song: Song): Song {
  const isAudible = audibility(song);
  const feedOf = ({ events }: Track): WireEvents => indexed(undefined, events, new Map());
  const tracks = song.tracks.flatMap((track, trackIndex) => {
    const { events, settings } = track;
    const isHeard = (row: number): boolean =>
      !isChannelStatus(events.status[row]) || isAudible(track, channelOf(events.status[row]));
    if (isAudible(track)) return [settings.channels ? rebuilt(track, isHeard) : track];
    const others = song.tracks.filter(
      (other) => isAudible(other) && isSameOutput(outputOf(song, other), outputOf(song, track)),
    );
    const channels = others.flatMap((other) => channelsOf(other.events));
    const before = others.filter((other) => song.tracks.indexOf(other) < trackIndex).length;
    const overriding = overridingRows(feedOf(track), others.map(feedOf), before);
    const feed = { events, overriding, audible: false, barred: NOTHING_BARRED, notes: 'sent' } as const;
    const setsUp = (row: number): boolean =>
      isSent(feed, row) &&
      (isChannelStatus(events.status[row])
        ? channels.includes(channelOf(events.status[row]))
        : channels.length > 0);
    const keeps = (row: number): boolean => setsUp(row) || isMeta(events, row, SONG_WIDE);
    if (trackIndex > 0 && !events.status.some((_, row) => keeps(row))) return [];
    const names = [...HEADINGS, ...(events.status.some((_, row) => setsUp(row)) ? PORT_METAS : [])];
    return [
      {
        ...rebuilt(track, (row) => keeps(row) || isMeta(events, row, names)),
        settings: { device: settings.device },
      },
    ];
  });
  return { ...song, tracks };
}
