<script lang="ts">
  import BookmarkPlus from '@lucide/svelte/icons/bookmark-plus';
  import ListPlus from '@lucide/svelte/icons/list-plus';
  import { countOf } from '../../common/text.ts';
  import Select from '../common/Select.svelte';
  import { INSERT_POINTS, METHODS, VOICES } from './choices.ts';
  import Detail from './Detail.svelte';
  import { useAudioFile } from './root.ts';

  const audioFile = useAudioFile();
  const { task, options, opening, found, job } = $derived(audioFile);
  const { singing, sections, ornaments } = $derived(found ?? {});
  const notes = $derived(singing?.voices.reduce((sum, voice) => sum + voice.notes.length, 0));
  const summary = $derived.by(() => {
    if (singing) return notes ? countOf(notes, 'note') : 'No singing was found';
    if (sections) return sections.length ? countOf(sections.length, 'section') : 'The audio is silent';
    if (ornaments)
      return ornaments.length ? countOf(ornaments.length, 'ornament') : 'No ornaments were found';
    return '';
  });
</script>

<div class="toolbar">
  {#if task === 'Singing'}
    <Select
      title="Voices"
      options={VOICES}
      value={options.Singing.voices}
      onchange={(voices) => audioFile.choose('Singing', { voices })}
    />
  {:else if task === 'Sections'}
    <Detail
      label="Detail of the audio’s sections"
      value={options.Sections.detail}
      onchange={(detail) => audioFile.choose('Sections', { detail })}
    />
  {/if}
  <Select
    title="Method"
    options={METHODS[task]}
    value={options[task].method}
    onchange={(method) => audioFile.choose(task, { method })}
  />
  <span class="muted clip spacer" role="status">{opening ? `Decoding ${opening.name}` : summary}</span>
  {#if opening || job.progress !== undefined}
    {#if opening}
      <progress aria-label="Decoding"></progress>
    {:else}
      <progress aria-label="Analysing" value={job.progress}></progress>
    {/if}
    <button onclick={() => audioFile.cancel()}>Cancel</button>
  {:else if !found}
    <button class="primary" onclick={() => audioFile.analyse()}>Analyse</button>
  {:else if singing && notes}
    <label class="check" title="Follow each voice with pitch bend, over ±2 semitones">
      <input type="checkbox" bind:checked={audioFile.bend} />Bend
    </label>
    <Select title="Place in the song" options={INSERT_POINTS} bind:value={audioFile.insertAt} />
    <button class="primary" onclick={() => audioFile.addNotes(singing)}><ListPlus />Add to song</button>
  {:else if sections?.length}
    <Select title="Place in the song" options={INSERT_POINTS} bind:value={audioFile.insertAt} />
    <button class="primary" onclick={() => audioFile.addMarkers(sections)}>
      <BookmarkPlus />Import as markers
    </button>
  {/if}
</div>
