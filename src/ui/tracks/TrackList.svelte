<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { audibility } from '../../song/song.ts';
  import { oneTabStop } from '../common/focus.ts';
  import { useApp } from '../context.ts';
  import { SCROLL_BAR } from './rows.svelte.ts';
  import { takeTrackKey } from './track-menu.ts';
  import TrackRow from './TrackRow.svelte';

  const app = useApp();
  const { current, liveTakes, rows, tracks, view } = app;

  /** Rows kept beyond those in view, so that the arrow keys can reach the next one. */
  const EXTRA_ROWS = 8;

  let list: HTMLElement;
  const { listed } = $derived(tracks);
  const { height, listHeight } = $derived(rows);
  const isAudible = $derived(audibility(current.song));
  const first = $derived(Math.max(0, Math.floor(rows.scroll / height) - EXTRA_ROWS));
  const shown = $derived(listed.slice(first, first + Math.ceil(listHeight / height) + 2 * EXTRA_ROWS));
  /** A take on a new track is drawn below the others until its first note. */
  const count = $derived(
    listed.length + Number(liveTakes.list.some(({ rolling, trackId }) => rolling && trackId === undefined)),
  );

  // The arrangement asks for a scroll by setting the value; the list has the last word on its range.
  $effect(() => {
    void [count, height];
    list.scrollTop = rows.scroll;
    rows.scroll = list.scrollTop;
  });

  // A track that was added, moved, selected elsewhere or recorded on comes into view.
  const selectedAt = $derived(
    listed.findIndex(({ id }) => id === (liveTakes.list[0]?.trackId ?? current.selectedTrackId)),
  );
  $effect(() => {
    if (selectedAt < 0) return;
    untrack(() => {
      const top = selectedAt * height;
      if (listHeight > 0)
        rows.scroll = Math.min(top, Math.max(rows.scroll, top + height + SCROLL_BAR - listHeight));
    });
  });

  /** On a track's name the focus goes with the selection. Beside another editor, its keys are left to it. */
  async function onkeydown(event: KeyboardEvent): Promise<void> {
    const onName = (event.target as Element).matches('[aria-current]');
    const ours = view.editor === 'Arrangement' || /^(Arrow(Up|Down)|F2)$/.test(event.key);
    if (!onName || !ours || !takeTrackKey(app, event) || event.key === 'F2') return;
    await tick();
    list.querySelector<HTMLElement>(`[data-track="${current.selectedTrackId}"]`)?.focus();
  }
</script>

<div
  role="presentation"
  bind:this={list}
  bind:clientHeight={rows.listHeight}
  onscroll={() => (rows.scroll = list.scrollTop)}
  {onkeydown}
>
  <ul
    style:height="{count * height + SCROLL_BAR}px"
    style:padding-top="{first * height}px"
    {@attach oneTabStop}
  >
    {#each shown as track (track.id)}<TrackRow {track} audible={isAudible(track)} />{/each}
  </ul>
</div>

<style>
  div {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    overflow-anchor: none;
  }
</style>
