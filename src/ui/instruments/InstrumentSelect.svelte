<script lang="ts">
  import { STANDARDS } from '../../instrument/instrument.ts';
  import { useApp } from '../context.ts';

  /** Without a channel, it is for the whole device. */
  const { device, channel, label }: { device: string; channel?: number; label: string } = $props();
  const { devices, instruments } = useApp();

  const whole = $derived(instruments.idOn({ device, channel: -1 }));
  const own = $derived(
    channel === undefined ? whole : devices.settings(device).channelInstruments?.[channel],
  );
  const inherited = $derived(
    (channel !== undefined && (instruments.all.get(whole ?? '')?.name ?? whole)) ||
      instruments.guessFor(device),
  );
</script>

<select
  aria-label={label}
  value={own === instruments.idOn({ device, channel: channel ?? -1 }) ? (own ?? '') : ''}
  onchange={({ currentTarget }) => instruments.assign(device, currentTarget.value || undefined, channel)}
>
  <option value="">({inherited})</option>
  {#each instruments.all as [id, { name }] (id)}<option value={id}>{name}</option>{/each}
  {#each STANDARDS as name (name)}<option value={name}>{name}</option>{/each}
</select>
