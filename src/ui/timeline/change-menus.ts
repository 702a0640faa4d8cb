// The menus of the ruler, the markers and the tempo strip.
import { type Change, type ChangeKind, putChange, removeChange } from '../../app/editors/changes.ts';
import type { Ticks } from '../../common/units.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { isConductor } from '../../song/notes.ts';
import { songEnd } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import type { Point } from '../common/pointer.ts';
import type { AppContext } from '../context.ts';

const QUESTIONS = { Tempo: 'Beats per minute', Meter: 'Meter', Key: 'Key', Marker: 'Marker name' };

/** Asks for the value of a change that exists, or without `old` of a new one. */
export function askForChange(
  { current, overlays }: AppContext,
  at: Point,
  kind: ChangeKind,
  { tick, text }: Pick<Change, 'tick' | 'text'>,
  old?: Change,
): void {
  const { song } = current;
  function take(typed: string): void {
    // A take, or the next song of a setlist, may have come in the meantime.
    if (old && current.song !== song)
      throw new RangeError('The song has changed. Close this, and try again.');
    const changed = putChange(current.song, kind, tick, typed, old);
    current.edit(`${old ? 'Change' : 'Add'} ${kind.toLowerCase()}`, () => changed);
  }
  overlays.prompt = { at, label: QUESTIONS[kind], text, take };
}

export function changeItems(app: AppContext, at: Point, kind: ChangeKind, change: Change): MenuItem[] {
  const { current } = app;
  const [noun, { song }] = [kind.toLowerCase(), current];
  return [
    {
      label: kind === 'Marker' ? 'Rename marker' : `Change ${noun}`,
      run: () => askForChange(app, at, kind, change, change),
    },
    {
      label: kind === 'Marker' ? 'Delete marker' : `Delete ${noun} change`,
      run: () => current.song === song && current.edit(`Remove ${noun}`, () => removeChange(song, change)),
    },
  ];
}

/** `first` are the items for whatever lies at the tick. */
export function openRulerMenu(
  app: AppContext,
  at: Point,
  tick: Ticks,
  first: readonly MenuItem[] = [],
): void {
  const { current, layout, overlays, tracks, transport } = app;
  const { song } = current;
  const { loop } = transport;
  const meter = meterMap(song);
  const { bar } = meter.positionAt(tick);
  const { numerator, denominator } = meter.meterAt(tick);
  const add = (label: string, kind: ChangeKind, text: string): MenuItem => ({
    label,
    run: () => askForChange(app, at, kind, { tick, text }),
  });
  const loopEnd = loop && loop.end > tick ? loop.end : Math.max(songEnd(song), meter.tickAt(bar + 1));
  const adding = [
    add('Add marker', 'Marker', 'Verse'),
    add('Add tempo change', 'Tempo', String(Number(tempoMap(song).bpmAt(tick).toFixed(2)))),
    add('Add meter change', 'Meter', `${numerator}/${denominator}`),
  ];
  const playing = [
    {
      label: 'Play from here',
      disabled: transport.recording,
      run: () => (transport.seek(tick), transport.play()),
    },
    { label: 'Start the loop here', run: () => transport.setLoop({ start: tick, end: loopEnd }) },
    {
      label: 'End the loop here',
      disabled: tick <= 0,
      run: () => transport.setLoop({ start: loop && loop.start < tick ? loop.start : 0, end: tick }),
    },
    { label: 'Remove the loop', disabled: !loop, run: () => app.libraryEditor.removeLoop() },
  ];
  const conductor = song.tracks
    .filter((track) => isConductor(song, track))
    .map(({ id }) => ({
      label: 'List the conductor track’s events',
      run: () => (tracks.pick(id), layout.show('Events')),
    }));
  overlays.menu = { at, label: `Bar ${bar}`, groups: [first, adding, playing, conductor] };
}
