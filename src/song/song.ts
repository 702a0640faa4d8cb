import type { Ticks } from '../common/units.ts';
import type { Sound } from '../midi/sound.ts';
import { buildEvents, type Events, lastTick } from './events.ts';

/** What a track takes of live playing. Each part that is absent lets everything through. */
export interface TrackInput {
  /** Absent, it is the main input. */
  readonly device?: string;
  /** 0–15. */
  readonly channel?: number;
  /** The lowest and highest keys. */
  readonly low?: number;
  readonly high?: number;
}

export interface Arpeggiator {
  readonly on: boolean;
  readonly order: 'up' | 'down' | 'both' | 'played' | 'random';
  /** The length of a step, in quarter notes. */
  readonly rate: number;
  readonly octaves: number;
  /** A note's share of its step, up to 1. */
  readonly gate: number;
  /** Keeps the keys after they are let go, until the next phrase. */
  readonly latch: boolean;
  /** Its grid and its random order run as if the song had been playing for this long at tick 0. */
  readonly elapsed?: Ticks;
}

/** A strip of the mixer. */
export interface Mix {
  /** Multiplies the song's own volume controller. */
  readonly level?: number;
  readonly muted?: boolean;
  readonly solo?: boolean;
}

export type { Sound };

/** How a track is played. None of it changes the track's events; `renderSong` applies it. */
export interface TrackSettings extends Mix {
  /** A device name. Absent, the track follows its port's device, or else the main output. */
  readonly device?: string;
  /** 0–15: replaces the channel of every event. */
  readonly channel?: number;
  /** Semitones. Drums are not moved. */
  readonly transpose?: number;
  /** Multiplies note-on velocities. */
  readonly velocityScale?: number;
  /** These replace the track's own bank and program changes. */
  readonly bankMsb?: number;
  readonly bankLsb?: number;
  readonly program?: number;
  readonly commands?: Sound['commands'];
  readonly manualBank?: string;
  /** The same for a track with many parts: by channel, each part's own. */
  readonly sounds?: Readonly<Record<number, Sound | undefined>>;
  /** Where the second of each pair of steps falls: 0.5 is straight, 2/3 a triplet feel. */
  readonly swing?: number;
  /** The length of a step, for swing and the step grid. A sixteenth when absent. */
  readonly stepLength?: Ticks;
  readonly input?: TrackInput;
  /** True if live keys play it and a take goes on it, whichever track is selected. */
  readonly armed?: boolean;
  readonly arpeggiator?: Arpeggiator;
  /** Given, the track's notes are not sent. They transpose the tracks with these ids. */
  readonly transposes?: readonly number[];
  /** True if all its keys are sounds, whatever its channel. */
  readonly drums?: boolean;
  /** The same for some of its own channels. */
  readonly drumChannels?: readonly number[];
  /** By its own channel, the id of the instrument that came in the song's file. It gives only names. */
  readonly instruments?: Readonly<Record<number, string>>;
  /** For a track with many parts: by the channel on which it is sent, each part's own strip. */
  readonly channels?: Readonly<Record<number, Mix | undefined>>;
}

/** A named loop. Events past its length are kept, unheard. It holds no meta events. */
export interface Pattern {
  /** Unique in its track. */
  readonly id: number;
  readonly name: string;
  readonly events: Events;
  readonly length: Ticks;
  /** As in `TrackSettings`. */
  readonly stepLength?: Ticks;
  readonly swing?: number;
  /** A program change, sent `programLead` ticks before the pattern starts. */
  readonly program?: number;
  readonly programLead?: Ticks;
  /** Once launched, after so many passes it gives way to a pattern, or with none to silence. */
  readonly follow?: { readonly passes: number; readonly pattern?: number };
  /** The id of the pattern that it was copied from for a clip. Notes tie between their clips. */
  readonly variationOf?: number;
  /** Its length before it was repeated, by which its chances and its clips' ties still go. */
  readonly period?: Ticks;
}

/** A pattern on the timeline. It repeats for `length` ticks, and begins `offset` ticks after the start of pass 0. */
export interface Clip {
  readonly pattern: number;
  readonly start: Ticks;
  readonly length: Ticks;
  readonly offset: Ticks;
  /** How long its notes and pedals may ring past its end, as they did on the timeline that it was made from. */
  readonly tail?: Ticks;
  /** Where Fill is held, counted as `offset` is. */
  readonly fills?: readonly TickRange[];
  /** Only while the song plays: where it has been joined, and so sends its program, or else the last clip's. */
  readonly joinedAt?: Ticks;
}

/** Patterns that are launched together: by track id, the id of a pattern. */
export interface Scene {
  readonly name: string;
  readonly patterns: Readonly<Record<number, number | undefined>>;
}

/** One pass of a loop take, and the range that it covers. Its ticks are those of the timeline, or of its pattern. */
export interface AlternateTake extends TickRange {
  readonly name: string;
  readonly events: Events;
  /** The pattern that it was recorded into. */
  readonly pattern?: number;
  /** Passes that were overdubbed together share a group. All are on the track until one is used. */
  readonly overdub?: { readonly group: number; readonly onTrack: boolean };
}

