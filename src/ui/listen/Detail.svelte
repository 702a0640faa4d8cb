<script lang="ts">
  import { MAX_DETAIL } from '../../listen/sections/options.ts';

  const { label, value, onchange }: { label: string; value: number; onchange: (detail: number) => void } =
    $props();
</script>

<div class="row tight">
  <span class="legend">Coarser</span>
  <input
    type="range"
    aria-label={label}
    min={-MAX_DETAIL}
    max={MAX_DETAIL}
    {value}
    onchange={({ currentTarget }) => onchange(currentTarget.valueAsNumber)}
  />
  <span class="legend">Finer</span>
</div>

<style>
  input {
    width: 72px;
    height: var(--control-height);
  }
</style>
