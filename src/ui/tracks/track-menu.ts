// A track's menu and keys, in the list and in the arrangement.
import { barsWithNotes, extractPattern } from '../../app/editors/patterns.ts';
import {
  canMoveTrack,
  duplicateTracks,
  moveTrackBy,
  removeTracks,
} from '../../app/editors/track-commands.ts';
import type { Picking } from '../../app/editors/tracks.svelte.ts';
import { renameTrack } from '../../song/edit/tracks.ts';
import { splitByChannel } from '../../song/edit/split-track.ts';
import { isConductor, noteCount, notesOf, ownChannels } from '../../song/notes.ts';
import type { Track } from '../../song/song.ts';
import { runKey } from '../common/key-combo.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import { below, type Point } from '../common/pointer.ts';
import type { AppContext } from '../context.ts';

export const pickingOf = ({ shiftKey, ctrlKey, metaKey }: MouseEvent): Picking =>
  shiftKey ? 'range' : ctrlKey || metaKey ? 'toggle' : 'only';

export function askForName({ current, overlays }: AppContext, track: Track, at: Point): void {
  const text = current.nameOf(track);
  const take = (name: string): boolean =>
    name === text || current.edit('Rename track', (song) => renameTrack(song, track.id, name));
  overlays.prompt = { at, label: 'Rename track', text, take };
}

/** The menu acts on the whole selection if the track is part of it. Given items for a `place` in its row, it is a submenu. */
export function openTrackMenu(
  app: AppContext,
  track: Track,
  at: Point,
  place: readonly MenuItem[][] = [],
): void {
  const { current, devices, layout, overlays, tracks, view } = app;
  const { id, settings } = track;
  const group = tracks.with(track);
  const several = group.length > 1;
  const what = several ? `${group.length} tracks` : 'track';
  const disabled = !several && isConductor(current.song, track);
  const selected = tracks.selected.includes(track);

  const route = <Key extends 'device' | 'channel'>(
    label: string,
    key: Key,
    value: Track['settings'][Key],
  ): MenuItem => ({
    label,
    checked: group.every((other) => other.settings[key] === value),
    run: () => tracks.route(track, { [key]: value }),
  });
  const show = (open: () => unknown) => (): void => {
    if (!selected) tracks.pick(id);
    open();
  };

  const mixing: MenuItem[] = [
    { label: 'Mute', key: 'M', checked: !!settings.muted, run: () => tracks.toggle(track, 'muted') },
    { label: 'Solo', key: 'S', checked: !!settings.solo, disabled, run: () => tracks.toggle(track, 'solo') },
    {
      label: 'Arm for recording',
      checked: !!track.settings.armed,
      disabled: disabled || several,
      run: () => current.toggleArm(id),
    },
    {
      label: 'Device',
      items: [
        route('Follow the main output', 'device', undefined),
        ...devices.outputs.map((name) => route(name, 'device', name)),
      ],
    },
    {
      label: 'Channel',
      disabled,
      items: [
        route('As written', 'channel', undefined),
        ...Array.from({ length: 16 }, (_, channel) => route(`Channel ${channel + 1}`, 'channel', channel)),
      ],
    },
  ];
  const alone: MenuItem[] = [
    { label: 'Edit notes', key: 'Enter', disabled, run: show(() => layout.show('Piano roll')) },
    {
      label: 'Make a pattern of its notes',
      disabled: noteCount(track.events) === 0,
      run: () => extractPattern(app, track, barsWithNotes(current.song, notesOf(track.events))),
    },
    { label: 'Track settings', run: show(() => (view.tab = 'Track')) },
    { label: 'Rename track', key: 'F2', run: () => askForName(app, track, at) },
    {
      label: 'Move track up',
      key: 'Alt+↑',
      disabled: !canMoveTrack(app, track, -1),
      run: () => moveTrackBy(app, track, -1),
    },
    {
      label: 'Move track down',
      key: 'Alt+↓',
      disabled: !canMoveTrack(app, track, 1),
      run: () => moveTrackBy(app, track, 1),
    },
    {
      label: 'Split track by channel',
      disabled: ownChannels(track).length < 2,
      run: () => current.edit('Split track', (song) => splitByChannel(song, id)),
    },
  ];
  const picking = {
    label: selected ? 'Take out of the selection' : 'Add to the selection',
    run: () => tracks.pick(id, 'toggle'),
  };
  const whole: MenuItem[] = [
    ...(selected && !several ? [] : [picking]),
    { label: `Duplicate ${what}`, key: 'Ctrl+D', disabled, run: () => duplicateTracks(app, track) },
    { label: `Delete ${what}`, key: 'Delete', disabled, run: () => removeTracks(app, track) },
  ];
  const groups = [mixing, several ? [] : alone, whole];
  overlays.menu = {
    at,
    label: several ? what : current.nameOf(track),
    groups:
      place.length > 0 ? [...place, [{ label: several ? 'Tracks' : 'Track', items: groups.flat() }]] : groups,
  };
}

/** Runs a key on the selected tracks, and returns whether it was one of theirs. */
export function takeTrackKey(app: AppContext, event: KeyboardEvent): boolean {
  const { current, tracks } = app;
  const { selectedTrack: track } = current;
  const step = (by: number, how: Picking) => (): void => {
    const next = tracks.listed[track ? tracks.listed.indexOf(track) + by : 0];
    if (next) tracks.pick(next.id, how);
  };
  const row = (): Element =>
    document.querySelector('[aria-label=Tracks] [aria-current=true]') ?? document.body;
  return runKey(event, {
    ArrowUp: step(-1, 'only'),
    ArrowDown: step(1, 'only'),
    'Shift+ArrowUp': step(-1, 'range'),
    'Shift+ArrowDown': step(1, 'range'),
    'Ctrl+A': () => tracks.pickAll(),
    ...(track && {
      'Alt+ArrowUp': () => moveTrackBy(app, track, -1),
      'Alt+ArrowDown': () => moveTrackBy(app, track, 1),
      Escape: () => tracks.pick(track.id),
      M: () => tracks.toggle(track, 'muted'),
      S: () => tracks.toggle(track, 'solo'),
      F2: () => askForName(app, track, below(row())),
      'Ctrl+D': () => duplicateTracks(app, track),
      Delete: () => event.repeat || removeTracks(app, track),
    }),
  });
}
