// A level scales the song's own volume controller, so that its fades survive. Volume belongs to a device's channel, so
// a level holds for every track that sends there.
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, Control, kindOf, Status } from '../../midi/messages.ts';
import { scaledVolume } from '../../midi/route.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { firstNoteIn, partChannels, tracksBy, tracksSharing } from '../gear/channels.ts';
import { hasChannel, zoneOf } from '../gear/mpe.ts';
import { resetsIn } from '../gear/resets.ts';
import { notesOf, usedChannels } from '../notes.ts';
import { type Song, type Track } from '../song.ts';

/** What a level scales where the song sets no volume. */
export const USUAL_VOLUME = 100;

const hasLevels = memoize(({ tracks }: Song) =>
  tracks.some(({ settings }) => (settings.level ?? settings.channels) !== undefined),
);

/** The channels whose volume a track's level sets. An MPE zone has its volume on its manager's. */
export function levelChannels(song: Song, track: Track): readonly number[] {
  const [channels, { members }] = [partChannels(song, track), zoneOf(song, track)];
  return members && channels.length > 1
    ? [hasChannel(members, 0) || (hasChannel(members, 14) && !hasChannel(members, 1)) ? 15 : 0]
    : channels;
}

/** The tracks whose level sets the volume of one channel of a track's device. */
export const tracksLevelling = tracksBy(levelChannels);

/** By the channel on which it is sent, the level that holds for a track. Undefined if none does. */
export function levelsOf(song: Song, track: Track): (number | undefined)[] | undefined {
  if (!hasLevels(song)) return undefined;
  const levels: (number | undefined)[] = [];
  const own = levelChannels(song, track);
  for (const channel of new Set([...own, ...usedChannels(track)]))
    for (const { settings } of [
      ...(own.includes(channel) ? [track] : []),
      ...tracksLevelling(song, track, channel),
    ])
      levels[channel] ??= settings.channels?.[channel]?.level ?? settings.level;
  return levels.some((level) => level !== undefined) ? levels : undefined;
}

const volumeRows = memoize(({ length, status, data1 }: Events): number[] => {
  const rows = [];
  for (let row = 0; row < length; row++)
    if (data1[row] === Control.volume && kindOf(status[row]) === Status.control) rows.push(row);
  return rows;
});

function firstTickOn(
  { settings }: Track,
  events: Events,
  rows: Iterable<number>,
  channel: number,
  from: Ticks = -Infinity,
): Ticks {
  for (const row of rows)
    if (events.tick[row] >= from && (settings.channel ?? channelOf(events.status[row])) === channel)
      return events.tick[row];
  return Infinity;
}

/** When a track comes in on a channel. A clip counts from its start. */
export function firstNoteOn(track: Track, channel: number): Ticks {
  const { events, clips } = track;
  const { start } = notesOf(events);
  const own = firstNoteIn(track, events, channel);
  return Math.min(
    own < Infinity ? own : (start[0] ?? own),
    clips?.[0]?.start ?? (track.patterns?.length ? 0 : Infinity),
  );
}

/** The tick of the timeline's first note on a channel from some tick on. */
export const nextNoteOn = (track: Track, channel: number, from: Ticks): Ticks =>
  firstTickOn(track, track.events, notesOf(track.events).on, channel, from);

/** A track's first note on a channel after each of the song's resets, unless its volume is set in between. */
function entriesAfterResets(song: Song, track: Track, channel: number): Ticks[] {
  return song.tracks
    .flatMap(({ events }) => resetsIn(events))
    .flatMap(({ tick: reset }) => {
      const entry = nextNoteOn(track, channel, reset);
      const sets = (other: Track): boolean =>
        firstTickOn(other, other.events, volumeRows(other.events), channel, reset) <= entry;
      return entry === Infinity || tracksSharing(song, track, channel).some(sets) ? [] : entry;
    });
}

/** Where a channel that the song gives no volume gets one: at the start, at its first note, and after each reset. */
export const volumeEntries = (song: Song, track: Track): [channel: number, tick: Ticks][] =>
  levelChannels(song, track).flatMap((channel) => {
    const sharing = [track, ...tracksSharing(song, track, channel)];
    const parts = [track, ...tracksLevelling(song, track, channel)];
    const entry = Math.min(...parts.map((other) => firstNoteOn(other, channel)));
    // A pattern's own volume may come late or never, and where it does come it follows this one.
    const isSet = sharing.some(
      (other) =>
        firstTickOn(other, other.events, volumeRows(other.events), channel) <=
        Math.min(entry, Number.MAX_VALUE),
    );
    const opening = isSet || firstNoteOn(track, channel) > entry ? [] : [0, entry < Infinity ? entry : 0];
    return [...new Set([...opening, ...entriesAfterResets(song, track, channel)])].map(
      (tick): [number, Ticks] => [channel, tick],
    );
  });

/** `events` are as they are sent. */
export function levelled(
  events: Events,
  levels: ReturnType<typeof levelsOf>,
  entries: ReturnType<typeof volumeEntries> = [],
): Events {
  if (!levels) return events;
  const data2 = events.data2.slice();
  for (const row of volumeRows(events))
    data2[row] = scaledVolume(data2[row], levels[channelOf(events.status[row])] ?? 1);
  const scaled = { ...events, data2 };
  const wanted = entries.filter(([channel]) => levels[channel] !== undefined).sort((a, b) => a[1] - b[1]);
  if (wanted.length === 0) return scaled;
  const out = new EventsBuilder(events.length + wanted.length);
  let row = 0;
  for (const [channel, tick] of wanted) {
    // After the tick's set-up, which may hold a reset, and before its notes.
    while (
      events.tick[row] < tick ||
      (events.tick[row] === tick && kindOf(events.status[row]) !== Status.noteOn)
    )
      out.copy(scaled, row++);
    out.add(tick, Status.control | channel, Control.volume, scaledVolume(USUAL_VOLUME, levels[channel] ?? 1));
  }
  out.copyRows(scaled, row);
  return out.build();
}
