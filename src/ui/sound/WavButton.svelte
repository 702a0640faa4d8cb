<script lang="ts">
  import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
  import { useApp } from '../context.ts';

  const { wavExport: wav } = useApp();
  const busy = $derived(wav.percent !== undefined);
</script>

<div class="toolbar footer">
  <!-- One button, so that it keeps the focus. -->
  <button onclick={() => (busy ? wav.cancel() : wav.start())}>
    {#if busy}Cancel export{:else}<AudioWaveform />Export WAV{/if}
  </button>
  {#if busy}
    <progress class="spacer" aria-label="Exporting WAV" max="100" value={wav.percent}></progress>
  {:else}
    <span class="muted">As the built-in synth plays it</span>
  {/if}
</div>

<style>
  .toolbar {
    padding: 10px 12px;
  }
</style>
