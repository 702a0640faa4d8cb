<script lang="ts" module>
  import {
    controlsBefore,
    describeBriefly,
    type Kind,
    kindAt,
    KINDS,
    messageOn,
    rowsOfKinds,
  } from './event-rows.ts';
  import { featureRoot, useApp } from '../context.ts';

  /** Outlasts a change of track. Note-offs are hidden at first, since a note's row shows its length. */
  class KindFilter {
    kinds = $state.raw<readonly Kind[]>(KINDS.filter((kind) => kind !== 'Note-offs'));
  }

  const useKindFilter = featureRoot(() => new KindFilter());
</script>

<script lang="ts">
  import Filter from '@lucide/svelte/icons/list-filter';
  import Locate from '@lucide/svelte/icons/locate';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { tick } from 'svelte';
  import { channelOf, isChannelStatus } from '../../midi/messages.ts';
  import { drumRows } from '../../song/gear/drums.ts';
  import { deleteEvents, noteLengthAt } from '../../song/edit/raw.ts';
  import { eventAt } from '../../song/events.ts';
  import { formatTime } from '../../song/time/position.ts';
  import { firstAtOrAfter } from '../../common/search.ts';
  import type { Track } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import Empty from '../common/Empty.svelte';
  import IconButton from '../common/IconButton.svelte';
  import { barText } from '../timeline/bar-text.ts';
  import EventFields from './EventFields.svelte';
  import VirtualRows from './VirtualRows.svelte';

  const { track }: { track: Track } = $props();
  const { current, engine, instruments, subject } = useApp();

  const filter = useKindFilter();
  const { kinds } = $derived(filter);
  let root: HTMLElement;
  /** Rows of the track, so that the selection keeps its place when the filter changes. */
  let selection = $state.raw({ cursor: 0, anchor: 0 });
  let inserting = $state(false);
  /** Counts the times that the form was left, each of which drops what was typed. */
  let visit = $state(0);

  const { events } = $derived(track);
  const isDrum = $derived(drumRows(subject.song, track));
  const rows = $derived(rowsOfKinds(events, kinds));
  const indexOf = (row: number): number => Math.min(rows.length - 1, firstAtOrAfter(rows, row));
  const cursor = $derived(indexOf(selection.cursor));
  const anchor = $derived(indexOf(selection.anchor));
  const chosen = $derived(rows.subarray(Math.min(cursor, anchor), Math.max(cursor, anchor) + 1));

  function describe(row: number): string {
    const event = eventAt(events, row);
    if (!isChannelStatus(event.status)) return describeBriefly(event, current.encoding);
    const names = instruments.of(subject.owner, channelOf(event.status), isDrum(row));
    return names.describe(messageOn(events, row), controlsBefore(events, row));
  }

  const selectRow = (row: number): void => void (selection = { cursor: row, anchor: row });

  function onselect(cursor: number, anchor: number): void {
    selection = { cursor: rows[cursor], anchor: rows[anchor] };
    inserting = false;
  }

  async function focus(selector: string): Promise<void> {
    await tick();
    root.querySelector<HTMLElement>(selector)?.focus();
  }

  function insert(): void {
    inserting = true;
    void focus('form select');
  }

  function remove(): void {
    const [first] = chosen;
    subject.edit('Delete events', (song) => deleteEvents(song, track.id, chosen));
    selectRow(first);
  }

  function ondone(row = -1): void {
    inserting = false;
    visit++;
    if (row >= 0) {
      selectRow(row);
      if (!kinds.includes(kindAt(events, row))) filter.kinds = [...kinds, kindAt(events, row)];
    }
    void focus('[role=listbox]');
  }

  const keys = {
    Enter: () => focus('form input'),
    Delete: remove,
    'Ctrl+A': () => onselect(0, rows.length - 1),
  };
</script>

<div class="events stack spacer" bind:this={root}>
  <div class="toolbar">
    <button onclick={insert}><Plus />New event</button>
    <button disabled={chosen.length === 0} onclick={remove}>
      <Trash />{chosen.length > 1 ? `Delete ${chosen.length.toLocaleString('en')} events` : 'Delete event'}
    </button>
    <IconButton
      raised
      icon={Locate}
      label="Find the event at the cursor"
      onclick={() => selectRow(firstAtOrAfter(events.tick, subject.placeOf(engine.status.tick) ?? 0))}
    />
    <span class="spacer"></span>
    <span class="muted">
      {rows.length.toLocaleString('en')} of {events.length.toLocaleString('en')} shown
    </span>
  </div>
  <div class="toolbar kinds" role="group" aria-label="Kinds of event shown">
    {#each KINDS as kind (kind)}<label class="check">
        <input type="checkbox" value={kind} bind:group={filter.kinds} />{kind}
      </label>{/each}
  </div>
  {#if rows.length > 0}
    <div class="columns legend" aria-hidden="true"><span>Bar</span><span>Time</span><span>Event</span></div>
    <VirtualRows
      label="Events of {current.nameOf(subject.owner)}"
      count={rows.length}
      {cursor}
      {anchor}
      {onselect}
      {keys}
    >
      {#snippet row(index)}
        {@const event = eventAt(events, rows[index])}
        {@const length = noteLengthAt(track, rows[index])}
        <div class="columns">
          <span>{barText(subject, event.tick)}</span>
          <span class="muted">{formatTime(tempoMap(subject.song).millisAt(event.tick), 3)}</span>
          <span class="clip">
            {describe(rows[index])}{length === undefined ? '' : `, ${length} ticks`}
          </span>
        </div>
      {/snippet}
    </VirtualRows>
  {:else}
    <Empty
      icon={Filter}
      title={events.length > 0 ? 'No events of these kinds' : 'This track has no events'}
      text={events.length > 0
        ? 'Tick more kinds above.'
        : 'Press New event to add a note, controller, sysex or text.'}
    />
  {/if}
  {#key visit}
    {#if inserting}
      <EventFields {track} row={undefined} {ondone} />
    {:else if rows.length > 0}
      <EventFields {track} row={rows[cursor]} {ondone} />
    {/if}
  {/key}
</div>

<style>
  .events {
    min-height: auto;
  }
  .kinds {
    gap: 0 14px;
  }
  .columns {
    display: grid;
    grid-template-columns: minmax(0, min(92px, 20%)) minmax(0, min(84px, 19%)) minmax(0, 1fr);
    gap: 8px;
    padding: 0 12px;
  }
  .legend {
    padding-block: 5px;
    border-bottom: 1px solid var(--line);
  }
</style>
