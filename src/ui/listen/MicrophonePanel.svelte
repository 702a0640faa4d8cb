<script lang="ts">
  import Mic from '@lucide/svelte/icons/mic';
  import { noteName } from '../../midi/general-midi.ts';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { VOICES } from './choices.ts';
  import ScalePick from './ScalePick.svelte';

  const { microphone, microphoneChoice } = useApp();

  /** Decibels at the left end of the meter. */
  const MIN_LEVEL = -60;

  const { voices, bend, scale } = microphone;
  const { detected } = $derived(microphone);
  const filled = $derived(Math.min(1, Math.max(0, 1 - (detected?.level ?? MIN_LEVEL) / MIN_LEVEL)));
</script>

<section aria-label="Sing to a synth">
  <h2 class="legend">Sing to a synth</h2>
  <div class="row">
    <button aria-pressed={microphoneChoice.on} onclick={() => (microphoneChoice.on = !microphoneChoice.on)}>
      <Mic />Microphone
    </button>
    <Select title="Live voices" options={VOICES} bind:value={voices.value} />
    <label class="check" title="Follow a solo with pitch bend, over ±2 semitones">
      <input type="checkbox" aria-label="Bend live" disabled={voices.value > 1} bind:checked={bend.value} />
      Bend
    </label>
  </div>
  <ScalePick value={scale.value} onchange={(to) => (scale.value = to)} />
  <div class="row readout">
    {#if detected}
      <span class="meter"><span style:width="{100 * filled}%"></span></span>
      <strong>{detected.keys.map(noteName).join(' ') || '–'}</strong>
    {:else}
      <p class="muted small">
        {microphoneChoice.on ? 'Waiting for the microphone…' : 'It plays and records like a keyboard.'}
      </p>
    {/if}
  </div>
</section>

<style>
  .readout {
    height: 18px;
  }
  strong {
    width: 92px;
    white-space: nowrap;
  }
  .meter {
    display: flex;
    flex: 1;
    height: 8px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--well);
  }
  .meter span {
    background: var(--good);
  }
</style>
