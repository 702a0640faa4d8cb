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

/** What overdubbing has already put on the track, so that earlier passes could be heard. */
interface Written {
  /** The passes before this one are there as they will stay. */
  readonly settled: number;
  /** Later ones are there as they stood at the time. */
  readonly provisional: readonly Pass[];
}

export const NOTHING_WRITTEN: Written = { settled: 0, provisional: [] };

export function withTarget(song: Song, { id, name, settings }: Target): { song: Song; id: number } {
  const track = findTrack(song, id);
  return track ? { song, id: track.id } : { song: addTakeTrack(song, name, settings), id: nextTrackId(song) };
}

/** Edits the events that a take goes to: its pattern's or, if that is gone, its track's timeline. */
export const editTarget = (song: Song, id: number, { pattern }: Target, edit: (song: Song) => Song): Song =>
  keepSelections(song, id, (own) =>
    findPattern(findTrack(own, id), pattern)
      ? editInPattern(own, id, pattern, edit, { grows: false })
      : edit(own),
  );

/** The song with a finished take in it, and the track that holds it. */
export function commitTake(
  before: Song,
  target: Target,
  passes: readonly Pass[],
  plan: TakePlan,
  written: Written = NOTHING_WRITTEN,
): { song: Song; id: number } {
  const { song, id } = withTarget(before, target);
  const { settled, provisional } = song === before ? written : NOTHING_WRITTEN;
  const unsettled = passes.filter(({ index }) => index >= settled);
  const played = editTarget(song, id, target, (own) =>
    plan.mode === 'replace'
      ? replaceWithTake(own, id, passes, plan)
      : overdub(own, id, unsettled, provisional),
  );
  // What is overdubbed on a pattern is one part, however many passes it took.
  const alternates = passes.length > 1 && (target.pattern === undefined || plan.mode === 'replace');
  return { song: alternates ? addTakes(played, id, passes, plan.mode, target.pattern) : played, id };
}
