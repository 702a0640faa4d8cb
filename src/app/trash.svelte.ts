import { messageOf } from '../common/text.ts';
import { DELETED_KEY } from '../store/format.ts';
import { newId } from '../store/id.ts';
import type { Notices } from './notices.svelte.ts';
import type { Preferences } from './preferences.svelte.ts';

export const DAYS_KEPT = 30;
export const MILLIS_KEPT = DAYS_KEPT * 24 * 3600 * 1000;
export const WHERE_KEPT = 'It is under Recently deleted in the Library.';

/** Stored data, as are the names of the kinds and the shape of each one's value. */
interface Deleted {
  /** Such as "Setlist". The list shows it. */
  readonly kind: string;
  readonly name: string;
  readonly deletedAt: number;
  readonly value: unknown;
}

export interface DeletedItem extends Deleted {
  readonly key: string;
}

interface Kind<Value> {
  /** Writes over nothing, and may find the thing there already. Throws with the cause if it cannot come back. */
  bringBack(value: Value): unknown;
  /** Frees what the value only points to. */
  purge?(value: Value): Promise<unknown>;
}

/** Keeps a thing that is about to be deleted, and says so with an Undo. */
export type Keep<Value> = (name: string, value: Value, text?: string) => void;

/** All that is deleted outside a song's undo, but for whole songs, which the library marks. Each is a setting. */
export class Trash {
  readonly list: readonly DeletedItem[] = $derived.by(() =>
    Object.entries(this.preferences.values).flatMap(([key, item]) =>
      key.startsWith(DELETED_KEY) && item ? { ...(item as Deleted), key } : [],
    ),
  );
  private readonly kinds = new Map<string, Kind<unknown>>();

  constructor(
    private readonly preferences: Preferences,
    private readonly notices: Notices,
  ) {}

  /** The part that owns a kind of thing says here how one comes back. */
  define<Value>(kind: string, how: Kind<Value>): Keep<Value> {
    this.kinds.set(kind, how);
    return (name, value, text = `Deleted “${name}”.`) => {
      const key = DELETED_KEY + newId();
      this.set(key, { kind, name, value, deletedAt: Date.now() });
      this.notices.warn(`${text} ${WHERE_KEPT}`, {
        key,
        action: { label: 'Undo', run: () => this.bringBack(key) },
      });
    };
  }

  async bringBack(key: string): Promise<void> {
    const item = this.list.find((other) => other.key === key);
    if (!item) return;
    try {
      const done = this.kinds.get(item.kind)?.bringBack(item.value);
      // At once, so that a second press finds nothing.
      this.set(key, undefined);
      await done;
    } catch (error) {
      this.set(key, item);
      this.notices.warn(`“${item.name}” could not be brought back. ${messageOf(error)}`, { key });
    }
  }

  /** Removes for good what was deleted no later than a time. What cannot be freed stays listed. */
  async purge(until: number): Promise<void> {
    await Promise.allSettled(
      this.list
        .filter(({ deletedAt }) => deletedAt <= until)
        .map(async ({ key, kind, value }) => {
          await this.kinds.get(kind)?.purge?.(value);
          this.set(key, undefined);
        }),
    );
  }

  private set(key: string, item: Deleted | undefined): void {
    this.notices.dismiss(key);
    this.preferences.define<Deleted | undefined>(key, undefined).value = item;
  }
}
