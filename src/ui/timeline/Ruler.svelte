<script lang="ts">
  import type { Ticks } from '../../common/units.ts';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { songEnd } from '../../song/song.ts';
  import Canvas from '../common/Canvas.svelte';
  import type { Drawing } from '../common/drawing.ts';
  import { comboOf } from '../common/key-combo.ts';
  import { onContextMenu, type Point } from '../common/pointer.ts';
  import { useApp } from '../context.ts';
  import { seekByBars } from '../shell/keys.ts';
  import { drawBarNumbers, nearestLine } from './bar-lines.ts';
  import { openRulerMenu } from './change-menus.ts';
  import Markers from './Markers.svelte';
  import type { Viewport } from './viewport.svelte.ts';

  const { viewport, movesSections }: { viewport: Viewport; movesSections: boolean } = $props();
  const app = useApp();
  const { current, engine, transport } = app;

  /** Pixels. */
  const DRAG = 5;
  const GRIP = 7;

  const meter = $derived(meterMap(current.song));
  const bar = $derived(meter.positionAt(engine.status.tick).bar);
  let bars: HTMLElement;
  let drag = $state<{ x: number; anchor: Ticks; to?: Ticks }>();
  const dragged = $derived(
    drag?.to === undefined || drag.to === drag.anchor
      ? undefined
      : { start: Math.min(drag.anchor, drag.to), end: Math.max(drag.anchor, drag.to) },
  );

  const xOf = (event: PointerEvent & { currentTarget: HTMLElement }): number =>
    event.clientX - event.currentTarget.getBoundingClientRect().left;

  const lineAt = (x: number): Ticks => nearestLine(current.song, viewport, x);

  function openMenu(at: Point, byKey: boolean): void {
    const { left } = bars.getBoundingClientRect();
    const tick = byKey ? Math.round(meter.tickAt(bar)) : lineAt(at.x - left);
    openRulerMenu(app, byKey ? { ...at, x: left + Math.max(0, viewport.x(tick)) } : at, tick);
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    const x = xOf(event);
    const { loop } = transport;
    const grips = (tick: Ticks): boolean =>
      Math.abs(viewport.x(tick) - x) < (event.pointerType === 'touch' ? 20 : GRIP);
    // Taking hold of one end of the loop pins the other.
    const pinned = loop && (grips(loop.end) ? loop.start : grips(loop.start) ? loop.end : undefined);
    drag = { x, anchor: pinned ?? lineAt(x) };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (drag && (drag.to !== undefined || Math.abs(xOf(event) - drag.x) > DRAG)) drag.to = lineAt(xOf(event));
  }

  function onpointerup(): void {
    if (dragged) transport.setLoop(dragged);
    else if (drag && drag.to === undefined) transport.seek(lineAt(drag.x));
    drag = undefined;
  }

  function onkeydown(event: KeyboardEvent): void {
    const bars = { ArrowLeft: -1, ArrowRight: 1, PageDown: -8, PageUp: 8 }[comboOf(event)];
    if (!bars) return;
    event.preventDefault();
    seekByBars(app, bars);
  }

  function draw(drawing: Drawing): void {
    const { context, height, colours } = drawing;
    const loop = dragged ?? (app.liveTakes.repeats ? undefined : transport.loop);
    if (loop) {
      const [left, right] = [viewport.x(loop.start), viewport.x(loop.end)];
      const on = dragged !== undefined || transport.looping;
      context.fillStyle = on ? colours['accent-wash'] : colours.line;
      context.fillRect(left, 0, right - left, height);
      context.fillStyle = on ? colours['accent-text'] : colours['line-strong'];
      context.fillRect(left, height - 3, right - left, 3);
    }
    drawBarNumbers(drawing, current.song, viewport);
    context.fillStyle = colours['accent-text'];
    for (const { tick } of current.info.markers) context.fillRect(Math.round(viewport.x(tick)), 0, 2, 4);
  }
</script>

<div class="ruler">
  <Markers {viewport} {movesSections} />
  <div
    class="bars"
    role="slider"
    tabindex="0"
    aria-label="Ruler"
    title="Click to go there. Drag to loop. Right-click to add a marker or a tempo change."
    aria-valuemin={1}
    aria-valuemax={Math.max(bar, meter.positionAt(songEnd(current.song)).bar)}
    aria-valuenow={bar}
    aria-valuetext="Bar {bar}"
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    onpointercancel={() => (drag = undefined)}
    {onkeydown}
    bind:this={bars}
    {@attach onContextMenu(openMenu)}
  >
    <Canvas {draw} />
  </div>
</div>

<style>
  .ruler {
    overflow: hidden;
    background: var(--panel);
  }
  .bars {
    position: relative;
    height: var(--bar-row);
    box-shadow: inset 0 -1px var(--line);
    cursor: pointer;
    touch-action: none;
  }
</style>
