<script lang="ts">
  import { PLAIN } from '../../song/patterns/note-options.ts';
  import type { StepEditor } from './step-editor.svelte.ts';
  import { marksOf } from './step-marks.ts';

  const { editor, key, step, shaded }: { editor: StepEditor; key: number; step: number; shaded: boolean } =
    $props();

  const note = $derived(editor.at({ key, step }));
  const selected = $derived(editor.cell.key === key && editor.cell.step === step);
  /** In steps, up to the edge of the page. */
  const gate = $derived(Math.min(note?.gate ?? 0, editor.page.steps - step));
  const options = $derived(editor.subject.pattern && note?.options);
  const marks = $derived(note && marksOf(options ? note : { ...note, options: PLAIN }));
  const repeats = $derived(options?.repeats ?? 1);
</script>

<div role="gridcell">
  <button
    class:shaded
    class:selected
    class:accent={note?.accent}
    class:playing={step === editor.playingStep}
    data-key={key}
    data-step={step}
    aria-label="{editor.nameOf(key)}, step {step + 1}{note?.accent ? ', accent' : ''}"
    title={marks?.words || undefined}
    aria-pressed={note !== undefined}
    tabindex={selected ? 0 : -1}
    disabled={step >= editor.liveSteps}
  ></button>
  {#if note && marks}
    <span
      class="gate"
      class:repeats={repeats > 1}
      style:--repeats={repeats}
      style:width="calc({repeats > 1 ? 1 : gate} * (100% + 3px) - 11px)"
    ></span>
    {#if marks.short.length > 0}<span class="text" aria-hidden="true">{marks.short.join(' ')}</span>{/if}
    {#if options?.locks.length}<span class="lock"></span>{/if}
    {#if Math.abs(note.nudge) >= 0.005}<span class="nudge" class:early={note.nudge < 0}></span>{/if}
  {/if}
</div>

<style>
  div {
    position: relative;
    display: flex;
  }
  div button {
    --fill: var(--well-alt);
    flex: 1;
    height: var(--pad);
    padding: 0;
    border-radius: 4px;
    touch-action: pan-y;
  }
  div .shaded {
    --fill: color-mix(in srgb, var(--line) 75%, var(--well));
  }
  div .playing {
    --fill: color-mix(in srgb, var(--accent) 22%, var(--well));
  }
  div button[aria-pressed='true'] {
    --fill: color-mix(in srgb, var(--colour) 62%, var(--well));
    --edge: var(--colour);
  }
  div button.accent {
    --fill: var(--colour);
  }
  div button.playing[aria-pressed='true'] {
    box-shadow: 0 0 10px var(--colour);
  }
  div button[data-step],
  div button[data-step]:hover:enabled {
    border-color: var(--edge, var(--line));
    background: var(--fill);
  }
  div button[data-step].selected,
  div button[data-step]:hover:enabled {
    border-color: var(--text);
  }
  button:disabled {
    opacity: 0.25;
  }
  /* The accent mark of a score, so that an accent does not rest on colour alone. */
  .accent::after {
    content: '>';
    margin-top: -8px;
    color: var(--on-solid);
    font-weight: 800;
  }
  span {
    position: absolute;
    pointer-events: none;
  }
  .text {
    top: 1px;
    left: 1px;
    max-width: calc(100% - 2px);
    padding: 0 2px;
    overflow: hidden;
    border-radius: 3px 0;
    background: var(--well);
    font-size: 9px;
    font-weight: 700;
    line-height: 10px;
  }
  .lock {
    right: 2px;
    bottom: 9px;
    width: 7px;
    height: 7px;
    border: 1px solid var(--well);
    background: var(--text);
    rotate: 45deg;
  }
  .nudge {
    bottom: 8px;
    left: 3px;
    border: 4px solid transparent;
    border-right: 0;
    border-left: 6px solid var(--text);
  }
  .early {
    scale: -1;
  }
  .gate.repeats {
    border-radius: 0;
    background: linear-gradient(to right, var(--text) 55%, transparent 0) 0 / calc(100% / var(--repeats));
  }
  /* The gate, which runs on across the steps that it ties. */
  .gate {
    bottom: 4px;
    left: 4px;
    z-index: 1;
    min-width: 3px;
    height: 3px;
    border-radius: 2px;
    background: var(--text);
  }
</style>
