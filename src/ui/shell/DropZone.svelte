<script lang="ts">
  import { useApp } from '../context.ts';

  const { files } = useApp();
  let over = $state(false);

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    over = true;
  }

  function ondrop(event: DragEvent): void {
    over = false;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void files.open([...event.dataTransfer.files]);
  }
</script>

<svelte:window {ondragover} {ondrop} ondragleave={({ relatedTarget }) => (over &&= relatedTarget !== null)} />

{#if over}<div>Drop a song, a sysex dump, an instrument, a SoundFont or a recording</div>{/if}

<style>
  div {
    position: fixed;
    inset: 12px;
    z-index: 10;
    display: grid;
    place-items: center;
    padding: 24px;
    border: 2px dashed var(--accent-text);
    border-radius: 12px;
    background: color-mix(in srgb, var(--well) 88%, transparent);
    font-size: 20px;
    text-align: center;
    pointer-events: none;
  }
</style>
