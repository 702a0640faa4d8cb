<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import LockIcon from '@lucide/svelte/icons/lock';
  import Pointer from '@lucide/svelte/icons/mouse-pointer-2';
  import Pencil from '@lucide/svelte/icons/pencil';
  import NumberInput from '../common/NumberInput.svelte';
  import Popover from '../common/Popover.svelte';
  import OptionFields from '../variation/OptionFields.svelte';
  import Locks from './Locks.svelte';
  import type { StepEditor } from './step-editor.svelte.ts';

  const { editor }: { editor: StepEditor } = $props();

  const TOOLS = [
    ['Draw', Pencil],
    ['Accent', ChevronRight],
    ['Select', Pointer],
  ] as const;

  const step = $derived(editor.at(editor.cell));
</script>

<div class="row tools" role="group" aria-label="What a click on a step does">
  {#each TOOLS as [tool, Icon] (tool)}
    <button
      aria-label={tool}
      title={tool}
      aria-pressed={editor.tool === tool}
      onclick={() => (editor.tool = tool)}
    >
      <Icon /><span>{tool}</span>
    </button>
  {/each}
</div>
<p class="clip figure spacer">{editor.nameOf(editor.cell.key)}, step {editor.cell.step + 1}</p>
<NumberInput
  layout="row"
  legend="Velocity"
  label="Step velocity"
  value={step?.velocity}
  disabled={!step}
  min={1}
  max={127}
  onchange={(velocity) => editor.setVelocity(velocity)}
/>
<NumberInput
  layout="row"
  legend="Gate %"
  title="The note’s length, as a share of a step. Over 100 ties it across the next."
  label="Gate in percent"
  value={step && Math.round(step.gate * 100)}
  disabled={!step}
  min={5}
  max={6400}
  onchange={(percent) => editor.setGate(percent / 100)}
/>
<NumberInput
  layout="row"
  legend="Nudge %"
  title="Moves the note off the grid, by a share of a step. Under 0 is early."
  label="Nudge in percent"
  value={step && Math.round(step.nudge * 100)}
  disabled={!step}
  min={editor.page.start === 0 && editor.cell.step === 0 ? 0 : -49}
  max={49}
  lossy
  onchange={(percent) => editor.setNudge(percent / 100)}
/>
{#if editor.subject.pattern}
  <OptionFields options={step?.options} onchange={(change) => editor.setOptions(change)} />
  <Popover label="Locks" text="Locks" icon={LockIcon} disabled={!step}><Locks {editor} /></Popover>
{/if}

<style>
  .tools {
    gap: 3px;
  }
  @container editor (width < 720px) {
    .tools span {
      display: none;
    }
  }
  p {
    min-width: 56px;
    padding-right: 8px;
  }
</style>
