<script lang="ts">
  import { describeWarning } from '../../smf/warnings.ts';
  import { useApp } from '../context.ts';
  import MarkerList from './MarkerList.svelte';
  import Readings from './Readings.svelte';
  import SongFacts from './SongFacts.svelte';

  const { current } = useApp();
  const { repairs } = $derived(current);
  const remarks = $derived(current.warnings.filter((warning) => !repairs.includes(warning)));
</script>

<div class="columns">
  {#if current.encodingGuessed}
    <section class="stack tile"><Readings /></section>
  {/if}
  <section class="stack tile">
    <h2 class="unseen">About the song</h2>
    <SongFacts />
  </section>
  <section class="stack tile">
    <h2 class="legend">Markers and cue points</h2>
    <MarkerList />
  </section>
  <section class="stack tile">
    <h2 class="legend">Repairs</h2>
    {#if repairs.length > 0}
      <p class="muted">These were made while reading. Your file has not been changed.</p>
      <ul aria-label="Repairs">
        {#each repairs as warning (warning)}<li>{describeWarning(warning)}</li>{/each}
      </ul>
    {:else}
      <p class="muted">Nothing needed repair.</p>
    {/if}
    {#if remarks.length > 0}
      <h2 class="legend remarks">Overlapping notes</h2>
      <ul aria-label="Overlapping notes">
        {#each remarks as warning (warning)}<li>{describeWarning(warning)}</li>{/each}
      </ul>
    {/if}
  </section>
</div>

<style>
  .columns {
    display: grid;
    flex: none;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr));
    overflow-x: clip;
  }
  section {
    gap: 6px;
    padding: 10px 12px;
  }
  .remarks {
    margin-top: 10px;
  }
  li {
    padding: 5px 0;
    border-top: 1px solid var(--line);
  }
</style>
