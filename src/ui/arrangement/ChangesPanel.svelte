<script lang="ts" module>
  import {
    CHANGE_KINDS,
    type Change,
    type ChangeKind,
    followChanges,
    listChanges,
  } from '../../app/editors/changes.ts';
  import { featureRoot, useApp } from '../context.ts';

  /** Outlasts the panel. */
  const useChosen = featureRoot(() => {
    const chosen = $state<{ kind: ChangeKind }>({ kind: 'Tempo' });
    return chosen;
  });
</script>

<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { untrack } from 'svelte';
  import { meterMap } from '../../song/time/meter-map.ts';
  import IconButton from '../common/IconButton.svelte';
  import Tabs from '../common/Tabs.svelte';
  import ChangeRow from './ChangeRow.svelte';

  const { current, engine } = useApp();

  /** A performed piece can have thousands of tempo changes. */
  const PER_PAGE = 8;
  const WORDS = {
    Tempo: { value: 'Beats per minute', none: 'None yet: the song runs at 120 BPM.' },
    Meter: { value: 'Meter', none: 'None yet: the song is in 4/4.' },
    Key: { value: 'Key', none: 'None yet: the song has no key signature.' },
    Marker: { value: 'Name', none: 'None yet. Markers name sections that you can jump to or loop.' },
  };

  const chosen = useChosen();
  const { kind } = $derived(chosen);
  const meter = meterMap(current.song);
  const here = meter.tickAt(meter.positionAt(engine.status.tick).bar);
  const changes = $derived(listChanges(current.song, kind, current.encoding));
  const pages = $derived(Math.ceil(changes.length / PER_PAGE));

  function pageAt(position: number): number {
    const index = changes.findLastIndex(({ tick }) => tick <= position);
    return Math.floor(Math.max(0, index) / PER_PAGE);
  }
  let wantedPage = $derived(kind && untrack(() => pageAt(here)));
  const page = $derived(Math.max(0, Math.min(wantedPage, pages - 1)));

  interface Row {
    readonly id: number;
    readonly change: Change;
  }

  /** While the list is being edited its rows keep their places, so that the focus stays on the same change. */
  let held = $state.raw<{ changes: readonly Change[]; rows: readonly Row[] }>();
  let list = $state<HTMLElement>();
  const shown = $derived(
    held?.changes === changes
      ? held.rows
      : changes.slice(page * PER_PAGE, (page + 1) * PER_PAGE).map((change, id) => ({ id, change })),
  );

  function holding(rows: readonly Row[], before: readonly Change[], edited: Change) {
    return (tick: number): void => {
      const found = followChanges(
        rows.map(({ change }) => change),
        { before, after: changes },
        edited,
        tick,
      );
      held = {
        changes,
        rows: rows.flatMap(({ id }, index) => (found[index] ? { id, change: found[index] } : [])),
      };
    };
  }

  function turnTo(next: number): void {
    [wantedPage, held] = [next, undefined];
  }
</script>

<svelte:document onfocusin={({ target }) => list?.contains(target as Node) || (held = undefined)} />

<div class="toolbar">
  <Tabs
    label="Kind of change"
    names={CHANGE_KINDS}
    selected={kind}
    onselect={(name) => (chosen.kind = name)}
  />
</div>
{#key kind}
  <div class="part">
    <div class="head legend"><span>Bar</span><span>{WORDS[kind].value}</span></div>
    <ChangeRow {kind} tick={here} onput={(tick) => (wantedPage = pageAt(tick))} />
  </div>
  <div class="part ruled" bind:this={list}>
    {#each shown as { id, change } (id)}
      <ChangeRow {kind} {change} tick={change.tick} onput={holding(shown, changes, change)} />
    {:else}
      <p class="muted">{WORDS[kind].none}</p>
    {/each}
    {#if pages > 1}
      <div class="row">
        <span class="muted spacer">
          {page * PER_PAGE + 1}–{page * PER_PAGE + shown.length} of {changes.length}
        </span>
        <IconButton
          raised
          icon={ChevronLeft}
          label="Earlier changes"
          data-repeats
          disabled={page === 0}
          onclick={() => turnTo(page - 1)}
        />
        <IconButton
          raised
          icon={ChevronRight}
          label="Later changes"
          data-repeats
          disabled={page === pages - 1}
          onclick={() => turnTo(page + 1)}
        />
      </div>
    {/if}
  </div>
{/key}

<style>
  .toolbar {
    padding: 0;
  }
  .part {
    display: grid;
    gap: 4px;
    padding: 10px 12px;
  }
  .head {
    display: grid;
    grid-template-columns: 110px 1fr;
  }
</style>
