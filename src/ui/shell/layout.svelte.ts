import type { Deps } from '../../app/core.ts';
import type { Preference } from '../../app/preferences.svelte.ts';
import type { Editor } from '../../app/view.svelte.ts';

/** A size in pixels that a divider changes. Until it has been dragged, it follows the room that there is. */
export class Pane {
  /** Set during a drag, which is stored only when it ends. */
  dragged = $state<number>();

  /** A stored 0 stands for the usual size. */
  constructor(
    readonly stored: Preference<number>,
    readonly range: () => { min: number; usual: number; max: number },
  ) {}

  get size(): number {
    const { min, usual, max } = this.range();
    return Math.round(Math.max(min, Math.min(max, this.dragged ?? (this.stored.value || usual))));
  }
}

/** Pixels. In a narrower window, an open panel takes the editor's place. */
const SMALL_WINDOW = 720;
/** In a narrower workspace, only the arrangement has the track list beside it. */
const NARROW_WORKSPACE = 600;
/** So too in a lower window, such as a phone on its side, where the editors' tools need the width. */
const LOW_WINDOW = 480;

/** How the window is shared out. */
export class Layout {
  constructor(private readonly deps: Deps<'preferences' | 'view'>) {
    this.trackList = this.pane('trackListWidth', () => ({
      min: this.touch ? 132 : 112,
      usual: Math.min(340, (this.touch ? 0.33 : 0.29) * this.workspaceWidth),
      max: this.workspaceWidth / 2,
    }));
    this.sidePanel = this.pane('panelWidth', () => ({
      min: 300,
      usual: Math.min(520, 0.31 * this.width),
      max: this.width - 480,
    }));
    this.lowerPanel = this.pane('panelHeight', () => ({
      min: 160,
      usual: 0.36 * this.bodyHeight,
      max: this.bodyHeight - 420,
    }));
  }

  width = $state(innerWidth);
  height = $state(innerHeight);
  /** Whether the main pointer is a finger. */
  touch = $state(false);
  /** Of the tracks and the editor together. */
  workspaceWidth = $state(innerWidth);
  /** Of all below the top row. */
  bodyHeight = $state(innerHeight);

  readonly small = $derived(this.width < SMALL_WINDOW);
  readonly narrow = $derived(this.workspaceWidth < NARROW_WORKSPACE);
  readonly low = $derived(this.height < LOW_WINDOW);
  readonly dock = $derived(!this.small && this.width > this.height ? 'side' : 'below');
  readonly covered = $derived.by(() => this.small && this.deps.view.tab !== undefined);

  readonly trackList;
  readonly sidePanel;
  readonly lowerPanel;

  /** Shows an editor, from under the panel if that covers it. */
  show(editor: Editor): void {
    const { view } = this.deps;
    view.editor = editor;
    if (this.covered) view.tab = undefined;
  }

  pane(key: string, range: Pane['range']): Pane {
    return new Pane(this.deps.preferences.define(key, 0), range);
  }
}
