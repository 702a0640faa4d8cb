import type { Song, Track } from '../../song/song.ts';
import type { OpenedSong } from './current.svelte.ts';

const isUnset = (value: unknown): boolean =>
  value === undefined || value === false || (value instanceof Object && Object.values(value).every(isUnset));

/** Both name what a file does hold, so that a field added later counts as lost until it is named here. */
const SONG: readonly (keyof Song)[] = [
  'format',
  'division',
  'tracks',
  'headerExtra',
  'alienChunks',
  'portDevices',
];
const TRACK: readonly (keyof Track)[] = ['id', 'events', 'end', 'settings'];

const hasOnly = (thing: object, fields: readonly string[]): boolean =>
  Object.entries(thing).every(([field, value]) => fields.includes(field) || isUnset(value));

/** Whether a MIDI file would give all of the song back. It holds events and routing; other settings it can only write in. */
export const fitsMidi = ({ song, loop, loopFollows }: OpenedSong): boolean =>
  (!loop || loopFollows === true) &&
  hasOnly({ ...song, transpose: song.transpose || undefined }, SONG) &&
  song.tracks.every((track) => hasOnly(track, TRACK) && hasOnly(track.settings, ['device']));
