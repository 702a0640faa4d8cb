<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Component, Snippet } from 'svelte';

  interface Props {
    label: string;
    /** Without one, the button is a small arrow that belongs to the control before it. */
    icon?: Component;
    /** Shown beside the icon where there is room. */
    text?: string;
    /** Shown only while the panel is open. */
    children: Snippet;
    disabled?: boolean;
  }

  const { icon: Icon, label, text, children, disabled }: Props = $props();

  const WIDTH = 370;
  const MARGIN = 8;

  const id = $props.id();
  let button: HTMLElement;
  let position = $state<{ left: number; offset: number; above: boolean }>();

  function onbeforetoggle({ newState }: ToggleEvent): void {
    const { left, top, bottom } = button.getBoundingClientRect();
    const above = top > innerHeight / 2;
    position =
      newState === 'open'
        ? {
            left: Math.max(MARGIN, Math.min(left, innerWidth - WIDTH - MARGIN)),
            offset: 4 + (above ? innerHeight - top : bottom),
            above,
          }
        : undefined;
  }
</script>

<button
  bind:this={button}
  class={[Icon ? 'quiet' : 'more muted', { open: position }]}
  popovertarget={id}
  {disabled}
  aria-label={label}
  title={label}
>
  {#if Icon}<Icon /><span class="optional">{text}</span>{:else}<ChevronDown />{/if}
</button>
<div
  {id}
  class="popup"
  popover="auto"
  role="dialog"
  aria-label={label}
  style:width="min({WIDTH}px, 100vw - {2 * MARGIN}px)"
  style:left="{position?.left ?? 0}px"
  style:top={position?.above ? undefined : `${position?.offset ?? 0}px`}
  style:bottom={position?.above ? `${position.offset}px` : undefined}
  style:max-height="calc(100dvh - {(position?.offset ?? 0) + MARGIN}px)"
  {onbeforetoggle}
>
  {#if position}{@render children()}{/if}
</div>

<style>
  button {
    padding: 0 6px;
  }
  .more {
    padding: 0;
  }
  .more :global(svg) {
    width: 12px;
  }
  .open {
    border-color: var(--accent-text);
  }
  div {
    inset: auto;
    margin: 0;
  }
</style>
