import { type IDBPDatabase, openDB } from 'idb';
import type { Message } from '../midi/messages.ts';
import type { Millis } from '../common/units.ts';

const STORE = 'frames';
const WRITE_EVERY: Millis = 100;
/** By then the last releases have played, however far ahead they were sent. */
const SETTLED: Millis = 300;

/** By device, the messages that would leave it silent. */
type Releases = [device: string, messages: number[][]][];

const lockName = (id: string): string => `tickwire-frame-${id}`;

/**
 * Keeps on disk what this frame may have left held, for when the browser gives it no chance to let go. The record only
 * grows while anything sounds, so a song costs a few writes. It is a safety net, and does without storage silently.
 */
export class HeldRecord {
  private readonly id = `${Date.now()}-${Math.random()}`;
  private readonly database: Promise<IDBPDatabase | undefined>;
  /** By device and message, how many of it are needed. */
  private readonly needed = new Map<string, Map<string, number>>();
  private unsaved = false;
  private savedAt: Millis = -Infinity;
  private heldAt: Millis = -Infinity;
  /** What dead frames left, until its devices are plugged in. */
  private readonly orphans = new Map<string, Releases>();

  /** `release` returns false if the device is not there. */
  constructor(private readonly release: (device: string, messages: Message[]) => boolean) {
    this.database = this.open().catch(() => undefined);
  }

  get watching(): boolean {
    return this.unsaved || this.needed.size > 0;
  }

  /** Takes what is held now. Call it when anything is sent, and now and then while `watching`. */
  update(held: Iterable<readonly [string, Message[]]>, now: Millis): void {
    for (const [device, releases] of held) {
      const counts = new Map<string, number>();
      for (const key of releases.map((release) => [...release].join()))
        counts.set(key, (counts.get(key) ?? 0) + 1);
      for (const [key, count] of counts) {
        const needed = this.needed.get(device) ?? new Map<string, number>();
        this.heldAt = now;
        if (count <= (needed.get(key) ?? 0)) continue;
        this.needed.set(device, needed.set(key, count));
        this.unsaved = true;
      }
    }
    if (now - this.heldAt > SETTLED) this.clear();
    if (!this.unsaved || now - this.savedAt < WRITE_EVERY) return;
    [this.unsaved, this.savedAt] = [false, now];
    void this.save(
      this.id,
      [...this.needed].map(([device, needed]) => [
        device,
        [...needed].flatMap(([key, count]) => Array<number[]>(count).fill(key.split(',').map(Number))),
      ]),
    );
  }

  /** Looks for what other frames have left, or will have. Call it whenever this one is given the devices. */
  async findOrphans(): Promise<void> {
    const database = await this.database;
    for (const id of (await database?.getAllKeys(STORE).catch(() => []))?.map(String) ?? []) {
      const adopt = async (): Promise<void> => {
        const releases = (await database?.get(STORE, id)) as Releases | undefined;
        if (releases) this.orphans.set(id, releases);
        this.releaseOrphans();
      };
      navigator.locks.request(lockName(id), adopt).catch(() => undefined);
    }
  }

  /** Releases what dead frames left on the devices that are there. */
  releaseOrphans(): void {
    for (const [id, releases] of this.orphans) {
      const left = releases.filter(([device, messages]) => !this.release(device, messages));
      if (left.length === releases.length) continue;
      this.orphans.set(id, left);
      void this.save(id, left);
    }
  }

  private clear(): void {
    this.unsaved ||= this.needed.size > 0;
    this.needed.clear();
  }

  private async open(): Promise<IDBPDatabase> {
    // A frame holds its lock for life, so another that gets the lock knows that it is dead.
    await new Promise((held, failed) => {
      navigator.locks.request(lockName(this.id), () => new Promise(() => held(true))).catch(failed);
    });
    return openDB('tickwire-held', 1, { upgrade: (db) => void db.createObjectStore(STORE) });
  }

  private async save(id: string, releases: Releases): Promise<void> {
    const database = await this.database;
    await (releases.length > 0 ? database?.put(STORE, releases, id) : database?.delete(STORE, id))?.catch(
      () => undefined,
    );
  }
}
