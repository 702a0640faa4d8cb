<script lang="ts">
  import { changePattern } from '../../app/editors/patterns.ts';
  import type { Pattern, Track } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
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
  const STOPS = -1;

  const { follow, program, programLead = 0 } = $derived(pattern);
  const tempo = $derived(tempoMap(app.current.song));
  const leads = $derived(
    Object.entries(LEADS).map(
      ([name, quarters]) => [Math.round(tempo.tickAtQuarters(quarters)), name] as const,
    ),
  );
  const others = $derived(track.patterns?.filter((other) => other !== pattern) ?? []);

  const set = (label: string, change: Partial<Pattern>): void =>
    changePattern(app, track, pattern, label, change);

  function setNext(next: number | undefined): void {
    const passes = follow?.passes ?? 1;
    set('Set what follows', {
      follow: next === undefined ? undefined : { passes, pattern: next === STOPS ? undefined : next },
    });
  }
</script>

<NumberInput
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
<Select
  legend="Sent"
  label="When the program is sent"
  options={leads}
  disabled={program === undefined}
  value={programLead}
  onchange={(ticks) => set('Set pattern program', { programLead: ticks })}
/>
<Select
  legend="Once launched"
  label="What follows the pattern"
  none="Plays on"
  options={[[STOPS, 'Stops'], ...others.map(({ id, name }) => [id, `Goes on to ${name}`] as const)]}
  value={follow && (follow.pattern ?? STOPS)}
  onchange={setNext}
/>
<NumberInput
  legend="After passes"
  label="Passes before what follows"
  disabled={!follow}
  value={follow?.passes}
  min={1}
  max={999}
  onchange={(passes) => set('Set what follows', { follow: { ...follow, passes } })}
/>
