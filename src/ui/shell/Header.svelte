<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Expand from '@lucide/svelte/icons/expand';
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import FileButton from '../common/FileButton.svelte';
  import IconButton from '../common/IconButton.svelte';
  import Popover from '../common/Popover.svelte';
  import { useApp } from '../context.ts';
  import TransportBar from '../transport/TransportBar.svelte';
  import ThemeButton from './ThemeButton.svelte';
  import FileOptions from '../library/FileOptions.svelte';

  const { current, files, layout, view } = useApp();
</script>

<header class="row wrap">
  <div class="file row">
    <img src="icon.svg" alt="" width="24" height="24" />
    <h1 class="unseen">Tickwire</h1>
    <IconButton icon={FilePlus} label="New" title="New song" onclick={() => files.newSong()} />
    <FileButton label="Open file" text="Open" multiple onfiles={(list) => files.open(list)} />
    <button class="quiet" aria-label="Export MIDI" title="Export MIDI" onclick={() => files.exportMidi()}>
      <Download /><span class="optional">Export</span>
    </button>
    <Popover label="File options"><FileOptions /></Popover>
    <IconButton
      icon={Undo}
      label="Undo"
      data-repeats
      title="Undo {current.undoLabel ?? ''}"
      disabled={!current.undoLabel}
      onclick={() => current.undo()}
    />
    <IconButton
      icon={Redo}
      label="Redo"
      data-repeats
      title="Redo {current.redoLabel ?? ''}"
      disabled={!current.redoLabel}
      onclick={() => current.redo()}
    />
    <IconButton
      icon={Expand}
      label="Stage"
      title="Stage: a screen to play a show from"
      onclick={() => (view.stage = true)}
    />
    {#if layout.small}<ThemeButton />{/if}
  </div>
  <TransportBar />
</header>

<style>
  header {
    flex: none;
    gap: 4px 10px;
    padding: 5px 10px;
    border-bottom: 1px solid var(--line-strong);
  }
  .file {
    gap: 0;
  }
  img {
    margin-right: 6px;
  }
  .file > :global(:is(button, .button)) {
    border-color: transparent;
    background: none;
  }
  .file > :global(:is(.button, button.quiet)) {
    padding: 0 5px;
  }
  @media (width < 1420px), (pointer: coarse) and (width < 1500px) {
    .file :global(.optional) {
      display: none;
    }
  }
  @media (width < 720px) {
    header {
      column-gap: 6px;
      padding-inline: 6px;
    }
    .file {
      order: -1;
    }
  }
</style>
