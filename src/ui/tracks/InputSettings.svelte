<script lang="ts">
  import { MICROPHONE, midiInputs } from '../../app/listen/microphone-choice.svelte.ts';
  import { noteName } from '../../midi/general-midi.ts';
  import { playableTracks } from '../../song/notes.ts';
  import { type Track, type TrackInput, withSettings } from '../../song/song.ts';
  import { homeKey } from '../../song/effects/transposer.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import { CHANNELS } from '../common/choices.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import Group from './Group.svelte';
  import { playsDrums } from './track-summary.ts';

  const { track }: { track: Track } = $props();
  const { current, devices } = useApp();

  const KEYS = Array.from({ length: 128 }, (_, key) => [key, noteName(key)] as const);

  const { id, settings } = $derived(track);
  const { input = {}, transposes } = $derived(settings);
  const { low = 0, high = 127 } = $derived(input);
  const name = $derived(current.nameOf(track));
  const others = $derived(
    playableTracks(current.song).filter(
      (other) => other !== track && !other.settings.transposes && !playsDrums(current.song, other),
    ),
  );
  // The microphone is an input only while it is the main one.
  const inputs = $derived([...midiInputs(devices), ...devices.inputs.filter((own) => own === MICROPHONE)]);

  const set = (change: TrackInput): boolean =>
    current.edit('Set track input', (song) => withSettings(song, id, { input: { ...input, ...change } }));
  const setTargets = (ids: readonly number[] | undefined): boolean =>
    current.edit('Set what the keys transpose', (song) => withSettings(song, id, { transposes: ids }));
</script>

<Group title="Input" hint="What it plays and records while it is armed.">
  <DeviceSelect
    layout="field wide"
    legend="From"
    label="Input for {name}"
    none="({devices.input.value || 'All inputs'})"
    names={inputs}
    value={input.device ?? ''}
    onchange={(device) => set({ device: device || undefined })}
  />
  <Select
    legend="Channel"
    label="Input channel for {name}"
    options={CHANNELS}
    none="All"
    value={input.channel}
    onchange={(channel) => set({ channel })}
  />
  <div class="field">
    <span class="legend">Keys</span>
    <div class="row">
      <Select
        label="Lowest key for {name}"
        options={KEYS}
        value={low}
        onchange={(key) => set({ low: key, high: Math.max(key, high) })}
      />
      to
      <Select
        label="Highest key for {name}"
        options={KEYS}
        value={high}
        onchange={(key) => set({ low: Math.min(key, low), high: key })}
      />
    </div>
  </div>
  <Checkbox
    class="whole"
    text="Its keys transpose other tracks, and are not heard"
    checked={transposes !== undefined}
    onchange={(on) => setTargets(on ? others.map((other) => other.id) : undefined)}
  />
  {#if transposes}
    <p class="muted whole">{noteName(homeKey(settings))} plays them as written. Drums are spared.</p>
    {#each others as other (other.id)}
      <label class="check">
        <input
          type="checkbox"
          aria-label="Transpose {current.nameOf(other)} by the keys"
          bind:checked={
            () => transposes.includes(other.id),
            (on) => setTargets(on ? [...transposes, other.id] : transposes.filter((own) => own !== other.id))
          }
        />
        <span class="clip">{current.nameOf(other)}</span>
      </label>
    {/each}
  {/if}
</Group>

<style>
  :global(.fields > .whole) {
    width: 100%;
  }
  .check {
    max-width: 100%;
  }
</style>
