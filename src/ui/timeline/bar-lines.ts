import type { Ticks } from '../../common/units.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import type { Song } from '../../song/song.ts';
import type { Drawing } from '../common/drawing.ts';
import type { Viewport } from './viewport.svelte.ts';

const MIN_BAR_GAP = 44;
const MIN_BEAT_GAP = 14;

interface BarLine {
  readonly tick: Ticks;
  /** Absent for a beat. */
  readonly bar?: number;
}

/** The bar and beat lines in view, thinned out so that they never crowd. */
export function barLines(song: Song, viewport: Viewport): BarLine[] {
  const meter = meterMap(song);
  const [first, last] = [viewport.start, viewport.end].map((tick) => meter.positionAt(tick).bar);
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(((last - first) * MIN_BAR_GAP) / viewport.width)));
  const lines: BarLine[] = [];
  for (let bar = first - ((first - 1) % every); bar <= last; bar += every) {
    const [tick, end] = [meter.tickAt(bar), meter.tickAt(bar + 1)];
    lines.push({ tick, bar });
    if (every > 1 || (meter.tickAt(bar, 2) - tick) * viewport.pixelsPerTick < MIN_BEAT_GAP) continue;
    for (let beat = 2; meter.tickAt(bar, beat) < end - 1e-6; beat++)
      lines.push({ tick: meter.tickAt(bar, beat) });
  }
  return lines;
}

/** The bar or beat line in view that is nearest to a pixel. */
export function nearestLine(song: Song, viewport: Viewport, x: number): Ticks {
  const meter = meterMap(song);
  const distance = (tick: Ticks): number => Math.abs(viewport.x(tick) - x);
  const { bar } = meter.positionAt(Math.max(0, viewport.tickAt(x)));
  const ticks = [
    meter.tickAt(bar),
    meter.tickAt(bar + 1),
    ...barLines(song, viewport).map(({ tick }) => tick),
  ];
  return Math.round(ticks.reduce((best, tick) => (distance(tick) < distance(best) ? tick : best)));
}

/** Where a drag has taken something that was at a tick: to a line, or with Alt anywhere. */
export function draggedTick(
  song: Song,
  viewport: Viewport,
  from: Ticks,
  press: PointerEvent,
  now: PointerEvent,
): Ticks {
  const x = viewport.x(from) + now.clientX - press.clientX;
  // Following the playhead would pull the song from under the pointer.
  viewport.touchedAt = performance.now();
  return now.altKey ? Math.max(0, Math.round(viewport.tickAt(x))) : nearestLine(song, viewport, x);
}

export function drawBarLines(
  { context, height }: Pick<Drawing, 'context' | 'height'>,
  song: Song,
  viewport: Viewport,
  colour: string,
): void {
  context.fillStyle = colour;
  for (const { tick, bar } of barLines(song, viewport)) {
    context.globalAlpha = bar === undefined ? 0.45 : 1;
    context.fillRect(Math.round(viewport.x(tick)), 0, 1, height);
  }
  context.globalAlpha = 1;
}

export function drawBarNumbers({ context, height, colours }: Drawing, song: Song, viewport: Viewport): void {
  for (const line of barLines(song, viewport)) {
    const x = Math.round(viewport.x(line.tick));
    context.fillStyle = colours['line-strong'];
    context.fillRect(x, line.bar === undefined ? height - 5 : height - 18, 1, height);
    context.fillStyle = colours.muted;
    if (line.bar !== undefined) context.fillText(String(line.bar), x + 5, height - 8);
  }
}
