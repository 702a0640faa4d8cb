<script lang="ts">
  import { euclidean } from '../../song/edit/steps.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import type { StepEditor } from './step-editor.svelte.ts';

  const { editor }: { editor: StepEditor } = $props();

  const MAX_STEPS = 64;

  let hits = $state(5);
  let steps = $derived(Math.min(MAX_STEPS, editor.rowSteps));
  let rotation = $state(0);
  const rhythm = $derived(euclidean(Math.min(hits, steps), steps, rotation));
</script>

<div class="form">
  <div class="row">
    <NumberInput legend="Hits" bind:value={hits} min={0} max={MAX_STEPS} />
    <NumberInput legend="In steps" label="Steps of the rhythm" bind:value={steps} min={1} max={MAX_STEPS} />
    <NumberInput legend="Rotate" label="Rotation" bind:value={rotation} min={0} max={MAX_STEPS} />
  </div>
  <div class="preview" aria-hidden="true">
    {#each rhythm as hit, step (step)}<span class:hit></span>{/each}
  </div>
  <button class="primary" onclick={() => editor.fillRow(rhythm)}>
    Fill the row of {editor.nameOf(editor.cell.key)}
  </button>
</div>

<style>
  .form {
    gap: 10px;
  }
  .preview {
    display: flex;
    gap: 2px;
  }
  .preview span {
    flex: 1;
    height: 14px;
    border-radius: 2px;
    background: var(--line);
  }
  .preview .hit {
    background: var(--accent);
  }
</style>
