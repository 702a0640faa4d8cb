<script lang="ts">
  import type { Scale } from '../../listen/singing/snap.ts';
  import { SCALES } from '../../song/scale.ts';
  import { ROOTS } from '../common/choices.ts';
  import Select from '../common/Select.svelte';

  const { value, onchange }: { value: Scale; onchange: (value: Scale) => void } = $props();

  const NAMES = [['', 'Any note'] as const, ...Object.keys(SCALES)];
</script>

<div class="row">
  <span class="legend" title="Each sung note moves to the nearest note of this scale">Scale</span>
  <Select
    title="Scale root"
    options={ROOTS}
    value={value.root}
    onchange={(root) => onchange({ root, name: value.name || 'Major' })}
  />
  <Select
    title="Scale"
    options={NAMES}
    value={value.name}
    onchange={(name) => onchange({ ...value, name })}
  />
</div>
