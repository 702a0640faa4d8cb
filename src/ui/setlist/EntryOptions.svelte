<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { TEMPO_SCALE } from '../../app/engine/transport.svelte.ts';
  import { type Entry, withEntryChanged } from '../../app/setlist/entries.ts';
  import { formatTime } from '../../song/time/position.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';
  import EntryProgram from './EntryProgram.svelte';

  const { entry }: { entry: Entry } = $props();
  const { devices, outlines, setlistEditor } = useApp();

  const MAX = { semitones: 24, countIn: 8, notes: 2000 };

  const { programs = [] } = $derived(entry);
  const leadIn = $derived(outlines.of(entry)?.leadIn ?? 0);
  const change = (fields: Partial<Entry>): void => setlistEditor.change(withEntryChanged(entry.id, fields));
  const add = (): void => change({ programs: [...programs, { device: devices.output, channel: 0 }] });
</script>

<div class="form" data-form>
  <div class="row">
    <NumberInput
      legend="Transpose"
      label="Semitones for this entry"
      value={entry.transpose ?? 0}
      min={-MAX.semitones}
      max={MAX.semitones}
      onchange={(semitones) => change({ transpose: semitones || undefined })}
    />
    <NumberInput
      legend="Speed, %"
      label="Speed for this entry"
      value={Math.round(100 * (entry.speed ?? 1))}
      min={100 * TEMPO_SCALE.min}
      max={100 * TEMPO_SCALE.max}
      onchange={(percent) => change({ speed: percent === 100 ? undefined : percent / 100 })}
    />
    <NumberInput
      legend="Count-in, bars"
      label="Count-in for this entry"
      value={entry.countIn ?? 0}
      min={0}
      max={MAX.countIn}
      onchange={(bars) => change({ countIn: bars || undefined })}
    />
  </div>
  {#if leadIn > 0 || entry.skipLeadIn}
    <Checkbox
      text="Skip the silent first {formatTime(leadIn)}"
      checked={!!entry.skipLeadIn}
      onchange={(skip) => change({ skipLeadIn: skip || undefined })}
    />
  {/if}
  <label class="field">
    <span class="legend">Notes for Stage</span>
    <textarea
      rows="3"
      maxlength={MAX.notes}
      placeholder="Capo 2. Long intro, watch the drummer."
      bind:value={() => entry.notes ?? '', (notes) => change({ notes: notes || undefined })}></textarea>
  </label>
  <span class="legend">Programs sent on cue</span>
  {#each programs as program, index (index)}
    <EntryProgram
      {program}
      number={index + 1}
      onchange={(changed) =>
        changed
          ? change({ programs: programs.with(index, changed) })
          : setlistEditor.removeProgram(entry, index)}
    />
  {/each}
  <div><button onclick={add}><Plus />Add a program</button></div>
</div>

<style>
  .row {
    gap: 16px;
  }
  textarea {
    padding-block: 6px;
    resize: vertical;
  }
</style>
