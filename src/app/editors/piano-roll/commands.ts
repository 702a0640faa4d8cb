// What the keys, the toolbar and the tools do to the selection and the cursor.
import { countOf } from '../../../common/text.ts';
import type { Ticks } from '../../../common/units.ts';
import type { SongOrnament } from '../../../listen/ornaments/from-notes.ts';
import { removeOrnaments } from '../../../listen/ornaments/remove.ts';
import { copyNotes, duplicateNotes, pasteNotes } from '../../../song/edit/clipboard.ts';
import { addNotes, deleteNotes, moving, resizeNotes } from '../../../song/edit/notes.ts';
import { changeOptions } from '../../../song/edit/note-options.ts';
import type { NoteOptions } from '../../../song/patterns/note-options.ts';
import { tempoMap } from '../../../song/time/tempo-map.ts';
import type { NoteEdit } from '../../../song/edit/place.ts';
import { humanise, legato, quantise, scaleVelocity, transpose } from '../../../song/edit/tools.ts';
import { type Grid, gridOf } from '../../../song/time/grid.ts';
import { firstAtOrAfter } from '../../../common/search.ts';
import type { Song } from '../../../song/song.ts';
import { nudge } from './nudge.ts';
import type { Ornaments } from './ornaments.svelte.ts';
import { allNotes, noteAt, union } from './pick.ts';
import type { Roll } from './roll.svelte.ts';

export type Direction = 1 | -1;

const lineFrom = (tick: Ticks, direction: Direction, grid: Grid): Ticks =>
  direction > 0 ? grid.next(tick) : grid.floor(tick - 1);

export function copy(roll: Roll): void {
  roll.clipboard = copyNotes(roll.song, roll.track.id, roll.selection) ?? roll.clipboard;
}

export function remove(roll: Roll, label = 'Delete notes'): void {
  roll.edit(label, (song, id) => ({ song: deleteNotes(song, id, roll.selection), notes: [] }));
}

export function cut(roll: Roll): void {
  copy(roll);
  remove(roll, 'Cut notes');
}

/** Leaves the cursor after the pasted notes, so that pasting again goes on from there. */
export function paste(roll: Roll): void {
  const notes = roll.clipboard;
  if (!notes) return roll.deps.notices.info('Copy some notes first.');
  if (!roll.edit('Paste notes', (song, id) => pasteNotes(song, id, notes, roll.cursor.tick))) return;
  const end = roll.selection.reduce((latest, note) => Math.max(latest, roll.notes.end[note]), 0);
  roll.cursor = { ...roll.cursor, tick: roll.grid.next(end - 1) };
}

/** One note or chord repeats after its grid cells, and a phrase after its beats. */
export function duplicate(roll: Roll): void {
  const { selection, notes, step } = roll;
  const chord = selection.every((note) => notes.start[note] === notes.start[selection[0]]);
  const grid = gridOf(roll.song, chord ? step : Math.max(1, step));
  roll.edit('Duplicate notes', (song, id) => duplicateNotes(song, id, selection, grid));
}

export function moveCursor(roll: Roll, direction: Direction, grid = roll.grid): void {
  roll.cursor = { ...roll.cursor, tick: lineFrom(roll.cursor.tick, direction, grid) };
}

/** Moves the selection by one step of a grid, or else the cursor to its next line. */
export function moveAlong(roll: Roll, direction: Direction, grid = roll.grid): void {
  if (roll.selection.length === 0) return moveCursor(roll, direction, grid);
  const line = grid.floor(roll.notes.start[roll.selection[0]]);
  const ticks = line === 0 && direction < 0 ? -grid.next(0) : lineFrom(line, direction, grid) - line;
  nudge(roll, 'Move notes', moving(roll.song, ticks, 0));
}

/** Less than an octave counts degrees, so that a folded roll keeps to its scale. */
export function moveUp(roll: Roll, steps: number): void {
  const { cursor, selection } = roll;
  const rows = Math.abs(steps) < 12 ? roll.stepsOf(selection) : undefined;
  if (selection.length === 0)
    roll.cursor = {
      ...cursor,
      key: roll.keyOf(rows ? roll.rowOf(cursor.key) + steps : roll.rowOf(cursor.key + steps)),
    };
  else if (nudge(roll, 'Move notes', moving(roll.song, 0, steps, { rows }))) roll.audition();
}

export function lengthen(roll: Roll, direction: Direction): void {
  const { selection, grid, notes } = roll;
  if (selection.length === 0) return;
  const end = notes.end[selection[0]];
  const step = grid.next(end) - grid.floor(end);
  if (
    roll.edit('Resize notes', (song, id) => resizeNotes(song, id, selection, 'end', direction * step, step))
  )
    roll.useAsDefault(roll.selection[0]);
}

