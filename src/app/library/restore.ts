import { messageOf } from '../../common/text.ts';
import { USER_BANK } from '../../sound/bank-store.ts';
import { readBackup } from '../../store/backup-file.ts';
import { type Merged, mergeBackup } from '../../store/merge-backup.ts';
import type { Deps } from '../core.ts';
import { key, tally } from './backup.ts';
import { causeOf } from './storage.svelte.ts';
import type { Stores } from './stores.ts';

export async function restoreBackup(deps: Deps<'notices'> & Stores, file: File): Promise<void> {
  const { notices, soundBanks, storage } = deps;
  const refuse = (cause: string): void =>
    notices.error(`“${file.name}” could not be restored. ${cause} The library is unchanged.`, { key });
  const backup = await readBackup(file).catch((error) => refuse(messageOf(error)));
  if (!backup) return;
  let merged: Merged;
  try {
    merged = await storage.run((database) => mergeBackup(database, backup));
  } catch (error) {
    return refuse(causeOf(error));
  }
  deps.settings.restore(merged.settings);
  for (const topic of ['songs', 'setlists', 'dumps'] as const) storage.announce(topic);
  await Promise.allSettled([deps.storedSetlists.load(), deps.dumps.load()]);

  const { banks = [] } = backup;
  let added;
  try {
    added = tally({ ...merged, banks: await soundBanks.add(banks) });
  } catch (error) {
    return notices.error(`The backup is restored, but not all its sound banks. ${messageOf(error)}`, { key });
  }
  const [theirs, { user }] = [banks.find((bank) => bank.key === USER_BANK), soundBanks];
  const said = added && `Restored ${added}. `;
  if (!theirs || !user || (theirs.name === user.name && theirs.file.size === user.file.size))
    return notices.info(said.trim() || 'Everything in the backup is here already.', { key });
  notices.warn(`${said}The built-in synth keeps “${user.name}”. The backup has “${theirs.name}”.`, {
    key,
    lasting: true,
    action: {
      label: 'Use the backup’s',
      run: () => soundBanks.load(new File([theirs.file], theirs.name)),
    },
  });
}
