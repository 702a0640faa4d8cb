<script lang="ts">
  import Previous from '@lucide/svelte/icons/chevron-left';
  import Next from '@lucide/svelte/icons/chevron-right';
  import {
    humaniseNotes,
    varyNotes,
    makeLegato,
    quantiseNotes,
    scaleVelocities,
    stripOrnaments,
    transposeNotes,
  } from '../../app/editors/piano-roll/commands.ts';
  import type { Preference } from '../../app/preferences.svelte.ts';
  import { countOf } from '../../common/text.ts';
  import type { SongOrnament } from '../../listen/ornaments/from-notes.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import IconButton from '../common/IconButton.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import { optionsAt } from '../../song/patterns/note-options.ts';
  import OptionFields from '../variation/OptionFields.svelte';
  import WaveTool from './WaveTool.svelte';
  import { useRollView } from './root.ts';

  const view = useRollView();
  const { roll, ornaments } = view;
  const { settings } = roll;
  const semitones = $state({ value: 12 });
  const percent = $state({ value: 90 });
  const count = $derived(roll.selection.length);

  const marks = $derived(ornaments.marks ?? []);
  const summary = $derived.by(() => {
    if (!ornaments.marks) return 'Looking…';
    const counts = new Map<string, number>();
    for (const { kind } of marks) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return [...counts].map(([kind, count]) => countOf(count, kind)).join(', ') || 'None in this track';
  });
  /** Where the selected ornament is in the list, or -1. */
  const at = $derived(marks.findIndex(({ notes }) => notes[0] === roll.selection[0]));

  function select({ notes }: SongOrnament): void {
    roll.select(notes);
    view.middle = (roll.cursor.key + roll.note(notes[notes.length - 1]).key) / 2;
    view.reveal(roll.cursor);
  }

  const next = (): void =>
    select(
      (at < 0 ? marks.find(({ startTick }) => startTick >= roll.cursor.tick) : marks[at + 1]) ?? marks[0],
    );
  const previous = (): void =>
    select(
      (at < 0 ? marks.findLast(({ startTick }) => startTick < roll.cursor.tick) : marks[at - 1]) ??
        marks[marks.length - 1],
    );
</script>

{#snippet amount(label: string, unit: string, setting: Preference<number>, min: number, max: number)}
  <NumberInput {label} bind:value={setting.value} {min} {max} />
  <span class="unit muted">{unit}</span>
{/snippet}

<section aria-label="Note tools">
  {#if view.lane.source}<div class="part stack wave"><WaveTool /></div>{/if}
  <fieldset disabled={roll.notes.length === 0}>
    <p class="muted">For {count > 0 ? countOf(count, 'selected note') : 'the whole track'}</p>
    <div class="part stack">
      <div class="row">
        <span class="spacer">Strength</span>
        {@render amount('Quantise strength', '%', settings.strength, 0, 100)}
      </div>
      <div class="row">
        <span class="spacer" title="50% is straight, 67% a triplet feel">Swing</span>
        {@render amount('Quantise swing', '%', settings.swing, 50, 75)}
      </div>
      <Checkbox text="Keep ornaments" bind:checked={settings.keepOrnaments.value} />
      <button onclick={() => quantiseNotes(roll, view.ornaments)}>
        Quantise to {settings.grid.value.toLowerCase()}
      </button>
    </div>
    <div class="part stack">
      <div class="row">
        <button class="spacer" onclick={() => transposeNotes(roll, semitones.value)}>Transpose</button>
        {@render amount('Semitones to move by', 'semi', semitones, -127, 127)}
      </div>
      <div class="row">
        <button class="spacer" onclick={() => scaleVelocities(roll, percent.value)}>Scale velocity</button>
        {@render amount('Velocity percentage', '%', percent, 1, 1000)}
      </div>
      <button onclick={() => makeLegato(roll)}>Legato</button>
    </div>
    <div class="part stack">
      <div class="row">
        <span class="spacer">Timing ±</span>
        {@render amount('Humanise timing', 'ms', settings.humaniseTime, 0, 200)}
      </div>
      <div class="row">
        <span class="spacer">Velocity ±</span>
        {@render amount('Humanise velocity', '', settings.humaniseVelocity, 0, 64)}
      </div>
      <button onclick={() => humaniseNotes(roll)}>Humanise</button>
    </div>
    {#if roll.open.pattern}
      <div class="part stack options">
        <OptionFields
          options={roll.notes.length > 0
            ? optionsAt(roll.events, roll.notes.on[roll.selection[0] ?? 0])
            : undefined}
          onchange={(change) => varyNotes(roll, change)}
        />
      </div>
    {/if}
    <div class="part stack">
      <button onclick={() => (ornaments.shown ? ornaments.hide() : ornaments.show())}>
        {ornaments.shown ? 'Hide' : 'Find'} ornaments
      </button>
      {#if ornaments.shown}
        <div class="row small">
          <span class="spacer muted" role="status" aria-label="Ornaments found">{summary}</span>
          <IconButton
            raised
            icon={Previous}
            label="Previous ornament"
            data-repeats
            disabled={marks.length === 0}
            onclick={previous}
          />
          <IconButton
            raised
            icon={Next}
            label="Next ornament"
            data-repeats
            disabled={marks.length === 0}
            onclick={next}
          />
        </div>
      {/if}
      <button title="Leaves the main notes" onclick={() => stripOrnaments(roll, view.ornaments)}>
        Remove ornaments
      </button>
    </div>
  </fieldset>
  {#if !view.lane.source}<p class="part muted">To draw a ramp or a wave, choose a controller’s lane.</p>{/if}
</section>

<style>
  section {
    flex: none;
    width: 240px;
    overflow: hidden auto;
    border-left: 1px solid var(--line-strong);
    background: var(--panel);
  }
  @container editor (width < 480px) {
    section {
      flex: 0 1 40%;
      width: auto;
      border-top: 1px solid var(--line-strong);
      border-left: 0;
    }
  }
  fieldset {
    min-width: 0;
    opacity: 1;
  }
  p,
  .part {
    padding: 8px 12px;
  }
  .part {
    gap: 6px;
    border-top: 1px solid var(--line);
  }
  .row {
    gap: 6px;
  }
  .wave {
    border-block: solid var(--line-strong);
    border-block-width: 0 1px;
  }
  .options :global(.row) {
    justify-content: space-between;
  }
  .part :global(input[type='text']:not(.wide)) {
    width: 50px;
  }
  .unit {
    width: 28px;
  }
  .row.small {
    gap: 4px;
  }
</style>
