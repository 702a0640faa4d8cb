// Moving, copying and deleting the selected bars.
import { countOf } from '../../common/text.ts';
import { copyBars, deleteBars, moveBars } from '../../song/edit/bars.ts';
import type { Deps } from '../core.ts';
import type { Bars, Clips } from './clips.svelte.ts';

export type BarDeps = Deps<'current' | 'notices' | 'transport'> & { clips: Clips };

function mayMove({ transport, notices }: BarDeps): boolean {
  if (transport.recording) notices.info('Stop recording before you move bars.');
  return !transport.recording;
}

/** Moves or copies bars to before bar `to`, and selects them there. */
export function carryBars(deps: BarDeps, { first, count }: Bars, to: number, copy: boolean): void {
  const { clips, current } = deps;
  if (!mayMove(deps)) return;
  if (!copy && to >= first && to <= first + count) return clips.selectBars({ first, count });
  const carry = copy ? copyBars : moveBars;
  if (current.edit(copy ? 'Copy bars' : 'Move bars', (song) => carry(song, first, count, to)))
    clips.selectBars({ first: copy || to < first ? to : to - count, count });
}

/** Moves the selected bars by key. */
export function nudgeBars(deps: BarDeps, { first, count }: Bars, by: number): void {
  const to = first + by;
  if (to < 1 || !mayMove(deps)) return;
  deps.clips.step(
    'Move bars',
    ({ before, bars: { first: from } = { first } }) =>
      moveBars(before, from, count, to > from ? to + count : to),
    () => deps.clips.selectBars({ first: to, count }),
  );
}

export function removeBars({ clips, current, notices }: BarDeps, { first, count }: Bars): void {
  current.edit('Delete bars', (song) => deleteBars(song, first, count));
  clips.spareTracks();
  notices.info(`Deleted ${countOf(count, 'bar')} from every track. Undo brings them back.`, { key: 'bars' });
}
