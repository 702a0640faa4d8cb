<script lang="ts">
  import ClipboardCopy from '@lucide/svelte/icons/clipboard-copy';
  import Stethoscope from '@lucide/svelte/icons/stethoscope';
  import { findings } from '../../app/diagnostics/setup-report.ts';
  import { BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import { useApp } from '../context.ts';

  const { devices, notices, setupCheck, transport } = useApp();
  let chosen = $state(setupCheck.running ?? setupCheck.last?.output);
  /** Set when the clipboard refuses, so that the report can be copied by hand. */
  let showReport = $state(false);
  const outputs = $derived(devices.outputs.filter((name) => name !== BUILT_IN_SYNTH));
  const output = $derived(
    [chosen, devices.output, outputs[0]].find((name) => name && outputs.includes(name)),
  );
  const { running, last, oneWay } = $derived(setupCheck);
  const inUse = $derived(
    last?.result !== undefined &&
      devices.settings(last.output).latency === -oneWay &&
      devices.settings(last.result.input).inputLatency === oneWay,
  );

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(setupCheck.report);
      notices.info('The report is on the clipboard.');
    } catch {
      showReport = true;
    }
  }
</script>

<section aria-label="Set-up check">
  <h2 class="legend">Set-up check</h2>
  <div class="row wrap">
    {#if output}
      <DeviceSelect
        label="Port to check"
        value={output}
        names={outputs}
        onchange={(name) => (chosen = name)}
      />
    {/if}
    {#if running}
      <button onclick={() => setupCheck.cancel()}>Cancel the check</button>
    {:else}
      <button
        disabled={!output || transport.running}
        title={transport.running ? 'Stop playing first' : undefined}
        onclick={() => output && setupCheck.start(output)}
      >
        <Stethoscope />Check my set-up
      </button>
    {/if}
  </div>
  <div role="status">
    {#if running}
      <p class="muted">Checking {running}. This takes a few seconds, and longer over a five-pin cable…</p>
    {:else if last?.result}
      <dl {@attach (list) => list.closest('section')?.scrollIntoView({ block: 'nearest' })}>
        <dt class="muted">Loop</dt>
        <dd class="breaks">{last.output} to {last.result.input}</dd>
        {#each findings(last.result) as { name, text, faulty } (name)}
          <dt class="muted">{name}</dt>
          <dd class="breaks" class:highlight={faulty}>{text}</dd>
        {/each}
      </dl>
      <div class="row wrap">
        <button class="primary" disabled={inUse} onclick={() => setupCheck.useLatency()}>
          {inUse ? 'Latency is set' : 'Use this latency'}
        </button>
        <span class="muted">{oneWay} ms each way</span>
      </div>
    {:else if last}
      <p class="highlight">
        Nothing came back from {last.output}. Run a cable from its MIDI Out to any MIDI In, or turn on the
        synth’s soft thru.
      </p>
    {:else}
      <p class="muted">
        Loop an output back to an input to measure latency, jitter, order and the longest sysex. It makes no
        sound.
      </p>
    {/if}
  </div>
  <button onclick={copy}><ClipboardCopy />Copy report</button>
  {#if showReport}
    <textarea
      class="mono"
      aria-label="Set-up report"
      rows="8"
      readonly
      value={setupCheck.report}
      {@attach (box) => box.select()}></textarea>
  {/if}
</section>

<style>
  .row :global(select) {
    max-width: 150px;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 2px 16px;
    margin-bottom: 8px;
  }
  textarea {
    width: 100%;
  }
</style>
