<script lang="ts">
  import type { LiveTake } from '../../app/recording/live.svelte.ts';
  import Canvas from '../common/Canvas.svelte';
  import type { Drawing } from '../common/drawing.ts';
  import { useApp } from '../context.ts';
  import type { Viewport } from '../timeline/viewport.svelte.ts';

  const { viewport }: { viewport: Viewport } = $props();
  const { liveTakes, rows, takeOptions, tracks } = useApp();

  const PADDING = 5;
  const MIN_KEYS = 24;

  const punch = $derived(takeOptions.punching ? takeOptions.punch : undefined);
  // Until a new track has its first note, the take is shown where that track will be.
  function topOf({ trackId }: LiveTake): number {
    const row = tracks.listed.findIndex(({ id }) => id === trackId);
    return rows.top(row < 0 ? tracks.listed.length : row);
  }

  function drawPunch({ context, height, colours }: Drawing): void {
    if (!punch) return;
    const [left, right] = viewport.across(punch, 2);
    context.fillStyle = colours.danger;
    for (const x of [left, right]) context.fillRect(Math.round(x), 0, 1, height);
    context.fillRect(left, 0, Math.max(0, right - left), 3);
  }

  function drawTake({ context, height, colours }: Drawing, liveTake: LiveTake): void {
    const [left, right] = viewport.across(liveTake.range, 2);
    const fillRow = (colour: string, alpha: number): void => {
      [context.fillStyle, context.globalAlpha] = [colour, alpha];
      context.fillRect(left, 2, Math.max(0, right - left), height - 5);
      context.globalAlpha = 1;
    };
    if (takeOptions.mode.value === 'replace') fillRow(colours.well, 0.85);
    fillRow(colours.danger, 0.16);

    const notes = liveTake.notesIn(viewport.start, viewport.end);
    const low = notes.reduce((min, { key }) => Math.min(min, key), 127);
    const high = notes.reduce((max, { key }) => Math.max(max, key), 0);
    const count = Math.max(MIN_KEYS, high - low);
    const room = height - 2 * PADDING - 2;
    for (const note of notes) {
      const [from, to] = viewport.across(note, 2);
      const y = PADDING + room * (0.5 - (note.key - (low + high) / 2) / count);
      context.fillRect(Math.round(from), Math.round(y), Math.max(2, Math.round(to - from - 0.5)), 2);
    }
  }
</script>

<!-- The take's canvas is no larger than its track's row, because it is drawn again all through the take. -->
<div class="live-notes">
  {#each liveTakes.list.filter(({ rolling, pattern }) => rolling && pattern === undefined) as take (take)}
    <div class="take" style:top="{topOf(take)}px" style:height="{rows.height}px">
      <Canvas draw={(drawing) => drawTake(drawing, take)} />
    </div>
  {/each}
  {#if punch}<Canvas draw={drawPunch} />{/if}
</div>

<style>
  .live-notes {
    position: absolute;
    inset: 0;
    overflow: hidden;
    pointer-events: none;
  }

  .take {
    position: absolute;
    width: 100%;
    contain: strict;
  }
</style>
