<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import ListPlus from '@lucide/svelte/icons/list-plus';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { ListedSong } from '../../app/library/library.svelte.ts';
  import { formatTime } from '../../song/time/position.ts';
  import { dateText } from '../common/date-text.ts';
  import { keepingFocus } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import NameEditor from '../common/NameEditor.svelte';
  import { useApp } from '../context.ts';

  const { song }: { song: ListedSong } = $props();
  const { current, library, libraryEditor: editor, notices, setlist, setlistEditor } = useApp();
  const { id, name } = $derived(song);
  const when = $derived(dateText(song.savedAt));

  let renaming = $state(false);
  let actions = $state<HTMLElement>();

  function stopRenaming(byKey: boolean): void {
    renaming = false;
    if (byKey) actions?.querySelector('button')?.focus();
  }

  function toSetlist(): void {
    setlistEditor.add(id);
    notices.info(`Added “${name}” to “${setlist.chosen?.name}”.`, { key: 'setlist entry' });
  }
</script>

<tr class:current={id === current.id}>
  <td class="name main">
    {#if renaming}
      <NameEditor {name} onrename={(next) => editor.rename(id, next)} onclose={stopRenaming} />
    {:else}
      <button class="quiet" title={name} aria-current={id === current.id} onclick={() => library.open(id)}>
        <span class="clip">{name}</span>
      </button>
    {/if}
  </td>
  <td class="figure">{formatTime(song.millis)}</td>
  <td class="figure" data-label="Notes">{song.notes.toLocaleString()}</td>
  <td class={['figure saved', song.unsaved ? 'danger' : 'muted']}>{song.unsaved ? 'Not saved' : when}</td>
  <td class="last">
    <div class="actions" bind:this={actions}>
      <IconButton icon={Pencil} label="Rename {name}" onclick={() => (renaming = true)} />
      <IconButton icon={Copy} label="Duplicate {name}" onclick={() => editor.duplicate(id)} />
      <IconButton icon={ListPlus} label="Add {name} to the setlist" onclick={toSetlist} />
      <IconButton icon={Download} label="Download {name}" onclick={() => library.download(id)} />
      <IconButton icon={Trash} label="Delete {name}" onclick={keepingFocus(() => editor.remove(id))} />
    </div>
  </td>
</tr>

<style>
  @container panel (width >= 860px) {
    .figure {
      padding-left: 24px;
    }
  }
</style>
