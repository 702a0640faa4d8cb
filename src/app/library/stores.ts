import type { Rescue } from '../recording/rescue.svelte.ts';
import type { SoundBanks } from '../sound/sound-banks.svelte.ts';
import type { Autosave } from './autosave.svelte.ts';
import type { Collection, Dumps } from './collection.svelte.ts';
import type { StoredSettings } from './settings.ts';
import type { Storage } from './storage.svelte.ts';

/** The parts that write to the databases. */
export interface Stores {
  readonly storage: Storage;
  readonly settings: StoredSettings;
  readonly autosave: Autosave;
  readonly dumps: Dumps;
  readonly storedSetlists: Collection<'setlists'>;
  readonly soundBanks: SoundBanks;
  readonly rescue: Rescue;
}
