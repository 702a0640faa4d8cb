<script lang="ts">
  import { channelOf } from '../../midi/messages.ts';
  import { clamp } from '../../song/edit/check.ts';
  import { drawWave, SHAPES, thinLane, type Wave } from '../../song/edit/lanes.ts';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { songEnd, type TickRange } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';
  import { SPACING } from './lane-edits.ts';
  import { useRollView } from './root.ts';

  const { transport } = useApp();
  const { roll, lane } = useRollView();

  /** Quarter notes between the points that thinning leaves. */
  const THINNED = 1 / 16;

  let shape = $state<Wave['shape']>('Ramp');
  let cycles = $state(1);
  let from = $derived(lane.limits[0]);
  let to = $derived(lane.limits[1]);

  const span = $derived.by((): { name: string; range: TickRange } => {
    const { selection, notes, open, song } = roll;
    const { activeLoop: loop } = transport;
    const end = selection.reduce((max, note) => Math.max(max, notes.end[note]), 0);
    if (selection.length > 0)
      return { name: 'the selection', range: { start: notes.start[selection[0]], end } };
    if (open.pattern) return { name: 'the pattern', range: { start: 0, end: open.pattern.length } };
    if (loop) return { name: 'the loop', range: loop };
    return { name: 'the song', range: { start: 0, end: songEnd(song) || meterMap(song).tickAt(2) } };
  });

  function draw(): void {
    const { limits } = lane;
    const { selection, events, notes } = roll;
    // In MPE, a note's expression is on its own channel.
    const channels = new Set(selection.map((note) => channelOf(events.status[notes.on[note]])));
    const source =
      lane.source && (channels.size === 1 ? { ...lane.source, channel: [...channels][0] } : lane.source);
    const wave = {
      returns: selection.length > 0,
      shape,
      cycles,
      from: clamp(from, limits[0], limits[1]),
      to: clamp(to, limits[0], limits[1]),
    };
    const spacing = tempoMap(roll.song).tickAtQuarters(SPACING);
    if (source)
      roll.edit(`Draw ${shape.toLowerCase()}`, (song, id) =>
        drawWave(song, id, source, span.range, wave, spacing),
      );
  }

  function thin(): void {
    const { source } = lane;
    const spacing = tempoMap(roll.song).tickAtQuarters(THINNED);
    if (source)
      roll.edit(`Thin ${lane.name.toLowerCase()}`, (song, id) =>
        thinLane(song, id, source, span.range, spacing),
      );
  }
</script>

<p class="muted">{lane.name}, over {span.name}</p>
<div class="row">
  <select class="spacer" aria-label="Shape" bind:value={shape}>
    {#each Object.keys(SHAPES) as name (name)}<option>{name}</option>{/each}
  </select>
  <NumberInput label="Cycles" bind:value={cycles} min={1} max={999} />
  <span class="muted">times</span>
</div>
<div class="row">
  <span class="spacer">From</span>
  <NumberInput label="Start value" bind:value={from} min={lane.limits[0]} max={lane.limits[1]} />
  to
  <NumberInput label="End value" bind:value={to} min={lane.limits[0]} max={lane.limits[1]} />
</div>
<div class="row">
  <button class="spacer" onclick={draw}>Draw the {shape.toLowerCase()}</button>
  <button title="Leave fewer points, to spare the cable" onclick={thin}>Thin</button>
</div>
