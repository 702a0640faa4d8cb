<script lang="ts">
  import Cable from '@lucide/svelte/icons/cable';
  import Plus from '@lucide/svelte/icons/plus';
  import { addNamedTrack } from '../../app/editors/track-commands.ts';
  import { portsOf } from '../../song/gear/ports.ts';
  import { songEnd } from '../../song/song.ts';
  import { useApp } from '../context.ts';

  const app = useApp();
  const { current, devices, view } = app;
  const { song } = $derived(current);
  const ports = $derived(portsOf(song));
  const unmapped = $derived(
    ports.every((port) => !devices.known.has(port) && !Object.hasOwn(song.portDevices ?? {}, port)),
  );

  function add(kind: 'Instrument' | 'Drums'): void {
    if (kind === 'Drums' && songEnd(song) === 0 && view.editor === 'Arrangement') view.editor = 'Steps';
    addNamedTrack(app, kind);
  }
</script>

<div class="row wrap">
  <button aria-label="Add instrument track" onclick={() => add('Instrument')}>
    <Plus />Instrument
  </button>
  <button aria-label="Add drum track" onclick={() => add('Drums')}><Plus />Drum track</button>
  {#if ports.length > 1}
    <button
      class="ports"
      class:primary={unmapped}
      title="This file is written for {ports.length} ports. Choose a device for each."
      onclick={() => (view.tab = 'Track')}
    >
      <Cable />Map {ports.length} ports
    </button>
  {/if}
</div>

<style>
  /* As high as the arrangement's ruler and tempo strip, so that the rows of the two line up. */
  div {
    flex: none;
    align-content: safe center;
    gap: 2px 4px;
    height: calc(var(--marker-row) + var(--bar-row) + var(--tempo-row));
    padding: 0 6px;
    overflow: hidden auto;
    box-shadow: inset 0 -1px var(--line);
  }
  button {
    flex: 1 1 auto;
    gap: 3px;
    padding: 0 4px;
    font-size: 12px;
  }
  .ports {
    width: 100%;
  }
</style>
