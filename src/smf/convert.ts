import { channelOf, isChannelStatus } from '../midi/messages.ts';
import { type Events, EventsBuilder, FileStatus } from '../song/events.ts';
import { isMeta, Meta, metaIndexes } from '../song/meta.ts';
import { makeTrack, type Song, songEnd } from '../song/song.ts';
import { type FileSong, inARow, RESETS, sequenceStarts } from './format-2/in-a-row.ts';
import {
  type Destination,
  isPortEvent,
  mergeTracks,
  NO_DESTINATION,
  portEvents,
  redirected,
} from './merge.ts';

const TEMPO_MAP_TYPES: readonly number[] = [Meta.tempo, Meta.timeSignature, Meta.smpteOffset];

/** The song's tempo, meter and SMPTE offset events in song ticks, with format 2's resets written out. */
function conductorOf(song: FileSong): Events {
  const builder = new EventsBuilder();
  const starts = sequenceStarts(song);
  song.tracks.forEach(({ events, end }, trackIndex) => {
    const start = starts[trackIndex];
    const isPattern = song.format === 2;
    if (isPattern && end === 0 && trackIndex < song.tracks.length - 1) return;
    for (const reset of start > 0 ? RESETS : [])
      if (events.tick[metaIndexes(events, reset.data1)[0]] !== 0) builder.push({ ...reset, tick: start });
    for (const row of TEMPO_MAP_TYPES.flatMap((type) => metaIndexes(events, type)).sort((a, b) => a - b)) {
      // An offset belongs only at the very start, and nothing on a pattern's last tick may reach the next.
      const isLateOffset = start > 0 && events.data1[row] === Meta.smpteOffset;
      const wouldLeak = isPattern && events.tick[row] === end;
      if (!isLateOffset && !wouldLeak) builder.copy(events, row, start + events.tick[row]);
    }
  });
  return builder.build();
}

/** Format 2 patterns as a conductor track and then tracks that play one after another. */
function patternsInARow(song: FileSong): Events[] {
  const starts = sequenceStarts(song);
  const leftOut = [...TEMPO_MAP_TYPES, Meta.sequenceNumber];
  const patterns = song.tracks.map(({ events }, trackIndex) => {
    const builder = new EventsBuilder(events.length);
    const skip = events.status.map((_, row) => Number(isMeta(events, row, leftOut)));
    builder.copyRows(events, 0, events.length, starts[trackIndex], skip);
    return builder.build();
  });
  return [conductorOf(song), ...patterns];
}

/** In place of a channel: the part that takes a port's sysex, which sorts before its channels. */
const SYSEX_PART = -1;

/** The meta events that describe one channel when a channel prefix comes before them. */
const CHANNEL_METAS: readonly number[] = [Meta.channelPrefix, Meta.instrumentName, Meta.programName];

/** One track as a conductor track, with meta events and sysex, and a track for each channel of each port. */
function splitByChannel(events: Events): Events[] {
  const conductor = new EventsBuilder();
  const ports = new Map<string, Map<number, EventsBuilder>>([
    [NO_DESTINATION.key, new Map([[SYSEX_PART, conductor]])],
  ]);
  function partFor(destination: Destination, channel: number): EventsBuilder {
    let parts = ports.get(destination.key);
    if (!parts) ports.set(destination.key, (parts = new Map()));
    let part = parts.get(channel);
    if (!part) {
      parts.set(channel, (part = new EventsBuilder()));
      for (const event of portEvents(0, destination)) part.push(event);
    }
    return part;
  }

  let destination = NO_DESTINATION;
  let prefix: number | undefined;
  for (let row = 0; row < events.length; row++) {
    const status = events.status[row];
    const type = events.data1[row];
    if (isPortEvent(events, row)) destination = redirected(destination, events, row);
    else if (status === FileStatus.meta) {
      if (type === Meta.channelPrefix) prefix = channelOf(events.payload[events.payloadAt[row]]);
      const channel = CHANNEL_METAS.includes(type) ? prefix : undefined;
      (channel === undefined ? conductor : partFor(destination, channel)).copy(events, row);
    } else {
      prefix = undefined;
      partFor(destination, isChannelStatus(status) ? channelOf(status) : SYSEX_PART).copy(events, row);
    }
  }
  return [...ports.values()].flatMap((parts) =>
    [...parts].sort(([a], [b]) => a - b).map(([, part]) => part.build()),
  );
}

/**
 * The same music in another format. Format 0 and format 2 get everything in one track; format 1 gets
 * a track for each channel or pattern. Where the format changes, the tracks are new and have no settings.
 */
export function convertFormat(song: FileSong, format: FileSong['format']): FileSong {
  if (format === song.format && (format !== 0 || song.tracks.length === 1)) return song;
  const together = song.format === 2 ? patternsInARow(song) : song.tracks.map(({ events }) => events);
  const tracks =
    format !== 1 ? [mergeTracks(together)] : together.length === 1 ? splitByChannel(together[0]) : together;
  const end = songEnd(inARow(song));
  return { ...song, format, tracks: tracks.map((events, id) => makeTrack(id, events, end)) };
}

/** A format 0 song of the same length, with only the tempo, meter and SMPTE offset events. */
export const tempoMapOnly = (song: FileSong): Song => ({
  format: 0,
  division: song.division,
  tracks: [makeTrack(0, conductorOf(song), songEnd(inARow(song)))],
});
