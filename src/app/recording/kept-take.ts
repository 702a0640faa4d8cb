import { findTrack, type Song, songEnd, type Track } from '../../song/song.ts';
import { commitTake } from '../../song/take/commit.ts';
import { type Pass, passesOf } from '../../song/take/passes.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { KeptTake } from '../../store/journal-format.ts';
import { timelineSong } from '../../store/journal-take.ts';

interface OpenSong {
  readonly song: Song;
  readonly id: string;
  nameOf(track: Track): string;
}

/** The take as a song of its own, at the tempo that it was played to. */
export const songOfTake = (take: KeptTake): Song =>
  commitTake(timelineSong(take.header), { ...take.target, id: undefined }, passesOf(take), take.plan).song;

/** Puts a take where it was going or, in another song, on a new track with this name, on the same beats. */
export function withKeptTake(open: OpenSong, take: KeptTake, name: string): { song: Song; id: number } {
  const { header, target, plan } = take;
  const passes = passesOf(take);
  const track = open.id === header.songId ? findTrack(open.song, target.id) : undefined;
  // Passes that were saved while the loop ran must not be doubled. An id alone may since have gone to another track.
  if (track && open.nameOf(track) === target.name)
    return commitTake(open.song, target, passes, plan, { settled: 0, provisional: passes });

  const own = timelineSong(header);
  const song = open.song.tracks.length <= 1 && songEnd(open.song) === 0 ? own : open.song;
  const [from, to] = [tempoMap(own), tempoMap(song)];
  const move = (tick: number): number => Math.round(to.tickAtQuarters(from.quartersAt(tick)));
  const range = <Range extends { start: number; end: number }>(old: Range): Range => ({
    ...old,
    start: move(old.start),
    end: move(old.end),
  });
  const moved = passes.map((pass): Pass => ({
    ...range(pass),
    events: { ...pass.events, tick: pass.events.tick.map(move) },
  }));
  const movedPlan = { ...plan, loop: plan.loop && range(plan.loop), punch: plan.punch && range(plan.punch) };
  return commitTake(song, { name, settings: target.settings }, moved, movedPlan);
}
