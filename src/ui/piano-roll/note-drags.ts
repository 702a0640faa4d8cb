// What the pointer does among the notes.
import { Gesture } from '../../app/editors/piano-roll/gesture.ts';
import { noteAt, notesInBox, type Cell, union } from '../../app/editors/piano-roll/pick.ts';
import { addNotes, deleteNotes, moveNotes, resizeNotes } from '../../song/edit/notes.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import { type Drag, erases, type Pointer, snaps } from './drag.ts';
import type { RollView } from './view.svelte.ts';

export type Marquee = readonly [Cell, Cell];
type Edge = 'start' | 'end';

/** Pixels: how far outside a note still hits it, and how far inside is its edge. */
const REACH = { mouse: { slack: 2, edge: 6 }, touch: { slack: 8, edge: 14 } };

const cellAt = (view: RollView, { x, y }: Pointer): Cell => ({ tick: view.tickAt(x), key: view.keyAt(y) });

function snappedCell(view: RollView, pointer: Pointer): Cell {
  const { tick, key } = cellAt(view, pointer);
  return {
    tick: snaps(view.roll, pointer) ? view.roll.grid.floor(tick) : Math.max(0, Math.round(tick)),
    key,
  };
}

function hit(view: RollView, pointer: Pointer): { note: number; edge?: Edge } | undefined {
  const { roll } = view;
  const reach = REACH[pointer.touch ? 'touch' : 'mouse'];
  // While drawing, the cell beside a note must stay free to draw in.
  const slack = roll.tool === 'draw' ? REACH.mouse.slack : reach.slack;
  const note = noteAt(roll.events, cellAt(view, pointer), slack / view.viewport.pixelsPerTick);
  if (note === undefined) return undefined;
  const [left, right] = [view.x(roll.notes.start[note]), view.x(roll.notes.end[note])];
  const edge = Math.min(reach.edge, (right - left) / 3);
  if (edge >= 2 && pointer.x > right - edge) return { note, edge: 'end' };
  return { note, edge: edge === reach.edge && pointer.x < left + edge ? 'start' : undefined };
}

export function cursorAt(view: RollView, pointer: Pointer): string {
  const { roll } = view;
  const found = hit(view, pointer);
  if (!found) return roll.tool === 'draw' ? 'crosshair' : 'default';
  return erases(roll, pointer) ? 'pointer' : found.edge ? 'ew-resize' : 'move';
}

function draw(view: RollView, from: Pointer): Drag {
  const { roll } = view;
  const gesture = new Gesture(roll, 'Add note');
  const note = roll.newNote(snappedCell(view, from));
  let drawnTo: number | undefined;
  function drawTo(end: number): void {
    if (end === drawnTo || !gesture.replace((song, id) => addNotes(song, id, [{ ...note, end }]))) return;
    if (drawnTo === undefined) roll.audition();
    drawnTo = end;
  }
  // A finger may yet be joined by another, to scroll.
  if (!from.touch) drawTo(note.end);
  return {
    move(pointer) {
      const tick = Math.max(note.start, view.tickAt(pointer.x));
      drawTo(snaps(roll, pointer) ? roll.grid.next(tick) : Math.round(tick));
    },
    end(moved) {
      if (!moved) drawTo(note.end);
      else if (gesture.intact && roll.selection.length > 0) roll.useAsDefault(roll.selection[0]);
    },
    cancel: () => gesture.cancel(),
  };
}

function erase(view: RollView, from: Pointer): Drag {
  const { roll } = view;
  const gesture = new Gesture(roll, 'Delete notes');
  const remove = (notes: readonly number[]): void => {
    if (notes.length > 0) gesture.add((song, id) => deleteNotes(song, id, notes));
  };
  const pressed = hit(view, from);
  let last = from;
  if (pressed) remove([pressed.note]);
  return {
    move(pointer) {
      // A quick stroke passes over notes between two of its events.
      const parts = Math.max(1, Math.ceil(Math.abs(pointer.y - last.y) / view.row) * 2);
      const along = (part: number): Cell => ({
        tick: view.tickAt(last.x + ((pointer.x - last.x) * part) / parts),
        key: view.keyAt(last.y + ((pointer.y - last.y) * part) / parts),
      });
      remove(Array.from({ length: parts }, (_, i) => notesInBox(roll.events, along(i), along(i + 1))).flat());
      last = pointer;
    },
    cancel: () => gesture.cancel(),
  };
}

