<script lang="ts">
  import { renameTrack } from '../../song/edit/tracks.ts';
  import { writeOutClips } from '../../song/edit/write-out.ts';
  import { isAllMeta } from '../../song/meta.ts';
  import { type Track, type TrackSettings, withSettings } from '../../song/song.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import TypedValue from '../common/TypedValue.svelte';
  import { useApp } from '../context.ts';
  import ArpeggiatorSettings from './ArpeggiatorSettings.svelte';
  import InputSettings from './InputSettings.svelte';
  import Group from './Group.svelte';
  import LoopFields from '../patterns/LoopFields.svelte';
  import PatternFields from '../patterns/PatternFields.svelte';
  import SoundSettings from './SoundSettings.svelte';
  import RouteSelect from './RouteSelect.svelte';
  import { isConductor, playableTracks } from '../../song/notes.ts';
  import { playsDrums } from './track-summary.ts';

  const { track }: { track: Track } = $props();
  const { current, tracks } = useApp();
  const count = $derived(tracks.selected.length);

  const { id, settings } = $derived(track);
  const conductor = $derived(isConductor(current.song, track));
  const pattern = $derived(current.patternOf(track));
  const drums = $derived(playsDrums(current.song, track));

  const set = (label: string, change: TrackSettings): boolean =>
    current.edit(label, (song) => withSettings(song, id, change));

  /** The track that had the box when typing began: a click elsewhere may select another first. */
  let typingFor = -1;
  const rename = (name: string): boolean =>
    name === current.nameOf(track) ||
    current.edit('Rename track', (song) => renameTrack(song, typingFor, name.trim()));
</script>

<Group
  title="Routing"
  hint={conductor
    ? 'This track holds tempo, meter and markers, and plays no notes.'
    : count > 1
      ? `Device and channel are set for all ${count} selected tracks.`
      : undefined}
>
  <div class="field wide" onfocusin={() => (typingFor = id)}>
    <span class="legend">Name</span>
    <TypedValue label="Track name" text={current.nameOf(track)} commitOnBlur onenter={rename} />
  </div>
  {#if !conductor || !isAllMeta(track.events)}
    <RouteSelect layout="field wide" legend="Device" kind="device" label="Track device" {track} />
  {/if}
  {#if !conductor}
    <RouteSelect legend="Channel" kind="channel" label="Track channel" {track} />
  {/if}
</Group>
{#if !conductor}
  <SoundSettings {track} />
  <Group title="Notes" hint={drums ? 'Drums are not transposed.' : undefined}>
    <NumberInput
      legend="Transpose"
      label="Transpose in semitones"
      disabled={drums}
      value={settings.transpose ?? 0}
      min={-48}
      max={48}
      onchange={(transpose) => set('Transpose track', { transpose })}
    />
    <label class="field" data-learn="velocity {playableTracks(current.song).indexOf(track)}">
      <span class="legend">Velocity %</span>
      <NumberInput
        label="Velocity in percent"
        value={Math.round((settings.velocityScale ?? 1) * 100)}
        min={1}
        max={400}
        onchange={(percent) => set('Scale track velocity', { velocityScale: percent / 100 })}
      />
    </label>
    <Checkbox
      text="Drums"
      title="For a drum machine on any channel: no transposition moves its keys"
      checked={drums}
      disabled={drums && !settings.drums}
      onchange={(on) => set('Set drums', { drums: on })}
    />
  </Group>
  <InputSettings {track} />
  {#if !settings.transposes}<ArpeggiatorSettings {track} />{/if}
  <Group
    title={pattern ? `Pattern ${pattern.name}` : 'Timeline'}
    hint={pattern ? undefined : 'Give it a loop to make a pattern of its first steps.'}
  >
    <LoopFields layout="field" />
    {#if pattern}<PatternFields {track} {pattern} />{/if}
    <button
      title="Turn the track’s clips into notes that can be edited one by one"
      disabled={!track.clips?.length}
      onclick={() =>
        current.edit('Write out clips', (song) => writeOutClips(song, id)) &&
        current.choosePattern(id, undefined)}
    >
      Write out the loop
    </button>
  </Group>
{/if}
