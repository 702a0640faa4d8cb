import type { Deps } from '../../app/core.ts';
import type { Tracks } from '../../app/editors/tracks.svelte.ts';
import { clamp } from '../../song/edit/check.ts';
import type { Track } from '../../song/song.ts';
import type { Layout } from '../shell/layout.svelte.ts';

/** Pixels. `twoLines` is the least height at which a row has a second line, and `fitted` the most that fitting gives. */
const HEIGHTS = {
  mouse: { min: 26, twoLines: 52, fitted: 64, max: 200 },
  touch: { min: 41, twoLines: 82, fitted: 84, max: 200 },
};
/** The arrangement ends this much higher than the list, above its scroll bar. */
export const SCROLL_BAR = 14;

/** Where the tracks' rows are. The list and the arrangement share them, and scroll as one. */
export class TrackRows {
  constructor(private readonly deps: Deps<'preferences'> & { layout: Layout; tracks: Tracks }) {
    this.chosen = deps.preferences.define('trackHeight', 0);
  }

  /** 0 fits all the tracks in, as far as that goes. */
  private readonly chosen;
  private readonly limits = $derived.by(() => HEIGHTS[this.deps.layout.touch ? 'touch' : 'mouse']);
  /** Pixels above the view. */
  scroll = $state(0);
  listHeight = $state(0);

  readonly height = $derived.by(() => {
    const { min, fitted, max } = this.limits;
    const share = Math.floor((this.listHeight - SCROLL_BAR) / Math.max(1, this.deps.tracks.listed.length));
    return this.chosen.value ? clamp(this.chosen.value, min, max) : clamp(share, min, fitted);
  });
  readonly twoLines = $derived(this.height >= this.limits.twoLines);

  top(index: number): number {
    return index * this.height - this.scroll;
  }

  trackAt(y: number): Track | undefined {
    return this.deps.tracks.listed[Math.floor((y + this.scroll) / this.height)];
  }

  /** Above 1 makes the rows taller. */
  zoom(factor: number): void {
    const row = this.scroll / this.height;
    this.chosen.value = clamp(Math.round(this.height * factor), this.limits.min, this.limits.max);
    this.scroll = row * this.height;
  }

  fit(): void {
    if (this.chosen.value) this.chosen.value = 0;
  }
}
