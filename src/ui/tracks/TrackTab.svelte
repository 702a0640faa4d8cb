<script lang="ts">
  import Sliders from '@lucide/svelte/icons/sliders-horizontal';
  import { countOf } from '../../common/text.ts';
  import { portChanges, portsOf } from '../../song/gear/ports.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import { useApp } from '../context.ts';
  import Group from './Group.svelte';
  import NoTrack from './NoTrack.svelte';
  import TrackSettings from './TrackSettings.svelte';

  const { current, devices } = useApp();
  const ports = $derived(portsOf(current.song).sort(new Intl.Collator('en', { numeric: true }).compare));

  const chosen = $derived(new Map(Object.entries(current.song.portDevices ?? {})));

  function tracksOn(port: string): string {
    const { length } = current.song.tracks.filter(({ events }) =>
      portChanges(events).some((change) => change.port === port),
    );
    return countOf(length, 'track');
  }

  function choose(port: string, device: string): void {
    const others = [...chosen].filter(([other]) => other !== port);
    const portDevices = Object.fromEntries(device ? [...others, [port, device]] : others);
    current.edit('Map port', (song) => ({ ...song, portDevices }));
  }
</script>

{#snippet portMap(hint: string)}
  <div class="groups">
    <Group title="The file’s ports" {hint}>
      {#each ports as port (port)}
        <label class="field wide">
          <span class="legend clip" title={port}>{port} · {tracksOn(port)}</span>
          <DeviceSelect
            label="Device for {port}"
            none="({devices.known.has(port) ? port : devices.output})"
            names={devices.outputs}
            value={chosen.get(port) ?? ''}
            onchange={(device) => choose(port, device)}
          />
        </label>
      {/each}
    </Group>
  </div>
{/snippet}

{#if ports.length > 1}
  {@render portMap(
    'Each has 16 channels of its own. Give each a device, or their parts will share channels.',
  )}
{/if}
{#if current.selectedTrack}
  <div class="groups"><TrackSettings track={current.selectedTrack} /></div>
{:else}
  <NoTrack icon={Sliders} text="A track’s device, sound, transpose, loop and swing are set here." />
{/if}
{#if ports.length === 1}{@render portMap('Tracks with no device of their own follow their port.')}{/if}

<style>
  .groups {
    display: grid;
    flex: none;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, max(460px, 34%)), 1fr));
    overflow-x: clip;
  }
</style>
