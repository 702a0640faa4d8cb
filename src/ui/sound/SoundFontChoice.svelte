<script lang="ts">
  import FileButton from '../common/FileButton.svelte';
  import { useApp } from '../context.ts';

  const { soundBanks: banks } = useApp();
  banks.start();
  const { user, loading, song } = $derived(banks);

  const sizeOf = (bytes: number): string =>
    bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${Math.round(bytes / 1e6)} MB`;
</script>

<section aria-label="Built-in sounds">
  <h2 class="legend">Built-in sounds</h2>
  <p class="row" aria-live="polite">
    {#if loading}
      <span class="clip muted">Loading {loading}…</span>
    {:else if user}
      <span class="clip" title={user.name}>{user.name}</span>
      <span class="muted fixed">{sizeOf(user.file.size)}</span>
    {:else}
      The standard General MIDI set.
    {/if}
  </p>
  <div class="row">
    <FileButton label="Load SoundFont" onfiles={([file]) => banks.load(file)} />
    {#if user}<button aria-label="Remove the SoundFont" onclick={() => banks.remove()}>Remove</button>{/if}
  </div>
  <p class="muted">
    {#if song === 'used'}This song brings its own sounds, which come first.{/if}
    {#if song === 'missing'}This song’s own sounds are missing.{/if}
    The built-in synth and WAV export can play your SF2, SF3 or DLS file. It stays in this browser.
  </p>
</section>

<style>
  .row {
    max-width: 100%;
  }
</style>
