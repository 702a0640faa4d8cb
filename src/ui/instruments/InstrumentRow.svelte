<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Download from '@lucide/svelte/icons/download';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { countOf } from '../../common/text.ts';
  import type { Instrument } from '../../instrument/instrument.ts';
  import IconButton from '../common/IconButton.svelte';
  import NameInput from '../common/NameInput.svelte';
  import { useApp } from '../context.ts';
  import InstrumentEditor from './InstrumentEditor.svelte';

  const { id, instrument }: { id: string; instrument: Instrument } = $props();
  const app = useApp();
  const { instruments } = app;

  let expanded = $state(false);
  const { name, patches, controls, notes, base } = $derived(instrument);
  const summary = $derived(
    [
      patches.length > 0 && countOf(patches.length, 'patch name'),
      controls.length > 0 && countOf(controls.length, 'controller'),
      notes.length > 0 && countOf(notes.length, 'key name'),
      base && `the rest as ${base}`,
    ]
      .filter(Boolean)
      .join(', '),
  );

  const save = async (): Promise<void> =>
    (await import('../../app/instruments/files.ts')).saveAsMidnam(app, instrument);
</script>

<li class="ruled">
  <div class="row tight">
    <IconButton
      icon={expanded ? ChevronDown : ChevronRight}
      label="Edit {name}"
      aria-expanded={expanded}
      onclick={() => (expanded = !expanded)}
    />
    <NameInput
      label="Name of {name}"
      value={name}
      onchange={(name) => instruments.update(id, (old) => ({ ...old, name }))}
    />
    <IconButton icon={Download} label="Save {name} as MIDNAM" onclick={save} />
    <IconButton icon={Trash} label="Delete {name}" onclick={() => instruments.remove(id)} />
  </div>
  <p class="muted small">{summary || 'No names yet'}</p>
  {#if expanded}<InstrumentEditor {id} {instrument} />{/if}
</li>

<style>
  li {
    padding: 6px 0;
  }
  p {
    padding: 2px 0 0 calc(var(--control-height) + 13px);
  }
</style>
