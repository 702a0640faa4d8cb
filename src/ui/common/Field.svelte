<script lang="ts" module>
  /** How a control is named. */
  export interface FieldProps {
    /** Shown with the control. */
    legend?: string;
    /** The accessible name, where the legend or the title does not say enough. */
    label?: string;
    title?: string;
    /** The class that places the legend: `field` over the control, `row` beside it, or `cell` inside it. */
    layout?: string;
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';

  const { legend, title, layout = 'field', children }: FieldProps & { children: Snippet } = $props();
</script>

{#if legend}
  <label class={layout} {title}><span class="legend">{legend}</span>{@render children()}</label>
{:else}{@render children()}{/if}
