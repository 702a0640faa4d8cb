<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { whatIsKept } from '../../app/browser/kept.ts';
  import { checkShow, type Kept } from '../../app/setlist/show-check.ts';
  import { countOf } from '../../common/text.ts';
  import { formatTime } from '../../song/time/position.ts';
  import { useApp } from '../context.ts';

  /** Without `fixes`, it only tells. */
  const { fixes = true }: { fixes?: boolean } = $props();
  const app = useApp();
  const { outlines, setlist } = app;
  outlines.start();

  const ICONS = { fault: CircleAlert, caution: TriangleAlert };

  let kept = $state.raw<Kept>();
  $effect(() => {
    void app.devices.synth;
    void whatIsKept().then((found) => (kept = found));
  });
  const findings = $derived(kept && outlines.complete ? checkShow(app, kept) : undefined);
</script>

<div class="form breaks">
  <h2>
    {setlist.chosen?.name ?? 'No setlist'}
    <span class="muted">{countOf(setlist.entries.length, 'song')}, {formatTime(outlines.total)}</span>
  </h2>
  {#if setlist.entries.length === 0}
    <p class="muted">There are no songs to check. Add some in the Setlist tab.</p>
  {:else if !findings}
    <p class="muted">Reading the songs…</p>
  {:else}
    <ul aria-label="What would go wrong">
      {#each findings as { level, text, action } (text)}
        {@const Icon = ICONS[level]}
        <li>
          <Icon size={16} class={level === 'fault' ? 'danger' : 'highlight'} />
          <p>{text}</p>
          {#if action && fixes}<button onclick={action.run}>
              <span class="clip">{action.label}</span>
            </button>{/if}
        </li>
      {:else}
        <li>
          <CircleCheck size={16} class="good" />
          <p>Ready. Every song and device is here, no sysex will be sent, and it all works offline.</p>
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  h2 {
    font-size: 1.1em;
  }
  h2 span {
    margin-left: 4px;
    font-weight: 400;
  }
  li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    justify-items: start;
    gap: 6px var(--gap);
    padding: var(--gap) 0;
    border-top: 1px solid var(--line);
  }
  li > :global(svg) {
    margin-top: 0.15em;
  }
  button {
    grid-column: 2;
    max-width: 100%;
  }
</style>
