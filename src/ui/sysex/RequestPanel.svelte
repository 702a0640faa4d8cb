<script lang="ts">
  import { MODELS } from '../../patches/models.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';

  const {
    devices,
    dumpCapture: capture,
    dumpRequester: requester,
    dumpSender: sender,
    preferences,
  } = useApp();

  const ASKED = MODELS.filter(({ requests }) => requests.length > 0);

  /** By input, what was last asked of it. */
  const remembered = preferences.define<Record<string, { model: string; unit: number }>>('dumpRequests', {});
  const last = $derived(
    Object.hasOwn(remembered.value, capture.device) ? remembered.value[capture.device] : undefined,
  );
  let model = $derived(ASKED.find(({ name }) => name === last?.model) ?? ASKED[0]);
  let request = $derived(model.requests[0]);
  let unit = $derived(last?.unit ?? 0);
  let output = $derived(devices.pairs.get(capture.device) ?? sender.device);

  function start({ currentTarget }: { currentTarget: HTMLElement }): void {
    const asked = [model, request, unit, output] as const;
    remembered.value = { ...remembered.value, [capture.device]: { model: model.name, unit } };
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
      onchange={(value) => (unit = value - first)}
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
