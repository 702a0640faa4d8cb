<script lang="ts">
  import Expand from '@lucide/svelte/icons/expand';
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import ListMusic from '@lucide/svelte/icons/list-music';
  import Plus from '@lucide/svelte/icons/plus';
  import Empty from '../common/Empty.svelte';
  import FileButton from '../common/FileButton.svelte';
  import IconButton from '../common/IconButton.svelte';
  import { sortedByName } from '../common/names.ts';
  import Popover from '../common/Popover.svelte';
  import { useApp } from '../context.ts';
  import CueControls from './CueControls.svelte';
  import Entries from './Entries.svelte';
  import SetlistOptions from './SetlistOptions.svelte';
  import ShowCheck from './ShowCheck.svelte';

  const { current, files, library, outlines, setlist, setlistEditor, transport, view } = useApp();
  outlines.start();
  let picked = $state('');
  let progress = $state<number>();

  const songs = $derived(sortedByName(library.songs));

  async function read(list: readonly File[]): Promise<void> {
    await setlistEditor.addFiles(list, (done) => (progress = done / list.length));
    progress = undefined;
  }

  function toStage(): void {
    if (!setlist.entry && !transport.running) void setlist.next();
    view.stage = true;
  }

  files.takeWaiting('forSetlist', read);
</script>

<div class="setlist">
  <div class="stack spacer">
    <div class="toolbar">
      <div class="row cue"><CueControls /></div>
      <Popover icon={ListChecks} label="Check the show" text="Check"><ShowCheck /></Popover>
      <button
        class="quiet"
        aria-label="Play the setlist on Stage"
        disabled={setlist.entries.length === 0}
        onclick={toStage}
      >
        <Expand />Stage
      </button>
      {#if progress !== undefined}<progress aria-label="Reading the files" value={progress}></progress>{/if}
      <select aria-label="Song from the library" disabled={songs.length === 0} bind:value={picked}>
        <option value="">From the library…</option>
        {#each songs as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
      <IconButton
        raised
        icon={Plus}
        label="Add the chosen song"
        disabled={!songs.some(({ id }) => id === picked)}
        onclick={() => setlistEditor.add(picked)}
      />
      <button disabled={!library.find(current.id)} onclick={() => setlistEditor.addOpenSong()}>
        Add this song
      </button>
      <FileButton label="Add files" multiple onfiles={read} />
    </div>
    <div class="scroll">
      {#if setlist.chosen && setlist.entries.length > 0}
        <Entries list={setlist.chosen} />
      {:else}
        <Empty
          icon={ListMusic}
          title="Line up the songs for a show"
          text="Add them from the library or from files, or drop several MIDI files on the window at once."
        />
      {/if}
    </div>
  </div>
  <SetlistOptions />
</div>

<style>
  .setlist {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .cue {
    flex: 1 1 220px;
    min-width: 0;
  }
  @container panel (width < 700px) {
    .setlist {
      flex: 1 0 auto;
      flex-direction: column;
    }
    .setlist > .stack,
    .scroll {
      flex: 1 0 auto;
    }
  }
  select {
    width: 150px;
  }
  progress {
    width: 60px;
  }
</style>
