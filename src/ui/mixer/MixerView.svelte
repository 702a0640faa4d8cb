<script lang="ts">
  import Sliders from '@lucide/svelte/icons/sliders-vertical';
  import Empty from '../common/Empty.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';
  import { useEditorKeys } from '../shell/editor-keys.svelte.ts';
  import MixerStrip from './MixerStrip.svelte';

  const { current, mixer, transport } = useApp();

  let strips = $state<HTMLElement>();
  useEditorKeys({
    focus: () => strips?.querySelector<HTMLElement>('.fader')?.focus(),
  });
</script>

{#if mixer.strips.length === 0}
  <Empty
    icon={Sliders}
    title="Nothing to mix yet"
    text="Each track gets a strip here, with its level, pan and controllers."
  />
{:else}
  <div class="toolbar single">
    <NumberInput
      layout="row"
      legend="Transpose song"
      title="Moves every track but the drums"
      label="Transpose the song in semitones"
      value={current.song.transpose ?? 0}
      min={-24}
      max={24}
      onchange={(semitones) => mixer.transpose(semitones)}
    />
    <span class={['clip spacer figure', transport.recording ? 'danger' : 'muted']}>
      {transport.recording
        ? 'Your moves are being recorded.'
        : 'Press Record to write your moves into the song.'}
    </span>
  </div>
  <div class="strips" bind:this={strips}>
    {#each mixer.strips as strip (strip.key)}<MixerStrip {strip} />{/each}
  </div>
{/if}

<style>
  .strips {
    display: grid;
    flex: 1;
    /* The rows are the strips' own, so that their faders line up. */
    grid: auto auto minmax(90px, 320px) auto auto / auto-flow 124px;
    align-content: start;
    min-height: 0;
    overflow: auto;
  }
</style>
