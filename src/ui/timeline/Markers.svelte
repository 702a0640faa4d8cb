<script lang="ts">
  import Grip from '@lucide/svelte/icons/grip-vertical';
  import { tick as settled } from 'svelte';
  import { listChanges, moveChange } from '../../app/editors/changes.ts';
  import { type Section, sectionsOfSong } from '../../app/editors/song-sections.ts';
  import type { Ticks } from '../../common/units.ts';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { oneTabStop } from '../common/focus.ts';
  import { runKey } from '../common/key-combo.ts';
  import { below, followDrag, onContextMenu, type Point } from '../common/pointer.ts';
  import { useApp } from '../context.ts';
  import { draggedTick } from './bar-lines.ts';
  import { changeItems } from './change-menus.ts';
  import type { Viewport } from './viewport.svelte.ts';

  /** With `movesSections`, each has a grip by which its bars are dragged. */
  const { viewport, movesSections }: { viewport: Viewport; movesSections: boolean } = $props();
  const app = useApp();
  const { barDrag, clips, current, engine, layout, overlays, sections } = app;
  const grip = $derived(layout.touch ? 40 : 24);

  let drag = $state.raw<{ from: Ticks; to: Ticks }>();
  const queued = $derived(engine.status.queuedJump);
  const all = $derived(sections.proposed ?? sectionsOfSong(current.song, current.info.markers, current.end));
  /** Narrower markers are only a mark on the ruler until the user zooms in. */
  const shown = $derived(
    all
      .map((section, index) => ({ section, index, edges: viewport.across(section) }))
      .filter(({ edges: [left, right] }) => right - left > grip),
  );

  /** Proposed sections are not markers yet, and cannot be edited. */
  const markerOf = ({ start }: Section): ReturnType<typeof listChanges>[number] | undefined =>
    sections.proposed
      ? undefined
      : listChanges(current.song, 'Marker', current.encoding).findLast(({ tick }) => tick === start);

  const isTaken = (to: Ticks): boolean => current.info.markers.some(({ tick }) => tick === to);

  function move(section: Section, to: Ticks): void {
    const marker = markerOf(section);
    if (!marker || to === marker.tick) return;
    if (isTaken(to)) app.notices.info('Another marker is there already.', { key: 'marker' });
    else current.edit('Move marker', (song) => moveChange(song, 'Marker', marker, to));
  }

  /** To the next bar line that has no marker. The focus goes with it, past any others. */
  async function nudge(section: Section, by: 1 | -1, row: Element | null): Promise<void> {
    const meter = meterMap(current.song);
    let bar = meter.positionAt(by > 0 ? section.start : Math.max(0, section.start - 1)).bar + Number(by > 0);
    while (bar + by >= 1 && isTaken(meter.tickAt(bar))) bar += by;
    move(section, meter.tickAt(bar));
    const moved = !isTaken(section.start);
    await settled();
    if (moved) row?.querySelector<HTMLElement>(`[data-start="${meter.tickAt(bar)}"]`)?.focus();
  }

  function onpointerdown(press: PointerEvent & { currentTarget: HTMLElement }, section: Section): void {
    if (sections.proposed) return;
    const from = section.start;
    followDrag(
      press,
      (event) => (drag = { from, to: draggedTick(current.song, viewport, from, press, event) }),
      (keep) => {
        if (keep && drag) move(section, drag.to);
        drag = undefined;
      },
    );
  }

  function openMenu(at: Point, section: Section): void {
    const marker = markerOf(section);
    const playing = [
      { label: 'Jump here now', run: () => sections.choose(section, 'jump') },
      { label: 'Jump here at the next bar', run: () => sections.choose(section, 'queue') },
      { label: 'Loop this section', run: () => sections.choose(section, 'loop') },
      { label: 'Play this section once', run: () => sections.playOnce(section) },
    ];
    overlays.menu = {
      at,
      label: `Marker ${section.name}`,
      groups: [
        playing,
        movesSections && marker
          ? [{ label: 'Select its bars', run: () => clips.selectBars(clips.barsOf(section)) }]
          : [],
        marker ? changeItems(app, at, 'Marker', marker) : [],
      ],
    };
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }, section: Section): void {
    const marker = markerOf(section);
    if (!marker) return;
    const row = event.currentTarget.parentElement;
    const [rename, remove] = changeItems(app, below(event.currentTarget), 'Marker', marker);
    runKey(event, {
      F2: rename.run,
      Delete: () => (remove.run?.(), clips.spareTracks()),
      'Shift+ArrowLeft': () => nudge(section, -1, row),
      'Shift+ArrowRight': () => nudge(section, 1, row),
    });
  }
</script>

<div class="markers" {@attach oneTabStop}>
  {#each shown as { section, index, edges: [left, right] } (index)}
    {@const dragged = drag?.from === section.start ? drag : undefined}
    {@const gripped = movesSections && !sections.proposed && right - left > 2 * grip + 2}
    <button
      class:proposed={sections.proposed}
      class:lit={dragged || queued === section.start}
      class:dragged
      style:left="{dragged ? viewport.x(dragged.to) : left}px"
      style:width="{right - left - (gripped ? grip + 1 : 1)}px"
      title={section.name}
      data-start={section.start}
      aria-label="Marker {section.name}"
      onclick={({ shiftKey }) => sections.choose(section, shiftKey ? 'loop' : undefined)}
      onpointerdown={(event) => onpointerdown(event, section)}
      onkeydown={(event) => onkeydown(event, section)}
      {@attach onContextMenu((at) => openMenu(at, section))}
    >
      <span class="clip">{section.name}</span>
    </button>
    {#if gripped}
      <button
        class="grip muted"
        style:left="{right - grip - 1}px"
        style:width="{grip}px"
        aria-label="Select section {section.name}"
        title="Drag to move this section in every track. With Ctrl, it is copied."
        onclick={() => clips.selectBars(clips.barsOf(section))}
        onpointerdown={(event) => barDrag.begin(event, viewport, clips.barsOf(section))}
      >
        <Grip />
      </button>
    {/if}
  {/each}
</div>

<style>
  .markers {
    position: relative;
    height: var(--marker-row);
  }
  button {
    position: absolute;
    justify-content: start;
    height: 100%;
    min-height: 0;
    padding: 0 6px;
    border: 0;
    border-left: 2px solid var(--accent-text);
    border-radius: 0;
    font-size: var(--text-small);
    touch-action: none;
  }
  .grip {
    justify-content: center;
    padding: 0;
    border: 0;
    cursor: grab;
  }
  .proposed {
    border: 1px dashed var(--focus);
    background: none;
    color: var(--focus);
  }
  .lit,
  .lit:hover:enabled {
    background: var(--accent);
    color: var(--on-accent);
  }
  .dragged {
    z-index: 1;
    cursor: grabbing;
  }
</style>
