<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Program } from '../../app/setlist/entries.ts';
  import ChannelSelect from '../common/ChannelSelect.svelte';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import IconButton from '../common/IconButton.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';

  interface Props {
    program: Program;
    /** Its place among the entry's, from 1. */
    number: number;
    /** Without a program, it is removed. */
    onchange: (program?: Program) => void;
  }

  const { program, number, onchange }: Props = $props();
  const { devices, instruments } = useApp();

  const BANKS = [
    ['bankMsb', 'MSB'],
    ['bankLsb', 'LSB'],
  ] as const;

  const names = $derived(instruments.on(program));
  const change = (fields: Partial<Program>): void => onchange({ ...program, ...fields });
</script>

<fieldset aria-label="Program {number}">
  <div class="row">
    <DeviceSelect
      class="spacer"
      label="Device of program {number}"
      names={devices.outputs}
      value={program.device}
      onchange={(device) => change({ device })}
    />
    <ChannelSelect
      label="Channel of program {number}"
      value={program.channel}
      onchange={(channel = 0) => change({ channel })}
    />
    <IconButton class="quiet" icon={X} label="Remove program {number}" onclick={() => onchange()} />
  </div>
  <div class="row">
    <select
      class="spacer"
      aria-label="Patch of program {number}"
      value={program.program ?? -1}
      onchange={({ currentTarget: { value } }) =>
        change({ program: value === '-1' ? undefined : Number(value) })}
    >
      <option value={-1}>Choose a patch…</option>
      {#each { length: 128 }, own (own)}
        <option value={own}>{own + 1} {names.patchName({ ...program, program: own }) ?? ''}</option>
      {/each}
    </select>
    {#each BANKS as [bank, short] (bank)}
      <NumberInput
        label="Bank {short} of program {number}"
        placeholder={short}
        value={program[bank]}
        min={0}
        max={127}
        onchange={(value) => change({ [bank]: value })}
        onclear={() => change({ [bank]: undefined })}
      />
    {/each}
  </div>
</fieldset>

<style>
  fieldset {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    min-width: 0;
    padding-bottom: var(--gap);
    border-bottom: 1px solid var(--line);
  }
  .row {
    gap: 4px;
  }
  .row > :global(.spacer) {
    width: 0;
  }
</style>
