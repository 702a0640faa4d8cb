import { write } from '../../store/database.ts';
import type { StoredDump, StoredSetlist } from '../../store/format.ts';
import { causeOf, type Storage } from './storage.svelte.ts';
import { newId } from '../../store/id.ts';
import { same } from '../../store/same.ts';
import type { RowChange } from '../../store/unload-snapshot.ts';
import type { Deps } from '../core.ts';

interface Rows {
  setlists: StoredSetlist;
  dumps: StoredDump;
}

const KINDS = { setlists: 'Setlist', dumps: 'Sysex dump' };

/** Stored things that are all held in memory, where they change at once and go on working if storage fails. */
export class Collection<Name extends keyof Rows, Row extends Rows[Name] = Rows[Name]> {
  /** Oldest first. */
  list = $state.raw<readonly Row[]>([]);

  /** The latest change to each row that is ahead of its stored self. */
  private readonly ahead = new Map<string, RowChange>();
  private readonly failed = new Set<string>();
  private readonly keepDeleted;

  constructor(
    private readonly deps: Deps<'notices' | 'trash'>,
    private readonly storage: Storage,
    private readonly name: Name,
    /** Gives the user a row that could not be saved. */
    private readonly download: (row: Row) => unknown,
  ) {
    this.keepDeleted = deps.trash.define<Row>(KINDS[name], {
      bringBack: (row) => {
        const present = this.find(row.id);
        if (!same(present, row)) this.add(present ? { ...row, id: newId() } : row);
      },
    });
    storage.changed.on(({ topic, here }) => {
      if (topic === name && !here) this.load().catch(() => undefined);
    });
  }

  /** Whether storage has refused a change. */
  get failing(): boolean {
    return this.failed.size > 0;
  }

  unsaved(): RowChange[] {
    return [...this.ahead.values()];
  }

  find(id: string | undefined): Row | undefined {
    return this.list.find((row) => row.id === id);
  }

  async load(): Promise<void> {
    const stored = (await this.storage.run((database) => database.getAll(this.name))) as Row[];
    const isAhead = ({ id }: Row): boolean => this.ahead.has(id);
    this.show([...stored.filter((row) => !isAhead(row)), ...this.list.filter(isAhead)]);
  }

  /** For when storage has been cleared. Returns whether it worked. */
  async saveAgain(): Promise<boolean> {
    await Promise.all(this.list.map((row) => this.write(row.id, row, (stored) => stored ?? row)));
    return !this.failing;
  }

  /** Later than every row's time, so that rows made in one millisecond keep their order. */
  now(): number {
    return Math.max(Date.now(), (this.list.at(-1)?.createdAt ?? 0) + 1);
  }

  add(row: Row): void {
    void this.write(row.id, row, () => row);
  }

  /** `change` is applied again to the row as it is stored, so that another tab's changes to it are kept. */
  update(id: string, change: (row: Row) => Row): void {
    const row = this.find(id);
    if (row) void this.write(id, change(row), (stored) => change(stored ?? row));
  }

  remove(id: string): void {
    const row = this.find(id);
    if (!row) return;
    this.keepDeleted(row.name, row);
    void this.write(id, undefined, () => undefined);
  }

  private show(rows: readonly Row[]): void {
    this.list = rows.toSorted((a, b) => a.createdAt - b.createdAt);
  }

  private set(id: string, row: Row | undefined): void {
    this.show([...this.list.filter((other) => other.id !== id), ...(row ? [row] : [])]);
  }

  private async write(
    id: string,
    row: Row | undefined,
    change: (stored: Row | undefined) => Row | undefined,
  ): Promise<void> {
    const earlier = [...(this.ahead.get(id)?.earlier ?? []), this.find(id)];
    const latest = { store: this.name, id, row, earlier };
    this.set(id, row);
    this.ahead.set(id, latest);
    try {
      const written = await this.storage.run((database) =>
        write(database, [this.name], async (transaction) => {
          const store = transaction.objectStore<keyof Rows>(this.name);
          // After a failure the stored row lacks earlier changes, and only the one in memory is whole.
          const next = this.failed.has(id) ? row : change((await store.get(id)) as Row | undefined);
          await (next ? store.put(next) : store.delete(id));
          return next;
        }),
      );
      this.failed.delete(id);
      this.storage.announce(this.name);
      if (this.ahead.get(id) !== latest) return;
      this.ahead.delete(id);
      this.set(id, written);
    } catch (error) {
      if (row && !this.failed.has(id)) {
        this.deps.notices.error(
          `“${row.name}” is not saved, and lasts only while this page is open. ${causeOf(error)}`,
          {
            key: `unsaved ${this.name}`,
            action: { label: 'Download', run: () => this.download(this.find(id) ?? row) },
          },
        );
      }
      this.failed.add(id);
    }
  }
}

/** The sysex dumps in the library. */
export class Dumps extends Collection<'dumps'> {
  constructor(deps: Deps<'download' | 'notices' | 'trash'>, storage: Storage) {
    super(deps, storage, 'dumps', ({ name, messages }) =>
      deps.download(name, 'syx', new Blob(messages as BlobPart[])),
    );
  }

  keep(name: string, messages: readonly Uint8Array[], device?: string): void {
    // Copied, because storing a view stores the whole buffer behind it.
    this.add({
      id: newId(),
      createdAt: this.now(),
      name,
      messages: messages.map((message) => message.slice()),
      device,
    });
  }
}
