<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import { clamp } from '../../song/edit/check.ts';
  import { type KeyTable, runKey } from '../common/key-combo.ts';
  import { useEditorKeys } from '../shell/editor-keys.svelte.ts';

  interface Props {
    label: string;
    count: number;
    /** The selection runs from `anchor` to `cursor`, either way. */
    cursor: number;
    anchor: number;
    row: Snippet<[index: number]>;
    onselect: (cursor: number, anchor: number) => void;
    /** Keys other than those that move the selection. */
    keys: KeyTable;
  }

  const { label, count, cursor, anchor, row, onselect, keys }: Props = $props();

  const ROW_HEIGHT = matchMedia('(pointer: coarse)').matches ? 40 : 26;
  /** Browsers cap an element's height, so the scroll bar of a longer list moves more than a pixel for a pixel. */
  const MAX_PIXELS = 4_000_000;

  const id = $props.id();
  let list: HTMLElement;
  let height = $state(0);
  /** Pixels from the top of the whole list, as if it had its true height. */
  let wanted = $state(0);
  let placedAt = 0;
  const range = $derived(Math.max(0, count * ROW_HEIGHT - height));
  const scale = $derived(Math.max(1, range / MAX_PIXELS));
  const offset = $derived(clamp(wanted, 0, range));
  const first = $derived(Math.floor(offset / ROW_HEIGHT));
  const perScreen = $derived(Math.ceil(height / ROW_HEIGHT));
  const shown = $derived(
    Array.from({ length: Math.min(perScreen + 1, count - first) }, (_, index) => first + index),
  );

  function scrollTo(pixels: number): void {
    wanted = clamp(pixels, 0, range);
    list.scrollTop = wanted / scale;
    placedAt = list.scrollTop;
  }

  $effect(() => {
    const top = cursor * ROW_HEIGHT;
    if (height > 0) untrack(() => scrollTo(clamp(offset, top + ROW_HEIGHT - height, top)));
  });

  function onscroll(): void {
    if (list.scrollTop !== placedAt) wanted = (placedAt = list.scrollTop) * scale;
  }

  function onwheel(event: WheelEvent): void {
    if (scale === 1 || event.ctrlKey) return;
    event.preventDefault();
    scrollTo(offset + event.deltaY * (event.deltaMode === 0 ? 1 : ROW_HEIGHT));
  }

  function onclick({ target, shiftKey }: MouseEvent): void {
    const option = (target as Element).closest('[role=option]');
    const index = Number(option?.ariaPosInSet) - 1;
    if (option) onselect(index, shiftKey ? anchor : index);
  }

  function onkeydown(event: KeyboardEvent): void {
    const page = Math.max(1, perScreen - 1);
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count }[
      event.key
    ];
    if (by === undefined) return void runKey(event, keys);
    event.preventDefault();
    const next = clamp(cursor + by, 0, count - 1);
    onselect(next, event.shiftKey ? anchor : next);
  }

  useEditorKeys({ onkeydown, focus: () => list.focus() });
</script>

<div
  class="list"
  role="listbox"
  tabindex="0"
  aria-label={label}
  aria-multiselectable="true"
  aria-activedescendant={shown.includes(cursor) ? `${id}-${cursor}` : undefined}
  bind:this={list}
  bind:clientHeight={height}
  {onscroll}
  {onwheel}
  {onclick}
  {onkeydown}
>
  <div style:height="{height + range / scale}px">
    <div class="window" style:height="{height}px">
      {#each shown as index (index)}
        <div
          id="{id}-{index}"
          role="option"
          aria-selected={index >= Math.min(anchor, cursor) && index <= Math.max(anchor, cursor)}
          aria-posinset={index + 1}
          aria-setsize={count}
          class:cursor={index === cursor}
          class:odd={index % 2}
          style:height="{ROW_HEIGHT}px"
          style:top="{index * ROW_HEIGHT - offset}px"
        >
          {@render row(index)}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .list {
    flex: 1 1 0px;
    min-height: 130px;
    overflow: hidden auto;
    outline: none;
    user-select: none;
  }
  .window {
    position: sticky;
    top: 0;
    overflow: hidden;
  }
  [role='option'] {
    position: absolute;
    display: grid;
    align-items: center;
    width: 100%;
  }
  .odd {
    background: var(--well-alt);
  }
  [aria-selected='true'] {
    box-shadow: inset 3px 0 var(--accent-text);
    background: var(--accent-wash);
  }
  .list:focus-visible .cursor {
    outline: 2px solid var(--focus);
    outline-offset: -2px;
  }
</style>
