import * as commands from '../../app/editors/piano-roll/commands.ts';
import { allNotes } from '../../app/editors/piano-roll/pick.ts';
import { barsWithNotes, extractPattern } from '../../app/editors/patterns.ts';
import { countOf } from '../../common/text.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import type { Point } from '../common/pointer.ts';
import { askForKeyName } from '../instruments/rename.ts';
import { followingCursor } from './keys.ts';
import type { RollView } from './view.svelte.ts';

const VELOCITY_STEP = 8;

export function openNoteMenu(view: RollView, at: Point): void {
  const { roll, deps: app } = view;
  const { length } = roll.selection;
  const item = (
    label: string,
    key: string | undefined,
    run: () => unknown,
    disabled = length === 0,
  ): MenuItem => ({
    label,
    key,
    disabled,
    run: () => followingCursor(view, run),
  });
  const clipboard = [
    item('Cut', 'Ctrl+X', () => commands.cut(roll)),
    item('Copy', 'Ctrl+C', () => commands.copy(roll)),
    item('Paste', 'Ctrl+V', () => commands.paste(roll), !roll.clipboard),
    item('Duplicate', 'Ctrl+D', () => commands.duplicate(roll)),
    item('Delete', 'Delete', () => commands.remove(roll)),
  ];
  const changes = [
    item('Quantise', 'Q', () => commands.quantiseNotes(roll, view.ornaments)),
    item('Legato', undefined, () => commands.makeLegato(roll)),
    item('Octave up', 'Shift+↑', () => commands.moveUp(roll, 12)),
    item('Octave down', 'Shift+↓', () => commands.moveUp(roll, -12)),
    item('Louder', 'Ctrl+↑', () => commands.nudgeVelocity(roll, VELOCITY_STEP)),
    item('Softer', 'Ctrl+↓', () => commands.nudgeVelocity(roll, -VELOCITY_STEP)),
  ];
  function extract(): void {
    const only = [...roll.selection];
    extractPattern(app, roll.open.owner, barsWithNotes(roll.song, roll.notes, only), { only });
  }
  const making = roll.open.pattern ? [] : [item('Make a pattern', undefined, extract)];
  const all = { label: 'Select all', key: 'Ctrl+A', run: () => roll.select(allNotes(roll.events)) };
  const key = length > 0 ? roll.note(roll.selection[0]).key : roll.cursor.key;
  const rename = { label: 'Name this key…', run: () => askForKeyName(app, roll, key, at) };
  app.overlays.menu = {
    at,
    label: countOf(length, 'selected note'),
    groups: [clipboard, changes, [...making, rename, all]],
  };
}
