import type { Ornaments } from '../../app/editors/piano-roll/ornaments.svelte.ts';
import { notesInBox, type Cell } from '../../app/editors/piano-roll/pick.ts';
import type { Roll } from '../../app/editors/piano-roll/roll.svelte.ts';
import type { StepEntry } from '../../app/editors/piano-roll/step-entry.svelte.ts';
import type { Ticks } from '../../common/units.ts';
import { clamp } from '../../song/edit/check.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import type { Drawing } from '../common/drawing.ts';
import type { AppContext } from '../context.ts';
import { Viewport } from '../timeline/viewport.svelte.ts';
import type { LaneView } from './lane.svelte.ts';

const KEYS = 128;
/** Pixels. */
const ROW = { min: 4, usual: 16, max: 44 };
const BARS_AT_FIRST = 4;
const KEY_WITHOUT_NOTES = { pitched: 60, drums: 43 };

export type RollDrawing = Drawing & { readonly roll: Roll; readonly view: RollView };

/** The piano roll's parts, and what of the track is in view. */
export class RollView {
  constructor(
    readonly deps: AppContext,
    readonly roll: Roll,
    readonly ornaments: Ornaments,
    readonly stepEntry: StepEntry,
    readonly lane: LaneView,
  ) {}

  readonly viewport = new Viewport();
  height = $state(0);
  row = $state(matchMedia('(pointer: coarse)').matches ? 24 : ROW.usual);
  /** The key in the middle, which stays there when the height or the zoom changes. */
  middle = $state(60);
  private shown = { subject: '', opened: -1, pattern: false };

  private readonly rowCount = $derived.by(() => this.roll.rows?.length ?? KEYS);
  /** The row of `middle`, which may lie between two. */
  private readonly middleRow = $derived.by(() => {
    const below = this.roll.rowOf(Math.floor(this.middle));
    const [low, high] = [this.roll.keyOf(below), this.roll.keyOf(below + 1)];
    return below + (high > low ? (this.middle - low) / (high - low) : 0);
  });
  readonly maxScroll = $derived(Math.max(0, this.rowCount * this.row - this.height));
  /** Pixels above the view. */
  readonly scroll = $derived(
    clamp(Math.round((this.rowCount - 0.5 - this.middleRow) * this.row - this.height / 2), 0, this.maxScroll),
  );

  x(tick: Ticks): number {
    return this.viewport.x(tick);
  }

  tickAt(x: number): Ticks {
    return this.viewport.tickAt(x);
  }

  /** The top of a key's row. */
  y(key: number): number {
    return (this.rowCount - 1 - this.roll.rowOf(key)) * this.row - this.scroll;
  }

  keyAt(y: number): number {
    return this.roll.keyOf(this.rowCount - 1 - Math.floor((y + this.scroll) / this.row));
  }

  /** Ascending. */
  keysInView(): number[] {
    const [low, high] = [this.height, 0].map((y) => this.roll.rowOf(this.keyAt(y)));
    return Array.from({ length: high - low + 1 }, (_, index) => this.roll.keyOf(low + index));
  }

  scrollTo(pixels: number): void {
    const row = this.rowCount - 0.5 - (clamp(pixels, 0, this.maxScroll) + this.height / 2) / this.row;
    const [low, high] = [this.roll.keyOf(Math.floor(row)), this.roll.keyOf(Math.floor(row) + 1)];
    this.middle = low + (high - low) * (row - Math.floor(row));
  }

  /** Above 1 makes rows taller, by at least a pixel. */
  zoomRows(factor: number): void {
    this.row = clamp((factor > 1 ? Math.ceil : Math.floor)(this.row * factor), ROW.min, ROW.max);
  }

  reveal({ tick, key }: Cell): void {
    const { viewport, row, height } = this;
    const [x, y] = [this.x(tick), this.y(key)];
    if (x < 0 || x > viewport.width - 8) {
      viewport.start = Math.max(0, tick - viewport.span / 4);
      viewport.touchedAt = performance.now();
    }
    if (y < 0) this.scrollTo(this.scroll + y - row);
    else if (y + row > height) this.scrollTo(this.scroll + y + 2 * row - height);
  }

  /** Shows all of the selection, or of the track. */
  fit(): void {
    const { selection, notes, events } = this.roll;
    const { clips, end: trackEnd } = this.roll.track;
    if (notes.length === 0) return clips?.length ? this.viewport.show(0, 1.02 * trackEnd) : this.showBars(0);
    let [low, high, end] = [KEYS, 0, 0];
    for (const note of selection.length > 0 ? selection : notes.on.keys()) {
      low = Math.min(low, events.data1[notes.on[note]]);
      high = Math.max(high, events.data1[notes.on[note]]);
      end = Math.max(end, notes.end[note]);
    }
    const start = notes.start[selection[0] ?? 0];
    const margin = (end - start) / 40;
    this.viewport.show(start - margin, end + margin);
    this.row = clamp(
      Math.floor(this.height / (this.roll.rowOf(high) - this.roll.rowOf(low) + 4)),
      ROW.min,
      24,
    );
    this.middle = (low + high) / 2;
  }

  /** Brings a newly selected track's notes into view, and the cursor with them. */
  enter(playhead: Ticks): void {
    const { subject, events, notes } = this.roll;
    const { viewport, shown } = this;
    const { pattern } = this.roll.open;
    if (shown.subject === subject) return;
    // An empty track is brought into view again, since it may have gained notes in another view.
    this.shown = {
      subject: notes.length > 0 ? subject : '',
      opened: this.deps.current.opened,
      pattern: pattern !== undefined,
    };
    if (pattern) viewport.show(0, 1.25 * pattern.length);
    else if (shown.pattern || shown.opened !== this.deps.current.opened) this.showBars(playhead);

    const inView = (): number[] =>
      notesInBox(events, { tick: this.tickAt(0), key: 0 }, { tick: this.tickAt(viewport.width), key: KEYS });
    if (notes.length > 0 && inView().length === 0) {
      const meter = meterMap(this.roll.song);
      viewport.start = meter.tickAt(meter.positionAt(notes.start[0]).bar);
    }
    const keys = Uint8Array.from(inView(), (note) => events.data1[notes.on[note]]).sort();
    this.middle = keys[keys.length >> 1] ?? KEY_WITHOUT_NOTES[this.roll.drums ? 'drums' : 'pitched'];
    const x = this.x(this.roll.cursor.tick);
    const stays = shown.opened === this.deps.current.opened && x >= 0 && x < viewport.width;
    this.roll.cursor = {
      tick: stays ? this.roll.cursor.tick : this.roll.grid.next(this.tickAt(0) - 1),
      key: this.roll.keyOf(this.roll.rowOf(this.middle)),
    };
  }

  private showBars(from: Ticks): void {
    const meter = meterMap(this.roll.song);
    const { bar } = meter.positionAt(from);
    this.viewport.show(meter.tickAt(bar), meter.tickAt(bar + BARS_AT_FIRST));
  }
}
