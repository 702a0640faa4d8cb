import { editLoops } from '../../app/editors/edit-loops.ts';
import { changePattern, copyPattern, removePattern } from '../../app/editors/patterns.ts';
import { rotatePattern, setPattern } from '../../song/edit/patterns.ts';
import { repeatPattern } from '../../song/edit/repeat-pattern.ts';
import { buildEvents } from '../../song/events.ts';
import type { Pattern, Track } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import type { Point } from '../common/pointer.ts';
import type { AppContext } from '../context.ts';
import { playsDrums } from '../tracks/track-summary.ts';

function open({ current, tracks }: AppContext, track: Track, id?: number): void {
  // Picking it again would drop its selected clip.
  if (current.selectedTrackId === track.id) current.chooseTrack(track.id);
  else tracks.pick(track.id);
  if (id !== undefined) current.choosePattern(track.id, id);
}

/** Opens a pattern, by default the one that is open already: drums in the steps, and others in the piano roll. */
export function editPatternIn(app: AppContext, track: Track, id?: number): void {
  open(app, track, id);
  void app.keyboard.enter(playsDrums(app.current.song, track) ? 'Steps' : 'Piano roll');
}

export function patternItems(app: AppContext, track: Track, pattern: Pattern, at: Point): MenuItem[] {
  const { current, overlays, view } = app;
  const { id, name, stepLength = tempoMap(current.song).tickAtQuarters(0.25) } = pattern;
  function rename(typed: string): void {
    const song = setPattern(current.song, track.id, id, { name: typed });
    if (typed !== name) current.edit('Rename pattern', () => song);
  }
  const rotate = (steps: number) => (): boolean =>
    current.edit('Rotate pattern', (song) => rotatePattern(song, track.id, id, steps * stepLength));
  return [
    { label: 'Duplicate pattern', run: () => copyPattern(app, track, pattern) },
    {
      label: 'Rename pattern',
      run: () => (overlays.prompt = { at, label: 'Pattern name', text: name, take: rename }),
    },
    {
      label: 'Double its length',
      run: () => editLoops(app, 'Double pattern', (song) => repeatPattern(song, track.id, id, 2)),
    },
    { label: 'Rotate a step earlier', run: rotate(-1) },
    { label: 'Rotate a step later', run: rotate(1) },
    { label: 'Length, program and what follows', run: () => (open(app, track, id), (view.tab = 'Track')) },
    {
      label: 'Clear pattern',
      run: () => changePattern(app, track, pattern, 'Clear pattern', { events: buildEvents([]) }),
    },
    { label: 'Delete pattern', run: () => removePattern(app, track, pattern) },
  ];
}
