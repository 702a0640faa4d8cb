<script lang="ts" module>
  import { Monitor } from '../../app/diagnostics/monitor.svelte.ts';
  import { featureRoot, useApp } from '../context.ts';

  const useMonitor = featureRoot((app) => new Monitor(app));
</script>

<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import Eraser from '@lucide/svelte/icons/eraser';
  import Snowflake from '@lucide/svelte/icons/snowflake';
  import { KINDS } from '../../app/diagnostics/traffic-log.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import Empty from '../common/Empty.svelte';
  import IconButton from '../common/IconButton.svelte';
  import Select from '../common/Select.svelte';
  import Traffic from './Traffic.svelte';

  const { devices } = useApp();
  const monitor = useMonitor();
  const names = $derived([...new Set([...devices.outputs, ...devices.inputs, ...monitor.devices])]);
</script>

<div class="toolbar">
  <Select label="Direction" none="In and out" options={['In', 'Out']} bind:value={monitor.direction} />
  <DeviceSelect label="Device shown" none="All devices" bind:value={monitor.device} {names} />
  <div class="kinds row wrap spacer" role="group" aria-label="Kinds shown">
    {#each KINDS as kind (kind)}
      <Checkbox
        text={kind}
        checked={!monitor.hiddenKinds.value.includes(kind)}
        onchange={() => monitor.toggleKind(kind)}
      />
    {/each}
  </div>
  <IconButton
    raised
    icon={Snowflake}
    label="Freeze"
    pressed={monitor.frozen}
    onclick={() => monitor.freeze(!monitor.frozen)}
  />
  <IconButton raised icon={Eraser} label="Clear" onclick={() => monitor.clear()} />
</div>
{#if monitor.entries.length > 0}
  <Traffic entries={monitor.entries} />
{:else if monitor.devices.length > 0}
  <Empty
    icon={Activity}
    title="The filters hide everything so far"
    text="Show more kinds, devices or directions."
  />
{:else if monitor.frozen}
  <Empty icon={Snowflake} title="Frozen" text="Press Freeze again to go on listening." />
{:else}
  <Empty
    icon={Activity}
    title="Listening"
    text="Play the song or touch a key. Messages in and out appear here, newest first."
  />
{/if}

<style>
  .toolbar :global(select) {
    max-width: 130px;
  }
  .kinds {
    flex-basis: 280px;
    gap: 0 9px;
    padding-left: 4px;
    font-size: 12px;
  }
  @container panel (width < 700px) {
    .kinds {
      flex-basis: 100%;
      order: 1;
    }
  }
</style>
