<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { DropdownMenu } from 'bits-ui';
  import { onDestroy } from 'svelte';
  import { useApp } from '../context.ts';
  import { keyText } from './key-combo.ts';
  import type { MenuItem } from './overlays.svelte.ts';

  const { overlays } = useApp();
  const { menu } = overlays;
  const opener = document.activeElement;
  const customAnchor = { getBoundingClientRect: () => new DOMRect(menu?.at.x, menu?.at.y) };
  const placing = { class: 'menu popup', collisionPadding: 6, sideOffset: 2, strategy: 'fixed' } as const;

  function close(): void {
    if (overlays.menu === menu) overlays.menu = undefined;
  }

  function choose({ run }: MenuItem): void {
    close();
    // After the focus has gone back, so that an item can move it on.
    setTimeout(() => run?.());
  }

  onDestroy(() => {
    const lost = document.activeElement === document.body || document.activeElement?.closest('.menu');
    if (lost && opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  });
</script>

{#snippet content({ label, checked, key, items }: MenuItem)}
  <span class="mark fixed highlight">
    {#if checked}<Check size={14} />{/if}
  </span>
  <span class="clip spacer">{label}</span>
  {#if items}<ChevronRight size={14} />{:else if key}<span class="muted small" aria-hidden="true">
      {keyText(key)}
    </span>{/if}
{/snippet}

{#snippet list(items: readonly MenuItem[])}
  {#each items as item, index (index)}
    {@const { disabled, checked } = item}
    {#if item.items}
      <DropdownMenu.Sub>
        <DropdownMenu.SubTrigger {disabled}>{@render content(item)}</DropdownMenu.SubTrigger>
        <DropdownMenu.Portal to="main">
          <DropdownMenu.SubContent {...placing} side={innerWidth < 600 ? 'bottom' : 'right'} tabindex={0}>
            {@render list(item.items)}
          </DropdownMenu.SubContent>
        </DropdownMenu.Portal>
      </DropdownMenu.Sub>
    {:else if checked !== undefined}
      <DropdownMenu.CheckboxItem {disabled} {checked} onSelect={() => choose(item)}>
        {@render content(item)}
      </DropdownMenu.CheckboxItem>
    {:else}
      <DropdownMenu.Item {disabled} onSelect={() => choose(item)}>{@render content(item)}</DropdownMenu.Item>
    {/if}
  {/each}
{/snippet}

{#if menu}
  <DropdownMenu.Root open onOpenChange={close}>
    <!-- Its scroll lock writes a style attribute, which the content security policy forbids. -->
    <DropdownMenu.Content
      {...placing}
      {customAnchor}
      align="start"
      alignOffset={2}
      aria-label={menu.label}
      tabindex={0}
      loop
      preventScroll={false}
      onCloseAutoFocus={(event) => event.preventDefault()}
      oncontextmenu={(event) => event.preventDefault()}
    >
      <p class="title clip muted" aria-hidden="true">{menu.label}</p>
      {#each menu.groups.filter(({ length }) => length > 0) as items, index (index)}
        {#if index > 0}<DropdownMenu.Separator role="separator" />{/if}
        {@render list(items)}
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Root>
{/if}

<style>
  :global {
    .menu.popup {
      z-index: 20;
      min-width: 200px;
      max-width: min(320px, 100vw - 12px);
      max-height: var(--bits-floating-available-height);
      padding: 4px;
      overflow: auto;
      outline: 0;
      background: var(--raised);
      font-variant-numeric: normal;
      user-select: none;
    }
    .menu [role^='menuitem'] {
      display: flex;
      align-items: center;
      gap: 6px;
      height: var(--control-height);
      padding: 0 8px 0 4px;
      border-radius: 4px;
      outline: 0;
      cursor: pointer;
    }
    .menu :is([data-highlighted], [aria-expanded='true']) {
      background: var(--hover);
    }
    .menu [data-disabled] {
      opacity: 0.45;
      cursor: default;
    }
    .menu [role='separator'] {
      margin: 4px -4px;
      border-top: 1px solid var(--line-strong);
    }
  }
  .title {
    padding: 2px 8px 4px 24px;
    font-size: var(--text-small);
    font-weight: 600;
  }
  .mark {
    display: flex;
    width: 14px;
  }
  .small {
    padding-left: 16px;
  }
</style>
