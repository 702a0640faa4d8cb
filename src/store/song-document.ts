// Between a song in memory and its stored shape, a field at a time, so that neither drags the other along.
import type { Encoding } from '../smf/text.ts';
import type { SmfWarning, WarningKind } from '../smf/warnings.ts';
import type { Events } from '../song/events.ts';
import { totalNotes } from '../song/notes.ts';
import {
  clipEnd,
  type Clip,
  eventsOf,
  type Pattern,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  type TrackSettings,
} from '../song/song.ts';
import { tempoMap } from '../song/time/tempo-map.ts';
import { eventKeys, type PackedSong, type StoredSong, type StoredTrackSettings } from './format.ts';
import { newId } from './id.ts';
import { packEvents, unpackEvents } from './packed-events.ts';

/** A song with all that is remembered about it. */
export interface SongDocument {
  readonly song: Song;
  readonly name: string;
  readonly encoding: Encoding;
  readonly imported: boolean;
  readonly warnings: readonly SmfWarning[];
  readonly loop?: TickRange;
  readonly looping: boolean;
  /** True if the app set the loop, which then keeps to the song's length. */
  readonly loopFollows?: boolean;
}

/** Names every field, so that one added in memory does not compile until it is stored too. */
type Every<Shape> = Record<keyof Shape, unknown>;

function defined<Shape extends object>(shape: Shape): Shape {
  return Object.fromEntries(Object.entries(shape).filter(([, value]) => value !== undefined)) as Shape;
}

function settingsOf(from: TrackSettings | StoredTrackSettings): TrackSettings & StoredTrackSettings {
  const { device, channel, transpose, velocityScale, bankMsb, bankLsb, program } = from;
  const { loopLength, swing, stepLength, muted, solo, passOf, level, channels } = from;
  const route = {
    device,
    channel,
    transpose,
    velocityScale,
    bankMsb,
    bankLsb,
    program,
    drums: from.drums || undefined,
    drumChannels: from.drumChannels,
  };
  const mix = { muted: muted || undefined, solo: solo || undefined, level, channels };
  const live = {
    input: from.input && defined(from.input),
    arpeggiator: from.arpeggiator,
    transposes: from.transposes,
  };
  return defined({
    ...route,
    ...live,
    loopLength,
    swing,
    stepLength,
    passOf,
    ...mix,
  } satisfies Every<TrackSettings>);
}

function patternOf<From, To>(
  from: Omit<Pattern, 'events'> & { events: From },
  convert: (events: From) => To,
): Omit<Pattern, 'events'> & { events: To } {
  const { id, name, length, stepLength, swing, program, programLead, takenAt } = from;
  const follow = from.follow && defined({ passes: from.follow.passes, pattern: from.follow.pattern });
  return defined({
    id,
    name,
    events: convert(from.events),
    length,
    stepLength,
    swing,
    program,
    programLead,
    follow,
    takenAt,
  } satisfies Every<Pattern>);
}

const clipOf = ({ pattern, start, length, offset, fills }: Clip): Clip =>
  defined({ pattern, start, length, offset, fills } satisfies Every<Clip>);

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
  song.tracks.flatMap(eventsOf).forEach((events, index) => keys.set(events, stands[index]));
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
  const tracks = song.tracks.map(({ id, end, settings, events: own, patterns, clips }) =>
    defined({
      id,
      end,
      settings: settingsOf(settings),
      events: packed(own),
      patterns: patterns?.map((pattern) => patternOf(pattern, packed)),
      clips: clips?.map(clipOf),
    } satisfies Every<Track>),
  );
  const scenes = song.scenes?.map(({ name, patterns }) => ({
    name,
    slots: Object.entries(patterns).flatMap(([track, pattern]) =>
      pattern === undefined ? [] : { track: Number(track), pattern },
    ),
  }));
  const stored = defined<StoredSong>({
    id,
    revision: newId(),
    savedAt: Date.now(),
    name,
    notes: totalNotes(song.tracks),
    millis: Math.round(tempoMap(song).millisAt(songEnd(song))),
    encoding,
    imported,
    warnings: warnings.map(({ kind, track, offset, message }) => defined({ kind, track, offset, message })),
    loop: loop && { start: loop.start, end: loop.end },
    looping,
    format: song.format,
    division: song.division,
    headerExtra: song.headerExtra?.slice(),
    alienChunks: song.alienChunks?.map(({ type, data, position }) => ({
      type,
      data: data.slice(),
      position,
    })),
    portDevices:
      song.portDevices && Object.entries(song.portDevices).map(([port, device]) => ({ port, device })),
    tracks,
    scenes,
    loopFollows: loopFollows || undefined,
    lengthSet: song.lengthSet,
    soundBank: song.soundBank,
    seed: song.seed,
    transpose: song.transpose,
    scale: song.scale,
  });
  return { song: stored, events };
}

export function unpackSong({ song: stored, events }: PackedSong): SongDocument {
  const { name, imported, loop, looping, format, division, headerExtra, alienChunks } = stored;
  function unpacked(key: string): Events {
    if (!Object.hasOwn(events, key)) throw new Error('The events of a track are missing.');
    return unpackEvents(events[key]);
  }
  const tracks = stored.tracks.map(({ id, end, settings, events: key, patterns, clips }) => {
    if (clips?.some((clip, index) => clipEnd(clip) > (clips[index + 1]?.start ?? end)))
      throw new Error('The clips of a track overlap.');
    return defined({
      id,
      end,
      settings: settingsOf(settings),
      events: unpacked(key),
      patterns: patterns?.map((pattern) => patternOf(pattern, unpacked)),
      clips: clips?.map(clipOf),
    });
  });
  const scenes = stored.scenes?.map(({ name, slots }) => ({
    name,
    patterns: Object.fromEntries(slots.map(({ track, pattern }) => [track, pattern])),
  }));
  const portDevices =
    stored.portDevices && Object.fromEntries(stored.portDevices.map(({ port, device }) => [port, device]));
  const song = defined({
    format,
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
  } satisfies Every<Song>);
  adoptKeys(song, stored);
  const warnings = stored.warnings.map(({ kind, track, offset, message }) => ({
    kind: kind as WarningKind,
    track,
    offset,
    message,
  }));
  const document = { song, name, encoding: stored.encoding as Encoding, imported, warnings, loop, looping };
  return stored.loopFollows ? { ...document, loopFollows: true } : document;
}

/** The same, brought up to date if it was last saved in version 1. */
export async function openSong(packed: PackedSong): Promise<SongDocument> {
  const document = unpackSong(packed);
  const { song, loop } = document;
  if (!song.tracks.some(({ settings }) => settings.loopLength || settings.passOf !== undefined))
    return document;
  const { migrateSong } = await import('../song/migrate.ts');
  // A loop around a whole song of track loops used to follow its length.
  const loopFollows =
    loop?.start === 0 &&
    loop.end === songEnd(song) &&
    song.tracks.some(({ settings }) => settings.loopLength);
  return { ...document, song: migrateSong(song), loopFollows };
}
