<script lang="ts">
  import { DEFAULT_ARPEGGIATOR } from '../../song/effects/arpeggiator.ts';
  import { writeOutArpeggio } from '../../song/edit/write-out.ts';
  import { noteValue } from '../../song/time/grid.ts';
  import { hasNotes } from '../../song/notes.ts';
  import { type Arpeggiator, findTrack, type Track, withSettings } from '../../song/song.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import Group from './Group.svelte';

  const { track }: { track: Track } = $props();
  const { current, notices } = useApp();

  const ORDERS = { up: 'Up', down: 'Down', both: 'Up and down', played: 'As played', random: 'Random' };
  const RATES = [4, 8, 16, 32].flatMap((value): [number, string][] => [
    [noteValue(value), `1/${value}`],
    [noteValue(value, true), `1/${value} T`],
  ]);

  const own = $derived(track.settings.arpeggiator ?? DEFAULT_ARPEGGIATOR);

  const set = (change: Partial<Arpeggiator>): boolean =>
    current.edit('Set arpeggiator', (song) =>
      withSettings(song, track.id, { arpeggiator: { ...own, ...change } }),
    );

  function writeOut(): void {
    const hadClips = !!track.clips?.length;
    if (!current.edit('Write out arpeggio', (song) => writeOutArpeggio(song, track.id))) return;
    if (!hadClips || findTrack(current.song, track.id)?.clips?.length) return;
    current.choosePattern(track.id, undefined);
    notices.info('Its passes differ, so the clips were written out too. Undo brings them back.');
  }
</script>

<Group title="Arpeggiator" hint="For your keys and for the track’s own notes.">
  <Checkbox
    text="Arpeggiator"
    label="Arpeggiator for {current.nameOf(track)}"
    checked={own.on}
    onchange={(on) => set({ on })}
  />
  {#if own.on}
    <label class="check" title="Keeps playing after you let go, until the next chord or Stop">
      <input type="checkbox" bind:checked={() => own.latch, (latch) => set({ latch })} /> Latch
    </label>
    <span class="break"></span>
    <Select
      legend="Order"
      label="Arpeggio order"
      options={ORDERS}
      value={own.order}
      onchange={(order) => set({ order })}
    />
    <Select
      legend="Rate"
      label="Arpeggio rate"
      options={RATES}
      value={own.rate}
      onchange={(rate) => set({ rate })}
    />
    <NumberInput
      legend="Octaves"
      label="Arpeggio octaves"
      value={own.octaves}
      min={1}
      max={4}
      onchange={(octaves) => set({ octaves })}
    />
    <NumberInput
      legend="Gate %"
      label="Arpeggio gate in percent"
      value={Math.round(100 * own.gate)}
      min={5}
      max={100}
      onchange={(percent) => set({ gate: percent / 100 })}
    />
    <button
      title="Turn the arpeggio into notes that can be edited one by one"
      disabled={!hasNotes(track)}
      onclick={writeOut}
    >
      Write out the arpeggio
    </button>
  {/if}
</Group>

<style>
  .break {
    width: 100%;
    margin-block: -4px;
  }
</style>
