<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { isBlackKey } from '../../midi/general-midi.ts';
  import type { StepCell } from '../../song/edit/steps.ts';
  import { trackColour } from '../common/drawing.ts';
  import { type KeyTable, runKey } from '../common/key-combo.ts';
  import { useEditorKeys } from '../shell/editor-keys.svelte.ts';
  import Pad from './Pad.svelte';
  import type { StepEditor } from './step-editor.svelte.ts';
  import { Stroke } from './stroke.ts';

  const { editor }: { editor: StepEditor } = $props();

  const GATE_NUDGE = 0.25;

  let grid: HTMLElement;
  let stroke: Stroke | undefined;
  const { page, keys, cell } = $derived(editor);
  const beats = $derived.by(() => {
    const { numerator, denominator } = editor.meter.meterAt(page.start);
    // Compound meters group by the dotted beat.
    const count = denominator >= 8 && numerator % 3 === 0 ? numerator / 3 : numerator;
    return Array.from({ length: page.steps }, (_, step) => Math.floor((step * count) / page.steps));
  });

  const selectedPad = (): HTMLElement | null => grid.querySelector('[data-step][tabindex="0"]');

  // Opens on the notes of the page, or else on its first row.
  $effect(() => {
    void [editor.base, editor.drums, editor.channel];
    untrack(() => {
      const pad = editor.drums ? undefined : grid.querySelector('[aria-pressed="true"]');
      (pad ?? selectedPad())?.scrollIntoView({ block: 'center' });
    });
  });

  // A turned page whose notes all lie out of view scrolls to them.
  $effect(() => {
    void editor.bar;
    const { top, bottom } = grid.getBoundingClientRect();
    const pads = [...grid.querySelectorAll('[aria-pressed="true"]')];
    const inView = (pad: Element): boolean =>
      pad.getBoundingClientRect().top > top && pad.getBoundingClientRect().bottom < bottom;
    if (!pads.some(inView)) pads[0]?.scrollIntoView({ block: 'center' });
  });

  function cellOf(target: EventTarget | null): StepCell | undefined {
    const pad = target instanceof Element ? target.closest<HTMLElement>('[data-step]:enabled') : null;
    return pad ? { key: Number(pad.dataset.key), step: Number(pad.dataset.step) } : undefined;
  }

  function onpointerdown({ target, button, shiftKey, pointerType }: PointerEvent): void {
    const first = cellOf(target);
    if (!first) return;
    editor.select(first);
    stroke = button === 0 ? new Stroke(editor, shiftKey ? 'Accent' : editor.tool, first) : undefined;
    // A finger may be about to scroll, so it paints only once it lifts or moves along the row.
    if (pointerType !== 'touch') stroke?.reach(first);
  }

  function onpointermove({ clientX, clientY }: PointerEvent): void {
    const over = stroke && cellOf(document.elementFromPoint(clientX, clientY));
    if (over && over.step !== cell.step) stroke?.reach(over);
  }

  function onpointerup(): void {
    stroke?.reach(cell);
    stroke = undefined;
  }

  /** Enter, Space and screen readers click with no pointer. */
  function onclick({ target, detail }: MouseEvent): void {
    const clicked = detail === 0 && cellOf(target);
    if (clicked) new Stroke(editor, editor.tool === 'Select' ? 'Draw' : editor.tool, clicked).reach(clicked);
  }

  function move(rows: number, steps: number): void {
    const key = keys[keys.indexOf(cell.key) + rows] ?? cell.key;
    const step = cell.step + steps;
    const turn = step < 0 ? -1 : step >= editor.liveSteps ? 1 : 0;
    if (editor.bar + turn < 1 || editor.bar + turn > editor.bars) return;
    if (turn) editor.turnTo(editor.bar + turn);
    editor.select({ key, step: turn === 0 ? step : turn > 0 ? 0 : editor.liveSteps - 1 });
  }

  function nudgeGate(by: number): void {
    const step = editor.at(cell);
    if (step) editor.setGate(Math.max(1, Math.round(step.gate / GATE_NUDGE) + by) * GATE_NUDGE);
  }

  const KEYS: KeyTable = {
    ArrowLeft: () => move(0, -1),
    ArrowRight: () => move(0, 1),
    ArrowUp: () => move(-1, 0),
    ArrowDown: () => move(1, 0),
    PageUp: () => editor.turnTo(editor.bar - 1),
    PageDown: () => editor.turnTo(editor.bar + 1),
    A: () => editor.accent(cell, !editor.at(cell)?.accent),
    Delete: () => editor.set(cell, false),
    'Ctrl+C': () => editor.copyStep(),
    'Ctrl+V': () => editor.paste('step'),
    '[': () => nudgeGate(-1),
    ']': () => nudgeGate(1),
  };

  async function onkeydown(event: KeyboardEvent): Promise<void> {
    if (!runKey(event, KEYS)) return;
    await tick();
    selectedPad()?.focus();
  }

  useEditorKeys({ onkeydown, focus: () => selectedPad()?.focus() });
