<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import { useApp } from '../context.ts';
  import TakeList from './TakeList.svelte';
  import TakeSettings from './TakeSettings.svelte';

  const { capture, liveTakes, transport } = useApp();

  /** 0 stands for the last phrase. */
  let minutes = $state(0);

  const hint = $derived.by(() => {
    if (liveTakes.repeats && liveTakes.list[0]?.pattern === undefined) return 'The song grows as you record';
    if (transport.recording)
      return transport.looping
        ? `Pass ${(liveTakes.list[0]?.pass ?? 0) + 1} is under way`
        : 'A take is under way';
    return capture.ready
      ? 'Turns what you just played into a take'
      : 'Whatever you play is held for 30 minutes';
  });
</script>

<div class="takes">
  <div class="settings tile">
    <TakeSettings />
  </div>
  <div class="stack">
    <div class="toolbar">
      <button
        class="primary"
        disabled={!capture.ready || transport.recording}
        onclick={() => capture.keep(minutes > 0 ? minutes * 60_000 : undefined)}
      >
        <History /> Capture
      </button>
      <select aria-label="How far back" bind:value={minutes}>
        <option value={0}>Last phrase</option>
        {#each [1, 5, 15, 30] as count (count)}
          <option value={count}>Last {count === 1 ? 'minute' : `${count} minutes`}</option>
        {/each}
      </select>
      <span class="muted hint">{hint}</span>
    </div>
    <TakeList />
  </div>
</div>

<style>
  .takes {
    display: grid;
    flex: 1;
    grid-template-columns: 440px minmax(0, 1fr);
    min-height: 0;
  }
  .settings {
    overflow: auto;
  }
  /* Wide enough for the longest, so that the panel does not jump as it changes. */
  .hint {
    min-width: 260px;
    padding-block: 4px;
  }
  @container panel (width < 860px) {
    .takes {
      flex: 1 0 auto;
      grid-template: auto 1fr / minmax(0, 1fr);
    }
    .takes :global(.scroll) {
      flex: none;
    }
  }
</style>
