// Adding, moving, duplicating and deleting tracks. A command on a selected track acts on the whole selection.
import { countOf } from '../../common/text.ts';
import { addTrack, deleteTrack, duplicateTrack, moveTrack } from '../../song/edit/tracks.ts';
import { isConductor } from '../../song/notes.ts';
import { nextTrackId, type Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import { placeNewTracks } from './new-track-place.ts';
import type { Tracks } from './tracks.svelte.ts';

/** Adds a track with an unused name, and selects it. */
export function addNamedTrack(
  deps: Deps<'current' | 'devices' | 'notices'> & { tracks: Tracks },
  kind: 'Instrument' | 'Drums',
): void {
  const { current } = deps;
  placeNewTracks(deps, { drums: kind === 'Drums' }, ([{ channel, device }]) => {
    const taken = new Set(current.song.tracks.map((track) => current.nameOf(track)));
    let name: string = kind;
    for (let count = 2; taken.has(name); count++) name = `${kind} ${count}`;
    const id = nextTrackId(current.song);
    if (current.edit('Add track', (song) => addTrack(song, name, channel, device))) deps.tracks.pick(id);
  });
}

/** A conductor stays first, where other programs look for the tempo. */
export function canMoveTrack(deps: Deps<'current'>, track: Track, by: number): boolean {
  const { song } = deps.current;
  const other = song.tracks[song.tracks.indexOf(track) + by];
  return other !== undefined && !isConductor(song, track) && !isConductor(song, other);
}

export function moveTrackBy(deps: Deps<'current'>, track: Track, by: number): void {
  if (canMoveTrack(deps, track, by))
    deps.current.edit('Move track', (song) => moveTrack(song, track.id, song.tracks.indexOf(track) + by));
}

export function duplicateTracks(deps: Deps<'current'> & { tracks: Tracks }, track: Track): void {
  const { current } = deps;
  const [tracks, first] = [deps.tracks.playable(track), nextTrackId(current.song)];
  if (tracks.length === 0) return;
  const label = tracks.length > 1 ? 'Duplicate tracks' : 'Duplicate track';
  if (current.edit(label, (song) => tracks.reduce((more, { id }) => duplicateTrack(more, id), song)))
    tracks.forEach((_, index) => deps.tracks.pick(first + index, index === 0 ? 'only' : 'toggle'));
}

export function removeTracks(
  deps: Deps<'current' | 'liveTakes' | 'notices'> & { tracks: Tracks },
  track: Track,
): void {
  const { current, liveTakes, notices } = deps;
  const gone = deps.tracks.playable(track).map(({ id }) => id);
  if (gone.length === 0) return;
  if (liveTakes.list.some(({ trackId = -1 }) => gone.includes(trackId)))
    return notices.info('Stop recording before you delete the track that is being recorded.');
  const place = deps.tracks.listed.findIndex(({ id }) => id === gone[0]);
  const what =
    gone.length > 1 ? countOf(gone.length, 'track') : `“${current.nameOf(deps.tracks.listed[place])}”`;
  current.edit(gone.length > 1 ? 'Delete tracks' : 'Delete track', (song) => gone.reduce(deleteTrack, song));
  // A later track may be given the same id.
  deps.tracks.pickNone();
  current.selectedTrackId = (deps.tracks.listed[place] ?? deps.tracks.listed.at(-1))?.id;
  notices.info(`Deleted ${what}. Undo brings ${gone.length > 1 ? 'them' : 'it'} back.`, { key: 'tracks' });
}
