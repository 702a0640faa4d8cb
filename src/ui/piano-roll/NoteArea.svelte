<script lang="ts">
  import { audition } from '../../app/editors/audition.ts';
  import Canvas from '../common/Canvas.svelte';
  import type { Drawing } from '../common/drawing.ts';
  import { useApp } from '../context.ts';
  import { askForKeyName } from '../instruments/rename.ts';
  import { useEditorKeys } from '../shell/editor-keys.svelte.ts';
  import { drawBackdrop, drawBounds } from './draw-backdrop.ts';
  import { drawKeyboard } from './draw-keyboard.ts';
  import { drawCursor, drawCursorLine, drawLiveTake, drawMarquee, drawOrnaments } from './draw-marks.ts';
  import { drawNotes } from './draw-notes.ts';
  import { EDIT_KEYS, NOTE_KEYS, takeKey } from './keys.ts';
  import { beginNoteDrag, cursorAt, type Marquee, pointAt } from './note-drags.ts';
  import { openNoteMenu } from './note-menu.ts';
  import Surface from './Surface.svelte';
  import { useRollView } from './root.ts';

  const { layout, liveTakes } = useApp();
  const view = useRollView();
  const { roll, stepEntry } = view;
  let marquee = $state.raw<Marquee>();
  const recording = $derived(
    liveTakes.list.find(
      ({ trackId, pattern }) => trackId === roll.track.id && pattern === roll.open.pattern?.id,
    ),
  );

  let surface: ReturnType<typeof Surface>;
  useEditorKeys({
    focus: () => surface.focus(),
    onkeydown: (event) => takeKey(view, event, { ...EDIT_KEYS, ...NOTE_KEYS }),
  });

  function draw(canvas: Drawing): void {
    const drawing = { ...canvas, roll, view };
    drawBackdrop(drawing);
    if (stepEntry.on) drawCursorLine(drawing);
    drawNotes(drawing);
    drawBounds(drawing);
    drawOrnaments(drawing);
    if (marquee) drawMarquee(drawing, marquee);
    else drawCursor(drawing);
  }

  function onwheel(event: WheelEvent): void {
    if (!event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    view.zoomRows(event.deltaY < 0 ? 1.05 : 0.95);
  }

  let pressed = false;

  function auditionKey({ offsetY }: PointerEvent, again: boolean): void {
    const key = view.keyAt(offsetY);
    if (key === roll.cursor.key && !again) return;
    roll.cursor = { ...roll.cursor, key };
    audition(view.deps, roll.open.owner, key, roll.velocity, roll.channel);
  }

  function renameKey({ offsetY, clientX: x, clientY: y }: MouseEvent): void {
    if (roll.drums || roll.names.ownKeys.length > 0)
      askForKeyName(view.deps, roll, view.keyAt(offsetY), { x, y });
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    pressed = event.isPrimary && event.button === 0;
    if (!pressed) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    auditionKey(event, true);
  }
</script>

<div class="area" bind:clientHeight={view.height} {onwheel}>
  <!-- Without a pointer, the cursor and Enter do the same. -->
  <div
    class="keyboard"
    role="presentation"
    {onpointerdown}
    onpointermove={(event) => pressed && auditionKey(event, false)}
    onlostpointercapture={() => (pressed = false)}
    ondblclick={renameKey}
  >
    <Canvas draw={(canvas) => drawKeyboard({ ...canvas, roll, view })} />
  </div>
  <Surface
    label="Notes"
    hint="Arrows move the cursor or the selected notes. Enter adds or selects a note. N and P select the next and previous note."
    scrollsKeys
    bind:this={surface}
    onmenu={(at, pointer) => {
      if (pointer) pointAt(view, pointer);
      openNoteMenu(view, at);
    }}
    begin={(pointer) => beginNoteDrag(view, pointer, (shown) => (marquee = shown))}
    cursorAt={(pointer) => cursorAt(view, pointer)}
    onkeydown={(event) => takeKey(view, event, NOTE_KEYS)}
  >
    <Canvas {draw} />
    {#if recording}
      <Canvas draw={(canvas) => recording && drawLiveTake({ ...canvas, roll, view }, recording)} />
    {:else if roll.notes.length === 0}
      <p class="muted">Click to draw a note, or turn on step entry and play your keyboard.</p>
    {/if}
  </Surface>
  <input
    class="scrollbar"
    type="range"
    aria-label="Scroll through the keys"
    inert={layout.touch}
    max={view.maxScroll}
    value={view.scroll}
    oninput={({ currentTarget }) => view.scrollTo(currentTarget.valueAsNumber)}
  />
</div>

<style>
  .area {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 72px;
  }
  p {
    position: absolute;
    top: 16px;
    left: 50%;
    width: max-content;
    max-width: 90%;
    padding: 6px 12px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
    translate: -50%;
    pointer-events: none;
  }
  input {
    --thumb-height: 48px;
    position: absolute;
    right: 0;
    width: 12px;
    height: 100%;
    writing-mode: vertical-lr;
  }
  .keyboard {
    position: relative;
    flex: none;
    width: var(--gutter);
    background: var(--line);
    cursor: pointer;
  }
</style>
