import { openDB } from 'idb';
import type { Millis } from '../src/common/units.ts';
import { AT_REST, registerOf } from '../src/midi/controllers.ts';
import { deviceChanges } from '../src/scheduler/chase/device-changes.ts';
import { DeviceState } from '../src/scheduler/chase/device-state.ts';
import { emptyTarget } from '../src/scheduler/chase/plan.ts';
import type { Outlet } from '../src/scheduler/output/outlet.ts';
import type { Studio } from '../src/scheduler/studio.ts';

const STORE = 'devices';
const WRITE_EVERY: Millis = 100;
/** After this long, the synth has probably been switched off, or played without Tickwire. */
const STALE_AFTER: Millis = 4 * 3600_000;

/** The messages that would put a device back, and those that would set again what its player had. */
type Left = [undo: number[][], own: number[][]];

interface Stored {
  readonly left: Left;
  /** By `Date.now`. */
  readonly at: number;
}

/**
 * Keeps on disk what songs have left on each device, for the worker that comes after a reload, a crash or another tab.
 * It is a safety net, and does without storage silently.
 */
export class LeftRecord {
  private readonly database = (async () =>
    openDB('tickwire-left', 1, { upgrade: (db) => void db.createObjectStore(STORE) }))().catch(
    () => undefined,
  );
  /** For each device whose record has been read: that as text, and how many messages its state had taken then. */
  private readonly saved = new Map<Outlet, { text: string; count: number }>();
  private checkedAt: Millis = -Infinity;

  constructor(private readonly studio: Studio) {}

  /** For a device that has just been plugged in. `adopted` is called if another worker has left something on it. */
  async read(outlet: Outlet, adopted: () => void): Promise<void> {
    const known = this.saved.get(outlet)?.text;
    this.saved.delete(outlet);
    const database = await this.database;
    const stored = (await database?.get(STORE, outlet.name).catch(() => undefined)) as Stored | undefined;
    const left = stored?.left ?? [[], []];
    const [[undo, own], text, { state }] = [left, JSON.stringify(left), outlet];
    this.saved.set(outlet, { text, count: 0 });
    if (text === known) return;
    // Of an old record, only levels and tuning are put back, to the values that a synth starts with.
    const fresh = Date.now() - (stored?.at ?? 0) < STALE_AFTER;
    if (fresh) for (const message of own) state.own?.apply(message);
    if (undo.length === 0) return;
    for (const message of undo) state.apply(message);
    state.markUnknown();
    // Only what has a value to go back to was kept.
    if (fresh) state.generalUpTo = state.count;
    outlet.beforeLive = undefined;
    adopted();
  }

  /** Call it after anything has been sent. */
  update(now: Millis): void {
    if (now - this.checkedAt < WRITE_EVERY) return;
    for (const [outlet, saved] of this.saved) {
      if (!outlet.connected || saved.count === outlet.state.count) continue;
      this.checkedAt = now;
      const left = this.leftOn(outlet);
      const text = JSON.stringify(left);
      const stored: Stored = { left, at: Date.now() };
      if (text !== saved.text)
        void this.database
          .then((database) => database?.put(STORE, stored, outlet.name))
          .catch(() => undefined);
      this.saved.set(outlet, { text, count: outlet.state.count });
    }
  }

  private leftOn(outlet: Outlet): Left {
    const { studio } = this;
    const has = outlet.state.clone();
    studio.leaveSong([outlet], studio.score, has);
    const conditions = studio.conditionsOf(outlet, true);
    const own = { ...emptyTarget(), wants: has.own ?? new DeviceState() };
    const lists = [
      deviceChanges(has, emptyTarget(), conditions),
      deviceChanges(new DeviceState(), own, conditions),
    ];
    // The frame sees to wheels and pedals.
    return lists.map((list) =>
      list
        .map((message) => Array.from(message))
        .filter(([status, data1]) => !(registerOf(status, data1) in AT_REST)),
    ) as Left;
  }
}
