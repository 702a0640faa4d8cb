<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import SkipBack from '@lucide/svelte/icons/skip-back';
  import SkipForward from '@lucide/svelte/icons/skip-forward';
  import Square from '@lucide/svelte/icons/square';
  import { useApp } from '../context.ts';

  const { library, setlist, transport } = useApp();

  const { upcoming, chosen } = $derived(setlist);
  const when = $derived.by(() => {
    if (!upcoming) return 'Next';
    if (!setlist.playsOn) return setlist.entry ? 'Next, waits for Play' : 'Next';
    return chosen?.gapSeconds ? `Next, after ${chosen.gapSeconds} s` : 'Next, with no gap';
  });
  const next = $derived(
    upcoming ? library.find(upcoming.songId)?.name : setlist.entry ? 'End of the set' : 'No setlist',
  );
</script>

<div class="keys">
  <button
    style:grid-area="play"
    class:running={transport.running || transport.preparing}
    onclick={() => transport.play()}
  >
    <Play />Play
  </button>
  <button style:grid-area="stop" data-repeats onclick={() => transport.stop()}><Square />Stop</button>
  <button
    style:grid-area="previous"
    aria-label="Previous song"
    data-repeats
    disabled={setlist.position < 1}
    onclick={() => setlist.previous()}
  >
    <SkipBack />
  </button>
  <button
    class="next"
    style:grid-area="next"
    aria-label="Next song"
    data-repeats
    aria-describedby="next-song"
    disabled={!upcoming}
    onclick={() => setlist.next()}
  >
    <span id="next-song">
      <span class="caption">{when}</span><span class="clip" dir="auto">{next}</span>
    </span><SkipForward />
  </button>
  <button class="danger" style:grid-area="panic" data-repeats onclick={() => transport.panic()}>Panic</button>
</div>

<style>
  .keys {
    display: grid;
    grid-template:
      'play stop previous next panic' max(56px, 1.5 * var(--figure)) / 1.1fr 1.1fr auto minmax(0, 3fr)
      auto;
    gap: calc(0.6 * var(--space));
  }
  .keys button {
    font-size: calc(0.56 * var(--figure));
  }
  .keys :global(svg) {
    fill: currentColor;
  }
  .next > span {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    line-height: 1.2;
    text-align: left;
  }
  .next .clip {
    font-size: 1.15em;
  }
  @media (orientation: portrait) {
    .keys {
      grid-template: 'previous next next next' 'play play stop panic' / auto 1fr 1.5fr auto;
    }
    .keys button {
      height: max(60px, 1.4 * var(--figure));
    }
  }
</style>
