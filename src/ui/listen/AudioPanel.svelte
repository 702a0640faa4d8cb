<script lang="ts">
  import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
  import X from '@lucide/svelte/icons/x';
  import { TASKS } from '../../app/listen/audio-file.svelte.ts';
  import { MAX_AUDIO_MINUTES } from '../../listen/audio/audio.ts';
  import { formatTime } from '../../song/time/position.ts';
  import Empty from '../common/Empty.svelte';
  import FileButton from '../common/FileButton.svelte';
  import IconButton from '../common/IconButton.svelte';
  import Tabs from '../common/Tabs.svelte';
  import AudioView from './AudioView.svelte';
  import TaskBar from './TaskBar.svelte';
  import { useAudioFile } from './root.ts';

  const audioFile = useAudioFile();
  const { decoded: audio, opening, task } = $derived(audioFile);

  const HINTS = {
    Singing: 'to turn one to three unaccompanied voices into notes',
    Sections: 'to find its sections, hear them and import them as markers',
    Ornaments: 'to mark its trills, mordents, turns, grace runs and spread chords',
  };
</script>

<section class="stack" aria-label="Audio file">
  <div class="toolbar">
    <Tabs label="What to listen for" names={TASKS} selected={task} onselect={(to) => audioFile.choose(to)} />
    <div class="row file" class:open={audio}>
      <span class="clip spacer name" title={audio?.name}>{audio?.name}</span>
      {#if audio}<span class="muted">{formatTime(1000 * audio.buffer.duration)}</span>{/if}
      <FileButton label="Open audio" onfiles={(list) => audioFile.open(list)} />
      {#if audio}
        <IconButton icon={X} label="Close the audio" onclick={() => audioFile.close()} />
      {/if}
    </div>
  </div>
  {#if audio || opening}<TaskBar />{/if}
  {#if audio}
    {#key audio}<AudioView {audio} />{/key}
  {:else if !opening}
    <Empty
      icon={AudioWaveform}
      title="No audio yet"
      text="Open or drop a recording of up to {MAX_AUDIO_MINUTES} minutes, {HINTS[task]}."
    />
  {/if}
</section>

<style>
  .toolbar {
    padding-block: 0;
    padding-left: 0;
  }
  .file {
    flex: 1 1 auto;
    min-width: 0;
  }
  /* In a narrow panel it takes a row of its own, so that the name can be read. */
  .open {
    flex-basis: 300px;
    padding: 3px 0 3px 12px;
  }
</style>
