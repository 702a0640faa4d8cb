import type { TickRange } from '../../song/song.ts';
import { labelSong, purgeSongs } from '../../store/songs.ts';
import type { Deps } from '../core.ts';
import type { Opener } from '../document/opener.ts';
import { WHERE_KEPT } from '../trash.svelte.ts';
import type { Autosave } from './autosave.svelte.ts';
import type { Collection } from './collection.svelte.ts';
import type { Library } from './library.svelte.ts';

/** What the user does to the library's songs. */
export class LibraryEditor {
  private readonly keepLoop;

  constructor(
    private readonly deps: Deps<'current' | 'notices' | 'transport' | 'trash'> & {
      autosave: Autosave;
      library: Library;
      opener: Opener;
      storedSetlists: Collection<'setlists'>;
    },
  ) {
    const { current, library, transport, trash } = deps;
    this.keepLoop = trash.define<[string, TickRange]>('Loop', {
      bringBack: ([id, loop]) => {
        if (id !== current.id) throw new Error(`Open “${library.find(id)?.name ?? 'its song'}” first.`);
        this.removeLoop();
        transport.setLoop(loop);
      },
    });
  }

  /** The open song's loop is saved with it, but is outside its undo. */
  removeLoop(): void {
    const { current, transport } = this.deps;
    const { loop, loopFollows } = transport;
    if (loop && !loopFollows)
      this.keepLoop(`Loop of ${current.name}`, [current.id, loop], 'Removed the loop.');
    transport.setLoop(undefined);
  }

  async rename(id: string, name: string): Promise<void> {
    const { autosave, library } = this.deps;
    if (!autosave.rename(id, name)) await library.change((database) => labelSong(database, id, { name }));
  }

  async duplicate(id: string): Promise<void> {
    const { autosave, library } = this.deps;
    const document = (await library.read(id))?.document;
    if (!document) return;
    const names = new Set(library.songs.map(({ name }) => name));
    let name = `${document.name} copy`;
    for (let number = 2; names.has(name); number++) name = `${document.name} copy ${number}`;
    await autosave.add({ ...document, name });
  }

  async remove(id: string): Promise<void> {
    const { autosave, current, library, notices, opener, storedSetlists, transport } = this.deps;
    const name = library.find(id)?.name;
    const wasOpen = id === current.id;
    if (wasOpen) await opener.openBlank();
    await autosave.saveAll();
    const takeBack = autosave.drop(id);
    const isStored = library.stored.some((song) => song.id === id);
    if (isStored && !(await library.change((database) => labelSong(database, id, { deletedAt: Date.now() }))))
      return takeBack?.();
    const undo = async (): Promise<void> => {
      takeBack?.();
      if (isStored) await this.bringBack(id);
      if (wasOpen && autosave.blank && !transport.recording) await library.open(id);
    };
    const setlist = storedSetlists.list.find(({ entries }) => entries.some(({ songId }) => songId === id));
    const skipped = setlist ? ` The setlist “${setlist.name}” will skip it.` : '';
    notices.warn(`Deleted “${name}”.${skipped} ${WHERE_KEPT}`, {
      key: `deleted ${id}`,
      action: { label: 'Undo', run: undo },
    });
  }

  async bringBack(id: string): Promise<void> {
    const { library } = this.deps;
    await library.change((database) => labelSong(database, id, { deletedAt: undefined }));
  }

  /** Removes all that was deleted for good, and uses the room for any song that did not fit. */
  async emptyDeleted(): Promise<void> {
    const { autosave, library, trash } = this.deps;
    await trash.purge(Infinity);
    if (await library.change((database) => purgeSongs(database, Infinity))) await autosave.saveAll();
  }
}
