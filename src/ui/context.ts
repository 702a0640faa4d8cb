import { getContext } from 'svelte';
import type { App } from '../app/app.svelte.ts';
import { memoize } from '../common/memo.ts';
import type { Screen } from './screen.ts';

export const APP = 'app';

/** The parts of the app, and those of the screen. */
export type AppContext = App & Screen;

/** Call it while a component is being set up. */
export const useApp = (): AppContext => getContext(APP);

/** The root of a view's own parts. They are built when a component first asks, and outlast it. */
export function featureRoot<Parts>(build: (app: AppContext) => Parts): () => Parts {
  const partsOf = memoize((app: AppContext) => app.own(() => build(app)));
  return () => partsOf(useApp());
}
