<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import Pencil from '@lucide/svelte/icons/pencil';
  import { channelsOf } from '../../song/notes.ts';
  import IconButton from '../common/IconButton.svelte';
  import ScaleButton from '../variation/ScaleButton.svelte';
  import { baseFor, MAX_BASE, keysByChannel } from './rows.ts';
  import type { StepEditor } from './step-editor.svelte.ts';

  const { editor }: { editor: StepEditor } = $props();

  const channels = $derived(
    [...new Set([...channelsOf(editor.track.events), editor.channel])].sort((a, b) => a - b),
  );
  const unusedKeys = $derived([...Array(128).keys()].filter((key) => !editor.keys.includes(key)));

  function showChannel(channel: number): void {
    editor.channel = channel;
    editor.base = baseFor(keysByChannel(editor.track.events)[channel]);
  }

  function addRow({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    const key = Number(select.value);
    editor.addedDrums = [...editor.addedDrums, key];
    editor.select({ key, step: 0 });
    select.value = '';
  }

  function shift(semitones: number): void {
    editor.base += semitones;
    editor.show(editor.bar);
  }
</script>

{#if channels.length > 1}
  <select aria-label="Channel shown" bind:value={() => editor.channel, showChannel}>
    {#each channels as channel (channel)}<option value={channel}>Ch {channel + 1}</option>{/each}
  </select>
{/if}
<select
  aria-label="Kind of rows"
  bind:value={() => (editor.drums ? 'Drums' : 'Notes'), (rows) => (editor.chosenRows = rows)}
>
  <option>Drums</option>
  <option>Notes</option>
</select>
{#if editor.drums}
  <select class="add" aria-label="Add a row" onchange={addRow}>
    <option value="">Add a row</option>
    {#each unusedKeys as key (key)}<option value={key}>{key} {editor.nameOf(key)}</option>{/each}
  </select>
  <IconButton
    raised
    icon={Pencil}
    label="Rename the selected row"
    onclick={({ currentTarget }) => editor.rename(editor.cell.key, currentTarget)}
  />
{:else}
  <ScaleButton />
  <IconButton
    raised
    icon={ChevronDown}
    label="Octave down"
    data-repeats
    disabled={editor.base <= 0}
    onclick={() => shift(-12)}
  />
  <IconButton
    raised
    icon={ChevronUp}
    label="Octave up"
    data-repeats
    disabled={editor.base >= MAX_BASE}
    onclick={() => shift(12)}
  />
{/if}

<style>
  .add {
    width: 104px;
  }
</style>
