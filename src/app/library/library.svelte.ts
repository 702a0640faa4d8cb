import { messageOf } from '../../common/text.ts';
import type { Database } from '../../store/database.ts';
import type { StoredSong } from '../../store/format.ts';
import { packSong } from '../../store/song-document.ts';
import { purgeSongs } from '../../store/songs.ts';
import { causeOf } from './storage.svelte.ts';
import type { Stores } from './stores.ts';
import type { Draft } from './draft.ts';
import type { Deps } from '../core.ts';
import type { Exporter } from '../document/exporter.svelte.ts';
import { cannotOpen } from '../document/file-text.ts';
import type { Opener } from '../document/opener.ts';
import { MILLIS_KEPT } from '../trash.svelte.ts';

export interface ListedSong extends Pick<
  StoredSong,
  'id' | 'name' | 'savedAt' | 'deletedAt' | 'notes' | 'millis'
> {
  /** Saving failed: the song, or its last changes, are only in memory. */
  readonly unsaved?: boolean;
}

/** The stored songs, and those that storage could not take. */
export class Library {
  stored = $state.raw<readonly ListedSong[]>([]);
  private readonly all = $derived.by(() => {
    const held = this.deps.autosave.held.map(({ id, document }) => ({
      ...packSong(id, document).song,
      unsaved: true,
    }));
    return new Map<string, ListedSong>([...this.stored, ...held].map((song) => [song.id, song]));
  });

  readonly songs = $derived([...this.all.values()].filter(({ deletedAt }) => deletedAt === undefined));
  readonly deleted = $derived([...this.all.values()].filter(({ deletedAt }) => deletedAt !== undefined));

  private loading: Promise<void> | undefined;

  constructor(
    private readonly deps: Deps<'download' | 'notices' | 'preferences' | 'trash' | 'view'> & Stores,
    private readonly opener: Opener,
    private readonly exporter: Exporter,
  ) {
    deps.storage.changed.on(({ topic }) => {
      if (topic === 'songs') this.load().catch(() => undefined);
    });
  }

  /** Deleted songs are found too. */
  find(id: string): ListedSong | undefined {
    return this.all.get(id);
  }

  /** Calls made while the read waits for its turn share it. */
  load(): Promise<void> {
    const loading = (this.loading ??= this.deps.storage.run(async (database) => {
      this.loading = undefined;
      this.stored = await database.getAll('songs');
    }));
    return loading.catch((error) => {
      this.loading = undefined;
      throw error;
    });
  }

  /** Reads a song whole. If that fails, says why. */
  async read(id: string): Promise<Draft | undefined> {
    const name = this.find(id)?.name ?? 'The song';
    try {
      const draft = await this.deps.autosave.find(id);
      if (!draft) this.deps.notices.error(`“${name}” is no longer in the library.`, { key: 'library' });
      return draft;
    } catch (error) {
      this.deps.notices.error(
        `“${name}” could not be read. ${this.deps.storage.problem ?? messageOf(error)}`,
        {
          key: 'library',
        },
      );
      return undefined;
    }
  }

  async open(id: string): Promise<void> {
    const draft = await this.read(id);
    if (draft && (await this.opener.open(draft))) this.deps.view.editor = 'Arrangement';
  }

  async download(id: string): Promise<void> {
    const draft = await this.read(id);
    if (draft) await this.exporter.download(draft.document);
  }

  async backUp(): Promise<void> {
    await import('./backup.ts')
      .then(({ backUp }) => backUp(this.deps))
      .catch((error) => this.deps.notices.error(`The backup could not be made. ${messageOf(error)}`));
  }

  async restoreBackup(file: File): Promise<void> {
    await import('./restore.ts')
      .then(({ restoreBackup }) => restoreBackup(this.deps, file))
      .catch((error) => this.deps.notices.error(cannotOpen(file, error)));
  }

  async forgetLongDeleted(): Promise<void> {
    const until = Date.now() - MILLIS_KEPT;
    await this.deps.trash.purge(until);
    if (this.deleted.some(({ deletedAt = Infinity }) => deletedAt <= until))
      await this.change((database) => purgeSongs(database, until));
  }

  /** Returns whether it worked, and says so if not. */
  async change(task: (database: Database) => Promise<void>): Promise<boolean> {
    try {
      await this.deps.storage.run(task);
      this.deps.storage.announce('songs');
      return true;
    } catch (error) {
      this.deps.notices.error(`The library could not be changed. ${causeOf(error)}`, { key: 'library' });
      return false;
    }
  }
}
