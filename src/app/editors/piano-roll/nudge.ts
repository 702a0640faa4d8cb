// Moving notes by key. Each press starts again from the track as it was before the first, as each movement
// of a drag does, so the notes that the selection passes come back.
import { sameValues } from '../../../common/collections.ts';
import { batchOf, type NoteBatch } from '../../../song/edit/note-batch.ts';
import { changeNotes, type NoteChange } from '../../../song/edit/place.ts';
import type { Pattern, Track } from '../../../song/song.ts';
import { restored } from './gesture.ts';
import type { Roll } from './roll.svelte.ts';

const COLUMNS = ['start', 'end', 'key'] as const;

interface State {
  readonly track: Track;
  readonly pattern: Pattern | undefined;
  readonly selection: readonly number[];
}

interface Nudges {
  readonly before: State;
  readonly after: State;
  /** Where the notes have got to, before any made room for another. */
  readonly reached: NoteBatch;
}

/** By the selection that they left. Undo brings that same array back, and selecting again makes a new one. */
const nudges = new WeakMap<readonly number[], Nudges>();

const stateOf = ({ track, open, selection }: Roll): State => ({ track, pattern: open.pattern, selection });

const isSame = (a: State, b: State): boolean =>
  a.track.events === b.track.events && a.track.end === b.track.end && a.pattern?.length === b.pattern?.length;

function copyPlaces(from: NoteBatch, to: NoteBatch): void {
  for (const column of COLUMNS) to[column].set(from[column]);
}

/** Changes the selected notes, as one undo step. */
export function nudge(roll: Roll, label: string, change: NoteChange): boolean {
  const now = stateOf(roll);
  const last = nudges.get(now.selection);
  const earlier = last && isSame(last.after, now) ? last : undefined;
  const before = earlier?.before ?? now;
  const reached = batchOf(before.track.events, before.selection);
  if (earlier) copyPlaces(earlier.reached, reached);
  change(reached, before.track);
  if (earlier && COLUMNS.every((column) => sameValues(reached[column], earlier.reached[column]))) return true;
  const done = roll.edit(
    label,
    (song, id) =>
      changeNotes(restored(song, before.track), id, before.selection, (batch) => copyPlaces(reached, batch)),
    undefined,
    before.pattern,
  );
  if (done) nudges.set(roll.selection, { before, after: stateOf(roll), reached });
  return done;
}
