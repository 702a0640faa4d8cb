import { emptySong, findTrack, type Song, songEnd } from '../../song/song.ts';
import { wasHeard, withStripsHeard } from '../../song/take/jam.ts';
import { type KeptRecording, withRecording } from '../../song/take/keep.ts';
import { passesOf } from '../../song/take/passes.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { type Journalled, timelineSong } from '../../store/journal-format.ts';
import type { Current, OpenedSong } from '../document/current.svelte.ts';
import { newTakeName } from './take.ts';

/** A recording's takes as a song of their own, at the tempo that they were played to. */
export const songOfRecording = (recording: Journalled): Song =>
  withRecovered({ song: emptySong(), id: '', nameOf: () => '' }, recording).song;

export const takeAsSong = (take: Journalled): OpenedSong => ({
  song: songOfRecording(take),
  name: `${take.header.songName} take`,
});

/** Puts a recording where it was going or, in another song, its takes on new tracks, on the same beats. */
export function withRecovered(
  open: Pick<Current, 'song' | 'id' | 'nameOf'>,
  { header, log }: Journalled,
): KeptRecording {
  const sameSong = open.id === header.songId;
  const own = timelineSong(header);
  const song = open.song.tracks.length <= 1 && songEnd(open.song) === 0 ? own : open.song;
  const [from, to] = [tempoMap(own), tempoMap(song)];
  const moved = sameSong
    ? log.retimed((tick) => tick)
    : log.retimed((tick) => to.tickAtQuarters(from.quartersAt(tick)), true);
  for (const [id, take] of moved.takes) {
    const track = sameSong ? findTrack(song, take.target.id) : undefined;
    // An id alone may since have gone to another track.
    if (track && open.nameOf(track) === take.target.name) continue;
    const name = moved.takes.size > 1 && take.target.id !== undefined ? take.target.name : newTakeName(open);
    moved.takes.set(id, {
      ...take,
      target: { name },
      plan: { ...take.plan, ties: false, quarter: to.tickAtQuarters(1) },
    });
  }
  // Passes that were saved while the loop ran must not be doubled.
  const kept = withRecording(song, moved, passesOf);
  // The song may have been saved with a mute that came too late for the journal.
  const heard = kept.song.tracks.flatMap(({ id }) => (wasHeard(moved.spans, id) ? { id } : []));
  return { ...kept, song: withStripsHeard(kept.song, [...heard, ...kept.toggled]) };
}
