<script lang="ts" module>
  import { SectionFinder } from '../../app/listen/song-sections.svelte.ts';
  import { featureRoot, useApp } from '../context.ts';

  const useSectionFinder = featureRoot((app) => new SectionFinder(app));
</script>

<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import ScanSearch from '@lucide/svelte/icons/scan-search';
  import { countOf } from '../../common/text.ts';
  import Select from '../common/Select.svelte';
  import { METHODS } from './choices.ts';
  import Detail from './Detail.svelte';

  const { sections } = useApp();
  const songSections = useSectionFinder();
  const { job } = songSections;
  const ready = $derived(sections.proposed !== undefined && job.progress === undefined);
</script>

<section aria-label="Sections of the song">
  <h2 class="legend">Sections of the song</h2>
  <div class="row">
    <!-- One button for both steps, so that the focus stays on it. -->
    <button class:primary={ready} onclick={() => (ready ? songSections.accept() : songSections.find())}>
      {#if ready}<Check />Accept{:else}<ScanSearch />Find sections{/if}
    </button>
    {#if job.progress !== undefined}
      <progress aria-label="Finding sections" value={job.progress}></progress>
    {/if}
    {#if ready || job.progress !== undefined}
      <button onclick={() => songSections.discard()}>{ready ? 'Discard' : 'Cancel'}</button>
    {/if}
    <span class="muted clip" role="status">
      {ready && sections.proposed ? countOf(sections.proposed.length, 'section') : ''}
    </span>
  </div>
  <div class="row">
    <Detail
      label="Detail of the song’s sections"
      value={songSections.options.detail}
      onchange={(detail) => songSections.adjust({ detail })}
    />
    <span class="spacer"></span>
    <Select
      title="Method for the song’s sections"
      options={METHODS.Sections}
      value={songSections.options.method}
      onchange={(method) => songSections.adjust({ method })}
    />
  </div>
  <p class="muted small">Click a marker on the ruler to hear its section.</p>
</section>

<style>
  progress {
    flex: 1;
    width: 0;
  }
</style>
