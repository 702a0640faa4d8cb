import { channelOf, DRUM_CHANNEL, isChannelStatus } from '../../midi/messages.ts';
import { buildEvents, eventAt, payloadOf, type TrackEvent } from '../events.ts';
import { isPart, partChannels } from '../gear/channels.ts';
import { drumChannels } from '../gear/drums.ts';
import { findMeta, Meta, metaEvent, metaIndexes, PORT_METAS, textEvent } from '../meta.ts';
import { notesOf, usedChannels } from '../notes.ts';
import { eventsOf, findTrack, makeTrack, nextTrackId, type Song, type Track } from '../song.ts';
import { checkChannel, clamp } from './check.ts';
import { patchMeta } from './conductor.ts';
import { editTrack, patchTrack } from './patch.ts';
import { editScenes } from './scenes.ts';

/** Meta events that belong to the whole song, whichever track holds them. */
const SONG_META = [
  Meta.copyright,
  Meta.smpteOffset,
  Meta.timeSignature,
  Meta.tempo,
  Meta.marker,
  Meta.cuePoint,
];

const rowsOf = (track: Track, types: readonly number[]): number[] =>
  types.flatMap((type) => metaIndexes(track.events, type)).sort((a, b) => a - b);

/** Format 0 holds one track only. */
export const withTracks = (song: Song, tracks: readonly Track[]): Song => ({
  ...song,
  format: song.format === 0 && tracks.length > 1 ? 1 : song.format,
  tracks,
});

/** The channel for a track's new events: that of its first note, or else of its first channel event or its settings. */
export function trackChannel(track: Track): number {
  const all = eventsOf(track);
  const [status] = [
    ...all.flatMap((events) => events.status[notesOf(events).on[0]] ?? []),
    ...all.flatMap((events) => events.status.find(isChannelStatus) ?? []),
  ];
  return status === undefined ? (track.settings.channel ?? 0) : channelOf(status);
}

const newTrackDrums = (song: Song): number[] => drumChannels(song, makeTrack(nextTrackId(song)));

/** The channel for a new drum track: 10, unless the song makes that melodic and has drums on another. */
export function drumChannel(song: Song): number {
  const drums = newTrackDrums(song);
  return drums.includes(DRUM_CHANNEL) ? DRUM_CHANNEL : (drums.at(0) ?? DRUM_CHANNEL);
}

export type IsThere = (track: Track, channel: number) => boolean;

/** The parts that a new track would find on a channel. `isThere` tells whether a track's channel goes to the new one's device. */
export const partsMet = (song: Song, channel: number, isThere: IsThere = () => true): Track[] =>
  song.tracks.filter(
    (track) => isPart(track) && partChannels(song, track).includes(channel) && isThere(track, channel),
  );

/** The melodic channel that the fewest parts play on: the lowest that nothing uses, while there is one. */
export function freeChannel(song: Song, isThere?: IsThere): number {
  const drums = [drumChannel(song), ...newTrackDrums(song)];
  const users = Array.from({ length: 16 }, (_, channel) =>
    drums.includes(channel) ? Infinity : partsMet(song, channel, isThere).length * song.tracks.length,
  );
  for (const channel of song.tracks.flatMap(usedChannels)) users[channel]++;
  return users.indexOf(Math.min(...users));
}

/** Where a new track plays. Without a device, that is the main output. */
export interface TrackPlace {
  readonly channel: number;
  readonly device?: string;
}

/** Adds an empty track at the end, with the id `nextTrackId(song)`. */
export function addTrack(song: Song, name: string, channel: number, device?: string): Song {
  checkChannel(channel);
  const track = makeTrack(nextTrackId(song), buildEvents([textEvent(0, Meta.trackName, name)]));
  return withTracks(song, [...song.tracks, { ...track, settings: { channel, ...(device && { device }) } }]);
}

function named(track: Track, name: Iterable<number>): Track {
  const old = metaIndexes(track.events, Meta.trackName).slice(0, 1);
  return patchTrack(track, old, [metaEvent(0, Meta.trackName, name)]);
}

/** The name's bytes with an ASCII ending, which suits whatever encoding they are in. */
export function nameWith({ events }: Track, ending: string): number[] {
  const name = metaIndexes(events, Meta.trackName)
    .slice(0, 1)
    .flatMap((row) => [...payloadOf(events, row)])
    .filter((byte) => byte !== 0);
  return [...name, ...new TextEncoder().encode(name.length ? ` ${ending}` : ending)];
}

export const renameTrack = (song: Song, id: number, name: string): Song =>
  editTrack(song, id, (track) => named(track, new TextEncoder().encode(name)));

