<script lang="ts">
  import FileButton from '../common/FileButton.svelte';
  import { useApp } from '../context.ts';
  import InstrumentRow from './InstrumentRow.svelte';
  import InstrumentSelect from './InstrumentSelect.svelte';

  const app = useApp();
  const { devices, files, instruments } = app;

  const SOURCES = [
    ['MIDI Guide', 'https://midi.guide'],
    ['Ardour’s MIDNAM files', 'https://github.com/Ardour/ardour/tree/master/share/patchfiles'],
    ['Hapax definitions', 'https://github.com/endlesscoil/hapax-instruments'],
  ];

  let section: HTMLElement;

  $effect(() => {
    if (!instruments.justAdded) return;
    instruments.justAdded = false;
    section.scrollIntoView({ block: 'nearest' });
  });
</script>

<section class="form" aria-label="Instruments" bind:this={section}>
  <div class="row">
    <h2 class="legend spacer">Instruments</h2>
    <FileButton label="Add instrument files" multiple onfiles={(list) => files.openInstruments(list)} />
  </div>
  <p class="muted">
    An instrument names a synth’s patches, controllers and drums. Drop in a MIDNAM, MIDI Guide CSV, Hapax or
    Cakewalk .ins file. Look for yours in
    {#each SOURCES as [text, href], index (href)}{index > 0
        ? index === SOURCES.length - 1
          ? ' or '
          : ', '
        : ''}<a class="highlight" {href} target="_blank" rel="noreferrer">{text}</a>{/each}.
  </p>
  <div class="devices">
    {#each devices.known as device (device)}
      <span class="clip">{device}</span>
      <InstrumentSelect {device} label="Instrument for {device}" />
    {/each}
  </div>
  {#if instruments.all.size > 0}
    <ul aria-label="Your instruments">
      {#each instruments.all as [id, instrument] (id)}<InstrumentRow {id} {instrument} />{/each}
    </ul>
  {/if}
</section>

<style>
  section {
    grid-template-columns: minmax(0, 720px);
    border-bottom: 1px solid var(--line);
  }
  .devices {
    display: grid;
    grid-template-columns: minmax(0, max-content) minmax(120px, 240px);
    gap: 4px 12px;
    align-items: center;
  }
</style>
