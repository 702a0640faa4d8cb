<script lang="ts">
  import { MODELS } from '../../patches/models.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';
  import { useSynthUnits } from './units.ts';

  const { devices, dumpCapture: capture, dumpRequester: requester, dumpSender: sender } = useApp();
  const units = useSynthUnits();

  const ASKED = MODELS.filter(({ requests }) => requests.length > 0);

  const last = $derived(units.on(capture.device));
  let model = $derived(ASKED.find(({ name }) => name === last?.model) ?? ASKED[0]);
  let request = $derived(model.requests[0]);
  let output = $derived(devices.pairs.get(capture.device) ?? sender.device);
  const unit = $derived(last?.model === model.name ? last.unit : (units.of(model, output) ?? 0));

  function start({ currentTarget }: { currentTarget: HTMLElement }): void {
    const asked = [model, request, unit, output] as const;
    units.remember(model, unit, capture.device, output);
    requester.start(...asked);
    currentTarget.closest<HTMLElement>('[popover]')?.hidePopover();
  }
</script>

<div class="settings">
  <span class="legend">Synth</span>
  <select aria-label="Model of synth" bind:value={model}>
    {#each ASKED as own (own.name)}<option value={own}>{own.name}</option>{/each}
  </select>
  <span class="legend">Ask for</span>
  <select aria-label="What to request" bind:value={request}>
    {#each model.requests as own (own)}<option value={own}>{own.label}</option>{/each}
  </select>
  {#if model.unit}
    {@const { label, first } = model.unit}
    <span class="legend">{label}</span>
    <NumberInput
      {label}
      value={first + unit}
      min={first}
      max={first + 15}
      onchange={(value) => units.remember(model, value - first, capture.device, output)}
    />
  {/if}
  <span class="legend">Send to</span>
  <DeviceSelect label="Send the request to" bind:value={output} names={devices.outputs} />
  <p class="muted">The answer is captured from {capture.device}. {model.note}</p>
  <button
    class="primary"
    disabled={capture.progress !== undefined || !devices.outputs.includes(output)}
    onclick={start}
  >
    Request and capture
  </button>
</div>

<style>
  p,
  button {
    grid-column: 1 / -1;
  }
  .settings :global(select) {
    max-width: 100% !important;
  }
</style>
