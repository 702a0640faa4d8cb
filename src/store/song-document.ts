// Between a song in memory and its stored shape.
import type { Encoding } from '../smf/text.ts';
import type { SmfWarning } from '../smf/warnings.ts';
import type { Events } from '../song/events.ts';
import { totalNotes } from '../song/notes.ts';
import {
  type AlternateTake,
  type Clip,
  clipEnd,
  type Pattern,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  type TrackSettings,
} from '../song/song.ts';
import { tempoMap } from '../song/time/tempo-map.ts';
import { allEvents, eventKeys, FORMAT_VERSION } from './format.ts';
import { newId } from './id.ts';
import { packEvents, unpackEvents } from './packed-events.ts';
import type { PackedSong, StoredSong } from './shapes.ts';

export const UNTITLED = 'Untitled';

/** A song with all that is remembered about it. */
export interface SongDocument {
  readonly song: Song;
  readonly name: string;
  readonly encoding: Encoding;
  /** True if the detector was unsure of it, until the user chooses. */
  readonly encodingGuessed?: boolean;
  readonly imported: boolean;
  readonly warnings: readonly SmfWarning[];
  readonly loop?: TickRange;
  readonly looping: boolean;
  /** True if the app set the loop, which then keeps to the song's length. */
  readonly loopFollows?: boolean;
}

/** Compiles only if every field in memory is in the stored shape, since a restore drops any other. */
type Within<Memory, Stored extends Record<keyof Memory, unknown>> = Stored;
type StoredTrack = Required<StoredSong['tracks'][number]>;
export type AllStored = [
  Within<Song, Required<StoredSong>>,
  Within<Track, StoredTrack>,
  Within<TrackSettings, Required<StoredTrack['settings']>>,
  Within<Pattern, Required<StoredTrack['patterns'][number]>>,
  Within<Omit<Clip, 'joinedAt'>, Required<StoredTrack['clips'][number]>>,
  Within<AlternateTake, Required<StoredTrack['takes'][number]>>,
];

function defined<Shape extends object>(shape: Shape): Shape {
  return Object.fromEntries(Object.entries(shape).filter(([, value]) => value !== undefined)) as Shape;
}

/** A switch that is off is left out, so that songs which play alike are stored alike. */
const storedSettings = ({ drums, muted, solo, ...rest }: TrackSettings): TrackSettings =>
  defined({ ...rest, drums: drums || undefined, muted: muted || undefined, solo: solo || undefined });

/** Events never change, so the key that they were stored under tells that they need not be written again. */
const keys = new WeakMap<Events, string>();

function keyOf(events: Events): string {
  const key = keys.get(events) ?? newId();
  keys.set(events, key);
  return key;
}

/** Notes that the song's events are those which `stored` has under its keys. */
export function adoptKeys(song: Song, stored: StoredSong): void {
  const stands = eventKeys(stored);
  allEvents(song.tracks).forEach((events, index) => keys.set(events, stands[index]));
}

/** The song under a new revision. Each track's events are packed only if they are asked for. */
export function packSong(id: string, document: SongDocument): PackedSong {
  const { song, name, encoding, imported, warnings, loop, looping, loopFollows } = document;
  const events = {};
  function packed(own: Events): string {
    const key = keyOf(own);
    Object.defineProperty(events, key, { get: () => packEvents(own), enumerable: true, configurable: true });
    return key;
  }
  const tracks = song.tracks.map((track) =>
    defined({
      ...track,
      settings: storedSettings(track.settings),
      events: packed(track.events),
      patterns: track.patterns?.map((pattern) => ({ ...pattern, events: packed(pattern.events) })),
      takes: track.takes?.map((take) => ({ ...take, events: packed(take.events) })),
    }),
  );
  const scenes = song.scenes?.map(({ name, patterns }) => ({
    name,
    slots: Object.entries(patterns).flatMap(([track, pattern]) =>
      pattern === undefined ? [] : { track: Number(track), pattern },
    ),
  }));
  const stored = defined<StoredSong>({
    ...song,
    id,
    version: FORMAT_VERSION,
    revision: newId(),
    savedAt: Date.now(),
    name,
    notes: totalNotes(song.tracks),
    millis: Math.round(tempoMap(song).millisAt(songEnd(song))),
    encoding,
    encodingGuessed: document.encodingGuessed || undefined,
    imported,
    warnings,
    loop: loop && { start: loop.start, end: loop.end },
    looping,
    portDevices:
      song.portDevices && Object.entries(song.portDevices).map(([port, device]) => ({ port, device })),
    tracks,
    scenes,
    loopFollows: loopFollows || undefined,
  });
  return { song: stored, events };
}

export function unpackSong({ song: stored, events }: PackedSong): SongDocument {
  const { name, encoding, imported, loop, looping, format, division, headerExtra, alienChunks } = stored;
  function unpacked(key: string): Events {
    if (!Object.hasOwn(events, key)) throw new Error('The events of a track are missing.');
    return unpackEvents(events[key]);
  }
  const tracks = stored.tracks.map((track): Track => {
    const { end, patterns, clips } = track;
    if (clips?.some((clip, index) => clipEnd(clip) > (clips[index + 1]?.start ?? end)))
      throw new Error('The clips of a track overlap.');
    return defined({
      ...track,
      events: unpacked(track.events),
      patterns: patterns?.map((pattern) => ({ ...pattern, events: unpacked(pattern.events) })),
      takes: track.takes?.map((take) => ({ ...take, events: unpacked(take.events) })),
    });
  });
  const scenes = stored.scenes?.map(({ name, slots }) => ({
    name,
    patterns: Object.fromEntries(slots.map(({ track, pattern }) => [track, pattern])),
  }));
  const portDevices =
    stored.portDevices && Object.fromEntries(stored.portDevices.map(({ port, device }) => [port, device]));
  const song = defined({
    format: format as Song['format'],
    sequential: stored.sequential,
    division,
    tracks,
    headerExtra,
    alienChunks,
    portDevices,
    scenes,
    lengthSet: stored.lengthSet,
    soundBank: stored.soundBank,
    seed: stored.seed,
    transpose: stored.transpose,
    scale: stored.scale,
  } satisfies Record<keyof Song, unknown>);
  adoptKeys(song, stored);
  const warnings = stored.warnings as readonly SmfWarning[];
  const document = {
    song,
    name,
    encoding,
    imported,
    warnings,
    loop,
    looping,
    ...(stored.encodingGuessed && { encodingGuessed: true }),
  };
  return stored.loopFollows ? { ...document, loopFollows: true } : document;
}

/** The same, brought up to date if it was last saved in an earlier version. */
export async function openSong(packed: PackedSong): Promise<SongDocument> {
  const document = unpackSong(packed);
  return packed.song.version ? document : (await import('./migrate.ts')).migrate(document);
}
