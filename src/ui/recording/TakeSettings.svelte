<script lang="ts">
  import { messageOf } from '../../common/text.ts';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { formatPosition, parsePosition } from '../../song/time/position.ts';
  import type { TickRange } from '../../song/song.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import TypedValue from '../common/TypedValue.svelte';
  import { useApp } from '../context.ts';

  const { current, notices, playhead, takeOptions, thru, transport } = useApp();

  const MODES = [
    { mode: 'overdub', name: 'Overdub', hint: 'Adds to the track' },
    { mode: 'replace', name: 'Replace', hint: 'Clears what it runs over' },
  ] as const;

  const { mode } = takeOptions;
  const locked = $derived(transport.recording);
  const meter = $derived(meterMap(current.song));
  const punch = $derived(
    takeOptions.punch ?? transport.loop ?? { start: meter.tickAt(2), end: meter.tickAt(3) },
  );
  const thruStatus = $derived.by(() => {
    if (!thru.enabled.value) return 'Off';
    const heard = thru.players.flatMap(({ device, input = '', notFrom }) =>
      device && !notFrom?.includes(input) ? device : [],
    );
    return heard.length > 0
      ? `Heard on ${[...new Set(heard)].join(' and ')}`
      : 'Arm a track to hear your keys';
  });

  function setPunch({ start, end }: TickRange, on = true): void {
    [takeOptions.punch, takeOptions.punching] = [{ start: Math.round(start), end: Math.round(end) }, on];
  }

  function movePunch(edge: keyof TickRange, text: string): boolean {
    try {
      const tick = parsePosition(text, playhead.context);
      if (edge === 'end' && tick <= punch.start) throw new RangeError('Punch out must come after punch in.');
      // Moved past the end, the start takes the range with it.
      const end = edge === 'end' ? tick : tick < punch.end ? punch.end : tick + punch.end - punch.start;
      setPunch({ start: edge === 'start' ? tick : punch.start, end });
      return true;
    } catch (error) {
      notices.warn(messageOf(error), { key: 'punch' });
      return false;
    }
  }
</script>

<span class="legend">Mode</span>
<div class="row" role="group" aria-label="Take mode">
  {#each MODES as choice (choice.mode)}
    <button
      aria-pressed={mode.value === choice.mode}
      disabled={locked}
      onclick={() => (mode.value = choice.mode)}
    >
      {choice.name}
    </button>
  {/each}
  <span class="muted">{MODES.find((choice) => choice.mode === mode.value)?.hint}</span>
</div>

<span class="legend">Punch</span>
<div class="row punch">
  <Checkbox
    text="Only from"
    label="Punch: only from"
    checked={takeOptions.punching}
    disabled={locked}
    onchange={(on) => setPunch(punch, on)}
  />
  {#snippet edge(label: string, which: keyof TickRange)}
    <TypedValue
      {label}
      text={formatPosition(punch[which], playhead.context)}
      disabled={locked}
      commitOnBlur
      onenter={(text) => movePunch(which, text)}
    />
  {/snippet}
  {@render edge('Punch in', 'start')}
  to
  {@render edge('Punch out', 'end')}
  <button
    title="Punch in and out where the loop starts and ends"
    disabled={locked || !transport.loop}
    onclick={() => transport.loop && setPunch(transport.loop)}
  >
    As the loop
  </button>
</div>

<span class="legend">Timing</span>
<label class="check" title="Moves each note to the nearest step of its pattern or track">
  <input type="checkbox" disabled={locked} bind:checked={takeOptions.quantise.value} /> Quantise as I play
</label>

<span class="legend">Thru</span>
<div class="row">
  <Checkbox text="MIDI thru" bind:checked={thru.enabled.value} />
  <span class="muted">{thruStatus}</span>
</div>

<style>
  .punch {
    row-gap: 6px;
  }
  .punch :global(input[type='text']) {
    width: 84px;
    text-align: center;
  }
</style>
