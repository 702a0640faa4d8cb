<script lang="ts">
  import type { DeviceSettings } from '../../app/engine/devices.svelte.ts';
  import { BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import Field from '../common/Field.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import DefaultChannels from './DefaultChannels.svelte';
  import Milliseconds from './Milliseconds.svelte';

  /** `receives` and `sends` are from the device's side. */
  const { name, receives, sends }: { name: string; receives: boolean; sends: boolean } = $props();
  const { devices } = useApp();

  const RESETS = { none: 'None', GM: 'GM', GS: 'GS', XG: 'XG' };
  const CLOCK_RATES = [
    ...[4, 3, 2].map((divisor) => [1 / divisor, `÷${divisor}`] as const),
    ...[1, 2, 3, 4].map((factor) => [factor, `×${factor}`] as const),
  ];
  const AT_LOOP = { reposition: 'Jumps with the song', 'keep-counting': 'Keeps counting' };
  const SWITCHES = [
    ['clockWhileStopped', 'Clock at rest', 'Keeps sending clock while stopped, for arpeggiators and delays'],
    ['songSelect', 'Song Select', 'Sends the number of each song in the setlist'],
    ['sendMachineControl', 'Machine control', 'Sends MMC play, stop and locate'],
  ] as const;

  const settings = $derived(devices.settings(name));
  const hardware = $derived(receives && name !== BUILT_IN_SYNTH);
  const partners = $derived(
    [...new Set([...devices.known, settings.pairedOutput || BUILT_IN_SYNTH])].filter(
      (output) => output !== BUILT_IN_SYNTH,
    ),
  );
  const set = (change: Partial<DeviceSettings>): void => devices.configure(name, change);
</script>

<div class="details row wrap">
  {#if receives}
    <Select
      legend="Reset before a song"
      label="Reset before a song for {name}"
      options={RESETS}
      value={settings.reset}
      onchange={(reset) => set({ reset })}
    />
  {/if}
  {#if hardware}
    <Field legend="Sysex gap" title="The least pause between two sysex messages">
      <Milliseconds label="Sysex gap for {name}" {name} setting="sysexPause" />
    </Field>
  {/if}
  {#if sends}
    <Field
      legend="Incoming delay"
      title="How late this input’s messages arrive. Recording and sync move them back by it."
    >
      <Milliseconds label="Incoming delay of {name}" {name} setting="inputLatency" />
    </Field>
  {/if}
  {#if devices.inputs.includes(name)}
    <Select
      legend="Paired port"
      label="Paired port for {name}"
      none="{devices.guessedPairs.get(name) ?? 'None'} (guessed)"
      options={[['', 'None'], ...partners]}
      value={settings.pairedOutput}
      onchange={(pairedOutput) => set({ pairedOutput })}
    />
  {/if}
  {#if hardware}
    <Select
      legend="Clock rate"
      label="Clock rate for {name}"
      options={CLOCK_RATES}
      value={settings.clockRate}
      onchange={(clockRate) => set({ clockRate })}
    />
    <Select
      legend="Clock at a loop"
      label="Clock at a loop for {name}"
      options={AT_LOOP}
      value={settings.clockAtLoop}
      onchange={(clockAtLoop) => set({ clockAtLoop })}
    />
    {#each SWITCHES as [key, text, title] (key)}
      <Checkbox
        {text}
        {title}
        label="{text} for {name}"
        bind:checked={() => settings[key], (on) => set({ [key]: on })}
      />
    {/each}
  {/if}
</div>
{#if receives}
  <p class="muted">
    Latency is added to the time of all that is sent: make it negative for a synth that sounds late.
  </p>
  <DefaultChannels {name} />
{/if}

<style>
  .details {
    align-items: end;
    gap: 8px 20px;
    padding: 6px 0;
  }
  p {
    padding-bottom: 4px;
  }
</style>
