<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import type { Subject } from '../../app/editors/subject.svelte.ts';
  import type { Ticks } from '../../common/units.ts';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { songEnd } from '../../song/song.ts';
  import { useApp } from '../context.ts';
  import PatternRuler from './PatternRuler.svelte';
  import Playhead from './Playhead.svelte';
  import Ruler from './Ruler.svelte';
  import type { Viewport } from './viewport.svelte.ts';

  interface Props {
    viewport: Viewport;
    /** Pixels at the left of the children that are not timeline, such as a keyboard. */
    gutter?: number;
    /** The wheel or two fingers moved this many pixels down. */
    onscroll?: (pixels: number) => void;
    /** For children that a single finger does not edit. */
    oneFingerPans?: boolean;
    /** Given, the timeline is a pattern's own, and a click on its ruler goes to `onpoint`. */
    pattern?: { subject: Subject; onpoint: (tick: Ticks) => void };
    /** Goes under the ruler. */
    strip?: Snippet;
    children: Snippet;
  }

  const { viewport, gutter = 0, onscroll, oneFingerPans = false, pattern, strip, children }: Props = $props();
  const { current, layout, liveTakes, playhead, transport, view } = useApp();

  const EXTRA_BARS = 16;
  const HOLD_OFF_MILLIS = 2500;

  let content: HTMLElement;
  const fingers = new Map<number, { x: number; y: number }>();
  const song = $derived(pattern?.subject.song ?? current.song);
  const place = $derived(pattern ? pattern.subject.placeOf(playhead.readout) : playhead.readout);
  const bar = $derived(meterMap(song).positionAt(Math.max(songEnd(song), place ?? 0)).bar);
  const loop = $derived(pattern || liveTakes.repeats ? undefined : transport.activeLoop);

  $effect(() => void (viewport.length = meterMap(song).tickAt(bar + EXTRA_BARS)));

  // Turns the page when the playhead leaves it, which is easier to read than constant scrolling.
  $effect(() => {
    const tick = place;
    if (
      tick === undefined ||
      !view.follow.value ||
      (transport.running && performance.now() - viewport.touchedAt < HOLD_OFF_MILLIS)
    )
      return;
    untrack(() => {
      if (tick < viewport.start || tick > viewport.end)
        viewport.start = Math.max(0, tick - viewport.span / 50);
    });
  });

  const xOf = (clientX: number): number => clientX - content.getBoundingClientRect().left;
  const pan = (pixels: number): void => viewport.scrollTo(viewport.start + pixels / viewport.pixelsPerTick);

  function onwheel(event: WheelEvent): void {
    const [across, down] = [event.deltaX, event.deltaY].map(
      (delta) => delta * (event.deltaMode === 0 ? 1 : 24),
    );
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) viewport.zoom(Math.exp(-down / 300), xOf(event.clientX));
    else if (event.shiftKey || Math.abs(across) > Math.abs(down) || !onscroll) pan(across || down);
    else onscroll(down);
  }

  function onpointermovecapture({ pointerId, clientX: x, clientY: y }: PointerEvent): void {
    const before = fingers.get(pointerId);
    if (!before) return;
    const other = [...fingers.values()].find((finger) => finger !== before);
    fingers.set(pointerId, { x, y });
    if (!other && oneFingerPans) {
      pan(before.x - x);
      onscroll?.(before.y - y);
    }
    if (!other) return;
    const spread = (finger: number): number => Math.max(60, Math.abs(finger - other.x));
    viewport.zoom(spread(x) / spread(before.x), xOf((x + other.x) / 2));
    pan((before.x - x) / 2);
    onscroll?.((before.y - y) / 2);
  }

  const lift = ({ pointerId }: PointerEvent): boolean => fingers.delete(pointerId);
</script>

<svelte:window onpointerup={lift} onpointercancel={lift} />

<div class="timeline stack spacer" style:--gutter="{gutter}px" {onwheel}>
  <div class="inset">
    {#if pattern}<PatternRuler {viewport} {song} onpoint={pattern.onpoint} />{:else}<Ruler
        {viewport}
        movesSections={strip !== undefined}
      />{/if}{@render strip?.()}
  </div>
  <div
    class="body stack spacer"
    onpointerdowncapture={({ pointerType, pointerId, clientX: x, clientY: y }) =>
      pointerType === 'touch' && fingers.set(pointerId, { x, y })}
    {onpointermovecapture}
  >
    {@render children()}
  </div>
  <div
    class="overlay"
    class:own={pattern}
    bind:this={content}
    bind:clientWidth={null, (width) => (viewport.width = width || viewport.width)}
  >
    {#if loop}
      {@const [left, right] = viewport.across(loop, 2)}
      <div class="loop" style:left="{left}px" style:width="{right - left}px"></div>
    {/if}
    {#if place !== undefined}<Playhead {viewport} tick={place} />{/if}
  </div>
  <!-- Fingers scroll the timeline itself, and the bar only shows where they are. -->
  <div class="inset">
    <input
      class="scrollbar"
      type="range"
      aria-label="Scroll through the song"
      inert={layout.touch}
      max={viewport.length}
      step="any"
      value={viewport.start}
      style:--thumb-width="{Math.max(
        32,
        (viewport.width * viewport.span) / (viewport.length + viewport.span),
      )}px"
      oninput={({ currentTarget }) => viewport.scrollTo(currentTarget.valueAsNumber)}
    />
  </div>
</div>

<style>
  .timeline,
  .body {
    position: relative;
  }
  .body {
    touch-action: none;
  }
  .inset {
    padding-left: var(--gutter);
    background: var(--panel);
  }
  .overlay {
    position: absolute;
    inset: var(--marker-row) 0 14px var(--gutter);
    contain: strict;
    pointer-events: none;
  }
  .own {
    top: 0;
  }
  .loop {
    position: absolute;
    height: 100%;
    border-inline: 1px solid var(--accent-text);
    opacity: 0.6;
  }
  input {
    width: 100%;
    height: 14px;
  }
</style>
