// Some patches are chosen by several commands, such as two program changes. Those go all together, or not at all.
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { type Feed, isRunAt, isSent, type PatchCommands } from './score.ts';

export interface PatchRun extends PatchCommands {
  readonly tick: Ticks;
  /** The first of its rows that is sent. */
  readonly head: number;
}

/** By each of its rows, where a feed sends a patch's commands. */
export const patchRuns = memoize((feed: Feed): ReadonlyMap<number, PatchRun> => {
  const runs = new Map<number, PatchRun>();
  const { events, controls, patches } = feed;
  for (const { channel, messages } of patches) {
    for (const start of controls.row) {
      if (runs.has(start) || !isRunAt(events, start, messages)) continue;
      const rows = messages.map((_, index) => start + index).filter((row) => isSent(feed, row));
      const sent = rows.map((row) => messages[row - start]);
      for (const row of rows)
        runs.set(row, { channel, messages: sent, tick: events.tick[row], head: rows[0] });
    }
  }
  return runs;
});

/** For each channel, the last run before a tick. */
export function patchesBefore(feeds: readonly Feed[], end: Ticks): PatchRun[] {
  const last = new Map<number, PatchRun>();
  for (const feed of feeds)
    for (const run of patchRuns(feed).values())
      if (run.tick < end && run.tick >= (last.get(run.channel)?.tick ?? -Infinity))
        last.set(run.channel, run);
  return [...last.values()];
}
