import { editInPattern } from '../edit/pattern-view.ts';
import { keepSelections } from '../edit/selections.ts';
import { findPattern, findTrack, nextTrackId, type Song, type TrackSettings } from '../song.ts';
import { addTakes } from './alternates.ts';
import type { Pass, TakePlan } from './passes.ts';
import { addTakeTrack, overdub, replaceWithTake } from './write.ts';

/** Where a take goes: on the track with this id or, if there is none, on a new one with this name and settings. */
export interface Target {
  readonly id?: number;
  /** Given, it goes into this pattern of the track, and its ticks are the pattern's. */
  readonly pattern?: number;
  readonly name: string;
  readonly settings?: TrackSettings;
}

export function withTarget(song: Song, { id, name, settings }: Target): { song: Song; id: number } {
  const track = findTrack(song, id);
  return track ? { song, id: track.id } : { song: addTakeTrack(song, name, settings), id: nextTrackId(song) };
}

/** Edits the events that a take goes to: its pattern's or, if that is gone, its track's timeline. */
const editTarget = (song: Song, id: number, { pattern }: Target, edit: (song: Song) => Song): Song =>
  keepSelections(song, id, (own) =>
    findPattern(findTrack(own, id), pattern)
      ? editInPattern(own, id, pattern, edit, { grows: false })
      : edit(own),
  );

/** Overdubs passes on a track that is there, in the place of any `written` versions of them. */
export const withPasses = (
  song: Song,
  target: Target,
  passes: readonly Pass[],
  written: readonly Pass[],
): Song =>
  passes.length + written.length === 0 || target.id === undefined
    ? song
    : editTarget(song, target.id, target, (own) => overdub(own, target.id ?? -1, passes, written));

/** The song with a finished take in it, and the track that holds it. */
export function commitTake(
  before: Song,
  target: Target,
  passes: readonly Pass[],
  plan: TakePlan,
): { song: Song; id: number } {
  const { song, id } = withTarget(before, target);
  const played = editTarget(song, id, target, (own) =>
    plan.mode === 'replace' ? replaceWithTake(own, id, passes, plan) : overdub(own, id, passes),
  );
  // What is overdubbed on a pattern is one part, however many passes it took.
  const alternates = passes.length > 1 && (target.pattern === undefined || plan.mode === 'replace');
  return { song: alternates ? addTakes(played, id, passes, plan.mode, target.pattern) : played, id };
}
