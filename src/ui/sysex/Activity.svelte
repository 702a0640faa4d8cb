<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { formatSize } from '../../app/sysex/size-limits.ts';
  import { countOf } from '../../common/text.ts';
  import { useApp } from '../context.ts';

  const { devices, dumpCapture, dumpRequester: requester, dumpSender: sender, engine } = useApp();
</script>

{#if devices.access !== 'granted'}
  <p class="toolbar banner">
    <TriangleAlert size={16} />
    {devices.access === 'no-sysex'
      ? 'The sysex permission is missing. To send and capture, allow it in this site’s settings and reload.'
      : 'MIDI is not connected. Dumps can be opened and saved, but not captured or sent to hardware.'}
  </p>
{/if}
{#if dumpCapture.progress}
  {@const { device, messages, bytes } = dumpCapture.progress}
  <div class="toolbar banner wrap">
    <span class="spacer">
      Capturing from {device}:
      {#if requester.asking && requester.asking.steps.length > 1}
        patch {requester.asking.step + 1} of {requester.asking.steps.length}
      {:else if messages > 0}
        {countOf(messages, 'message')}, {formatSize(bytes)}
      {:else}
        {requester.asking ? 'waiting for its answer.' : 'start the dump on the device now.'}
      {/if}
    </span>
    {#if requester.asking}<button onclick={() => dumpCapture.cancel()}>Cancel request</button>{/if}
    <button class="primary" onclick={() => dumpCapture.finish()}>Finish</button>
  </div>
{/if}
{#each engine.status.dumps as { device, sentBytes, totalBytes }, index (device)}
  <div class="toolbar banner wrap">
    <span class="clip">Sending “{sender.names.get(device)}” to {device}</span>
    <progress class="spacer" aria-label="Sent to {device}" value={sentBytes} max={totalBytes}></progress>
    <span class="amount">{formatSize(sentBytes)} of {formatSize(totalBytes)}</span>
    {#if index === 0}
      <button onclick={() => engine.call('cancelDumps')}>
        {engine.status.dumps.length > 1 ? 'Cancel all' : 'Cancel'}
      </button>
    {/if}
  </div>
{/each}

<style>
  .amount {
    min-width: 160px;
    text-align: right;
  }
</style>
