<script lang="ts">
  import { ownChannels } from '../../song/notes.ts';
  import type { Track } from '../../song/song.ts';
  import ChannelSelect from '../common/ChannelSelect.svelte';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import { useApp } from '../context.ts';

  const { label, track, kind }: { label: string; track: Track; kind: 'device' | 'channel' } = $props();
  const { current, devices, tracks } = useApp();
  const channels = $derived(ownChannels(track));
</script>

{#if kind === 'device'}
  <DeviceSelect
    class="device"
    {label}
    none="({devices.of(current.song, { ...track, settings: { channel: track.settings.channel } })})"
    names={devices.outputs}
    value={track.settings.device ?? ''}
    onchange={(device) => tracks.route(track, { device: device || undefined })}
  />
{:else}
  <ChannelSelect
    {label}
    none={channels.length === 1 ? `(Ch ${channels[0] + 1})` : '(Any)'}
    value={track.settings.channel}
    onchange={(channel) => tracks.route(track, { channel })}
  />
{/if}