/** One track chunk of a file, and how to play it. */
export interface Track {
  /** Unique in the song, and kept through edits. */
  readonly id: number;
  /** The id of the track that it was copied or split from, whose chances it shares. */
  readonly seedId?: number;
  /** Its timeline. What its clips play is not among them. */
  readonly events: Events;
  /** The tick of End of Track: never before the last event, or the end of the last clip. */
  readonly end: Ticks;
  readonly settings: TrackSettings;
  readonly patterns?: readonly Pattern[];
  /** In order, and never overlapping. */
  readonly clips?: readonly Clip[];
  /** Not played or exported until one is used. */
  readonly takes?: readonly AlternateTake[];
}

/** A chunk of a type that the specification does not define, kept to be written back. */
export interface AlienChunk {
  readonly type: string;
  readonly data: Uint8Array;
  /** How many track chunks came before it. It is written after them all, where other readers pass over it. */
  readonly position: number;
}

/** Plain, immutable data: it can be cloned to a worker or stored, and edits share what they leave alone. */
export interface Song {
  readonly format: 0 | 1;
  /** True if it came from a file whose tracks play in a row. Only the export asks, to write it so again. */
  readonly sequential?: boolean;
  /** The header word, unsigned: ticks per quarter note, or with bit 15 set a frame rate and ticks per frame. */
  readonly division: number;
  readonly tracks: readonly Track[];
  /** Header bytes past the standard six. */
  readonly headerExtra?: Uint8Array;
  readonly alienChunks?: readonly AlienChunk[];
  /** The device chosen for each of the file's ports, by the label that `portsOf` gives. */
  readonly portDevices?: Readonly<Record<string, string>>;
  readonly scenes?: readonly Scene[];
  /** Semitones, added to each track's own. */
  readonly transpose?: number;
  /** True once the user has set the length, so that silence at the end is played. */
  readonly lengthSet?: boolean;
  /** The app's key to the sounds that came with an RMID file. */
  readonly soundBank?: string;
  /** Decides every chance in the song. */
  readonly seed?: number;
  /** For the editors to show. Its root is 0 for C. */
  readonly scale?: { readonly root: number; readonly name: string };
}

/** From `start` up to, but not including, `end`. */
export interface TickRange {
  readonly start: Ticks;
  readonly end: Ticks;
}

/** The length of what plays until it is stopped. */
export const ENDLESS: Ticks = 2 ** 40;

export const NEW_SONG_DIVISION = 960;

/**
 * A track with no settings. It ends at `end`, or at its last event if that is later.
 * @example
 * makeTrack(1, events, 1920).end; // => 1920
 */
export function makeTrack(id: number, events: Events = buildEvents([]), end: Ticks = 0): Track {
  return { id, events, end: Math.max(end, lastTick(events)), settings: {} };
}

/** A format 1 song with only its conductor track, which holds tempo, meter and markers. */
export const emptySong = (): Song => ({ format: 1, division: NEW_SONG_DIVISION, tracks: [makeTrack(0)] });

export const nextTrackId = (song: Song): number =>
  song.tracks.reduce((highest, track) => Math.max(highest, track.id), -1) + 1;

export const findTrack = (song: Song, id: number | undefined): Track | undefined =>
  song.tracks.find((track) => track.id === id);

export const findPattern = (track: Track | undefined, id: number | undefined): Pattern | undefined =>
  track?.patterns?.find((pattern) => pattern.id === id);

export const clipEnd = ({ start, length }: Clip): Ticks => start + length;

/** The events of a track's timeline, and then of each of its patterns. */
export const eventsOf = ({ events, patterns = [] }: Pick<Track, 'events' | 'patterns'>): Events[] => [
  events,
  ...patterns.map((pattern) => pattern.events),
];

export const updateTrack = (song: Song, id: number, change: (track: Track) => Track): Song => ({
  ...song,
  tracks: song.tracks.map((track) => (track.id === id ? change(track) : track)),
});

/** The track with other events, lengthened if they pass its end. */
export const withEvents = (track: Track, events: Events): Track => ({
  ...track,
  events,
  end: Math.max(track.end, lastTick(events)),
});

export const withSettings = (song: Song, id: number, settings: TrackSettings): Song =>
  updateTrack(song, id, (track) => ({ ...track, settings: { ...track.settings, ...settings } }));

/** The tick of the song's last event, End of Track included. */
export const songEnd = (song: Song): Ticks => song.tracks.reduce((end, track) => Math.max(end, track.end), 0);

/** A track's settings under the song's transposition. A transposer's keys are intervals, so they stay. */
export const settingsIn = ({ transpose }: Song, { settings }: Track): TrackSettings =>
  transpose && !settings.transposes
    ? { ...settings, transpose: transpose + (settings.transpose ?? 0) }
    : settings;

/** Tells whether a track of this song, or one channel of it, is audible under mute and solo. */
export function audibility(song: Song): (track: Track, channel?: number) => boolean {
  const hasSolo = ({ settings: { solo, channels = {} } }: Track): boolean =>
    solo === true || Object.values(channels).some((mix) => mix?.solo);
  const anySolo = song.tracks.some(hasSolo);
  return (track, channel) => {
    const { muted, solo, channels } = track.settings;
    if (channel === undefined) return anySolo ? hasSolo(track) : !muted;
    const own = channels?.[channel];
    return !!own?.solo || (!own?.muted && (anySolo ? !!solo : !muted));
  };
}
