<script lang="ts">
  import { useApp } from '../context.ts';
  import AudioPanel from './AudioPanel.svelte';
  import MicrophonePanel from './MicrophonePanel.svelte';
  import SongSections from './SongSections.svelte';
  import { useAudioFile } from './root.ts';

  const { files } = useApp();
  const audioFile = useAudioFile();

  files.takeWaiting('forListen', (list) => audioFile.open(list));
</script>

<div class="listen">
  <div class="side">
    <SongSections />
    <MicrophonePanel />
  </div>
  <AudioPanel />
</div>

<style>
  .listen {
    display: grid;
    flex: 1;
    grid-template-columns: 300px minmax(0, 1fr);
    min-height: 0;
  }
  .listen :global(select) {
    max-width: 160px;
  }
  .side {
    position: relative;
    overflow: auto;
    border-right: 1px solid var(--line);
  }
  .side > :global(section) {
    display: flex;
    flex-direction: column;
    gap: 6px;
    padding: 10px 12px;
  }
  .side :global(.row) {
    flex-wrap: wrap;
  }
  .side > :global(section + section) {
    border-top: 1px solid var(--line);
  }
  @container panel (width < 760px) {
    .listen {
      flex: 1 0 auto;
      grid-template: max-content minmax(320px, 1fr) / minmax(0, 1fr);
    }
    .side {
      border-right: 0;
      border-bottom: 1px solid var(--line);
    }
  }
</style>
