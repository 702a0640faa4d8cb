<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { addressOf, isNrpn, limitsOf } from '../../midi/parameters.ts';
  import { readLane } from '../../song/edit/lanes.ts';
  import { canLock } from '../../song/edit/note-options.ts';
  import { type Lock, type Lockable, sameParameter } from '../../song/patterns/note-options.ts';
  import { optionsOf } from '../../song/patterns/variation.ts';
  import IconButton from '../common/IconButton.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
  import type { StepEditor } from './step-editor.svelte.ts';

  const { editor }: { editor: StepEditor } = $props();

  const CONTROLLERS = [...Array(128).keys()].filter(canLock);
  const KINDS = { cc: 'Controller', nrpn: 'NRPN', nrpn14: 'NRPN, 14 bits' };

  const locks = $derived(editor.at(editor.cell)?.options.locks ?? []);
  const known = $derived(optionsOf(editor.track.events)?.flatMap((options) => options.locks) ?? []);
  let parameter = $derived<Lockable>(known.at(-1) ?? { kind: 'cc', number: 74 });
  let value = $state<number>();

  /** The value that the pattern's own lane gives a parameter, which its locks return to. */
  const inLane = ({ kind, number }: Lockable, track = editor.track): number | undefined =>
    readLane(track, { kind, number, channel: editor.channel }).value[0];

  // No value is sent that neither the song nor the user chose, so where the song has none, the box is empty.
  let rest = $derived(
    inLane(parameter) ??
      known.find((lock) => sameParameter(lock, parameter))?.rest ??
      inLane(parameter, editor.subject.owner),
  );

  const named = $derived(editor.names.controls.filter(isNrpn));

  function nameOf({ kind, number }: Lockable): string {
    const [address, { name }] = [addressOf({ kind, number }), editor.names.control({ kind, number })];
    return name === address ? address : `${address} ${name}`;
  }

  /** The instrument's range, if it has the parameter in this width. */
  function rangeOf({ kind, number }: Lockable): { min: number; max: number } {
    const control = editor.names.control({ kind, number });
    const [min, max] = limitsOf(control.kind === kind ? control : { kind, number });
    return { min, max };
  }

  function chooseNamed(chosen: number | undefined): void {
    const { kind, number = 0 } = named.find((control) => control.number === chosen) ?? {};
    if (kind === 'nrpn' || kind === 'nrpn14') parameter = { kind, number };
  }

  function add(): void {
    const { kind, number } = parameter;
    if (value !== undefined && rest !== undefined) editor.setLock({ kind, number, value, rest });
  }

  const remove = (lock: Lock): void => editor.setOptions({ locks: locks.filter((other) => other !== lock) });
</script>

<div class="form">
  <strong>{editor.nameOf(editor.cell.key)}, step {editor.cell.step + 1}</strong>
  {#each locks as lock (`${lock.kind} ${lock.number}`)}
    {@const name = nameOf(lock)}
    <div class="row">
      <span class="clip spacer" title={name}>{name}</span>
      <NumberInput
        label="Value of {name}"
        value={lock.value}
        {...rangeOf(lock)}
        onchange={(value) => editor.setLock({ ...lock, value })}
      />
      <span class="muted">then</span>
      {#if inLane(lock) === undefined}
        <NumberInput
          label="{name} returns to"
          value={lock.rest}
          {...rangeOf(lock)}
          onchange={(rest) => editor.setLock({ ...lock, rest })}
        />
      {:else}<span>its lane</span>{/if}
      <IconButton icon={X} label="Unlock {name}" onclick={() => remove(lock)} />
    </div>
  {:else}
    <p class="muted">A lock sets a controller for this step. It returns at the next step that lacks it.</p>
  {/each}
  <div class="row new ruled">
    <Select
      label="Kind of lock"
      options={KINDS}
      value={parameter.kind}
      onchange={(kind) => (parameter = { kind, number: kind === 'cc' ? 74 : 0 })}
    />
    {#if parameter.kind === 'cc'}
      <Select
        class="spacer"
        label="Controller to lock"
        options={CONTROLLERS.map((number) => [number, nameOf({ kind: 'cc', number })] as const)}
        value={parameter.number}
        onchange={(number) => (parameter = { kind: 'cc', number })}
      />
    {:else}
      <NumberInput
        label="NRPN to lock"
        value={parameter.number}
        min={0}
        max={16383}
        onchange={(number) => (parameter = { kind: parameter.kind, number })}
      />
      <span class="muted">MSB {parameter.number >> 7}, LSB {parameter.number & 127}</span>
    {/if}
  </div>
  {#if parameter.kind !== 'cc' && named.length > 0}
    <Select
      label="NRPN by name"
      none="Choose by name"
      options={named.map(({ number, name }) => [number, name] as const)}
      value={named.find(({ number }) => number === parameter.number)?.number}
      onchange={chooseNamed}
    />
  {/if}
  <div class="row ends">
    <NumberInput legend="Value" label="Value to lock" bind:value {...rangeOf(parameter)} />
    <NumberInput
      legend="Returns to"
      label="Value to return to"
      bind:value={rest}
      disabled={inLane(parameter) !== undefined}
      {...rangeOf(parameter)}
    />
    <span class="spacer"></span>
    <button class="primary" disabled={value === undefined || rest === undefined} onclick={add}>
      Add lock
    </button>
  </div>
</div>

<style>
  .new {
    padding-top: 10px;
  }
  .ends {
    align-items: end;
  }
</style>
