<script lang="ts">
  import { TEMPO_SCALE } from '../../app/engine/transport.svelte.ts';
  import { setTempoAt } from '../../song/edit/conductor.ts';
  import { parseTempo, TapTempo } from '../../song/time/tempo-input.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import TypedValue from '../common/TypedValue.svelte';
  import { useApp } from '../context.ts';

  const { current, devices, engine, transport } = useApp();
  const taps = new TapTempo();
  const following = $derived(devices.sync.value.kind !== 'internal');
  const bpm = $derived(
    following ? engine.status.bpm.toFixed(1) : String(Number(engine.status.bpm.toFixed(2))),
  );

  /** The box shows the tempo heard, so what is typed is the tempo heard too. */
  const setTempo = (heard: () => number, mergeKey?: string): boolean =>
    current.edit(
      'Set tempo',
      (song) => setTempoAt(song, Math.floor(engine.status.tick), heard() / transport.tempoScale),
      mergeKey,
    );

  function tap({ timeStamp }: Event): void {
    const tapped = taps.tap(timeStamp);
    if (tapped) setTempo(() => tapped, 'tap');
  }
</script>

<div class="tempo">
  <div class="cell" data-learn="tempo">
    <span class="legend">Tempo</span>
    <TypedValue
      label="Tempo"
      text={bpm}
      disabled={following}
      commitOnBlur
      onenter={(text) => setTempo(() => parseTempo(text))}
    />
  </div>
  <button disabled={following} title="Tap in time to set the tempo" onclick={tap} data-repeats>Tap</button>
  <div class="cell" title="Plays slower or faster, without changing the song">
    <span class="legend">Speed</span>
    <NumberInput
      label="Speed in percent"
      value={Math.round(transport.tempoScale * 100)}
      min={TEMPO_SCALE.min * 100}
      max={TEMPO_SCALE.max * 100}
      disabled={following}
      onchange={(percent) => transport.setTempoScale(percent / 100)}
    />
  </div>
</div>

<style>
  .tempo {
    display: grid;
    grid-template-columns: 58px auto 54px;
    gap: 3px;
  }
  .tempo .cell > :global(input) {
    width: 100%;
    padding-right: 2px;
    font-size: 14px;
    font-weight: 600;
    text-align: left;
  }
  .cell:last-child::after {
    position: absolute;
    right: 6px;
    bottom: 5px;
    color: var(--muted);
    font-size: var(--text-small);
    content: '%';
    pointer-events: none;
  }
  button {
    padding: 0 6px;
    font-size: 12px;
  }
</style>
