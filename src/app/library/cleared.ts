import { countOf } from '../../common/text.ts';
import type { Deps } from '../core.ts';
import { takeAsSong } from '../recording/kept-take.ts';
import type { Library } from './library.svelte.ts';
import type { Stores } from './stores.ts';

const key = 'cleared';
const NAMES_LISTED = 3;

function listOf(names: readonly string[], font: string | undefined): string {
  const others = names.length > NAMES_LISTED ? [countOf(names.length - NAMES_LISTED, 'other song')] : [];
  const listed = names.slice(0, NAMES_LISTED).map((name) => `“${name}”`);
  return new Intl.ListFormat('en-GB').format([
    ...listed,
    ...others,
    ...(font ? [`the SoundFont “${font}”`] : []),
  ]);
}

/** When the browser's storage is cleared, saves again all that the tab holds, and says what is gone. */
export function saveAgainWhenCleared(deps: Deps<'notices'> & Stores, library: Library): void {
  const { autosave, dumps, notices, rescue, settings, soundBanks, storage, storedSetlists } = deps;
  /** By id, the names of the songs that were listed before a clearing, until they are back. */
  const listed = new Map<string, string>();
  let shown: string | undefined;
  let saved = true;
  let lostFont: string | undefined;

  const say = (): void => {
    // One that is back is not named again if it is then deleted.
    for (const id of listed.keys()) if (library.find(id)) listed.delete(id);
    const gone = [...listed.values()];
    const font = soundBanks.user ? undefined : lostFont;
    const text = [
      'The browser’s storage was cleared.',
      saved ? 'What this tab holds is saved again.' : 'Not all that this tab holds could be saved again.',
      ...(gone.length > 0 || font ? [`Only a backup can bring back ${listOf(gone, font)}.`] : []),
    ].join(' ');
    if (text !== shown) notices.warn((shown = text), { key, lasting: true });
  };

  storage.cleared.on(async () => {
    shown = undefined;
    for (const { id, name } of library.songs) listed.set(id, name);
    // Their journal has gone too.
    await Promise.all(rescue.list.map(({ take }) => autosave.add(takeAsSong(take))));
    const results = await Promise.all(
      [autosave, storedSetlists, dumps, settings].map((part) => part.saveAgain()),
    );
    lostFont = soundBanks.user?.name ?? lostFont;
    saved = (await soundBanks.saveAgain()) && results.every(Boolean);
    await library.load().catch(() => undefined);
    say();
  });

  // Another tab, or a restore, may bring back a song that the notice names.
  storage.changed.on(async ({ topic }) => {
    const isShown = (): boolean => shown !== undefined && notices.list.some((notice) => notice.key === key);
    if (topic !== 'songs' || !isShown()) return;
    await library.load().catch(() => undefined);
    if (isShown()) say();
  });
}