function lasso(view: RollView, from: Pointer, show: (marquee?: Marquee) => void): Drag {
  const { roll } = view;
  const { events, selection } = roll;
  const corner = cellAt(view, from);
  return {
    move(pointer) {
      const inside = notesInBox(roll.events, corner, cellAt(view, pointer));
      roll.select(from.shift && roll.events === events ? union(selection, inside) : inside);
      show([corner, cellAt(view, pointer)]);
    },
    end(moved) {
      show();
      if (moved || from.shift) return;
      roll.select([]);
      roll.cursor = snappedCell(view, from);
    },
    cancel: () => show(),
  };
}

/** Moves, copies or resizes the selection by the note that was pressed. */
function grab(view: RollView, from: Pointer, note: number, edge: Edge | undefined): Drag {
  const { roll } = view;
  const wasSelected = roll.selection.includes(note);
  const selection = wasSelected ? roll.selection : from.shift ? union(roll.selection, [note]) : [note];
  roll.select(selection, note);
  roll.useAsDefault(note);
  if (!from.touch) roll.audition([note]);

  const gesture = new Gesture(roll, edge ? 'Resize notes' : from.ctrl ? 'Copy notes' : 'Move notes');
  const origin = cellAt(view, from);
  const { grid, notes } = roll;
  // An edge goes to the grid. A whole note moves by grid steps, and so keeps its feel.
  const anchor = edge ? notes[edge][note] : grid.floor(notes.start[note]);
  const rows = roll.stepsOf(selection);
  const stepOf = (key: number): number => (rows ? lastAtOrBefore(rows, key) : key);
  let last = { ticks: 0, semitones: 0 };
  return {
    move(pointer) {
      const { tick, key } = cellAt(view, pointer);
      const wanted = anchor + tick - origin.tick;
      const ticks = (snaps(roll, pointer) && wanted >= 0 ? grid.snap(wanted) : Math.round(wanted)) - anchor;
      const semitones = edge ? 0 : stepOf(key) - stepOf(origin.key);
      if (ticks === last.ticks && semitones === last.semitones) return;
      const shortest = snaps(roll, pointer) ? grid.next(anchor) - grid.floor(anchor) : 1;
      const done = gesture.replace((song, id) =>
        edge
          ? resizeNotes(song, id, selection, edge, ticks, shortest)
          : moveNotes(song, id, selection, ticks, semitones, { copy: from.ctrl, rows }),
      );
      if (done && semitones !== last.semitones) roll.audition();
      last = { ticks, semitones };
    },
    end(moved) {
      if (!gesture.intact) return;
      gesture.finish();
      if (moved && roll.selection.length === 1) roll.useAsDefault(roll.selection[0]);
      if (moved) return;
      if (from.touch) roll.audition([note]);
      if (wasSelected) roll.select(from.shift ? selection.filter((other) => other !== note) : [note]);
    },
    cancel: () => gesture.cancel(),
  };
}

/** Before a menu opens: selects the note under the pointer unless it is selected, or else moves the cursor there. */
export function pointAt(view: RollView, pointer: Pointer): void {
  const { roll } = view;
  const found = hit(view, pointer);
  if (!found) roll.cursor = snappedCell(view, pointer);
  else if (!roll.selection.includes(found.note)) roll.select([found.note]);
}

export function beginNoteDrag(view: RollView, from: Pointer, showMarquee: (marquee?: Marquee) => void): Drag {
  const { roll } = view;
  const { events, selection, cursor } = roll;
  const found = hit(view, from);
  const draws = roll.tool === 'draw' && !from.shift && !from.ctrl && view.tickAt(from.x) >= 0;
  let drag: Drag;
  if (erases(roll, from)) drag = erase(view, from);
  else if (found) drag = grab(view, from, found.note, found.edge);
  else drag = draws ? draw(view, from) : lasso(view, from, showMarquee);
  return {
    ...drag,
    cancel() {
      drag.cancel?.();
      if (roll.events !== events) return;
      roll.select(selection);
      roll.cursor = cursor;
    },
  };
}
