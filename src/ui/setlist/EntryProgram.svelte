<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Program } from '../../app/setlist/entries.ts';
  import { CHANNELS, programChoices } from '../common/choices.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import IconButton from '../common/IconButton.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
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
  /** A patch from each bank, where MSB and LSB are not enough to choose them. */
  const banks = $derived(
    new Map(
      names.patches.some(({ commands, manual }) => commands ?? manual)
        ? names.patches.toReversed().map((own) => [own.bank, own])
        : [],
    ),
  );
  function setBank(bank: string | undefined): void {
    const first = banks.get(bank);
    if (first) change(names.withProgram(first, program.program ?? first.program));
  }
  const change = (fields: Partial<Program>): void => onchange({ ...program, ...fields });
</script>

<fieldset aria-label="Program {number}">
  <div class="row tight">
    <DeviceSelect
      class="spacer"
      label="Device of program {number}"
      names={devices.outputs}
      value={program.device}
      onchange={(device) => change({ device })}
    />
    <Select
      label="Channel of program {number}"
      options={CHANNELS}
      value={program.channel}
      onchange={(channel) => change({ channel })}
    />
    <IconButton icon={X} label="Remove program {number}" onclick={() => onchange()} />
  </div>
  {#if banks.size > 1}
    <Select
      label="Bank of program {number}"
      options={[...banks.keys()].reverse().map((bank) => [bank, bank ?? 'Patches'])}
      value={names.patch({ ...program, program: program.program ?? 0 })?.bank}
      onchange={setBank}
    />
  {/if}
  <div class="row tight">
    <Select
      class="spacer"
      label="Patch of program {number}"
      none="Choose a patch…"
      options={programChoices(names, program, String)}
      value={program.program}
      onchange={(own) => change(names.withProgram(program, own))}
    />
    {#each BANKS as [bank, short] (bank)}
      <NumberInput
        label="Bank {short} of program {number}"
        placeholder={short}
        value={program[bank]}
        min={0}
        max={127}
        onchange={(value) => change({ [bank]: value, manualBank: undefined })}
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
  .row > :global(.spacer) {
    width: 0;
  }
</style>
