import type { StoredSetting } from '../../store/format.ts';
import { isSound } from '../../store/setting-shapes.ts';
import { applyChange, saveSetting, type SettingChange } from '../../store/settings.ts';
import type { Deps } from '../core.ts';
import { causeOf, type Storage } from './storage.svelte.ts';

/** Saves preferences as they change. Tabs do not follow each other's, so that one cannot reroute another's show. */
export class StoredSettings {
  /** The changes that are not stored yet, one for each key. */
  private readonly changes = new Map<string, SettingChange>();
  private failing = false;

  constructor(
    private readonly deps: Deps<'notices' | 'preferences'>,
    private readonly storage: Storage,
  ) {
    deps.preferences.changed.on(({ key, before, value }) => {
      this.changes.set(key, { key, before, ...this.changes.get(key), value });
      void this.save(key);
    });
  }

  unsaved(): SettingChange[] {
    return [...this.changes.values()];
  }

  /** Puts stored settings into force, but for what the user has changed in the meantime. One that is unsound is passed over. */
  restore(stored: readonly StoredSetting[]): void {
    const values = stored.filter(isSound).map(({ key, value }) => {
      const change = this.changes.get(key);
      return [key, change ? applyChange(value, change) : value];
    });
    this.deps.preferences.restore(Object.fromEntries(values));
  }

  /** For when storage has been cleared. Returns whether it worked. */
  async saveAgain(): Promise<boolean> {
    const held = Object.entries(this.deps.preferences.values).filter(([, value]) => value !== undefined);
    for (const [key, value] of held) this.changes.set(key, { key, before: undefined, value });
    await Promise.all(held.map(([key]) => this.save(key)));
    return !this.failing;
  }

  private async save(key: string): Promise<void> {
    const { changes, storage } = this;
    try {
      await storage.run(async (database) => {
        const change = changes.get(key);
        if (!change) return;
        await saveSetting(database, change);
        const latest = changes.get(key);
        if (latest === change) changes.delete(key);
        else if (latest) changes.set(key, { ...latest, before: change.value });
      });
      this.failing = false;
    } catch (error) {
      if (!this.failing && !storage.problem)
        this.deps.notices.warn(`Settings are not being saved. ${causeOf(error)}`);
      this.failing = true;
    }
  }
}
