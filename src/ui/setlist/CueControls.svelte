<script lang="ts">
  import SkipBack from '@lucide/svelte/icons/skip-back';
  import SkipForward from '@lucide/svelte/icons/skip-forward';
  import { countOf } from '../../common/text.ts';
  import { formatTime } from '../../song/time/position.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { countdown, outlines, setlist, transport } = useApp();
  const { entries, playable, position } = $derived(setlist);
  const count = $derived(countOf(entries.length, 'song'));
</script>

<IconButton
  raised
  icon={SkipBack}
  label="Previous song"
  data-repeats
  disabled={playable.length === 0}
  onclick={() => setlist.previous()}
/>
<IconButton
  raised
  icon={SkipForward}
  label="Next song"
  data-repeats
  disabled={playable.length === 0}
  onclick={() => setlist.next()}
/>
<p class="spacer clip">
  {#if countdown.seconds}
    <strong class="highlight" role="timer">Starts in {countdown.seconds} s</strong>
  {:else if entries.length > 0}
    <span class="muted">
      {position < 0 ? count : `${position + 1} of ${count}`} · {formatTime(outlines.total)} in all
    </span>
  {/if}
</p>
{#if countdown.seconds}<button onclick={() => transport.pause()}>Hold</button>{/if}
