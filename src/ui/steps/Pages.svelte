<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Paste from '@lucide/svelte/icons/clipboard-paste';
  import Copy from '@lucide/svelte/icons/copy';
  import Rhythm from '@lucide/svelte/icons/circle-dashed';
  import { countOf } from '../../common/text.ts';
  import { isAllLoops } from '../../song/edit/clips.ts';
  import { commonCycle, fitToCycle } from '../../song/edit/loops.ts';
  import { songEnd } from '../../song/song.ts';
  import IconButton from '../common/IconButton.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';
  import Popover from '../common/Popover.svelte';
  import FillButton from '../variation/FillButton.svelte';
  import RerollButton from '../variation/RerollButton.svelte';
  import Euclid from './Euclid.svelte';
  import type { StepEditor } from './step-editor.svelte.ts';

  const { editor }: { editor: StepEditor } = $props();
  const { current, transport } = useApp();

  const MAX_BUTTONS = 8;

  const { song } = $derived(current);
  const { owner, pattern } = $derived(editor.subject);
  const clips = $derived(owner.clips?.filter((clip) => clip.pattern === pattern?.id).length ?? 0);
  const cycle = $derived(commonCycle(song));

  const barsIn = (ticks: number): string =>
    countOf(editor.meter.positionAt(Math.max(0, ticks - 1)).bar, 'bar');
</script>

<span class="legend">Bar</span>
<div class="row wrap">
  {#if editor.bars <= MAX_BUTTONS}
    {#each { length: editor.bars }, index (index)}
      {@const bar = index + 1}
      <button
        class="icon"
        class:playing={transport.running && bar === editor.playingBar}
        aria-label="Show bar {bar}"
        aria-pressed={bar === editor.bar}
        onclick={() => editor.turnTo(bar)}
      >
        {bar}
      </button>
    {/each}
  {:else}
    <IconButton
      raised
      icon={ChevronLeft}
      label="Previous bar"
      data-repeats
      disabled={editor.bar === 1}
      onclick={() => editor.turnTo(editor.bar - 1)}
    />
    <NumberInput
      label="Bar shown"
      value={editor.bar}
      min={1}
      max={editor.bars}
      onchange={(bar) => editor.turnTo(bar)}
    />
    <IconButton
      raised
      icon={ChevronRight}
      label="Next bar"
      data-repeats
      disabled={editor.bar === editor.bars}
      onclick={() => editor.turnTo(editor.bar + 1)}
    />
  {/if}
</div>
<IconButton icon={Copy} label="Copy the bar’s steps" onclick={() => editor.copyBar()} />
<IconButton icon={Paste} label="Paste over the bar’s steps" onclick={() => editor.paste('bar')} />
<Popover label="Euclidean rhythm" icon={Rhythm}><Euclid {editor} /></Popover>
{#if pattern}<RerollButton /><FillButton />{/if}
<p class="muted clip figure spacer">
  {#if isAllLoops(song) && clips > 0 && songEnd(song) === cycle}
    The song is one cycle of its loops: {barsIn(cycle)}.
  {:else if isAllLoops(song) && clips > 0}
    The song is {barsIn(songEnd(song))}, and one cycle of its loops is {barsIn(cycle)}.
  {:else if pattern}
    {clips > 0
      ? `Edits reach its ${countOf(clips, 'clip')}.`
      : 'It has no clip: launch it, or place it in the arrangement.'}
  {:else if editor.steps.size === 0}
    Click a step, or drag along a row.
  {/if}
</p>
{#if isAllLoops(song) && songEnd(song) % cycle !== 0}
  <button onclick={() => current.edit('Fit the song to its loops', fitToCycle)}>Fit the song</button>
{/if}

<style>
  .row {
    gap: 3px;
  }
  .playing {
    box-shadow: inset 0 -3px var(--good);
  }
</style>
