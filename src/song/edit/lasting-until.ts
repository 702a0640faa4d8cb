import type { Ticks } from '../../common/units.ts';
import { type Song, songEnd } from '../song.ts';
import { editTracks } from './patch.ts';

/** Lengthens the first track if the song ends sooner. */
export const lastingUntil = (song: Song, end: Ticks): Song =>
  songEnd(song) >= end
    ? song
    : editTracks(song, (track, trackIndex) => (trackIndex ? track : { ...track, end }));
