import { countOf, messageOf } from '../../common/text.ts';
import { totalNotes } from '../../song/notes.ts';
import { hasContent } from '../../song/take/keep.ts';
import { passesOf } from '../../song/take/passes.ts';
import { type Journalled, readEntry } from '../../store/journal-format.ts';
import type { Deps } from '../core.ts';
import type { Exporter } from '../document/exporter.svelte.ts';
import type { Environment } from '../environment.ts';
import type { Autosave } from '../library/autosave.svelte.ts';
import { takeAsSong, withRecovered } from './kept-take.ts';

export interface Rescued {
  readonly take: Journalled;
  readonly notes: number;
  /** Takes it out of the journal. */
  readonly discard: () => Promise<void>;
}

const KIND = 'Unsaved take';

const noticeKey = ({ header }: Journalled): string => `rescued ${header.id}`;

/** Takes that are not known to be in any saved song. Each stays in the journal until it is, or the user says so. */
export class Rescue {
  /** With the deleted ones, which stay in the journal until the trash is purged. */
  private held = $state.raw<readonly Rescued[]>([]);
  readonly list = $derived(this.held.filter(({ take }) => !this.isDeleted(take)));
  private readonly keepDeleted;

  constructor(
    private readonly deps: Deps<'current' | 'engine' | 'notices' | 'transport' | 'trash'>,
    private readonly database: Environment['database'],
    private readonly autosave: Autosave,
    private readonly exporter: Exporter,
  ) {
    const find = (id: string): Rescued | undefined => this.held.find(({ take }) => take.header.id === id);
    this.keepDeleted = deps.trash.define<string>(KIND, {
      // It is listed again once it has left the trash.
      bringBack: () => undefined,
      purge: async (id) => {
        const rescued = find(id);
        if (rescued) this.withdraw(rescued);
        await (rescued?.discard() ?? database.journal.delete(id));
      },
    });
  }

  async findInterrupted(): Promise<void> {
    // Without storage there is nothing to rescue, and the first take will say that it is not being kept.
    for (const id of await this.database.journal.ids().catch(() => [])) void this.recover(id);
  }

  /** Keeps other tabs from offering a take. Returns the function that takes it out of the journal, and lets go. */
  claim(id: string, lock = this.lock(id)): () => Promise<void> {
    return async () => {
      await this.deps.engine.call('flushJournal');
      // An entry that cannot be deleted is offered at the next start, which loses nothing.
      await this.database.journal.delete(id).catch(() => undefined);
      (await lock)();
    };
  }

  offer(take: Journalled, discard: () => Promise<void>, fate: string): void {
    const rescued = this.hold(take, discard);
    if (this.isDeleted(take)) return;
    const size = rescued.notes > 0 ? countOf(rescued.notes, 'note') : 'launches and moves';
    this.deps.notices.warn(
      `A take of ${size} in “${take.header.songName}” ${fate}. It waits in the Takes tab.`,
      {
        key: noticeKey(take),
        lasting: true,
        action: { label: 'Recover the take', run: () => this.add(rescued) },
      },
    );
  }

  /** For a take that has just gone into the open song: discards it once that is saved, and otherwise holds on to it. */
  async secure(take: Journalled, discard: () => Promise<void>): Promise<void> {
    if (await this.autosave.saveOpenSong()) return discard();
    this.hold(take, discard);
    this.deps.notices.error(
      'The take is in the song, but the song could not be saved in this browser. Download the take to keep it.',
      {
        key: 'take',
        action: { label: 'Download the take', run: () => this.download(take) },
      },
    );
  }

  add(rescued: Rescued): void {
    const { take } = rescued;
    if (this.deps.transport.recording)
      return this.deps.notices.info('Stop recording before you recover a take.');
    const added = this.deps.current.edit('Recover take', () => {
      const { song, takes } = withRecovered(this.deps.current, take);
      if (takes.length > 0) this.deps.current.selectedTrackId = takes[0].target.id;
      return song;
    });
    if (!added) return;
    this.withdraw(rescued);
    void this.secure(take, rescued.discard);
  }

  download(take: Journalled): void {
    void this.exporter.downloadTake(takeAsSong(take));
  }

  remove({ take }: Rescued): void {
    this.deps.notices.dismiss(noticeKey(take));
    this.keepDeleted(`Take of ${take.header.songName}`, take.header.id, 'The unsaved take was deleted.');
  }

  private isDeleted({ header }: Journalled): boolean {
    return this.deps.trash.list.some(({ kind, value }) => kind === KIND && value === header.id);
  }

  private hold(take: Journalled, discard: () => Promise<void>): Rescued {
    const notes = totalNotes([...take.log.takes.values()].flatMap(passesOf));
    const rescued = { take, notes, discard };
    this.held = [...this.held, rescued];
    return rescued;
  }

  private withdraw(rescued: Rescued): void {
    this.held = this.held.filter((other) => other !== rescued);
    this.deps.notices.dismiss(noticeKey(rescued.take));
  }

  private lock(id: string): Promise<() => void> {
    return this.database.lock(`tickwire-take-${id}`);
  }

  private async recover(id: string): Promise<void> {
    // This waits for as long as another tab is recording or offering the take.
    const lock = this.lock(id);
    const [release, discard] = [await lock, this.claim(id, lock)];
    try {
      const entry = await this.database.journal.read(id);
      if (!entry) return release();
      const take = readEntry(entry);
      if (!hasContent(take.log)) await discard();
      else this.offer(take, discard, 'was interrupted before it was saved');
    } catch (error) {
      this.deps.notices.warn(
        `An interrupted take could not be read, and was left as it is. ${messageOf(error)}`,
      );
      release();
    }
  }
}
