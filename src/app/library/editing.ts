import { labelSong, purgeSongs } from '../../store/songs.ts';
import type { Deps } from '../core.ts';
import type { Opener } from '../document/opener.ts';
import type { Autosave } from './autosave.svelte.ts';
import type { Collection } from './collection.svelte.ts';
import type { Library } from './library.svelte.ts';

/** What the user does to the library's songs. */
export class LibraryEditor {
  constructor(
    private readonly deps: Deps<'current' | 'notices' | 'transport'> & {
      autosave: Autosave;
      library: Library;
      opener: Opener;
      storedSetlists: Collection<'setlists'>;
    },
  ) {}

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
    notices.warn(`Deleted “${name}”.${setlist ? ` The setlist “${setlist.name}” will skip it.` : ''}`, {
      key: `deleted ${id}`,
      action: { label: 'Undo', run: undo },
    });
  }

  async bringBack(id: string): Promise<void> {
    const { library } = this.deps;
    await library.change((database) => labelSong(database, id, { deletedAt: undefined }));
  }

  /** Removes the deleted songs for good, and uses the room for any song that did not fit. */
  async emptyDeleted(): Promise<void> {
    const { autosave, library } = this.deps;
    if (await library.change((database) => purgeSongs(database, Infinity))) await autosave.saveAll();
  }
}
