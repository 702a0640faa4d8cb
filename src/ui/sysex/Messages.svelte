<script lang="ts">
  import Send from '@lucide/svelte/icons/send-horizontal';
  import { formatSize } from '../../app/sysex/size-limits.ts';
  import { sysexName } from '../../midi/describe.ts';
  import { toHex } from '../../midi/messages.ts';
  import { oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { name, messages, device }: { name: string; messages: Uint8Array[]; device?: string } = $props();
  const { dumpSender: sender } = useApp();

  const PAGE = 128;
  const BYTES_SHOWN = 64;

  let count = $state(PAGE);
</script>

<ol {@attach oneTabStop}>
  {#each messages.slice(0, count) as message, index (index)}
    <li class="row">
      <span class="muted figure index">{index + 1}</span>
      <span class="clip kind">{sysexName(message)}</span>
      <span class="clip mono muted spacer">
        {toHex(message.subarray(0, BYTES_SHOWN))}{message.length > BYTES_SHOWN ? ' …' : ''}
      </span>
      <span class="figure fixed size">{formatSize(message.length)}</span>
      <IconButton
        icon={Send}
        label="Send message {index + 1} alone"
        onclick={() => sender.send(`${name}, message ${index + 1}`, [message], device)}
      />
    </li>
  {/each}
</ol>
{#if count < messages.length}<button onclick={() => (count *= 2)}>Show more</button>{/if}

<style>
  .index {
    width: 37px;
    padding-right: 9px;
  }
  .kind {
    width: 200px;
  }
  .size {
    width: 70px;
  }
</style>
