import type { Deps } from '../core.ts';
import { SHOWN_FOR } from '../notices.svelte.ts';
import { noticeKey, type Rescued, type Rescue } from './rescue.svelte.ts';

/** The take leaves the journal only once the chance to undo has passed. */
export function deleteRescued(
  { clock, notices, rescue }: Deps<'clock' | 'notices'> & { rescue: Rescue },
  rescued: Rescued,
): void {
  rescue.withdraw(rescued);
  const cancel = clock.after(SHOWN_FOR.warning, rescued.discard);
  const run = (): void => {
    cancel();
    rescue.list = [...rescue.list, rescued];
  };
  notices.warn('The unsaved take was deleted.', {
    key: noticeKey(rescued.take),
    action: { label: 'Undo', run },
  });
}
