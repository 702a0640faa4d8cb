<script lang="ts">
  import { countOf } from '../../common/text.ts';
  import { hasSysex } from '../../song/gear/sysex.ts';
  import { useApp } from '../context.ts';

  const { current, files, view } = useApp();
  const repairs = $derived(current.repairs.length);
</script>

<div class="row wrap">
  {#if files.opening}
    <span class="clip muted spacer">Opening {files.opening.name}</span>
    <progress aria-label="Reading the file" value={files.opening.fraction}></progress>
  {:else}
    <strong class="clip spacer" title={current.name}>{current.name}</strong>
    {#if repairs > 0}
      <button title="The file was damaged. See what was repaired." onclick={() => (view.tab = 'Song')}>
        {countOf(repairs, 'repair')}
      </button>
    {/if}
    {#if current.encodingGuessed}
      <button title="The text’s encoding is a guess. Choose a reading." onclick={() => (view.tab = 'Song')}>
        Check text
      </button>
    {/if}
    {#if hasSysex(current.song)}
      <button
        title="Sysex can overwrite a synth’s memory. You can block it for each device."
        onclick={() => (view.tab = 'Devices')}
      >
        Has sysex
      </button>
    {/if}
  {/if}
</div>

<style>
  div {
    gap: 0 4px;
    min-height: 26px;
    padding: 0 8px 0 12px;
  }
  strong {
    flex-basis: 60px;
    font-weight: 600;
  }
  progress {
    width: 30%;
  }
  button {
    min-height: var(--target);
    padding: 0 8px;
    border-color: transparent;
    border-radius: 20px;
    background: var(--accent-wash);
    color: var(--accent-text);
    font-size: var(--text-small);
  }
</style>
