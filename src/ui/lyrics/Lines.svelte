<script lang="ts">
  import type { Lyrics } from '../../smf/lyrics.ts';
  import { lastAtOrBefore } from '../../common/search.ts';
  import { useApp } from '../context.ts';
  import SungLine from './SungLine.svelte';

  /** `size` is the height of the type, in pixels. */
  const { lyrics, size }: { lyrics: Lyrics; size: number } = $props();
  const { playhead, transport } = useApp();

  /** At least this many lines on each side of the sung one are in the page. */
  const NEAR = 200;

  let box: HTMLElement;
  let width = $state(0);
  let height = $state(0);
  const lines = $derived(
    lyrics.verses.flatMap((verse) =>
      verse.lines.map(({ syllables }, index) => ({ syllables, opensVerse: index === 0 })),
    ),
  );
  const starts = $derived(lines.map(({ syllables }) => syllables[0].tick));
  const tick = $derived(Math.round(playhead.tick));
  const now = $derived(lastAtOrBefore(starts, tick));
  const first = $derived(Math.max(0, Math.floor(now / NEAR) - 1) * NEAR);

  // The sung line stands above the middle, since a singer reads ahead.
  $effect(() => {
    void [now, size, width];
    const line = box.querySelector<HTMLElement>('[aria-current=true]');
    if (line) box.scrollTo({ top: line.offsetTop - Math.max(0, height - line.offsetHeight) / 3 });
  });

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const { nextElementSibling, previousElementSibling } = event.currentTarget;
    const next = { ArrowDown: nextElementSibling, ArrowUp: previousElementSibling }[event.key];
    if (!(next instanceof HTMLButtonElement)) return;
    event.preventDefault();
    next.focus();
  }
</script>

<div bind:this={box} bind:clientWidth={width} bind:clientHeight={height} style:font-size="{size}px">
  {#if lyrics.titles.length > 0}<p class="muted">{lyrics.titles.join(' · ')}</p>{/if}
  {#each lines.slice(first, first + 3 * NEAR) as { syllables, opensVerse }, offset (first + offset)}
    {@const index = first + offset}
    <button
      class:opensVerse
      dir="auto"
      aria-current={index === now}
      tabindex={index === now ? 0 : -1}
      onclick={() => transport.seek(starts[index])}
      {onkeydown}
    >
      <SungLine {syllables} tick={index === now ? tick : -1} />
    </button>
  {/each}
</div>

<style>
  div {
    position: absolute;
    inset: 0;
    padding: 12px 48px 16dvh 12px;
    overflow: auto;
    scroll-behavior: smooth;
    text-align: center;
  }
  p {
    font-size: 15px;
  }
  button {
    display: block;
    width: 100%;
    border: 0;
    background: none;
    color: var(--muted);
    font-weight: 600;
    line-height: 1.3;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  button:hover:enabled {
    background: var(--well-alt);
  }
  .opensVerse {
    margin-top: 0.5em;
  }
  [aria-current='true'] {
    color: var(--text);
  }
  @media (prefers-reduced-motion: reduce) {
    div {
      scroll-behavior: auto;
    }
  }
</style>
