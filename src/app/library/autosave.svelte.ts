import { untrack } from 'svelte';
import type { Millis } from '../../common/units.ts';
import type { Database } from '../../store/database.ts';
import { newId } from '../../store/id.ts';
import { openSong, type SongDocument } from '../../store/song-document.ts';
import { readSong } from '../../store/songs.ts';
import type { Deps } from '../core.ts';
import type { OpenedSong } from '../document/current.svelte.ts';
import type { Exporter } from '../document/exporter.svelte.ts';
import { documentOf, Draft, isBlank } from './draft.ts';
import { causeOf, type Storage } from './storage.svelte.ts';

/** The pause between two saves of a run of edits. A slow save earns a longer one. */
const MIN_PAUSE: Millis = 250;
const MAX_PAUSE: Millis = 2000;

/** Keeps the library up with the open song, and holds on to any song that it could not take. */
export class Autosave {
  /** The songs that are only in memory, because saving them failed. */
  held = $state.raw<readonly { id: string; document: SongDocument }[]>([]);

  private draft: Draft;
  /** Songs that are not open, and not saved yet. */
  private readonly waiting = new Set<Draft>();
  /** For each song that was read, how often storage had been cleared by then. */
  private readonly readAfter = new WeakMap<Draft, number>();
  /** The song whose next save has to wait. One that has just been opened does not. */
  private pausing: Draft | undefined;

  constructor(
    private readonly deps: Deps<'clock' | 'current' | 'notices' | 'transport'>,
    private readonly storage: Storage,
    private readonly exporter: Exporter,
  ) {
    this.draft = new Draft(deps.current.id, this.openDocument());
    $effect(() => {
      void [deps.current.opened, this.openDocument()];
      untrack(() => void this.saveSoon());
    });
  }

  /** Whether the open song has nothing in it to keep. */
  get blank(): boolean {
    return isBlank(this.openDocument());
  }

  /** Every song that the library is behind on. */
  unsaved(): Draft[] {
    return [...new Set([...this.waiting, this.openDraft()])].filter(({ unsaved }) => unsaved);
  }

  /** True once the open song, as it is now, is in the library, or is blank. False when storage fails. */
  saveOpenSong(): Promise<boolean> {
    return this.save(this.openDraft());
  }

  /** Tries again all that is not saved, as when room has been made. */
  async saveAll(): Promise<void> {
    await Promise.all(this.unsaved().map((draft) => this.save(draft)));
  }

  /** For when storage has been cleared. Returns whether it worked. */
  async saveAgain(): Promise<boolean> {
    for (const draft of [...this.waiting, this.draft]) draft.markLost();
    await this.saveAll();
    return this.held.length === 0;
  }

  /** Puts a song in the library without opening it, and returns its id there. */
  async add(song: OpenedSong): Promise<string> {
    const draft = new Draft(newId(), documentOf(song));
    this.waiting.add(draft);
    await this.save(draft);
    return draft.id;
  }

  /** The newest state of a song: this tab's if the library is behind, or else the library's. */
  async find(id: string): Promise<Draft | undefined> {
    const own = this.unsaved().find((draft) => draft.id === id);
    if (own) return own;
    const packed = await this.storage.run((database) => readSong(database, id));
    if (!packed) return undefined;
    const { clearings } = this.storage;
    const draft = new Draft(id, documentOf(await openSong(packed)), packed.song);
    this.readAfter.set(draft, clearings);
    return draft;
  }

  /** Saves the open song as it stands, holding on to it until that has worked, and follows another from now on. */
  changeTo(draft: Draft): void {
    const closing = this.openDraft();
    this.waiting.add(closing).delete(draft);
    this.draft = draft;
    if ((this.readAfter.get(draft) ?? Infinity) < this.storage.clearings) draft.markLost();
    void this.save(closing);
  }

  /** Renames a song that is open or not yet saved. Returns false for any other. */
  rename(id: string, name: string): boolean {
    if (id === this.deps.current.id) this.deps.current.name = name;
    const draft = [this.openDraft(), ...this.waiting].find((other) => other.id === id);
    if (!draft) return false;
    draft.document = { ...draft.document, name };
    void this.save(draft);
    return true;
  }

  /** Lets go of a song that is not open and could not be saved. Returns the function that takes it back. */
  drop(id: string): (() => void) | undefined {
    const draft = [...this.waiting].find((other) => other.id === id && other.failed);
    if (!draft) return undefined;
    this.waiting.delete(draft);
    this.listHeld();
    return () => {
      this.waiting.add(draft);
      void this.save(draft);
    };
  }

  private openDocument(): SongDocument {
    const { current, transport } = this.deps;
    return {
      ...documentOf(current),
      song: current.song,
      loop: transport.loop,
      looping: transport.looping,
      loopFollows: transport.loopFollows,
    };
  }

  private openDraft(): Draft {
    this.draft.document = this.openDocument();
    return this.draft;
  }

  /** The first edit is saved at once; those that follow it closely are saved together. */
  private async saveSoon(): Promise<void> {
    const draft = this.openDraft();
    if (this.pausing === draft || !draft.unsaved) return;
    this.pausing = draft;
    const { document } = draft;
    const began = this.deps.clock.now();
    const saved = await this.save(draft);
    const pause = Math.min(MAX_PAUSE, Math.max(MIN_PAUSE, 3 * (this.deps.clock.now() - began)));
    this.deps.clock.after(pause, () => {
      if (this.pausing === draft) this.pausing = undefined;
      // A save that failed waits for the next change.
      if (saved || draft !== this.draft || draft.document !== document) void this.saveSoon();
    });
  }

  private async save(draft: Draft): Promise<boolean> {
    try {
      if (draft.unsaved) await this.storage.run((database) => this.write(draft, database));
      if (!draft.unsaved) this.waiting.delete(draft);
      if (draft.failed) this.deps.notices.dismiss(`unsaved ${draft.id}`);
      draft.failed = false;
    } catch (error) {
      if (!draft.failed) {
        this.deps.notices.error(
          `“${draft.document.name}” is not saved, and lasts only while this page is open. ${causeOf(error)}`,
          {
            key: `unsaved ${draft.id}`,
            action: { label: 'Download', run: () => this.exporter.download(draft.document) },
          },
        );
      }
      draft.failed = true;
    }
    this.listHeld();
    return !draft.failed;
  }

  private async write(draft: Draft, database: Database): Promise<void> {
    const { name } = draft.document;
    const isOpen = (): boolean => draft === this.draft;
    const saved = await draft.save(database).finally(() => isOpen() && (this.deps.current.id = draft.id));
    if (!saved) return;
    if (isOpen() && this.deps.current.name === name) this.deps.current.name = saved.song.name;
    if (saved.as === 'copy')
      this.deps.notices.warn(
        `“${name}” was changed in another tab, so this tab’s version is saved as “${saved.song.name}”.`,
        { lasting: true },
      );
    this.storage.announce('songs');
  }

  private listHeld(): void {
    const failed = [...new Set([...this.waiting, this.draft])].filter((draft) => draft.failed);
    if (failed.length + this.held.length > 0)
      this.held = failed.map(({ id, document }) => ({ id, document }));
  }
}
