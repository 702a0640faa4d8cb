<script lang="ts">
  import Archive from '@lucide/svelte/icons/archive';
  import LibraryBig from '@lucide/svelte/icons/library-big';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Shield from '@lucide/svelte/icons/shield';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { DAYS_KEPT } from '../../app/trash.svelte.ts';
  import Empty from '../common/Empty.svelte';
  import FileButton from '../common/FileButton.svelte';
  import { oneTabStop } from '../common/focus.ts';
  import { matcher, sortedByName } from '../common/names.ts';
  import { useApp } from '../context.ts';
  import './song-table.css';
  import DeletedRow from './DeletedRow.svelte';
  import SongRow from './SongRow.svelte';

  const { library, libraryEditor, storage, trash } = useApp();

  const PAGE = 100;

  let search = $state('');
  let order = $state<'recent' | 'name'>('recent');
  let wantsDeleted = $state(false);
  let confirming = $state(false);
  let limit = $state(PAGE);
  let working = $state<string>();

  const deleted = $derived([
    ...library.deleted.map(({ id, name, deletedAt = 0 }) => ({
      ...{ id, name, kind: 'Song', time: deletedAt },
      bringBack: () => libraryEditor.bringBack(id),
    })),
    ...trash.list.map(({ key, name, kind, deletedAt }) => ({
      ...{ id: key, name, kind, time: deletedAt },
      bringBack: () => trash.bringBack(key),
    })),
  ]);
  const songs = $derived(
    library.songs.map((song) => ({ id: song.id, name: song.name, time: song.savedAt, song })),
  );
  const showsDeleted = $derived(wantsDeleted && deleted.length > 0);
  const rows: ((typeof deleted)[number] | (typeof songs)[number])[] = $derived(
    showsDeleted ? deleted : songs,
  );
  const matches = $derived(matcher(search));
  const matching = $derived(rows.filter(({ name }) => matches(name)));
  const found = $derived(
    order === 'name' ? sortedByName(matching) : matching.toSorted((a, b) => b.time - a.time),
  );

  $effect(() => {
    if (!showsDeleted) wantsDeleted = confirming = false;
  });

  async function work(label: string, task: () => Promise<void>): Promise<void> {
    working = label;
    await task();
    working = undefined;
  }
</script>

<div class="toolbar">
  <input type="search" aria-label="Find a song" placeholder="Find a song" bind:value={search} />
  <select aria-label="Order of the songs" bind:value={order}>
    <option value="recent">Latest first</option>
    <option value="name">By name</option>
  </select>
  {#if deleted.length > 0}
    <button aria-pressed={showsDeleted} onclick={() => (wantsDeleted = !wantsDeleted)}>
      <Trash />Recently deleted ({deleted.length})
    </button>
  {/if}
  <span class="spacer"></span>
  {#if working}<progress aria-label={working}></progress>{/if}
  <button onclick={() => work('Backing up', () => library.backUp())}><Archive />Back up everything</button>
  <FileButton
    label="Restore a backup"
    onfiles={([file]) => work('Restoring', () => library.restoreBackup(file))}
  />
</div>

{#if showsDeleted}
  <div class="toolbar">
    <span class="spacer muted">
      {confirming ? 'This cannot be undone.' : `What you delete is kept for ${DAYS_KEPT} days.`}
    </span>
    {#if confirming}<button onclick={() => libraryEditor.emptyDeleted()}> Delete them for good </button>{/if}
    <button onclick={() => (confirming = !confirming)}>{confirming ? 'Keep them' : 'Empty now…'}</button>
  </div>
{/if}

<div class="scroll">
  {#if rows.length === 0}
    <Empty
      icon={LibraryBig}
      title="No songs yet"
      text="Every song that you open, write or record is saved here as you work."
    />
  {:else if found.length === 0}
    <Empty
      icon={SearchX}
      title="No {showsDeleted ? 'deleted item' : 'song'} has that name"
      text="Try fewer words, or clear the search."
    />
  {:else}
    <table class="songs cards" aria-label={showsDeleted ? 'Recently deleted' : 'Songs'}>
      <thead>
        <tr>
          {#if showsDeleted}
            <th>Name</th>
            <th>Kind</th>
            <th class="figure">Deleted</th>
          {:else}
            <th>Song</th>
            <th class="figure">Length</th>
            <th class="figure">Notes</th>
            <th class="figure">Saved</th>
          {/if}
          <th><span class="unseen">Actions</span></th>
        </tr>
      </thead>
      <tbody {@attach oneTabStop}>
        {#each found.slice(0, limit) as row (row.id)}
          {#if 'song' in row}<SongRow song={row.song} />{:else}<DeletedRow {...row} />{/if}
        {/each}
      </tbody>
    </table>
    {#if found.length > limit}
      <button class="more" onclick={() => (limit += PAGE)}>Show more ({found.length - limit} left)</button>
    {/if}
  {/if}
</div>

<p class={['row small footer', storage.problem ? 'danger' : 'muted']}>
  {#if storage.problem}
    <TriangleAlert size={14} />Nothing is being saved. {storage.problem}
  {:else if storage.persistent}
    <ShieldCheck size={14} />Saved in this browser, and kept until you clear its site data.
  {:else}
    <Shield size={14} />Saved in this browser, which may clear it when short of space. Keep a backup.
  {/if}
</p>

<style>
  th:first-child {
    padding-left: 17px;
  }
  input {
    flex: 1 1 120px;
    max-width: 240px;
  }
  .more {
    margin: 8px 12px;
  }
  .footer {
    padding: 4px 12px;
  }
</style>
