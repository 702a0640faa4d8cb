<script lang="ts" module>
  import type { ModelPatch } from '../../patches/read.ts';

  export interface ListedPatch {
    readonly patch: ModelPatch;
    /** Its dump's. */
    readonly device?: string;
    readonly damage?: string;
    /** Given, the name of its dump is shown. */
    readonly dump?: string;
  }
</script>

<script lang="ts">
  import Headphones from '@lucide/svelte/icons/headphones';
  import { slotName } from '../../app/sysex/librarian.ts';
  import { oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';
  import { useSynthUnits } from './units.ts';

  const { label, patches }: { label: string; patches: readonly ListedPatch[] } = $props();
  const { dumpSender: sender } = useApp();
  const units = useSynthUnits();

  let count = $state(128);
</script>

<ol aria-label={label} {@attach oneTabStop}>
  {#each patches.slice(0, count) as { patch, device, damage, dump }, index (index)}
    <li class="row">
      <span class="muted small figure fixed slot">{slotName(patch)}</span>
      <span class="clip spacer">{patch.name}</span>
      {#if dump}<span class="clip muted small dump" title="{dump}, for the {patch.model.name}">
          {dump}
        </span>{/if}
      <IconButton
        icon={Headphones}
        label="Audition {patch.name}"
        data-repeats
        title={patch.audition
          ? 'Send it to the edit buffer. The synth’s memory is left alone.'
          : 'There is no known way to send this patch without overwriting memory.'}
        disabled={!patch.audition}
        onclick={() =>
          sender.send(patch.name, units.audition(patch, device ?? sender.device), device, damage)}
      />
    </li>
  {/each}
</ol>
{#if count < patches.length}<button onclick={() => (count *= 2)}>Show more</button>{/if}

<style>
  ol {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 260px), 1fr));
    column-gap: 16px;
  }
  .slot {
    width: 37px;
  }
  .dump {
    max-width: 40%;
  }
</style>