export function nudgeVelocity(roll: Roll, amount: number, notes = roll.selection): void {
  roll.edit('Change velocity', (song, id) => scaleVelocity(song, id, notes, 1, amount));
  roll.audition(notes);
}

/** Adds a note at the cursor and leaves the arrows to the cursor, or selects or deselects the one there. */
export function enter(roll: Roll): void {
  const { cursor, selection } = roll;
  const note = noteAt(roll.events, cursor);
  if (note !== undefined && selection.includes(note)) return roll.select([]);
  if (note !== undefined) roll.select([note]);
  else if (!roll.edit('Add note', (song, id) => addNotes(song, id, [roll.newNote(cursor)]))) return;
  roll.audition();
  if (note === undefined) roll.select([]);
}

/** Selects the note after or before the selection, or the nearest that way from the cursor. */
export function selectNeighbour(roll: Roll, direction: Direction, extend: boolean): void {
  const { selection, notes, cursor } = roll;
  const edge = selection.at(direction > 0 ? -1 : 0);
  const note =
    edge === undefined ? firstAtOrAfter(notes.start, cursor.tick) + Math.min(0, direction) : edge + direction;
  if (note < 0 || note >= notes.length) return;
  roll.select(extend ? union(selection, [note]) : [note], note);
  roll.audition([note]);
}

// The tools below work on the selected notes, or on the whole track when none is selected.

function apply(
  roll: Roll,
  label: string,
  tool: (song: Song, id: number, notes: readonly number[]) => NoteEdit | Song,
  selection = roll.selection,
): void {
  roll.edit(label, (song, id) => {
    if (selection.length > 0) return tool(song, id, selection);
    const result = tool(song, id, allNotes(roll.events));
    return 'song' in result ? result.song : result;
  });
}

/** Grace notes lead up to the beat, so their main note goes to the grid. Other ornaments start on it. */
const groupOf = ({ kind, notes, main }: SongOrnament): readonly number[] =>
  kind === 'grace run' ? [...main, ...notes] : notes;

export async function quantiseNotes(roll: Roll, ornaments: Ornaments): Promise<void> {
  const { selection, settings, step } = roll;
  const kept = settings.keepOrnaments.value ? await ornaments.ofTrack() : [];
  if (!kept) return;
  const [strength, swing] = [settings.strength.value / 100, settings.swing.value / 100];
  const options = { step, strength, swing, groups: kept.map(groupOf) };
  apply(roll, 'Quantise', (song, id, notes) => quantise(song, id, notes, options), selection);
}

export function transposeNotes(roll: Roll, semitones: number): void {
  const { events } = roll;
  apply(roll, 'Transpose', (song, id, notes) => transpose(song, id, notes, semitones));
  if (roll.drums && roll.events === events)
    roll.deps.notices.info('Drums are not transposed. To change a drum, move its notes up or down.', {
      key: 'transpose',
    });
}

export const scaleVelocities = (roll: Roll, percent: number): void =>
  apply(roll, 'Scale velocity', (song, id, notes) => scaleVelocity(song, id, notes, percent / 100));

export function humaniseNotes(roll: Roll): void {
  const { humaniseTime, humaniseVelocity } = roll.settings;
  const amounts = {
    ticks: tempoMap(roll.song).tickAt(humaniseTime.value),
    velocity: humaniseVelocity.value,
  };
  apply(roll, 'Humanise', (song, id, notes) => humanise(song, id, notes, amounts, Math.random));
}

export const varyNotes = (roll: Roll, change: Partial<NoteOptions>): void =>
  apply(roll, 'Vary notes', (song, id, notes) => changeOptions(song, id, notes, () => change));

export const makeLegato = (roll: Roll): void => apply(roll, 'Legato', legato);

export async function stripOrnaments(roll: Roll, ornaments: Ornaments): Promise<void> {
  const selected = new Set(roll.selection);
  const found = await ornaments.ofTrack();
  if (!found) return;
  const chosen = found.filter(({ notes }) => selected.size === 0 || notes.some((note) => selected.has(note)));
  if (!roll.edit('Remove ornaments', (song) => removeOrnaments(song, chosen))) return;
  const none = `There are no ornaments in ${selected.size > 0 ? 'the selection' : 'this track'}.`;
  roll.deps.notices.info(chosen.length > 0 ? `Removed ${countOf(chosen.length, 'ornament')}.` : none, {
    key: 'ornaments',
  });
}
