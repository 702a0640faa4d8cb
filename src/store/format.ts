// What the store shares with the app.
import type { PackedSong, StoredDump, StoredSetlist, StoredSetting, StoredSong } from './shapes.ts';

export type * from './shapes.ts';

export const FORMAT_VERSION = 3;

/** Thrown for data from a later release, which is left as it is. */
export class NewerFormat extends Error {}

interface Holder<Events> {
  readonly events: Events;
  readonly patterns?: readonly { events: Events }[];
  readonly takes?: readonly { events: Events }[];
}

/** All the events of some tracks, or their keys: for each track its timeline's, its patterns' and its takes'. */
export const allEvents = <Events>(tracks: readonly Holder<Events>[]): Events[] =>
  tracks
    .flatMap((track) => [track, ...(track.patterns ?? []), ...(track.takes ?? [])])
    .map(({ events }) => events);

export const eventKeys = (song: StoredSong | undefined): string[] => allEvents(song?.tracks ?? []);

/** Each of the user's instruments is a setting, whose key is this and its id. */
export const INSTRUMENT_KEY = 'instrument ';

/** So is each thing, other than a song, that was recently deleted. */
export const DELETED_KEY = 'deleted ';

/** A sound bank, with its key in the banks' database. */
export interface BankFile {
  readonly key: string;
  readonly name: string;
  readonly file: Blob;
  readonly bankOffset: number;
  readonly complete?: boolean;
}

/** Everything that a backup holds. */
export interface Contents {
  readonly songs: readonly PackedSong[];
  readonly setlists: readonly StoredSetlist[];
  readonly dumps: readonly StoredDump[];
  readonly settings: readonly StoredSetting[];
  readonly banks?: readonly BankFile[];
}
