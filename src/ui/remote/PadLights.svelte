<script lang="ts">
  import NumberField from '../common/NumberField.svelte';
  import { useApp } from '../context.ts';

  const { input }: { input: string } = $props();
  const { devices, remote } = useApp();
  const { padVelocities } = $derived(devices.settings(input));
  const lit = $derived(remote.lightsFor(input) !== undefined);
</script>

<div class="lights row wrap">
  <label
    class="check"
    title="Sends each learnt pad its state as a velocity. A synth would sound those as notes."
  >
    <input
      type="checkbox"
      disabled={!devices.pairs.has(input)}
      bind:checked={() => lit, (padLights) => devices.configure(input, { padLights })}
    />
    Light the pads of {input}
  </label>
  {#each lit ? (['off', 'waiting', 'playing'] as const) : [] as state (state)}
    <NumberField
      layout="row"
      legend={state}
      label="Velocity for {state} on {input}"
      value={padVelocities[state]}
      min={0}
      max={127}
      onchange={(value) => devices.configure(input, { padVelocities: { ...padVelocities, [state]: value } })}
    />
  {/each}
</div>

<style>
  .lights {
    gap: 4px 12px;
    padding: 0 12px 12px;
  }
</style>