</script>

<svelte:window {onpointermove} {onpointerup} onpointercancel={() => (stroke = undefined)} />

<div
  class="grid"
  class:drums={editor.drums}
  role="grid"
  aria-label="Steps of bar {editor.bar}"
  tabindex="-1"
  style:--colour={trackColour(editor.track.id)}
  style:--steps={page.steps}
  bind:this={grid}
  {onpointerdown}
  {onclick}
  {onkeydown}
  oncontextmenu={(event) => event.preventDefault()}
>
  <div class="line lights" role="row">
    <span class="name legend" role="columnheader">{editor.drums ? 'Sound' : 'Note'}</span>
    {#each beats as beat, step (step)}
      <span
        class="light"
        class:lit={step === editor.playingStep}
        class:dead={step >= editor.liveSteps}
        class:beat={beat !== beats[step - 1]}
        role="columnheader"
      >
        {step + 1}
      </span>
    {/each}
  </div>
  {#each keys as key (key)}
    {@const degree = editor.degreeOf(key)}
    <div class={['line', degree]} role="row">
      <div
        class="name"
        class:muted={degree ? degree === 'out' : !editor.drums && isBlackKey(key)}
        role="rowheader"
      >
        <button
          class="quiet"
          tabindex="-1"
          title="Hear {editor.nameOf(key)}, key {key}"
          onclick={() => editor.audition(key)}
          data-repeats
          ondblclick={({ currentTarget }) => editor.drums && editor.rename(key, currentTarget)}
        >
          <span class="clip">{editor.nameOf(key)}</span>
        </button>
      </div>
      {#each beats as beat, step (step)}<Pad {editor} {key} {step} shaded={beat % 2 === 0} />{/each}
    </div>
  {/each}
</div>

<style>
  .grid {
    --name: 64px;
    --pad: var(--control-height);
    flex: 1 1 0px;
    min-height: 140px;
    padding: 0 12px 8px 0;
    overflow: auto;
    scroll-padding: 36px 0 8px var(--name);
    outline: none;
    user-select: none;
  }
  .drums {
    --name: min(136px, 28cqw);
    --pad: clamp(var(--control-height), 4.4vh, 44px);
  }
  .line {
    display: grid;
    grid-template-columns: var(--name) repeat(var(--steps), minmax(var(--target), 1fr));
    gap: 3px;
    min-width: min-content;
    padding-top: 3px;
  }
  .lights {
    position: sticky;
    top: 0;
    z-index: 2;
    padding: 8px 0 2px;
    background: var(--well);
  }
  .light {
    padding-top: 1px;
    border-top: 4px solid var(--line);
    color: var(--muted);
    font-size: 10px;
    text-align: center;
  }
  .beat {
    color: var(--text);
    font-weight: 700;
  }
  .dead {
    border-color: transparent;
  }
  .lit {
    border-color: var(--accent);
    color: var(--accent-text);
  }
  .name {
    position: sticky;
    left: 0;
    z-index: 1;
    display: flex;
    align-items: center;
    padding-left: 4px;
    background: var(--well);
  }
  .name.legend {
    padding-left: 13px;
  }
  .name button {
    justify-content: start;
    width: 100%;
    padding: 0 8px;
    font-size: 12px;
  }
  .out :global([aria-pressed='false']) {
    opacity: 0.4;
  }
  .root .name button {
    border-left: 3px solid var(--colour);
    font-weight: 700;
  }
  .grid:not(.drums) .name:not(.muted) button {
    background: var(--raised);
  }
</style>
