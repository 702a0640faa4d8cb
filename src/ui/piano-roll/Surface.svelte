<script lang="ts">
  import type { Snippet } from 'svelte';
  import { clamp } from '../../song/edit/check.ts';
  import { onContextMenu, type Point } from '../common/pointer.ts';
  import type { Drag, Pointer } from './drag.ts';
  import { useRollView } from './root.ts';

  /** Turns presses into drags, which scroll at the edges and which Escape or a second finger cancels. */
  interface Props {
    label: string;
    hint: string;
    /** Whether dragging past the top or the bottom scrolls the keys. */
    scrollsKeys?: boolean;
    begin: (pointer: Pointer) => Drag;
    /** The CSS cursor. */
    cursorAt: (pointer: Pointer) => string;
    onkeydown: (event: KeyboardEvent) => void;
    /** Without a pointer, the keyboard asked. Without this, the right button drags too. */
    onmenu?: (at: Point, pointer?: Pointer) => void;
    children: Snippet;
  }

  const { label, hint, scrollsKeys = false, begin, cursorAt, onkeydown, onmenu, children }: Props = $props();
  const view = useRollView();

  /** Pixels. */
  const SLOP = { mouse: 3, touch: 8 };
  const MAX_SCROLL_SPEED = 24;

  const hintId = $props.id();
  const { viewport } = view;
  let element: HTMLElement;
  let cursor = $state('default');
  let active: { id: number; drag: Drag; from: Pointer; at?: Pointer } | undefined;
  let scrolling = 0;

  function pointerOf(event: PointerEvent): Pointer {
    const { left, top } = element.getBoundingClientRect();
    return {
      x: event.clientX - left,
      y: event.clientY - top,
      shift: event.shiftKey,
      ctrl: event.ctrlKey || event.metaKey,
      alt: event.altKey,
      touch: event.pointerType === 'touch',
      secondary: event.button === 2,
    };
  }

  function onpointerdown(event: PointerEvent): void {
    if (active || !event.isPrimary || event.button === 1 || (onmenu && event.button === 2)) return;
    element.setPointerCapture(event.pointerId);
    const from = pointerOf(event);
    active = { id: event.pointerId, from, drag: begin(from) };
    scrollAtEdges();
  }

  function onpointermove(event: PointerEvent): void {
    const pointer = pointerOf(event);
    if (!active) cursor = cursorAt(pointer);
    if (active?.id !== event.pointerId) return;
    const distance = Math.hypot(pointer.x - active.from.x, pointer.y - active.from.y);
    if (active.at || distance > SLOP[pointer.touch ? 'touch' : 'mouse'])
      active.drag.move((active.at = pointer));
  }

  function scrollAtEdges(): void {
    scrolling = requestAnimationFrame(scrollAtEdges);
    // Following the playhead would pull the notes from under the pointer.
    viewport.touchedAt = performance.now();
    if (!active?.at) return;
    const speed = (position: number, size: number): number =>
      clamp((position - clamp(position, 0, size - 4)) / 3, -MAX_SCROLL_SPEED, MAX_SCROLL_SPEED);
    const across = speed(active.at.x, viewport.width);
    const down = scrollsKeys ? speed(active.at.y, view.height) : 0;
    if (across) viewport.scrollTo(viewport.tickAt(across));
    if (down) view.scrollTo(view.scroll + down);
    if (across || down) active.drag.move(active.at);
  }

  function stop(cancelled: boolean): void {
    const stopped = active;
    active = undefined;
    cancelAnimationFrame(scrolling);
    if (cancelled) stopped?.drag.cancel?.();
    else stopped?.drag.end?.(stopped.at !== undefined);
  }

  function openMenu(at: Point, byKey: boolean): void {
    const { left, top } = element.getBoundingClientRect();
    const { tick, key } = view.roll.cursor;
    // On a Mac, a click with Control has already begun a drag.
    stop(true);
    if (byKey)
      onmenu?.({
        x: left + clamp(view.x(tick), 0, viewport.width),
        y: top + clamp(view.y(key - 1), 0, view.height),
      });
    else onmenu?.(at, { x: at.x - left, y: at.y - top, touch: true, secondary: true });
  }

  export const focus = (): void => element.focus();

  function keydown(event: KeyboardEvent): void {
    if (!active) return onkeydown(event);
    if (event.key !== 'Escape') return;
    event.preventDefault();
    stop(true);
  }

  $effect(() => () => cancelAnimationFrame(scrolling));
</script>

<svelte:window onpointerdowncapture={() => stop(true)} />

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  bind:this={element}
  class="surface"
  role="application"
  tabindex="0"
  aria-label={label}
  aria-describedby={hintId}
  style:cursor
  {onpointerdown}
  {onpointermove}
  onpointerup={({ pointerId }) => pointerId === active?.id && stop(false)}
  onpointercancel={() => stop(true)}
  oncontextmenu={(event) => event.preventDefault()}
  {@attach onmenu && onContextMenu(openMenu)}
  onkeydown={keydown}
>
  {@render children()}
  <span id={hintId} hidden>{hint}</span>
</div>
