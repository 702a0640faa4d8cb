<script lang="ts">
  import { type Condition, MAX_REPEATS, type NoteOptions } from '../../song/patterns/note-options.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';

  /** Without `options` there is no note to set them on. */
  const {
    options,
    onchange,
  }: { options: NoteOptions | undefined; onchange: (change: Partial<NoteOptions>) => void } = $props();

  const MAX_CYCLE = 8;
  const CONDITIONS = new Map<string, Condition | undefined>([
    ['Always', undefined],
    ['First pass', 'first'],
    ['Fill', 'fill'],
    ['Not fill', 'not fill'],
  ]);
  for (let b = 2; b <= MAX_CYCLE; b++) for (let a = 1; a <= b; a++) CONDITIONS.set(`${a}:${b}`, [a, b]);

  const [plays = 'Always'] = $derived(
    [...CONDITIONS].find(([, own]) => `${own}` === `${options?.condition}`) ?? [],
  );
</script>

<NumberInput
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
<Select
  layout="row"
  legend="Plays"
  title="1:4 plays on the first of every four passes."
  label="Condition"
  options={[...CONDITIONS.keys()]}
  disabled={!options}
  value={plays}
  onchange={(name) => onchange({ condition: CONDITIONS.get(name) })}
/>
<NumberInput
  layout="row"
  legend="Repeats"
  title="Strikes the note this many times within its step."
  value={options?.repeats}
  disabled={!options}
  min={1}
  max={MAX_REPEATS}
  onchange={(repeats) => onchange({ repeats })}
/>
