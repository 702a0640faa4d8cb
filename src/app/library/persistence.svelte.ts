import { messageOf } from '../../common/text.ts';
import { leaveSnapshot, saveSnapshots, type UnloadSnapshot } from '../../store/unload-snapshot.ts';
import type { Deps } from '../core.ts';
import type { Opener } from '../document/opener.ts';
import type { Environment } from '../environment.ts';
import { saveAgainWhenCleared } from './cleared.ts';
import type { Library } from './library.svelte.ts';
import { causeOf } from './storage.svelte.ts';
import type { Stores } from './stores.ts';

const SONG_KEY = 'tickwire-song';

/** Carries the app's state from one visit to the next. A reload brings back this tab's song, a new tab the latest. */
export class Persistence {
  /** Resolves once the settings and the last song are back, or storage has failed. */
  readonly restored: Promise<void>;
  private settled = $state(false);
  private readonly withdrawals: (() => void)[] = [];

  constructor(
    private readonly deps: Deps<'current' | 'notices' | 'transport'> & Stores,
    { session }: Environment['database'],
    private readonly library: Library,
    private readonly opener: Opener,
  ) {
    this.restored = this.restore(session?.getItem(SONG_KEY))
      .catch((error) =>
        deps.notices.warn(
          `Nothing is being saved, so save what you want to keep to a file with Ctrl+S. ${causeOf(error)}`,
          {
            key: 'storage',
            lasting: true,
          },
        ),
      )
      .finally(() => (this.settled = true));
    saveAgainWhenCleared(deps, library);
    $effect(() => {
      const { id, opened } = deps.current;
      void deps.storage.clearings;
      // The blank song that the app starts with must not replace the memory of the last one.
      if (!this.settled && opened === 0) return;
      // If this fails so does saving the song, which says so.
      deps.storage.run((database) => database.put('session', id, 'song')).catch(() => undefined);
      try {
        session?.setItem(SONG_KEY, id);
      } catch {
        // The database has it too.
      }
    });
  }

  /** Whether the page could close now and lose nothing. */
  canUnload(): boolean {
    const { autosave, dumps, storedSetlists } = this.deps;
    const fits = this.unload();
    this.stay();
    return fits && autosave.held.length === 0 && !dumps.failing && !storedSetlists.failing;
  }

  /** Leaves what is not saved yet for the next start. Returns whether that was all of it. */
  unload(): boolean {
    const { autosave, settings, storedSetlists, dumps } = this.deps;
    const drafts = autosave.unsaved();
    const songs = drafts.flatMap((draft) => draft.snapshot() ?? []);
    this.stay();
    // Each has a snapshot of its own, so that one that is too large costs no other.
    this.leave('settings', settings.unsaved());
    return [
      this.leave('songs', songs) && songs.length === drafts.length,
      ...[...storedSetlists.unsaved(), ...dumps.unsaved()].map((row) => this.leave('rows', [row])),
    ].every(Boolean);
  }

  /** Takes back what `unload` left, for a page that lives on. */
  stay(): void {
    for (const withdraw of this.withdrawals.splice(0)) withdraw();
  }

  private leave<Kind extends keyof UnloadSnapshot>(
    kind: Kind,
    changes: NonNullable<UnloadSnapshot[Kind]>,
  ): boolean {
    try {
      if (changes.length > 0) this.withdrawals.push(leaveSnapshot({ [kind]: changes }));
      return true;
    } catch {
      return false;
    }
  }

  private async restore(beforeReload: string | null | undefined): Promise<void> {
    const { storage, settings, storedSetlists, dumps } = this.deps;
    const warn = (error: unknown): void =>
      this.deps.notices.warn(`The last changes before the page closed are not saved yet. ${causeOf(error)}`, {
        key: 'snapshot',
      });
    // One task, so that no setting changed since the start is written before the stored ones are read.
    const [savedAs, lastId] = await storage.run(async (database) => {
      const ids = await saveSnapshots(database, warn);
      settings.restore(await database.getAll('settings'));
      return [ids, beforeReload ?? (await database.get('session', 'song'))] as const;
    });
    if (savedAs) for (const topic of ['songs', 'setlists', 'dumps'] as const) storage.announce(topic);
    await Promise.all([this.library.load(), storedSetlists.load(), dumps.load()]);
    if (lastId !== undefined) await this.reopen(savedAs?.get(lastId) ?? lastId);
    void this.library.forgetLongDeleted();
    void this.deps.soundBanks.findUser();
  }

  /** Nothing that the user has begun in the meantime is replaced. */
  private async reopen(id: string): Promise<void> {
    const { autosave, current, transport, notices } = this.deps;
    const untouched = (): boolean =>
      !current.opened && autosave.blank && !current.undoLabel && !transport.recording;
    try {
      const draft =
        untouched() && this.library.find(id)?.deletedAt === undefined && (await autosave.find(id));
      if (draft) await this.opener.open(draft, untouched);
    } catch (error) {
      notices.error(`The last song could not be opened. ${messageOf(error)}`);
    }
  }
}
