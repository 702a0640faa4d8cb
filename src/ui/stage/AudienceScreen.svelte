<script lang="ts">
  import { useApp } from '../context.ts';
  import StageLyrics from './StageLyrics.svelte';

  const { current, stage } = useApp();

  function ondblclick({ currentTarget: { ownerDocument } }: { currentTarget: HTMLElement }): void {
    void (ownerDocument.fullscreenElement
      ? ownerDocument.exitFullscreen()
      : ownerDocument.documentElement.requestFullscreen());
  }
</script>

<main title="Double-click to fill the screen" {ondblclick}>
  {#if stage.lines.length > 0}<StageLyrics />{:else}<h1 class="centred breaks">{current.name}</h1>{/if}
</main>

<style>
  main {
    display: grid;
    height: 100dvh;
    padding: 4vmin;
    background: #000;
    user-select: none;
  }
  h1 {
    place-self: center;
    font-size: 10vmin;
  }
</style>