/** Gives a song other tracks, and brings its song-wide events to the first, where other programs look. */
export function rearranged(song: Song, tracks: readonly Track[]): Song {
  let result = { ...song, tracks };
  for (const type of SONG_META) {
    const found = findMeta(song, type);
    if (found.every(({ trackId }) => trackId === tracks[0].id)) continue;
    const events = found.map(({ tick, payload }) => metaEvent(tick, type, payload));
    result = patchMeta(result, findMeta(result, type), events);
  }
  return result;
}

/** Moves a track so that it ends up at `trackIndex`. */
export function moveTrack(song: Song, id: number, trackIndex: number): Song {
  const from = song.tracks.findIndex((track) => track.id === id);
  const to = clamp(trackIndex, 0, song.tracks.length - 1);
  if (from < 0 || from === to) return song;
  return rearranged(song, song.tracks.toSpliced(from, 1).toSpliced(to, 0, song.tracks[from]));
}

/** Changes the targets of each transposer that moves the track with this id. */
export const retargeted = (
  tracks: readonly Track[],
  id: number,
  change: (targets: readonly number[]) => number[],
): Track[] =>
  tracks.map((track) => {
    const { transposes } = track.settings;
    return transposes?.includes(id)
      ? { ...track, settings: { ...track.settings, transposes: change(transposes) } }
      : track;
  });

/** Puts a copy after the track, with the id `nextTrackId(song)`. Tempo, meter and markers are not doubled. */
export function duplicateTrack(song: Song, id: number): Song {
  const track = findTrack(song, id);
  if (!track) return song;
  const content = patchTrack(track, rowsOf(track, [...SONG_META, Meta.sequenceNumber]));
  // Keys would sound twice on an armed copy, and a transposer's would move its tracks twice as far.
  const { armed, transposes } = track.settings;
  const settings = {
    ...track.settings,
    ...(armed && { armed: false }),
    ...(transposes && { transposes: [] }),
  };
  const copy = {
    ...named(content, nameWith(track, 'copy')),
    id: nextTrackId(song),
    seedId: track.seedId ?? id,
    settings,
  };
  const tracks = retargeted(song.tracks, id, (targets) => [...targets, copy.id]);
  const copied = withTracks(song, tracks.toSpliced(song.tracks.indexOf(track) + 1, 0, copy));
  return editScenes(copied, (patterns) => ({ ...patterns, [copy.id]: patterns[id] }));
}

/** Adds a last track that plays these events just as they are, on the same port as another, whose name it starts with. */
export function addTrackBeside(song: Song, id: number, ending: string, events: readonly TrackEvent[]): Song {
  const track = findTrack(song, id);
  if (!track) return song;
  const { device, drums, drumChannels } = track.settings;
  const numbered = named(track, new TextEncoder().encode(`Track ${song.tracks.indexOf(track) + 1}`));
  const ports = rowsOf(track, PORT_METAS).map((row) => eventAt(track.events, row));
  const base = metaIndexes(track.events, Meta.trackName).length > 0 ? track : numbered;
  const taken = new Set(song.tracks.map((other) => `${nameWith(other, '')}`));
  const own = patchTrack(makeTrack(nextTrackId(song)), [], [...ports, ...events]);
  let added = named(own, nameWith(base, ending));
  for (let count = 2; taken.has(`${nameWith(added, '')}`); count++)
    added = named(own, nameWith(base, `${ending} ${count}`));
  const settings = {
    device,
    drums,
    drumChannels,
    transpose: song.transpose ? -song.transpose : undefined,
  };
  return withTracks(song, [...song.tracks, { ...added, settings }]);
}

/** The song keeps its tempo, meter, key and markers, and at least one track to hold them. */
export function deleteTrack(song: Song, id: number): Song {
  const track = findTrack(song, id);
  if (!track) return song;
  // A later track may be given the same id.
  const others = retargeted(
    song.tracks.filter((other) => other !== track),
    id,
    (targets) => targets.filter((own) => own !== id),
  );
  const rest = rearranged(song, others.length ? others : [makeTrack(nextTrackId(song))]);
  const result = editScenes(rest, (patterns) => ({ ...patterns, [id]: undefined }));
  const keyed = new Set(findMeta(result, Meta.keySignature).map(({ tick }) => tick));
  const lostKeys = metaIndexes(track.events, Meta.keySignature)
    .map((row) => eventAt(track.events, row))
    .filter(({ tick }) => !keyed.has(tick));
  return patchMeta(result, [], lostKeys);
}
