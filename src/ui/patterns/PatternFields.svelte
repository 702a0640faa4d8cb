<script lang="ts">
  import { changePattern } from '../../app/editors/patterns.ts';
  import type { Pattern, Track } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import NumberField from '../common/NumberField.svelte';
  import { useApp } from '../context.ts';

  const { track, pattern }: { track: Track; pattern: Pattern } = $props();
  const app = useApp();

  /** In quarter notes. */
  const LEADS = {
    'With its start': 0,
    'A 32nd early': 1 / 8,
    'A 16th early': 1 / 4,
    'An 8th early': 1 / 2,
    'A beat early': 1,
    '2 beats early': 2,
    '4 beats early': 4,
  };
  const [PLAYS_ON, STOPS] = [-2, -1];

  const { follow, program, programLead = 0 } = $derived(pattern);
  const leads = $derived(
    Object.entries(LEADS).map(([name, quarters]) => ({
      name,
      ticks: Math.round(tempoMap(app.current.song).tickAtQuarters(quarters)),
    })),
  );

  const set = (label: string, change: Partial<Pattern>): void =>
    changePattern(app, track, pattern, label, change);

  function setNext(next: number): void {
    const passes = follow?.passes ?? 1;
    set('Set what follows', {
      follow: next === PLAYS_ON ? undefined : { passes, pattern: next === STOPS ? undefined : next },
    });
  }
</script>

<NumberField
  legend="Program"
  title="A program change for the start of this pattern. Drum machines choose their own pattern by it."
  label="Program of the pattern"
  placeholder="none"
  value={program === undefined ? undefined : program + 1}
  min={1}
  max={128}
  onchange={(shown) => set('Set pattern program', { program: shown - 1 })}
  onclear={() => set('Set pattern program', { program: undefined })}
/>
<label class="field">
  <span class="legend">Sent</span>
  <select
    aria-label="When the program is sent"
    disabled={program === undefined}
    bind:value={() => programLead, (ticks) => set('Set pattern program', { programLead: ticks })}
  >
    {#each leads as { name, ticks } (name)}<option value={ticks}>{name}</option>{/each}
  </select>
</label>
<label class="field">
  <span class="legend">Once launched</span>
  <select
    aria-label="What follows the pattern"
    bind:value={() => (follow ? (follow.pattern ?? STOPS) : PLAYS_ON), setNext}
  >
    <option value={PLAYS_ON}>Plays on</option>
    <option value={STOPS}>Stops</option>
    {#each track.patterns?.filter((other) => other !== pattern) ?? [] as { id, name } (id)}<option value={id}>
        Goes on to {name}
      </option>{/each}
  </select>
</label>
<NumberField
  legend="After passes"
  label="Passes before what follows"
  disabled={!follow}
  value={follow?.passes}
  min={1}
  max={999}
  onchange={(passes) => set('Set what follows', { follow: { ...follow, passes } })}
/>

<style>
  select {
    max-width: 170px;
  }
</style>
