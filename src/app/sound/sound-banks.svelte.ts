import { untrack } from 'svelte';
import type { SoundApi } from '../../../worker/sound-worker.ts';
import workerUrl from '../../../worker/sound-worker.ts?worker&url';
import { messageOf } from '../../common/text.ts';
import { findBank, keepBanks, type NewBank, USER_BANK, withBanks } from '../../sound/bank-store.ts';
import { type BankFile, DELETED_KEY } from '../../store/format.ts';
import { newId } from '../../store/id.ts';
import type { Deps } from '../core.ts';
import { startWorker } from '../browser/worker-client.ts';
import { cannotOpen } from '../document/file-text.ts';
import type { Storage } from '../library/storage.svelte.ts';
import { MILLIS_KEPT } from '../trash.svelte.ts';

const key = 'sound bank';
/** A song that has just been read may not be in the library yet. In milliseconds. */
const GRACE = 24 * 3600 * 1000;

/** A browser may take a stored file away while the page still refers to it. */
const isReadable = ({ file }: NewBank): Promise<boolean> =>
  file
    .slice(-1)
    .arrayBuffer()
    .then(
      () => true,
      () => false,
    );

/** The banks that the built-in synth plays before its own: the user's SoundFont, and that of an RMID file. */
export class SoundBanks {
  constructor(
    private readonly deps: Deps<'current' | 'notices' | 'portFrame' | 'trash'> & { storage: Storage },
  ) {
    $effect(() => void (deps.current.song.soundBank && untrack(() => this.start())));
    $effect(() => void this.checkSong(deps.current.opened));
    this.keepDeleted = deps.trash.define<string>('SoundFont', {
      bringBack: async (id) => {
        const bank = await findBank(id);
        if (!bank) throw new Error('It is no longer in this browser.');
        await this.use(bank, { [id]: undefined });
      },
      purge: (id) => keepBanks({ [id]: undefined }),
    });
  }

  user = $state.raw<NewBank>();
  /** The name of the file that is being checked and stored. */
  loading = $state<string>();
  /** Of the open song's own bank, if it came with one. */
  song = $state<'used' | 'missing'>();
  private readonly keepDeleted;
  /** The open song's bank, copied to memory, since a stored file may go when the site's data is cleared. */
  private own: BankFile | undefined;
  private started = false;

  /** Tidies the banks' database, once a bank matters. */
  start(): void {
    if (this.started) return;
    this.started = true;
    void this.findUser();
    void this.dropUnused().catch(() => undefined);
  }

  async findUser(): Promise<void> {
    const bank = await findBank(USER_BANK);
    this.user ??= bank;
  }

  /** Those of the banks that are here, each once. */
  async find(keys: readonly (string | undefined)[]): Promise<BankFile[]> {
    const found: BankFile[] = [];
    for (const key of new Set(keys)) {
      const bank = key === this.own?.key ? this.own : await findBank(key);
      if (key && bank && (await isReadable(bank))) found.push({ ...bank, key });
    }
    return found;
  }

  /** Stores those that are not here, and returns how many that was. */
  async add(banks: readonly BankFile[]): Promise<number> {
    const { current, portFrame } = this.deps;
    let added = 0;
    for (const { key, ...bank } of banks) {
      if (await findBank(key)) continue;
      await keepBanks({ [key]: bank });
      added++;
      if (key === USER_BANK || key === current.song.soundBank)
        portFrame.useBanks(current.song.soundBank, true);
    }
    await Promise.all([this.findUser(), this.song === 'missing' && this.checkSong(current.opened)]);
    return added;
  }

  /** For when storage has been cleared. Returns whether it worked. `user` is then undefined if its file has gone. */
  async saveAgain(): Promise<boolean> {
    const { own, user } = this;
    try {
      if (own) await keepBanks({ [own.key]: own });
      this.user = undefined;
      if (user && (await isReadable(user)) && !(await findBank(USER_BANK)))
        await keepBanks({ [USER_BANK]: user });
      await this.findUser();
      return true;
    } catch {
      return false;
    }
  }

  async load(file: File): Promise<void> {
    const { notices } = this.deps;
    this.start();
    const worker = startWorker<SoundApi>(workerUrl);
    this.loading = file.name;
    try {
      await this.use({ name: file.name, file, bankOffset: 0, ...(await worker.call('checkBank', file)) });
      notices.info(`The built-in synth now plays “${file.name}”.`, { key });
    } catch (error) {
      notices.error(`${cannotOpen(file, error)} The built-in synth is unchanged.`, { key });
    } finally {
      worker.terminate();
      this.loading = undefined;
    }
  }

  async remove(): Promise<void> {
    const { notices } = this.deps;
    notices.dismiss(key);
    await this.use(undefined).catch((error) =>
      // Keeping it takes room for a moment.
      notices.error(`The SoundFont could not be moved to Recently deleted. ${messageOf(error)}`, {
        key,
        action: { label: 'Delete it for good', run: () => this.store(undefined) },
      }),
    );
  }

  /** Makes a bank the user's, or none, along with `others` changes to the store. The one before goes to the trash. */
  async use(bank: NewBank | undefined, others = {}): Promise<void> {
    const [old, id] = [await findBank(USER_BANK), DELETED_KEY + newId()];
    await this.store(bank, { ...others, [id]: old });
    if (old) this.keepDeleted(old.name, id, `${bank ? 'Replaced' : 'Removed'} “${old.name}”.`);
  }

  private async store(bank: NewBank | undefined, others = {}): Promise<void> {
    await keepBanks({ ...others, [USER_BANK]: bank });
    this.user = bank;
    this.deps.portFrame.useBanks(this.deps.current.song.soundBank, true);
  }

  private async checkSong(opened: number): Promise<void> {
    const { current, notices } = this.deps;
    const id = untrack(() => current.song.soundBank);
    const bank = id && (await findBank(id));
    const bytes = bank && (await bank.file.arrayBuffer().catch(() => undefined));
    if (current.opened !== opened) return;
    this.own = bytes ? { ...bank, key: id, file: new Blob([bytes]) } : undefined;
    this.song = id ? (bank ? 'used' : 'missing') : undefined;
    if (!id || bank) return notices.dismiss('song bank');
    const cause =
      current.warnings.find(({ kind }) => kind === 'rmid')?.message ??
      'Its own sounds are not in this browser. Open its RMID file again to hear them.';
    notices.warn(`“${current.name}”: ${cause}`, { key: 'song bank' });
  }

  /** Frees the room of banks whose songs have left the library. */
  private async dropUnused(): Promise<void> {
    const { storage, current } = this.deps;
    const songs = await storage.run((database) => database.getAll('songs'));
    const used = new Set([USER_BANK, ...[current.song, ...songs].map(({ soundBank }) => soundBank)]);
    await withBanks(async (database) => {
      for await (const cursor of database.transaction('banks', 'readwrite').store) {
        const grace = GRACE + (cursor.key.startsWith(DELETED_KEY) ? MILLIS_KEPT : 0);
        if (!used.has(cursor.key) && cursor.value.savedAt < Date.now() - grace) await cursor.delete();
      }
    });
  }
}
