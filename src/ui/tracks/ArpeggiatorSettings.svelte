<script lang="ts">
  import { DEFAULT_ARPEGGIATOR } from '../../song/effects/arpeggio.ts';
  import { writeOutArpeggio } from '../../song/edit/convert-patterns.ts';
  import { noteValue } from '../../song/time/grid.ts';
  import { hasNotes } from '../../song/notes.ts';
  import { type Arpeggiator, type Track, withSettings } from '../../song/song.ts';
  import { optionsOf } from '../../song/patterns/variation.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import { useApp } from '../context.ts';
  import Group from './Group.svelte';

  const { track }: { track: Track } = $props();
  const { current, notices } = useApp();

  const ORDERS = { up: 'Up', down: 'Down', both: 'Up and down', played: 'As played', random: 'Random' };
  const RATES = [4, 8, 16, 32].flatMap((value) => [
    { name: `1/${value}`, quarters: noteValue(value) },
    { name: `1/${value} T`, quarters: noteValue(value, true) },
  ]);

  const own = $derived(track.settings.arpeggiator ?? DEFAULT_ARPEGGIATOR);

  const set = (change: Partial<Arpeggiator>): boolean =>
    current.edit('Set arpeggiator', (song) =>
      withSettings(song, track.id, { arpeggiator: { ...own, ...change } }),
    );

  function writeOut(): void {
    const varies = track.patterns?.some(({ events }) => optionsOf(events));
    if (current.edit('Write out arpeggio', (song) => writeOutArpeggio(song, track.id)) && varies)
      notices.info('Steps that varied are written as their first pass. Undo brings them back.');
  }
</script>

<Group title="Arpeggiator" hint="For your keys and for the track’s own notes.">
  <label class="check">
    <input
      type="checkbox"
      aria-label="Arpeggiator for {current.nameOf(track)}"
      bind:checked={() => own.on, (on) => set({ on })}
    />
    Arpeggiator
  </label>
  {#if own.on}
    <label class="check" title="Keeps playing after you let go, until the next chord or Stop">
      <input type="checkbox" bind:checked={() => own.latch, (latch) => set({ latch })} /> Latch
    </label>
    <span class="break"></span>
    <label class="field">
      <span class="legend">Order</span>
      <select aria-label="Arpeggio order" bind:value={() => own.order, (order) => set({ order })}>
        {#each Object.entries(ORDERS) as [order, name] (order)}<option value={order}>{name}</option>{/each}
      </select>
    </label>
    <label class="field">
      <span class="legend">Rate</span>
      <select aria-label="Arpeggio rate" bind:value={() => own.rate, (rate) => set({ rate })}>
        {#each RATES as { name, quarters } (name)}<option value={quarters}>{name}</option>{/each}
      </select>
    </label>
    <label class="field">
      <span class="legend">Octaves</span>
      <NumberInput
        label="Arpeggio octaves"
        value={own.octaves}
        min={1}
        max={4}
        onchange={(octaves) => set({ octaves })}
      />
    </label>
    <label class="field">
      <span class="legend">Gate %</span>
      <NumberInput
        label="Arpeggio gate in percent"
        value={Math.round(100 * own.gate)}
        min={5}
        max={100}
        onchange={(percent) => set({ gate: percent / 100 })}
      />
    </label>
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
