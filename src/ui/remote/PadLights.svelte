<script lang="ts">
  import Checkbox from '../common/Checkbox.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';

  const { input }: { input: string } = $props();
  const { devices, remote } = useApp();
  const { padVelocities } = $derived(devices.settings(input));
  const lit = $derived(remote.lightsFor(input) !== undefined);
</script>

<div class="lights row wrap">
  <Checkbox
    text="Light the pads of {input}"
    title="Sends each learnt pad its state as a velocity. A synth would sound those as notes."
    disabled={!devices.pairs.has(input)}
    checked={lit}
    onchange={(padLights) => devices.configure(input, { padLights })}
  />
  {#each lit ? (['off', 'waiting', 'playing'] as const) : [] as state (state)}
    <NumberInput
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
