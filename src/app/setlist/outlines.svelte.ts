import { untrack } from 'svelte';
import type { Millis } from '../../common/units.ts';
import type { Deps } from '../core.ts';
import type { Autosave } from '../library/autosave.svelte.ts';
import type { Library } from '../library/library.svelte.ts';
import type { Entry } from './entries.ts';
import { lengthOf, type Outline, outlineOf, slotOf } from './outline.ts';
import type { SetlistPlayer } from './setlist.svelte.ts';

/** Reads the chosen setlist's songs one at a time, and keeps an outline of each. */
export class Outlines {
  constructor(
    private readonly deps: Deps<'devices'> & { autosave: Autosave; library: Library; setlist: SetlistPlayer },
  ) {
    $effect(() => {
      const stale = this.started ? this.stale : undefined;
      if (stale !== undefined && !this.reading) untrack(() => void this.outline(stale));
    });
  }

  /** By song id. One that could not be read has no outline. */
  private read = $state.raw<ReadonlyMap<string, { version: string; outline?: Outline }>>(new Map());
  private reading = $state(false);
  private started = $state(false);
  private readonly playable = $derived.by(() => this.deps.setlist.playable);
  /** Sysex is listed by device, so an outline is out of date when the routing changes too. */
  private readonly routing = $derived.by(() => `${this.deps.devices.output} ${[...this.deps.devices.known]}`);
  private readonly stale = $derived(
    this.playable.find(({ songId }) => this.read.get(songId)?.version !== this.versionOf(songId))?.songId,
  );

  readonly complete = $derived(this.stale === undefined);
  /** From the first song's start to the last one's end, with gaps but without waits. */
  readonly total: Millis = $derived.by(() =>
    this.playable.reduce((sum, entry, index) => {
      const [outline, { chosen }] = [this.of(entry), this.deps.setlist];
      const last = index === this.playable.length - 1;
      return sum + (outline && chosen && !last ? slotOf(outline, entry, chosen) : this.lengthOf(entry));
    }, 0),
  );

  /** No song is read until a view has asked. */
  start(): void {
    this.started = true;
  }

  of({ songId }: Entry): Outline | undefined {
    return this.read.get(songId)?.outline;
  }

  /** Until the song has been read, this goes by the library's length. */
  lengthOf(entry: Entry): Millis {
    const outline = this.of(entry);
    return outline
      ? lengthOf(outline, entry)
      : (this.deps.library.find(entry.songId)?.millis ?? 0) / (entry.speed ?? 1);
  }

  private versionOf(songId: string): string {
    return `${this.deps.library.find(songId)?.savedAt} ${this.routing}`;
  }

  private async outline(songId: string): Promise<void> {
    const version = this.versionOf(songId);
    this.reading = true;
    const outline = await this.deps.autosave
      .find(songId)
      .then((draft) => draft && outlineOf(draft.document, this.deps.devices))
      .catch(() => undefined);
    this.read = new Map(this.read).set(songId, { version, outline });
    this.reading = false;
  }
}
