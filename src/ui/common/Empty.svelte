<script lang="ts">
  import type { Component, Snippet } from 'svelte';

  /** `text` says what to do next; the children are the buttons that do it. */
  const {
    icon: Icon,
    title,
    text,
    children,
  }: { icon: Component; title: string; text: string; children?: Snippet } = $props();
</script>

<div class="empty stack tight centred">
  <span class="muted"><Icon /></span>
  <strong>{title}</strong>
  <p class="muted">{text}</p>
  {#if children}<div class="row wrap">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    flex: 1 0 auto;
    align-items: center;
    justify-content: center;
    padding: 16px;
  }
  strong {
    font-size: 15px;
    font-weight: 600;
  }
  p {
    max-width: 440px;
    text-wrap: balance;
  }
  .row {
    justify-content: center;
    margin-top: 10px;
  }
  :global(.scroll) > .empty {
    min-height: 100%;
  }
</style>
