<script lang="ts">
  import { useApp } from '../context.ts';

  const { name }: { name: string } = $props();
  const { devices } = useApp();

  /** A channel has one device, so it is taken from any other. */
  function toggle(channel: number): void {
    for (const device of new Set([name, ...devices.remembered])) {
      const { channels = [] } = devices.settings(device);
      if (channels.includes(channel))
        devices.configure(device, { channels: channels.filter((own) => own !== channel) });
      else if (device === name) devices.configure(device, { channels: [...channels, channel] });
    }
  }
</script>

<div class="field" role="group" aria-label="Channels that go to {name}">
  <span class="legend">Takes these channels</span>
  <div class="row wrap">
    {#each { length: 16 }, channel (channel)}
      <button
        class="icon"
        aria-label="Channel {channel + 1} to {name}"
        aria-pressed={devices.settings(name).channels?.includes(channel) ?? false}
        onclick={() => toggle(channel)}
      >
        {channel + 1}
      </button>
    {/each}
  </div>
  <p class="muted">
    In every song they come here in place of the main output, unless a track has a device of its own.
  </p>
</div>

<style>
  .field {
    padding-block: 6px;
  }
  .row {
    gap: 3px;
  }
</style>
