import { isAllLoops } from '../../song/edit/clips.ts';
import { keepCycle } from '../../song/edit/loops.ts';
import { type Song, songEnd } from '../../song/song.ts';
import type { Deps } from '../core.ts';

/** An edit after which a song of loops keeps to their cycle. The first loop of a song also switches the transport's loop on. */
export function editLoops(
  { current, transport }: Deps<'current' | 'transport'>,
  label: string,
  change: (song: Song) => Song,
  mergeKey?: string,
): boolean {
  const before = current.song;
  const done = current.edit(label, (song) => keepCycle(song, change(song)), mergeKey);
  if (songEnd(before) === 0 && isAllLoops(current.song) && !transport.loop) transport.loopSong();
  return done;
}
