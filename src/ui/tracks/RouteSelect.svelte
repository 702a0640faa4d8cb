<script lang="ts">
  import { ownChannels } from '../../song/notes.ts';
  import type { Track } from '../../song/song.ts';
  import { CHANNELS } from '../common/choices.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import type { FieldProps } from '../common/Field.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';

  const { track, kind, ...field }: FieldProps & { track: Track; kind: 'device' | 'channel' } = $props();
  const { current, devices, tracks } = useApp();
  const channels = $derived(ownChannels(track));
</script>

{#if kind === 'device'}
  <DeviceSelect
    class="device"
    {...field}
    none="({devices.of(current.song, { ...track, settings: { channel: track.settings.channel } })})"
    names={devices.outputs}
    value={track.settings.device ?? ''}
    onchange={(device) => tracks.route(track, { device: device || undefined })}
  />
{:else}
  <Select
    {...field}
    options={CHANNELS}
    none={channels.length === 1 ? `(Ch ${channels[0] + 1})` : '(Any)'}
    value={track.settings.channel}
    onchange={(channel) => tracks.route(track, { channel })}
  />
{/if}
