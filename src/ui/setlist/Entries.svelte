<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Grip from '@lucide/svelte/icons/grip-vertical';
  import Sliders from '@lucide/svelte/icons/sliders-horizontal';
  import X from '@lucide/svelte/icons/x';
  import { tick } from 'svelte';
  import { type Entry, type Setlist, withEntryChanged, withEntryMoved } from '../../app/setlist/entries.ts';
  import { formatTime } from '../../song/time/position.ts';
  import { keepingFocus, oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import Popover from '../common/Popover.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { summaryOf } from './entry-summary.ts';
  import EntryOptions from './EntryOptions.svelte';
  import '../library/song-table.css';

  const { list }: { list: Setlist } = $props();
  const { library, outlines, setlist, setlistEditor } = useApp();

  const AFTER = { wait: 'Stop after it', play: 'Play the next' };

  let body = $state<HTMLTableSectionElement>();
  let drag = $state.raw<{ id: string; index: number }>();
  let announcement = $state('');

  const shown = $derived((drag ? withEntryMoved(drag.id, drag.index)(list) : list).entries);
  const { position } = $derived(setlist);
  const cuedId = $derived(list.entries[position]?.id);

  $effect(() => body?.rows[position]?.scrollIntoView({ block: 'nearest' }));

  async function move(id: string, index: number): Promise<void> {
    if (index < 0 || index >= list.entries.length) return;
    const focused = document.activeElement;
    setlistEditor.change(withEntryMoved(id, index));
    announcement = `Moved to place ${index + 1} of ${list.entries.length}`;
    // A row loses the focus when it is moved in the document.
    await tick();
    if (focused instanceof HTMLElement) focused.focus();
  }

  function moveByKey(event: KeyboardEvent, { id }: Entry, index: number): void {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!direction || !event.altKey || (event.target as Element).closest('select, [popover]')) return;
    event.preventDefault();
    void move(id, index + direction);
  }

  function onpointermove({ clientY }: PointerEvent): void {
    if (!drag || !body) return;
    const passed = [...body.rows].filter((row) => row.getBoundingClientRect().top < clientY).length;
    drag = { ...drag, index: Math.max(0, passed - 1) };
    body.rows[drag.index].scrollIntoView({ block: 'nearest' });
  }

  function onpointerup(): void {
    if (drag) void move(drag.id, drag.index);
    drag = undefined;
  }
</script>

<svelte:window {onpointermove} {onpointerup} onpointercancel={() => (drag = undefined)} />

<table class="songs cards" aria-label="Songs of {list.name}">
  <thead>
    <tr>
      <th><span class="unseen">Place</span></th>
      <th class="heading">Song</th>
      <th class="figure">Length</th>
      <th class="heading">At its end</th>
      <th><span class="unseen">Actions</span></th>
    </tr>
  </thead>
  <tbody bind:this={body} {@attach oneTabStop}>
    {#each shown as entry, index (entry.id)}
      {@const song = library.find(entry.songId)}
      {@const name = song?.name ?? 'Missing song'}
      {@const playable = setlist.isPlayable(entry)}
      <tr
        class:current={entry.id === cuedId}
        class:dragged={entry.id === drag?.id}
        onkeydown={(event) => moveByKey(event, entry, index)}
      >
        <td
          class="place muted"
          onpointerdown={({ button }) => button === 0 && (drag = { id: entry.id, index })}
        >
          <div class="row"><Grip size={14} /><span class="spacer figure">{index + 1}</span></div>
        </td>
        <td class="name main">
          <button
            class="quiet"
            title={name}
            aria-current={entry.id === cuedId}
            disabled={!playable}
            onclick={() => setlist.cue(entry)}
          >
            <span class="clip">{name}</span>
            <span class="muted small clip" aria-hidden="true">{summaryOf(entry)}</span>
          </button>
        </td>
        <td class={['figure', !playable && 'danger']}>
          {playable ? formatTime(outlines.lengthOf(entry)) : 'Deleted'}
        </td>
        <td>
          <Select
            label="After {name}"
            options={{ '': `${AFTER[list.after]} (default)`, ...AFTER }}
            value={entry.after ?? ('' as const)}
            onchange={(after) =>
              setlistEditor.change(withEntryChanged(entry.id, { after: after || undefined }))}
          />
        </td>
        <td class="last">
          <div class="actions">
            <Popover icon={Sliders} label="Options for {name}"><EntryOptions {entry} /></Popover>
            <IconButton
              icon={ArrowUp}
              label="Move {name} up"
              data-repeats
              aria-disabled={index === 0}
              onclick={() => move(entry.id, index - 1)}
            />
            <IconButton
              icon={ArrowDown}
              label="Move {name} down"
              data-repeats
              aria-disabled={index === shown.length - 1}
              onclick={() => move(entry.id, index + 1)}
            />
            <IconButton
              icon={X}
              label="Take {name} off the setlist"
              onclick={keepingFocus(() => setlistEditor.removeEntry(list, entry))}
            />
          </div>
        </td>
      </tr>
    {/each}
  </tbody>
</table>
<p class="unseen" aria-live="polite">{announcement}</p>

<style>
  .heading {
    padding-left: 17px;
  }
  tr.dragged {
    background: var(--hover);
  }
  .place {
    padding-right: 0;
    cursor: grab;
    touch-action: none;
    user-select: none;
  }
  .place .row {
    min-width: 40px;
    min-height: var(--control-height);
  }
  .name button {
    font-size: 15px;
  }
  td > :global(select) {
    width: 176px;
    max-width: none;
  }
  .actions :global([aria-disabled='true']) {
    opacity: 0.35;
  }
</style>
