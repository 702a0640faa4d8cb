<script lang="ts">
  import {
    changePattern,
    extractPattern,
    makePattern,
    resizePattern,
    withNewPattern,
  } from '../../app/editors/patterns.ts';
  import { hasNotes } from '../../song/notes.ts';
  import { stepLengthOf } from '../../song/edit/steps.ts';
  import { noteValue } from '../../song/time/grid.ts';
  import { type TrackSettings, withSettings } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';

  /** `layout` is the class that sets a legend beside its control or over it. */
  const { layout }: { layout: 'row' | 'field' } = $props();
  const app = useApp();
  const { current, subject } = app;
  const { owner, pattern, track } = $derived(subject);

  const MAX_STEPS = 1024;
  const STEPS = {
    '1/4': noteValue(4),
    '1/8': noteValue(8),
    '1/8 T': noteValue(8, true),
    '1/16': noteValue(16),
    '1/16 T': noteValue(16, true),
    '1/32': noteValue(32),
  };

  const { settings } = $derived(track);
  const step = $derived(stepLengthOf(current.song, track));
  const tempo = $derived(tempoMap(current.song));
  const choices = $derived(
    Object.entries(STEPS).map(([name, quarters]) => [tempo.tickAtQuarters(quarters), name] as const),
  );

  function loop(length: number): void {
    if (pattern) resizePattern(app, owner, pattern, length);
    else if (hasNotes(owner)) extractPattern(app, owner, { start: 0, end: length }, { repeats: true });
    else makePattern(app, owner, 'New pattern', (song) => withNewPattern(song, owner, length));
  }

  function set(label: string, change: Pick<TrackSettings, 'stepLength' | 'swing'>): void {
    if (pattern) changePattern(app, owner, pattern, label, change);
    else current.edit(label, (song) => withSettings(song, owner.id, change));
  }
</script>

<NumberInput
  {layout}
  legend="Loop steps"
  title="The pattern’s length. On a timeline, it makes a pattern of the first steps."
  placeholder="off"
  value={pattern && Math.round(pattern.length / step)}
  min={1}
  max={MAX_STEPS}
  lossy
  onchange={(steps) => loop(Math.round(steps * step))}
  onclear={() => current.choosePattern(owner.id, undefined)}
/>
<Select
  {layout}
  legend="Step"
  label="Step length"
  options={choices}
  value={step}
  onchange={(stepLength) => set('Set step length', { stepLength })}
/>
<NumberInput
  {layout}
  legend="Swing %"
  title="50 is straight, and 67 a triplet feel."
  label="Swing in percent"
  value={Math.round((settings.swing ?? 0.5) * 100)}
  min={50}
  max={80}
  onchange={(percent) => set('Set swing', { swing: percent / 100 })}
/>
