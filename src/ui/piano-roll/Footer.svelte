<script lang="ts">
  import { describeOrnament } from '../../app/editors/piano-roll/ornaments.svelte.ts';
  import { noteAt } from '../../app/editors/piano-roll/pick.ts';
  import { countOf } from '../../common/text.ts';
  import type { Ticks } from '../../common/units.ts';
  import { formatPosition } from '../../song/time/position.ts';
  import { channelsOf } from '../../song/notes.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import LaneSelect from './LaneSelect.svelte';
  import { useRollView } from './root.ts';

  const { roll, lane, ornaments } = useRollView();

  const channels = $derived(channelsOf(roll.events));

  const position = (tick: Ticks): string => formatPosition(tick, roll.open.context);

  function describeNote(note: number): string {
    const { start, end, key, velocity } = roll.note(note);
    const tempo = tempoMap(roll.song);
    const quarters = Number((tempo.quartersAt(end) - tempo.quartersAt(start)).toFixed(3));
    return `${roll.keyName(key)} at ${position(start)}, ${countOf(quarters, 'quarter')}, velocity ${velocity}`;
  }

  const status = $derived.by(() => {
    const { selection, cursor } = roll;
    const [first] = selection;
    const ornament = ornaments.marks?.find(({ notes }) => notes[0] === first);
    if (ornament && ornament.notes.length === selection.length && ornament.notes.join() === selection.join())
      return `${describeOrnament(ornament)}, at ${position(ornament.startTick)}`;
    if (selection.length === 1) return `Selected ${describeNote(first)}`;
    if (selection.length > 1)
      return `${countOf(selection.length, 'note')} selected, from ${position(roll.notes.start[first])}`;
    const note = noteAt(roll.events, cursor);
    return note === undefined
      ? `Cursor on ${roll.keyName(cursor.key)} at ${position(cursor.tick)}`
      : `Cursor on note ${describeNote(note)}`;
  });
  const value = $derived(lane.valueAtTick(roll.cursor.tick));
</script>

<div class="toolbar single footer">
  <LaneSelect />
  {#if channels.length > 1}
    <select aria-label="Channel of new notes and of the lane" bind:value={roll.channel}>
      {#each channels as channel (channel)}<option value={channel}>Ch {channel + 1}</option>{/each}
    </select>
  {/if}
  <span class="clip muted spacer" role="status" aria-label="Selection">
    {status}{value === undefined ? '' : ` · ${lane.name} ${value}`}
  </span>
  {#if ornaments.job.progress !== undefined}
    <progress aria-label="Finding ornaments" value={ornaments.job.progress}></progress>
    <button onclick={() => ornaments.cancel()}>Cancel</button>
  {/if}
</div>

<style>
  select {
    flex: none;
    max-width: min(170px, 36%);
  }
  progress {
    width: 90px;
  }
</style>
