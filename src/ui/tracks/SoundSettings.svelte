<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { choosePatch } from '../../app/instruments/choose-patch.ts';
  import { trackChannel } from '../../song/edit/tracks.ts';
  import { hasParts } from '../../song/gear/channels.ts';
  import { chosenSound, withSound } from '../../song/gear/sound.ts';
  import { outputChannels } from '../../song/notes.ts';
  import type { Sound, Track } from '../../song/song.ts';
  import { programChoices } from '../common/choices.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import Popover from '../common/Popover.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import InstrumentSelect from '../instruments/InstrumentSelect.svelte';
  import PatchPicker from '../instruments/PatchPicker.svelte';
  import Group from './Group.svelte';
  import { patchOn } from './track-summary.ts';

  const { track }: { track: Track } = $props();
  const app = useApp();
  const { instruments } = app;

  const BANKS = [
    ['bankMsb', 'Bank MSB'],
    ['bankLsb', 'Bank LSB'],
  ] as const;

  const parts = $derived(hasParts(app.current.song, track) ? outputChannels(track) : []);
  let picked = $state<{ id: number; part: number }>();
  /** The track's own channel whose sound is shown. */
  const part = $derived(
    picked?.id === track.id && parts.includes(picked.part) ? picked.part : trackChannel(track),
  );
  const names = $derived(instruments.of(track, part));
  const { device, channel } = $derived(instruments.channelOf(track, part));
  const sound = $derived(chosenSound(track, part));

  const partName = (own: number): string => {
    const patch = patchOn(track, own, instruments.of(track, own));
    return `Channel ${own + 1}${patch && `: ${patch}`}`;
  };
  const unnamed = (number: number): string => `${names.drums ? 'Kit' : 'Program'} ${number}`;
  const setBank = (change: Sound): boolean =>
    app.current.edit('Set bank', (song) =>
      withSound(song, track, part, { ...sound, ...change, manualBank: undefined }),
    );
</script>

<Group title="Sound" hint="Sent instead of the track’s own program and bank.">
  {#if parts.length > 0}
    <Select
      layout="field wide"
      legend="Part"
      options={parts.map((own) => [own, partName(own)])}
      value={part}
      onchange={(own) => (picked = { id: track.id, part: own })}
    />
  {/if}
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
      options={programChoices(names, sound, unnamed)}
      value={sound.program}
      onchange={(program) => choosePatch(app, track, names.withProgram(sound, program), part)}
    />
    <Popover icon={Search} label="Find a patch" text="Find"><PatchPicker {track} {part} /></Popover>
  </div>
  <div class="row">
    {#each BANKS as [bank, label] (bank)}
      <NumberInput
        legend={label}
        placeholder="–"
        value={sound[bank]}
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
