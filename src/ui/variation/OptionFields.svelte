<script lang="ts">
  import { type Condition, MAX_REPEATS, type NoteOptions } from '../../song/patterns/note-options.ts';
  import NumberField from '../common/NumberField.svelte';

  /** Without `options` there is no note to set them on. */
  const {
    options,
    onchange,
  }: { options: NoteOptions | undefined; onchange: (change: Partial<NoteOptions>) => void } = $props();

  const MAX_CYCLE = 8;
  const CONDITIONS: [string, Condition | undefined][] = [
    ['Always', undefined],
    ['First pass', 'first'],
    ['Fill', 'fill'],
    ['Not fill', 'not fill'],
  ];
  for (let b = 2; b <= MAX_CYCLE; b++) for (let a = 1; a <= b; a++) CONDITIONS.push([`${a}:${b}`, [a, b]]);
</script>

<NumberField
  layout="row"
  legend="Chance %"
  title="How often the note plays. The same passes play each time, until you reroll."
  label="Chance in percent"
  value={options?.chance}
  disabled={!options}
  min={0}
  max={100}
  onchange={(chance) => onchange({ chance })}
/>
<label class="row" title="1:4 plays on the first of every four passes.">
  <span class="legend">Plays</span>
  <select
    aria-label="Condition"
    disabled={!options}
    bind:value={
      () =>
        Math.max(
          0,
          CONDITIONS.findIndex(([, condition]) => `${condition}` === `${options?.condition}`),
        ),
      (index) => onchange({ condition: CONDITIONS[index][1] })
    }
  >
    {#each CONDITIONS as [name], index (name)}<option value={index}>{name}</option>{/each}
  </select>
</label>
<NumberField
  layout="row"
  legend="Repeats"
  title="Strikes the note this many times within its step."
  value={options?.repeats}
  disabled={!options}
  min={1}
  max={MAX_REPEATS}
  onchange={(repeats) => onchange({ repeats })}
/>
