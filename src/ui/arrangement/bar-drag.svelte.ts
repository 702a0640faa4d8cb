import type { BarDeps } from '../../app/editors/bar-commands.ts';
import type { Bars } from '../../app/editors/clips.svelte.ts';
import { barCount, meterMap } from '../../song/time/meter-map.ts';
import { followDrag } from '../common/pointer.ts';
import type { Viewport } from '../timeline/viewport.svelte.ts';

/** Pixels: how near a marker draws the drop to itself. */
const PULL = 14;

/** Bars that are being dragged, in every track, to go in before another. */
export class BarDrag {
  constructor(private readonly deps: BarDeps) {}

  drop = $state.raw<{ bar: number; copy: boolean }>();

  begin(press: PointerEvent & { currentTarget: HTMLElement }, viewport: Viewport, bars: Bars): void {
    const { clips, current } = this.deps;
    const meter = meterMap(current.song);
    const left = press.currentTarget.closest('.timeline')?.getBoundingClientRect().left ?? 0;
    const move = ({ clientX, ctrlKey, metaKey, altKey }: PointerEvent): void => {
      const x = clientX - left;
      const distance = (bar: number): number => Math.abs(viewport.x(meter.tickAt(bar)) - x);
      const { bar } = meter.positionAt(Math.max(0, viewport.tickAt(x)));
      const marked = current.info.markers
        .map(({ tick }) => meter.positionAt(tick).bar)
        .find((other) => distance(other) < PULL);
      const nearest = marked ?? (distance(bar) < distance(bar + 1) ? bar : bar + 1);
      if (!this.drop) clips.selectBars(bars);
      viewport.touchedAt = performance.now();
      this.drop = {
        bar: Math.min(nearest, Math.max(barCount(current.song) + 1, bars.first + bars.count)),
        copy: ctrlKey || metaKey || altKey,
      };
    };
    followDrag(press, move, (keep) => {
      const { deps, drop } = this;
      if (keep && drop)
        void import('../../app/editors/bar-commands.ts').then(({ carryBars }) =>
          carryBars(deps, bars, drop.bar, drop.copy),
        );
      this.drop = undefined;
    });
  }
}
