// `Shortcuts.svelte` lists these for the user.
import * as commands from '../../app/editors/piano-roll/commands.ts';
import { allNotes } from '../../app/editors/piano-roll/pick.ts';
import type { Roll } from '../../app/editors/piano-roll/roll.svelte.ts';
import { gridOf, WHOLE_BAR } from '../../song/time/grid.ts';
import { comboOf } from '../common/key-combo.ts';
import { ZOOM } from '../timeline/viewport.svelte.ts';
import type { RollView } from './view.svelte.ts';

type Command = (roll: Roll, view: RollView) => unknown;
export type Keys = Readonly<Record<string, Command>>;

const VELOCITY_STEP = 8;

/** These also work in the lane. */
export const EDIT_KEYS: Keys = {
  'Ctrl+A': (roll) => roll.select(allNotes(roll.events)),
  Escape: (roll) => roll.select([]),
  Delete: (roll) => commands.remove(roll),
  'Ctrl+C': commands.copy,
  'Ctrl+X': commands.cut,
  'Ctrl+V': commands.paste,
  'Ctrl+D': commands.duplicate,
  Q: (roll, view) => commands.quantiseNotes(roll, view.ornaments),
  D: (roll) => (roll.tool = 'draw'),
  S: (roll) => (roll.tool = 'select'),
  E: (roll) => (roll.tool = 'erase'),
  '+': (_, view) => view.viewport.zoom(ZOOM),
  '-': (_, view) => view.viewport.zoom(1 / ZOOM),
};

export const NOTE_KEYS: Keys = {
  ArrowLeft: (roll) => commands.moveAlong(roll, -1),
  ArrowRight: (roll) => commands.moveAlong(roll, 1),
  PageUp: (roll) => commands.moveAlong(roll, -1, gridOf(roll.song, WHOLE_BAR)),
  PageDown: (roll) => commands.moveAlong(roll, 1, gridOf(roll.song, WHOLE_BAR)),
  ArrowUp: (roll) => commands.moveUp(roll, 1),
  ArrowDown: (roll) => commands.moveUp(roll, -1),
  'Shift+ArrowUp': (roll) => commands.moveUp(roll, 12),
  'Shift+ArrowDown': (roll) => commands.moveUp(roll, -12),
  'Shift+ArrowLeft': (roll) => commands.lengthen(roll, -1),
  'Shift+ArrowRight': (roll) => commands.lengthen(roll, 1),
  'Ctrl+ArrowUp': (roll) => commands.nudgeVelocity(roll, VELOCITY_STEP),
  'Ctrl+ArrowDown': (roll) => commands.nudgeVelocity(roll, -VELOCITY_STEP),
  Enter: commands.enter,
  N: (roll) => commands.selectNeighbour(roll, 1, false),
  P: (roll) => commands.selectNeighbour(roll, -1, false),
  'Shift+N': (roll) => commands.selectNeighbour(roll, 1, true),
  'Shift+P': (roll) => commands.selectNeighbour(roll, -1, true),
};

/** Runs a command, and keeps the cursor in view if the command moved it. */
export function followingCursor(view: RollView, command: Command): void {
  const { roll } = view;
  const { cursor } = roll;
  command(roll, view);
  if (roll.cursor !== cursor) view.reveal(roll.cursor);
}

export function takeKey(view: RollView, event: KeyboardEvent, keys: Keys): void {
  const combo = comboOf(event);
  if (event.defaultPrevented || !Object.hasOwn(keys, combo)) return;
  event.preventDefault();
  if (combo === 'Ctrl+A') keys[combo](view.roll, view);
  else followingCursor(view, keys[combo]);
}
