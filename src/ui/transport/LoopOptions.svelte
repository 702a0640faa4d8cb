<script lang="ts">
  import { meterMap } from '../../song/time/meter-map.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';

  const { current, engine, libraryEditor, sections, transport } = useApp();

  const MAX_BARS = 99_999;

  const meter = $derived(meterMap(current.song));
  const first = $derived(transport.loop && meter.positionAt(transport.loop.start).bar);
  const last = $derived(transport.loop && meter.positionAt(transport.loop.end - 0.5).bar);

  const loopBars = (from: number, to: number): void =>
    transport.setLoop({ start: meter.tickAt(from), end: meter.tickAt(to + 1) });
  const onclear = (): void => libraryEditor.removeLoop();
</script>

<div class="settings">
  <span class="legend">Loop bars</span>
  <div class="row">
    <NumberInput
      label="First bar of the loop"
      placeholder="first"
      value={first}
      min={1}
      max={MAX_BARS}
      {onclear}
      onchange={(bar) => loopBars(bar, Math.max(bar, last ?? bar))}
    />
    to
    <NumberInput
      label="Last bar of the loop"
      placeholder="last"
      value={last}
      min={1}
      max={MAX_BARS}
      {onclear}
      onchange={(bar) => loopBars(Math.min(bar, first ?? 1), bar)}
    />
  </div>
  <span class="legend">At its end</span>
  <button
    data-learn="leave-loop"
    title="Plays on past the loop’s end this once"
    aria-pressed={!!engine.status.liveLoop}
    disabled={!transport.looping || transport.recording}
    onclick={() => engine.tell('leaveLoop')}
  >
    Leave the loop
  </button>
  <span class="legend">Clicking a marker</span>
  <select aria-label="What a click on a marker does" bind:value={sections.click.value}>
    <option value="jump">Jumps there at once</option>
    <option value="queue">Jumps at the next bar</option>
    <option value="loop">Loops its section</option>
  </select>
</div>
