<script lang="ts">
  import { lastAtOrBefore } from '../../common/search.ts';
  import { useApp } from '../context.ts';
  import SungLine from '../lyrics/SungLine.svelte';

  const { playhead, stage } = useApp();

  /** The line that is sung, and those to read ahead. */
  const SHOWN = 4;

  const { lines } = $derived(stage);
  const starts = $derived(lines.map(({ syllables }) => syllables[0].tick));
  const tick = $derived(Math.round(playhead.tick));
  const now = $derived(lastAtOrBefore(starts, tick));
</script>

<section aria-label="Lyrics">
  <div class="centred muted breaks">
    {#each lines.slice(now, now + SHOWN) as line, offset (line)}
      <p dir="auto" aria-current={offset === 0}>
        <SungLine syllables={line.syllables} tick={offset === 0 ? tick : -1} />
      </p>
    {/each}
  </div>
</section>

<style>
  section {
    container-type: size;
  }
  /* A line that does not fit goes whole into a column that is out of sight. */
  div {
    display: flex;
    flex-flow: column wrap;
    justify-content: safe center;
    height: 100%;
    overflow: hidden;
    font-size: min(8.4cqw, 31cqh, max(5.4cqw, 11cqh));
    font-weight: 650;
    line-height: 1.18;
  }
  p {
    width: 100%;
    padding: 0.05em 0;
    text-wrap: balance;
  }
  [aria-current='true'] {
    color: var(--text);
  }
</style>
