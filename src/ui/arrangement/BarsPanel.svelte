<script lang="ts">
  import { lostAfter } from '../../app/editors/lost-after.ts';
  import { deleteBars, insertBars, repeatBars, setSongLength } from '../../song/edit/bars.ts';
  import { earlyEnd } from '../../song/time/ending.ts';
  import type { Song } from '../../song/song.ts';
  import { barCount, meterMap } from '../../song/time/meter-map.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';

  const { clips, current, engine, notices, transport } = useApp();

  const MAX_BARS = 99_999;

  const meter = $derived(meterMap(current.song));
  const length = $derived(barCount(current.song) || undefined);

  const barAt = (tick: number): number => meterMap(current.song).positionAt(tick).bar;
  const range = clips.range ?? (transport.looping ? transport.loop : undefined);
  let first = $state(barAt(range?.start ?? engine.status.tick));
  let last = $state(barAt(range ? range.end - 0.5 : engine.status.tick));
  let times = $state(1);
  const count = $derived(last - first + 1);
  const bars = $derived(count === 1 ? `bar ${first}` : `bars ${first}–${last}`);
  const beyond = $derived(first > (length ?? 0));

  function setLength(count: number): void {
    const end = meter.tickAt(count + 1);
    const lost = lostAfter(current.song, end);
    const done = current.edit('Set song length', (song) => ({
      ...setSongLength(song, end),
      lengthSet: true,
    }));
    if (done && lost.length > 0)
      notices.info(`Cut off after bar ${count}: ${lost.join(', ')}. Undo brings them back.`, { key: 'cut' });
    else notices.dismiss('cut');
  }

  /** Empty bars at the end are there to be played. */
  function insert(song: Song): Song {
    const longer = insertBars(song, first, count);
    return earlyEnd(longer) && !earlyEnd(song) ? { ...longer, lengthSet: true } : longer;
  }
</script>

<div class="form">
  <div class="row">
    <span class="legend spacer">Bars</span>
    <NumberInput
      label="First bar to edit"
      value={first}
      min={1}
      max={MAX_BARS}
      onchange={(bar) => ([first, last] = [bar, Math.max(bar, last)])}
    />
    to
    <NumberInput
      label="Last bar to edit"
      value={last}
      min={1}
      max={MAX_BARS}
      onchange={(bar) => ([first, last] = [Math.min(bar, first), bar])}
    />
  </div>
  <button onclick={() => current.edit('Insert bars', insert)}>
    Insert {count === 1 ? 'an empty bar' : `${count} empty bars`} before bar {first}
  </button>
  <button
    disabled={beyond}
    onclick={() => current.edit('Delete bars', (song) => deleteBars(song, first, count))}
  >
    Delete {bars}
  </button>
  <div class="row">
    <button
      class="spacer"
      disabled={beyond}
      onclick={() => current.edit('Repeat bars', (song) => repeatBars(song, first, count, times))}
    >
      Repeat {bars}
    </button>
    ×
    <NumberInput label="Number of repeats" bind:value={times} min={1} max={999} />
  </div>
</div>
<div class="form ruled">
  <label class="row">
    <span class="legend spacer">Song length in bars</span>
    <NumberInput
      label="Song length in bars"
      value={length}
      min={1}
      max={MAX_BARS}
      lossy
      onchange={setLength}
    />
  </label>
  <p class="muted">A song of loops repeats up to the end. Anything past it is cut off.</p>
</div>

<style>
  .form {
    gap: 6px;
  }
  button {
    justify-content: start;
  }
  p {
    font-size: 12px;
  }
</style>
