import type { Ticks } from '../../common/units.ts';
import type { TickRange } from '../../song/song.ts';

const MIN_SPAN: Ticks = 8;
/** How far one press of a key or a button zooms. */
export const ZOOM = 1.6;

/** The range of the song that a timeline shows. Pixels count from the left edge of its content. */
export class Viewport {
  start = $state<Ticks>(0);
  span = $state<Ticks>(30_720);
  width = $state(1);
  /** How far it is worth scrolling. The timeline keeps this up to date. */
  length = $state<Ticks>(0);
  /** When the user last scrolled or zoomed, so that following the playhead can hold off. */
  touchedAt = -Infinity;

  get end(): Ticks {
    return this.start + this.span;
  }

  get pixelsPerTick(): number {
    return this.width / this.span;
  }

  x(tick: Ticks): number {
    return (tick - this.start) * this.pixelsPerTick;
  }

  /** Where a range starts and ends, each at most `margin` pixels out of view. */
  across({ start, end }: TickRange, margin = 0): number[] {
    return [start, end].map((tick) => Math.max(-margin, Math.min(this.width + margin, this.x(tick))));
  }

  tickAt(x: number): Ticks {
    return this.start + x / this.pixelsPerTick;
  }

  show(start: Ticks, end: Ticks): void {
    this.span = Math.max(MIN_SPAN, end - start);
    this.start = Math.max(0, start);
  }

  scrollTo(tick: Ticks): void {
    this.start = Math.max(0, Math.min(tick, this.length));
    this.touchedAt = performance.now();
  }

  /** Above 1 zooms in. The tick under pixel `x` stays there. */
  zoom(factor: number, x = this.width / 2): void {
    const tick = this.tickAt(x);
    this.span = Math.max(MIN_SPAN, Math.min(this.span / factor, Math.max(this.span, 2 * this.length)));
    this.scrollTo(tick - x / this.pixelsPerTick);
  }
}
