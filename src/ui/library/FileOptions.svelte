<script lang="ts">
  import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
  import Download from '@lucide/svelte/icons/download';
  import Save from '@lucide/svelte/icons/save';
  import Checkbox from '../common/Checkbox.svelte';
  import { useApp } from '../context.ts';

  const { current, files, wavExport: wav } = useApp();
  const { exportOptions, canSaveInPlace } = files;
  const options = $derived(exportOptions.value);
  const busy = $derived(wav.percent !== undefined);
  const formats = $derived([
    {
      format: 'tracks',
      text: `Tracks as they are (format ${current.song.sequential ? '2, or 1 if they overlap' : 1})`,
    },
    { format: 1, text: 'Format 1, with a lone track split by channel' },
    { format: 0, text: 'Format 0, merged into one track' },
  ] as const);
</script>

<fieldset>
  <legend class="legend">Export as</legend>
  {#each formats as { format, text } (format)}
    <label class="check">
      <input
        type="radio"
        name="export-format"
        checked={options.format === format}
        onchange={() => (exportOptions.value = { ...options, format })}
      />
      {text}
    </label>
  {/each}
  <Checkbox
    text="Leave out muted tracks"
    checked={!options.keepMuted}
    onchange={(on) => (exportOptions.value = { ...options, keepMuted: !on })}
  />
</fieldset>
<div class="toolbar footer">
  <button
    title="A Tickwire file, which keeps patterns, clips and scenes"
    onclick={() => files.downloadSong()}
  >
    <Download />Song with its patterns
  </button>
  {#if canSaveInPlace}
    <button title="Save to the same file each time (Ctrl+S)" onclick={() => files.saveInPlace()}>
      <Save />Save in place
    </button>
    <button onclick={() => files.saveInPlace({ ask: true })}>Save as…</button>
  {/if}
  <button title="Export only the tempo and meter changes" onclick={() => files.exportTempoMap()}>
    <Download />Tempo map alone
  </button>
</div>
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
  fieldset {
    margin: 12px 12px 6px;
  }
  legend {
    padding: 0;
  }
  .toolbar {
    padding: 10px 12px;
  }
</style>
