<script lang="ts">
  import AArrowDown from '@lucide/svelte/icons/a-arrow-down';
  import AArrowUp from '@lucide/svelte/icons/a-arrow-up';
  import MicVocal from '@lucide/svelte/icons/mic-vocal';
  import { lyricsOf } from '../../smf/lyrics.ts';
  import Empty from '../common/Empty.svelte';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';
  import Lines from './Lines.svelte';

  const { current, preferences } = useApp();

  /** Pixels. */
  const SIZE = { min: 20, step: 8, max: 76 };

  const size = preferences.define('lyricsSize', 28);
  const lyrics = $derived(lyricsOf(current.song, current.encoding));
</script>

{#if lyrics.verses.length > 0}
  <div class="stage">
    <Lines {lyrics} size={size.value} />
    <div class="sizes">
      <IconButton
        raised
        icon={AArrowUp}
        label="Larger words"
        data-repeats
        disabled={size.value >= SIZE.max}
        onclick={() => (size.value += SIZE.step)}
      />
      <IconButton
        raised
        icon={AArrowDown}
        label="Smaller words"
        data-repeats
        disabled={size.value <= SIZE.min}
        onclick={() => (size.value -= SIZE.step)}
      />
    </div>
  </div>
{:else}
  <Empty
    icon={MicVocal}
    title="This song has no words"
    text="Open a karaoke file (.kar) or a MIDI file with lyrics, and they follow the music here."
  />
{/if}

<style>
  .stage {
    position: absolute;
    inset: 0;
    background: var(--well);
  }
  .sizes {
    position: absolute;
    top: 8px;
    right: 8px;
    display: grid;
    gap: 4px;
  }
</style>
