<script lang="ts">
  import { untrack } from 'svelte';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { noteCount } from '../../song/notes.ts';
  import { type Clip, clipEnd, findPattern, type TickRange } from '../../song/song.ts';
  import { editPatternIn } from '../patterns/pattern-menu.ts';
  import { draggedTick, nearestLine } from '../timeline/bar-lines.ts';
  import { barText } from '../timeline/bar-text.ts';
  import { ZOOM } from '../timeline/viewport.svelte.ts';
  import { draggedClip, dragLabel, hitClip } from './clip-drag.ts';
  import { clipItems, placePattern, takeClipKey } from './clip-menu.ts';
  import Canvas from '../common/Canvas.svelte';
  import { type KeyTable, runKey } from '../common/key-combo.ts';
  import { followDrag, onContextMenu, type Point } from '../common/pointer.ts';
  import { useApp } from '../context.ts';
  import LiveNotes from '../recording/LiveNotes.svelte';
  import { useEditorKeys } from '../shell/editor-keys.svelte.ts';
  import { seekByBars } from '../shell/keys.ts';
  import Timeline from '../timeline/Timeline.svelte';
  import { openTrackMenu, pickingOf, takeTrackKey } from '../tracks/track-menu.ts';
  import ChangeStrip from './ChangeStrip.svelte';
  import { drawTracks } from './draw-tracks.ts';

  const app = useApp();
  const {
    arrangementViewport: viewport,
    barDrag,
    clips,
    current,
    engine,
    keyboard,
    playhead,
    rows,
    tracks,
    transport,
  } = app;

  const editNotes = (): Promise<void> => keyboard.enter('Piano roll');
  const KEYS: KeyTable = {
    ArrowLeft: () => seekByBars(app, -1),
    ArrowRight: () => seekByBars(app, 1),
    Enter: editNotes,
    '+': () => viewport.zoom(ZOOM),
    '-': () => viewport.zoom(1 / ZOOM),
  };

  const hintId = $props.id();
  let surface: HTMLElement;
  let cursor = $state('default');
  /** True from a press that edits, so that a finger does not scroll as well. */
  let holding = $state(false);
  /** Where a clip that is being dragged would go. */
  let ghost = $state.raw<{ row: number; clip: Clip }>();

  const status = $derived.by(() => {
    const { clip, bars } = clips;
    if (bars) return `Bars ${bars.first} to ${bars.first + bars.count - 1}`;
    const names = tracks.selected.map((track) => current.nameOf(track)).join(', ');
    const pattern = findPattern(current.selectedTrack, clip?.pattern);
    return clip
      ? `${names}: ${pattern?.name} from ${barText(playhead, clip.start)} to ${barText(playhead, clipEnd(clip))}`
      : names;
  });

  $effect(() => {
    if (viewport.fittedTo === current.opened) return;
    viewport.fittedTo = current.opened;
    rows.scroll = 0;
    untrack(() => viewport.fit(current));
  });

  useEditorKeys({
    focus: () => surface.focus(),
    onkeydown(event) {
      // Delete in a list of songs must not reach the tracks.
      if ((event.target as Element).closest('[aria-label=Panels] [role=tabpanel]')) return;
      if (!takeClipKey(app, event) && !runKey(event, KEYS)) takeTrackKey(app, event);
    },
  });

  function placeOf({ x, y }: Point): { x: number; tick: number; track: ReturnType<typeof rows.trackAt> } {
    const { left, top } = surface.getBoundingClientRect();
    return { x: x - left, tick: Math.max(0, viewport.tickAt(x - left)), track: rows.trackAt(y - top) };
  }

  const inBars = (tick: number): boolean =>
    clips.range !== undefined && clips.range.start <= tick && tick < clips.range.end;

  function across(range: TickRange): string {
    const [left, right] = viewport.across(range, 4);
    return `left: ${left}px; width: ${right - left}px`;
  }

  function onpointermove(event: PointerEvent): void {
    const { x, tick, track } = placeOf(event);
    const hit = hitClip(track, viewport, x);
    if (!holding) cursor = inBars(tick) ? 'grab' : hit?.edge ? 'ew-resize' : hit ? 'move' : 'default';
  }

  /** Drags the selected bars or a clip, or else selects bars. A finger drags only what is selected, and otherwise scrolls. */
  function onpointerdown(press: PointerEvent & { currentTarget: HTMLElement }): void {
    const { x, tick, track } = placeOf(press);
    const touch = press.pointerType === 'touch';
    const hit = press.shiftKey ? undefined : hitClip(track, viewport, x, touch);
    if (press.button !== 0 || !press.isPrimary) return;
    holding = !touch || inBars(tick) || (hit !== undefined && hit.clip === clips.clip);
    if (!holding) return;
    if (clips.bars && inBars(tick) && !press.shiftKey) return barDrag.begin(press, viewport, clips.bars);
    if (!track || !hit) {
      const select = (event: PointerEvent): void => {
        const to = placeOf(event).tick;
        clips.selectBars(clips.barsOf({ start: Math.min(tick, to), end: Math.max(tick, to) + 1 }));
      };
      return followDrag(press, select, () => undefined);
    }
    const { clip, edge } = hit;
    let [copy, onto] = [false, track];
    function move(event: PointerEvent): void {
      const from = edge === 'end' ? clipEnd(clip) : clip.start;
      const moved = draggedClip({ clip, edge }, draggedTick(current.song, viewport, from, press, event));
      copy = !edge && (event.ctrlKey || event.metaKey);
      // Above or below the rows, it stays on the last one that it was over.
      onto = edge ? onto : (placeOf(event).track ?? onto);
      if (moved) ghost = { row: tracks.listed.findIndex(({ id }) => id === onto.id), clip: moved };
    }
    followDrag(press, move, (keep) => {
      if (keep && ghost) {
        tracks.pick(onto.id);
        clips.placeOn(dragLabel(hit, copy), track, onto, ghost.clip, copy ? undefined : clip);
      }
      ghost = undefined;
    });
  }

  function onclick(event: MouseEvent): void {
    const [{ x, tick, track }, picking] = [placeOf(event), pickingOf(event)];
    if (track) tracks.pick(track.id, picking);
    if (picking !== 'only') return;
    const clip = hitClip(track, viewport, x)?.clip;
    if (track && clip) {
      clips.select(track.id, clip);
      if (event.detail > 1) editPatternIn(app, track);
    } else if (event.detail <= 1) {
      clips.selectBars();
      transport.seek(Math.round(tick));
    } else if (track && noteCount(track.events) > 0) {
      current.choosePattern(track.id, undefined);
      void editNotes();
    } else if (track) placePattern(app, track, tick, current.patternOf(track));
  }

  function openMenu(at: Point, byKey: boolean): void {
    const { left, top } = surface.getBoundingClientRect();
    const keyed = clips.clip?.start ?? clips.range?.start ?? engine.status.tick;
    const { x, tick, track } = byKey
      ? { x: viewport.x(keyed), tick: keyed, track: current.selectedTrack }
      : placeOf(at);
    if (!track) return;
    const point = {
      x: left + Math.max(0, x),
      y: byKey ? top + rows.top(tracks.listed.indexOf(track) + 1) : at.y,
    };
    openTrackMenu(app, track, point, clipItems(app, track, tick, nearestLine(current.song, viewport, x)));
  }

  function onwheel(event: WheelEvent): void {
    if (!event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    rows.zoom(event.deltaY < 0 ? 1.08 : 1 / 1.08);
  }
</script>

<svelte:window onpointerup={() => (holding = false)} onpointercancel={() => (holding = false)} />

<Timeline
  {viewport}
  oneFingerPans={!holding}
  onscroll={(pixels) => (rows.scroll = Math.max(0, rows.scroll + pixels))}
>
  {#snippet strip()}<ChangeStrip {viewport} />{/snippet}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions, a11y_click_events_have_key_events -->
  <div
    class="surface"
    role="application"
    tabindex="0"
    aria-label="Timeline"
    aria-describedby={hintId}
    bind:this={surface}
    style:cursor
    {onclick}
    {onpointerdown}
    {onpointermove}
    {onwheel}
    {@attach onContextMenu(openMenu)}
  >
    <Canvas draw={(drawing) => drawTracks(drawing, app, viewport)} />
    <LiveNotes {viewport} />
    {#if clips.range}<div class="mark bars" style={across(clips.range)}></div>{/if}
    {#if barDrag.drop}
      <div class="mark drop" style:left="{viewport.x(meterMap(current.song).tickAt(barDrag.drop.bar))}px">
        <span>{barDrag.drop.copy ? 'Copy' : 'Move'} to bar {barDrag.drop.bar}</span>
      </div>
    {/if}
    {#if ghost}
      <div
        class="mark ghost"
        style="{across({ start: ghost.clip.start, end: clipEnd(ghost.clip) })}; top: {rows.top(
          ghost.row,
        )}px; height: {rows.height}px"
      ></div>
    {/if}
    <span id={hintId} hidden>
      Up and down select a track. Left and right move by a bar. N and P select a clip, and B a bar. Enter
      edits the notes.
    </span>
    <span class="unseen" role="status">
      {status}
    </span>
  </div>
</Timeline>

<style>
  .mark {
    position: absolute;
    top: 0;
    height: 100%;
    pointer-events: none;
  }
  .bars {
    border-inline: 1px solid var(--focus);
    background: color-mix(in srgb, var(--focus) 16%, transparent);
  }
  .ghost {
    border: 2px dashed var(--text);
    background: color-mix(in srgb, var(--text) 14%, transparent);
  }
  .drop {
    border-left: 3px solid var(--focus);
  }
  .drop span {
    position: absolute;
    bottom: 8px;
    padding: 2px 8px;
    background: var(--focus);
    color: var(--on-solid);
    white-space: nowrap;
  }
</style>
