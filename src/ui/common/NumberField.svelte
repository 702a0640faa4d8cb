<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import NumberInput from './NumberInput.svelte';

  interface Props extends Omit<ComponentProps<typeof NumberInput>, 'label'> {
    legend: string;
    /** The accessible name, where the legend does not say enough. */
    label?: string;
    title?: string;
    /** The class that sets the legend beside the box or over it. */
    layout?: 'row' | 'field';
  }

  let { legend, label = legend, title, layout = 'field', value = $bindable(), ...rest }: Props = $props();
</script>

<label class={layout} {title}>
  <span class="legend">{legend}</span>
  <NumberInput {label} bind:value {...rest} />
</label>
