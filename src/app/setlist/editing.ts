import { putBack } from '../../common/collections.ts';
import { newId } from '../../store/id.ts';
import { same } from '../../store/same.ts';
import { cannotOpen } from '../document/file-text.ts';
import type { Deps } from '../core.ts';
import type { Files } from '../document/files.svelte.ts';
import type { Autosave } from '../library/autosave.svelte.ts';
import type { Collection } from '../library/collection.svelte.ts';
import type { Library } from '../library/library.svelte.ts';
import type { Persistence } from '../library/persistence.svelte.ts';
import {
  type Entry,
  type Program,
  type Setlist,
  withEntry,
  withEntryChanged,
  withoutEntry,
} from './entries.ts';
import type { SetlistPlayer } from './setlist.svelte.ts';

/** Changes the setlists. A change to the chosen one makes it first, if there is none. */
export class SetlistEditor {
  private readonly keepEntry;
  private readonly keepProgram;

  constructor(
    private readonly deps: Deps<'current' | 'notices' | 'trash'> & {
      autosave: Autosave;
      files: Files;
      library: Library;
      persistence: Persistence;
      setlist: SetlistPlayer;
      storedSetlists: Collection<'setlists'>;
    },
  ) {
    const { storedSetlists, trash } = deps;
    this.keepEntry = trash.define<[string, number, Entry]>('Setlist entry', {
      bringBack([id, index, entry]) {
        if (!storedSetlists.find(id)) throw new Error('Bring back its setlist first.');
        storedSetlists.update(id, (setlist) => ({
          ...setlist,
          entries: putBack(setlist.entries, index, entry, (a, b) => a.id === b.id),
        }));
      },
    });
    this.keepProgram = trash.define<[string, string, number, Program]>('Setlist program', {
      bringBack([id, entryId, index, program]) {
        const entry = storedSetlists.find(id)?.entries.find((other) => other.id === entryId);
        if (!entry) throw new Error('Bring back its setlist entry first.');
        const programs = putBack(entry.programs ?? [], index, program, same);
        storedSetlists.update(id, withEntryChanged(entryId, { programs }));
      },
    });
  }

  /** Makes a setlist, empty or as a copy, and shows it. */
  create(from?: Setlist): Setlist {
    const { storedSetlists } = this.deps;
    let number = 1;
    while (storedSetlists.list.some(({ name }) => name === `Setlist ${number}`)) number++;
    const made: Setlist = {
      after: 'wait',
      gapSeconds: 0,
      entries: [],
      ...from,
      id: newId(),
      createdAt: storedSetlists.now(),
      name: from ? `${from.name} copy` : `Setlist ${number}`,
    };
    storedSetlists.add(made);
    this.deps.setlist.choose(made.id);
    return made;
  }

  change(change: (setlist: Setlist) => Setlist): void {
    this.deps.storedSetlists.update((this.deps.setlist.chosen ?? this.create()).id, change);
  }

  add(songId: string): void {
    this.change(withEntry({ id: newId(), songId }));
  }

  async addOpenSong(): Promise<void> {
    // Saving settles the song's id.
    await this.deps.autosave.saveOpenSong();
    this.add(this.deps.current.id);
  }

  /** Takes the files into the library, and adds them in the order given. One that cannot be read stops no other. */
  async addFiles(list: readonly File[], onProgress: (done: number) => void): Promise<void> {
    const { persistence, autosave, files, library, storedSetlists, notices } = this.deps;
    await persistence.restored;
    const { id } = this.deps.setlist.chosen ?? this.create();
    const failures: string[] = [];
    for (const [index, file] of list.entries()) {
      onProgress(index);
      try {
        const songId = await autosave.add(await files.read(file));
        await library.load().catch(() => undefined);
        storedSetlists.update(id, withEntry({ id: newId(), songId }));
      } catch (error) {
        failures.push(cannotOpen(file, error));
      }
    }
    const more = failures.length > 3 ? ` Nor could ${failures.length - 3} more.` : '';
    if (failures.length > 0) notices.error(failures.slice(0, 3).join(' ') + more, { key: 'setlist files' });
  }

  removeEntry({ id, name, entries }: Setlist, entry: Entry): void {
    const song = this.nameOf(entry);
    this.keepEntry(
      `${song} in ${name}`,
      [id, entries.indexOf(entry), entry],
      `Took “${song}” off the setlist.`,
    );
    this.deps.storedSetlists.update(id, withoutEntry(entry.id));
  }

  /** From an entry of the chosen setlist. */
  removeProgram(entry: Entry, index: number): void {
    const [{ chosen }, { id, programs = [] }] = [this.deps.setlist, entry];
    if (!chosen) return;
    const name = `${programs[index].device} for ${this.nameOf(entry)}`;
    this.keepProgram(name, [chosen.id, id, index, programs[index]], `Removed the program of ${name}.`);
    this.change(withEntryChanged(id, { programs: programs.toSpliced(index, 1) }));
  }

  private nameOf({ songId }: Entry): string {
    return this.deps.library.find(songId)?.name ?? 'Missing song';
  }
}
