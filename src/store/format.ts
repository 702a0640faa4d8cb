// What the store shares with the app. It takes only types from the schemas, so that a first load does without them.
import type { PackedSong, StoredDump, StoredSetlist, StoredSetting, StoredSong } from './shapes.ts';

export type * from './shapes.ts';

export const FORMAT_VERSION = 2;

/** Thrown for data from a later release, which is left as it is. */
export class NewerFormat extends Error {}

/** The keys of a song's events: for each track, its timeline's and then its patterns'. */
export const eventKeys = (song: StoredSong | undefined): string[] =>
  song?.tracks.flatMap(({ events, patterns = [] }) => [
    events,
    ...patterns.map((pattern) => pattern.events),
  ]) ?? [];

/** Each of the user's instruments is a setting, whose key is this and its id. */
export const INSTRUMENT_KEY = 'instrument ';

/** Everything that a backup holds. */
export interface Contents {
  readonly songs: readonly PackedSong[];
  readonly setlists: readonly StoredSetlist[];
  readonly dumps: readonly StoredDump[];
  readonly settings: readonly StoredSetting[];
}
