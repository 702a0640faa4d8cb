// The menus of the launcher's slots and scenes.
import { makePattern, withNewPattern } from '../../app/editors/patterns.ts';
import { addScene, deleteScene, moveScene, renameScene, setSlot } from '../../song/edit/scenes.ts';
import type { Pattern, Track } from '../../song/song.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import type { Point } from '../common/pointer.ts';
import type { AppContext } from '../context.ts';
import { editPatternIn, patternItems } from '../patterns/pattern-menu.ts';

/** Without a `scene`, the pattern is in none. */
export function openSlotMenu(
  app: AppContext,
  at: Point,
  track: Track,
  pattern: Pattern | undefined,
  scene?: number,
): void {
  const { current, overlays } = app;
  function choices(index: number): MenuItem[] {
    const put = (id?: number) => (): boolean =>
      current.edit('Change scene', (song) => setSlot(song, index, track.id, id));
    const add = (): boolean =>
      makePattern(app, track, 'New pattern', (before) => {
        const { song, id } = withNewPattern(before, track);
        // It goes in this scene, and not in the first that has room.
        return { song: setSlot({ ...song, scenes: before.scenes }, index, track.id, id), id };
      });
    return [
      ...(track.patterns ?? []).map(({ id, name }) => ({
        label: name,
        checked: id === pattern?.id,
        run: put(id),
      })),
      { label: 'Silence', checked: !pattern, run: put() },
      { label: 'A new pattern', run: add },
    ];
  }
  const slot = scene === undefined ? [] : choices(scene);
  const groups = pattern
    ? [
        [
          { label: 'Edit the pattern', run: () => editPatternIn(app, track, pattern.id) },
          ...(slot.length > 0 ? [{ label: 'In this scene, play', items: slot }] : []),
        ],
        patternItems(app, track, pattern, at),
      ]
    : [slot];
  overlays.menu = {
    at,
    label: pattern
      ? `${pattern.name} on ${current.nameOf(track)}`
      : `In this scene, ${current.nameOf(track)} plays`,
    groups,
  };
}

export function openSceneMenu({ current, overlays }: AppContext, at: Point, index: number): void {
  const { scenes = [] } = current.song;
  const { name, patterns } = scenes[index];
  function rename(typed: string): void {
    const song = renameScene(current.song, index, typed);
    if (typed !== name) current.edit('Rename scene', () => song);
  }
  const move = (label: string, by: number): MenuItem => ({
    label,
    disabled: !scenes[index + by],
    run: () => current.edit('Move scene', (song) => moveScene(song, index, index + by)),
  });
  const items = [
    {
      label: 'Rename scene',
      run: () => (overlays.prompt = { at, label: 'Scene name', text: name, take: rename }),
    },
    {
      label: 'Duplicate scene',
      run: () => current.edit('Duplicate scene', (song) => addScene(song, patterns, index + 1)),
    },
    move('Move scene up', -1),
    move('Move scene down', 1),
    { label: 'Delete scene', run: () => current.edit('Delete scene', (song) => deleteScene(song, index)) },
  ];
  overlays.menu = { at, label: `Scene ${name}`, groups: [items] };
}
