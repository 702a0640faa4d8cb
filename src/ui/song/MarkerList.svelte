<script lang="ts">
  import Bookmark from '@lucide/svelte/icons/bookmark';
  import Flag from '@lucide/svelte/icons/flag';
  import { formatPosition } from '../../song/time/position.ts';
  import { oneTabStop } from '../common/focus.ts';
  import { useApp } from '../context.ts';

  const { current, playhead, transport } = useApp();
  let count = $state(200);
  const labels = $derived(
    [
      ...current.info.markers.map((label) => ({ ...label, kind: 'Marker', Icon: Bookmark })),
      ...current.info.cuePoints.map((label) => ({ ...label, kind: 'Cue point', Icon: Flag })),
    ].sort((a, b) => a.tick - b.tick),
  );
</script>

<div {@attach oneTabStop}>
  {#each labels.slice(0, count) as { tick, text, kind, Icon }, index (index)}
    <button class="quiet" title="{kind}: {text}" onclick={() => transport.seek(tick)}>
      <Icon class="muted" />
      <span class="unseen">Go to</span>
      <span class="clip spacer">{text || kind}</span>
      <span class="muted">{formatPosition(tick, playhead.context)}</span>
    </button>
  {:else}
    <p class="muted">This song has none.</p>
  {/each}
  {#if count < labels.length}<button onclick={() => (count *= 2)}>Show more</button>{/if}
</div>

<style>
  .quiet {
    display: flex;
    width: calc(100% + 12px);
    margin: 0 -6px;
    padding: 0 5px;
    font-weight: 400;
    text-align: left;
  }
</style>
