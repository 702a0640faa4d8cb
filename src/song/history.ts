import { mixChanges, withChange } from './live-change.ts';
import type { Song } from './song.ts';

/** Older steps are forgotten. */
export const HISTORY_DEPTH = 500;

interface Step {
  readonly label: string;
  /** The songs on the far and the near side of the step. */
  readonly song: Song;
  readonly near: Song;
}

/** An immutable undo history. Its songs share the tracks that they have in common. */
export interface History {
  readonly present: Song;
  /** In both lists the nearest step is the last. */
  readonly past: readonly Step[];
  readonly future: readonly Step[];
  /** The key of the last step, while more may still be merged into it. */
  readonly mergeKey?: string;
}

export const newMergeKey = (): string => `gesture ${Math.random()}`;

export const startHistory = (song: Song): History => ({ present: song, past: [], future: [] });

/**
 * Makes `song` the present, as one step; the present song itself makes none. Calls in a row with one
 * `mergeKey` are one step under the first label, so give each drag or run of typing a key of its own.
 */
export function record(history: History, label: string, song: Song, mergeKey?: string): History {
  if (song === history.present) return history;
  const { present, past } = history;
  const last = past.at(-1);
  if (last && mergeKey !== undefined && mergeKey === history.mergeKey)
    return {
      ...history,
      present: song,
      past: past.with(-1, { ...last, song: across(last, present), near: song }),
    };
  return {
    present: song,
    past: [...past, { label, song: present, near: song }].slice(-HISTORY_DEPTH),
    future: [],
    mergeKey,
  };
}

/** Changes the present without a step, as the mix does. */
export const replacePresent = (history: History, song: Song): History => ({ ...history, present: song });

/** A step's far side, with what has been mixed since the step was made. */
const across = ({ song, near }: Step, present: Song): Song =>
  mixChanges(near, present).reduce(withChange, song);

/** Goes back a step, if there is one. What has been mixed since stays. */
export function undo(history: History): History {
  const { present, past, future } = history;
  const step = past.at(-1);
  if (!step) return history;
  const near = across(step, present);
  return {
    present: near,
    past: past.slice(0, -1),
    future: [...future, { label: step.label, song: present, near }],
  };
}

const mirrored = ({ present, past, future }: History): History => ({ present, past: future, future: past });

export const redo = (history: History): History =>
  history.future.length ? mirrored(undo(mirrored(history))) : history;

export const undoLabel = (history: History): string | undefined => history.past.at(-1)?.label;
export const redoLabel = (history: History): string | undefined => history.future.at(-1)?.label;
