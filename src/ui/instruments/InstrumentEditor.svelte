<script lang="ts">
  import Radio from '@lucide/svelte/icons/radio';
  import X from '@lucide/svelte/icons/x';
  import { onDestroy } from 'svelte';
  import { withWidth } from '../../instrument/edit.ts';
  import {
    type Instrument,
    isControl,
    type NamedControl,
    type NamedPatch,
  } from '../../instrument/instrument.ts';
  import { addressOf, isWide, limitsOf, type Parameter, parameterKey } from '../../midi/parameters.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import IconButton from '../common/IconButton.svelte';
  import NameInput from '../common/NameInput.svelte';
  import { matcher } from '../common/names.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';

  const { id, instrument }: { id: string; instrument: Instrument } = $props();
  const { instruments, knobListener: listener, notices } = useApp();
  const update = (change: (old: Instrument) => Instrument): void => instruments.update(id, change);

  /** Of each kind. */
  const MAX_SHOWN = 40;

  let query = $state('');
  const matches = $derived(matcher(query));
  const controls = $derived(
    [...instrument.controls.entries()].filter(([, control]) =>
      matches(`${addressOf(control)} ${control.name} ${control.group ?? ''}`),
    ),
  );
  const notes = $derived(
    [...instrument.notes.entries()].filter(([, { key, name, kit = '' }]) =>
      matches(`Key ${key} ${name} ${kit}`),
    ),
  );
  const bankKey = ({ bank, bankMsb, bankLsb }: NamedPatch): string => `${bank} ${bankMsb} ${bankLsb}`;
  const banks = $derived(
    [...new Map(instrument.patches.map((patch) => [bankKey(patch), patch])).values()].filter(
      ({ bank = 'Patches' }) => matches(bank),
    ),
  );
  const hidden = $derived(
    [controls, notes, banks].reduce((sum, { length }) => sum + Math.max(0, length - MAX_SHOWN), 0),
  );

  function setControl(index: number, control: NamedControl): void {
    if (isControl(control)) update((old) => ({ ...old, controls: old.controls.with(index, control) }));
    else notices.warn('The lowest value must be under the highest.', { key: 'number' });
  }

  const setBank = (sample: NamedPatch, change: Partial<NamedPatch>): void =>
    update((old) => ({
      ...old,
      patches: old.patches.map((patch) =>
        bankKey(patch) === bankKey(sample) ? { ...patch, ...change, manual: undefined } : patch,
      ),
    }));

  function add(parameter: Parameter): void {
    const known = instrument.controls.find((control) => parameterKey(control) === parameterKey(parameter));
    query = addressOf(known ?? parameter);
    if (!known) update((old) => ({ ...old, controls: [{ ...parameter, name: query }, ...old.controls] }));
  }

  onDestroy(() => listener.onMoved === add && (listener.onMoved = undefined));
</script>

<div class="form" data-form>
  <div class="row tools">
    <input
      class="spacer"
      type="search"
      aria-label="Find a name in {instrument.name}"
      placeholder="Find a name"
      bind:value={query}
    />
    <button
      aria-pressed={listener.onMoved === add}
      onclick={() => (listener.onMoved = listener.onMoved === add ? undefined : add)}
    >
      <Radio />{listener.onMoved === add ? 'Move a knob…' : 'Add a knob'}
    </button>
    <Checkbox
      text="Drum machine"
      title="Its keys are sounds on any channel, and transposing the song leaves them alone"
      checked={!!instrument.drums}
      onchange={(drums) => update((old) => ({ ...old, drums }))}
    />
  </div>
  {#each controls.slice(0, MAX_SHOWN) as [index, control] (index)}
    {@const address = addressOf(control)}
    {@const [min, max] = limitsOf(control)}
    {@const top = isWide(control) ? 0x3fff : 127}
    <div class="row entry">
      <span class="muted small address">{address}</span>
      <div class="name">
        <NameInput
          label="Name of {address}"
          value={control.name}
          onchange={(name) => setControl(index, { ...control, name })}
        />
      </div>
      <div class="row tight values">
        <NumberInput
          label="Lowest value of {address}"
          value={min}
          min={0}
          max={top}
          onchange={(min) => setControl(index, { ...control, min })}
        />
        <span class="muted small">to</span>
        <NumberInput
          label="Highest value of {address}"
          value={max}
          min={0}
          max={top}
          onchange={(max) => setControl(index, { ...control, max })}
        />
        <Checkbox
          class="small"
          text="14-bit"
          label="14 bits for {address}"
          title="Sends each value in two halves"
          checked={isWide(control)}
          disabled={control.kind === 'cc' && control.number >= 32}
          onchange={(wide) => setControl(index, withWidth(control, wide))}
        />
        <IconButton icon={X} label="Remove {address}" onclick={() => instruments.removeControl(id, index)} />
      </div>
    </div>
  {/each}
  {#each notes.slice(0, MAX_SHOWN) as [index, note] (index)}
    <div class="row entry">
      <span class="muted small address">Key {note.key}</span>
      <div class="name">
        <NameInput
          label="Name of key {note.key}"
          value={note.name}
          onchange={(name) => update((old) => ({ ...old, notes: old.notes.with(index, { ...note, name }) }))}
        />
      </div>
      {#if note.kit}<span class="muted clip small kit">{note.kit}</span>{/if}
    </div>
  {/each}
  {#each banks.slice(0, MAX_SHOWN) as sample, index (index)}
    {@const { bank = 'Patches' } = sample}
    <div class="row">
      <span class="clip spacer">{bank}</span>
      {#each [['bankMsb', 'MSB'], ['bankLsb', 'LSB']] as const as [key, text] (key)}
        <NumberInput
          layout="row"
          legend={text}
          label="Bank {text} of {bank}"
          placeholder="–"
          value={sample[key]}
          min={0}
          max={127}
          onchange={(value) => setBank(sample, { [key]: value })}
          onclear={() => setBank(sample, { [key]: undefined })}
        />
      {/each}
    </div>
  {/each}
  {#if hidden > 0}<p class="muted">Type to find any of the other {hidden.toLocaleString('en')}.</p>{/if}
</div>

<style>
  .form {
    gap: 4px;
    margin-top: 6px;
    padding: 8px;
    border-radius: var(--radius);
    background: var(--well-alt);
  }
  .tools,
  .entry {
    flex-wrap: wrap;
    row-gap: 2px;
  }
  .tools {
    margin-bottom: 4px;
  }
  .tools .spacer {
    width: 120px;
  }
  .address {
    width: 78px;
  }
  .name {
    flex: 1 1 130px;
  }
  .values {
    margin-left: auto;
  }
  .kit {
    width: 80px;
  }
</style>
