<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  /** A row, or a column, that scrolls when it does not fit, and then has an arrow at each end. `label` names what it holds. */
  const {
    label,
    vertical = false,
    children,
  }: { label: string; vertical?: boolean; children: Snippet } = $props();

  let box = $state<HTMLElement>();
  let scrolled = $state(0);
  const whole = $state({ width: 0, height: 0 });
  const shown = $state({ width: 0, height: 0 });
  const content = $state({ width: 0, height: 0 });
  const axis = $derived(vertical ? 'height' : 'width');

  const scroll = (direction: number): void =>
    box?.scrollBy({ [vertical ? 'top' : 'left']: direction * 0.7 * shown[axis] });
</script>

{#snippet arrow(direction: number, name: string, disabled: boolean)}
  {#if content[axis] > whole[axis] + 1}
    <!-- The keyboard scrolls by moving the focus. -->
    <button
      class="quiet"
      tabindex="-1"
      aria-label="{name} {label}"
      data-repeats
      {disabled}
      onclick={() => scroll(direction)}
    >
      {#if direction < 0}<ChevronLeft />{:else}<ChevronRight />{/if}
    </button>
  {/if}
{/snippet}

<div class="scroller" class:vertical bind:clientWidth={whole.width} bind:clientHeight={whole.height}>
  {@render arrow(-1, 'Earlier', scrolled < 1)}
  <div
    class="box"
    bind:this={box}
    bind:clientWidth={shown.width}
    bind:clientHeight={shown.height}
    onscroll={({ currentTarget }) => (scrolled = currentTarget[vertical ? 'scrollTop' : 'scrollLeft'])}
  >
    <div class="content" bind:clientWidth={content.width} bind:clientHeight={content.height}>
      {@render children()}
    </div>
  </div>
  {@render arrow(1, 'Further', scrolled + shown[axis] > content[axis] - 2)}
</div>

<style>
  div {
    display: flex;
    flex: 1 1 auto;
    min-width: 0;
    min-height: 0;
  }
  .vertical,
  .vertical div {
    flex-direction: column;
  }
  .box {
    position: relative;
    overflow: auto;
    scrollbar-width: none;
  }
  .scroller .content {
    flex: 1 0 auto;
  }
  button {
    min-height: var(--target);
    padding: 0;
    border-radius: 0;
    color: var(--accent-text);
  }
  .vertical > button :global(svg) {
    rotate: 90deg;
  }
</style>
