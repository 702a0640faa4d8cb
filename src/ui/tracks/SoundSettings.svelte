<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { choosePatch } from '../../app/instruments/choose-patch.ts';
  import { type Track, type TrackSettings, withSettings } from '../../song/song.ts';
  import { programChoices } from '../common/choices.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import Popover from '../common/Popover.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import InstrumentSelect from '../instruments/InstrumentSelect.svelte';
  import PatchPicker from '../instruments/PatchPicker.svelte';
  import Group from './Group.svelte';

  const { track }: { track: Track } = $props();
  const app = useApp();
  const { instruments } = app;

  const BANKS = [
    ['bankMsb', 'Bank MSB'],
    ['bankLsb', 'Bank LSB'],
  ] as const;

  const { id, settings } = $derived(track);
  const names = $derived(instruments.of(track));
  const { device, channel } = $derived(instruments.channelOf(track));
  const { bankMsb, bankLsb } = $derived(settings);

  const unnamed = (number: number): string => `${names.drums ? 'Kit' : 'Program'} ${number}`;
  const setBank = (change: TrackSettings): boolean =>
    app.current.edit('Set bank', (song) => withSettings(song, id, change));
</script>

<Group title="Sound" hint="Sent instead of the track’s own program and bank.">
  <label
    class="field wide"
    title="Names the patches, controllers and keys on channel {channel + 1} of {device}"
  >
    <span class="legend">Instrument</span>
    <InstrumentSelect {device} {channel} label="Instrument on this channel" />
  </label>
  <div class="row tight program">
    <Select
      layout="field wide"
      legend="Program"
      none="(As written)"
      options={programChoices(names, { bankMsb, bankLsb }, unnamed)}
      value={settings.program}
      onchange={(program) => choosePatch(app, track, { program, bankMsb, bankLsb })}
    />
    <Popover icon={Search} label="Find a patch" text="Find"><PatchPicker {track} /></Popover>
  </div>
  <div class="row">
    {#each BANKS as [bank, label] (bank)}
      <NumberInput
        legend={label}
        placeholder="–"
        value={settings[bank]}
        min={0}
        max={127}
        onchange={(value) => setBank({ [bank]: value })}
        onclear={() => setBank({ [bank]: undefined })}
      />
    {/each}
  </div>
</Group>

<style>
  .program {
    align-items: end;
  }
</style>
