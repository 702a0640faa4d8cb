<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { CHANNELS } from '../common/choices.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import IconButton from '../common/IconButton.svelte';
  import NameEditor from '../common/NameEditor.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';

  const { devices, remote, setlist, setlistEditor, storedSetlists } = useApp();
  const source = remote.cueSource;

  const MAX_GAP = 600;

  const { chosen } = $derived(setlist);
  let renaming = $state(false);
  let buttons = $state<HTMLElement>();

  function stopRenaming(byKey: boolean): void {
    renaming = false;
    if (byKey) buttons?.querySelectorAll('button')[1].focus();
  }
</script>

<div class="options stack">
  {#if renaming && chosen}
    <NameEditor
      name={chosen.name}
      onrename={(name) => setlistEditor.change((list) => ({ ...list, name }))}
      onclose={stopRenaming}
    />
  {:else}
    <Select
      label="Chosen setlist"
      options={chosen
        ? storedSetlists.list.map(({ id, name }) => [id, name] as const)
        : [['', 'No setlist yet']]}
      disabled={!chosen}
      value={chosen?.id ?? ''}
      onchange={(id) => setlist.choose(id)}
    />
  {/if}
  <div class="row" bind:this={buttons}>
    <button class="spacer" onclick={() => setlistEditor.create()}><Plus />New setlist</button>
    <IconButton
      raised
      icon={Pencil}
      label="Rename the setlist"
      disabled={!chosen}
      onclick={() => (renaming = true)}
    />
    <IconButton
      raised
      icon={Copy}
      label="Duplicate the setlist"
      disabled={!chosen}
      onclick={() => setlistEditor.create(chosen)}
    />
    <IconButton
      raised
      icon={Trash}
      label="Delete the setlist"
      disabled={!chosen}
      onclick={() => chosen && storedSetlists.remove(chosen.id)}
    />
  </div>
  <div class="row between">
    <Select
      layout="field spacer"
      legend="After each song"
      options={{ wait: 'Stop, with the next ready', play: 'Play the next' }}
      value={chosen?.after ?? 'wait'}
      onchange={(after) => setlistEditor.change((list) => ({ ...list, after }))}
    />
    <NumberInput
      legend="Gap, seconds"
      label="Gap in seconds"
      value={chosen?.gapSeconds ?? 0}
      min={0}
      max={MAX_GAP}
      step={0.5}
      onchange={(gapSeconds) => setlistEditor.change((list) => ({ ...list, gapSeconds }))}
    />
  </div>
  <div class="row" title="A program change or Song Select from this input cues the song with its number">
    <DeviceSelect
      layout="field spacer"
      legend="Cue songs from"
      none="No input"
      names={devices.inputs}
      value={source.value.device}
      onchange={(device) => (source.value = { ...source.value, device })}
    />
    {#if source.value.device}
      <Select
        legend="Channel"
        label="Channel that cues songs"
        options={CHANNELS}
        none="Any"
        value={source.value.channel}
        onchange={(channel) => (source.value = { ...source.value, channel })}
      />
    {/if}
  </div>
  <p class="muted small">Choose a song to load it. Drag it, or press Alt with ↑ or ↓, to move it.</p>
</div>

<style>
  .options {
    flex: none;
    gap: var(--gap);
    width: 280px;
    padding: 6px 12px;
    overflow: auto;
    border-left: 1px solid var(--line);
  }
  .between {
    margin-top: var(--gap);
  }
  @container panel (width < 700px) {
    .options {
      width: auto;
      border-top: 1px solid var(--line);
      border-left: 0;
    }
    .between {
      margin: 0;
    }
  }
</style>
