<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, hint, children }: { title: string; hint?: string; children: Snippet } = $props();
</script>

<div class="group tile" role="group" aria-label={title}>
  <p><strong>{title}</strong> <span class="muted">{hint}</span></p>
  <div class="fields row wrap">{@render children()}</div>
</div>

<style>
  .group {
    padding: 10px 12px 14px;
  }
  strong {
    margin-right: 6px;
    font-weight: 600;
  }
  .fields {
    align-items: end;
    gap: 8px 12px;
    margin-top: 8px;
  }
  .fields :global(.field.wide) {
    width: 170px;
  }
  .fields :global(.field > select) {
    max-width: 170px;
  }
  .fields :global(.field:not(.wide) > input) {
    width: 72px;
  }
</style>
