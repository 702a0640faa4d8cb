import type { Ticks } from '../../common/units.ts';
import { noteName } from '../../midi/general-midi.ts';
import { channelOf } from '../../midi/messages.ts';
import type { Events } from '../../song/events.ts';
import { channelsOf, notesOf } from '../../song/notes.ts';
import { PLAIN } from '../../song/patterns/note-options.ts';
import { optionsOf } from '../../song/patterns/variation.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import { visibleNotes } from '../timeline/visible-notes.ts';
import { MIN_ROW_FOR_TEXT } from './draw-keyboard.ts';
import type { RollDrawing } from './view.svelte.ts';

const MAX_NOTES = { drawn: 12_000, detailed: 1200, named: 250 };
/** Pixels. */
const MIN_WIDTH = 2;
const MIN_WIDTH_FOR_NAME = 30;

export function isSelected(selection: readonly number[], note: number): boolean {
  return selection[firstAtOrAfter(selection, note)] === note;
}

/** Draws notes in the present fill, `shift` later. Those that touch on screen are joined into one bar. */
export function drawPlainNotes(
  { context, view }: RollDrawing,
  events: Events,
  list: readonly number[],
  shift: Ticks = 0,
): void {
  const { on, start, end } = notesOf(events);
  const { width, pixelsPerTick } = view.viewport;
  const { row } = view;
  const from = view.tickAt(0) - shift;
  const [low, high] = [view.keyAt(view.height), view.keyAt(0)];
  const [left, right] = [new Int32Array(128), new Int32Array(128)];
  const flush = (key: number): void => {
    // Another track's note may have no row in a folded roll.
    if (right[key] > left[key] && view.roll.keyOf(view.roll.rowOf(key)) === key)
      context.fillRect(left[key], view.y(key), right[key] - left[key], row - 1);
  };
  for (const note of list) {
    const key = events.data1[on[note]];
    if (key < low || key > high) continue;
    const x = Math.max(0, Math.round((start[note] - from) * pixelsPerTick));
    if (x > right[key]) {
      flush(key);
      left[key] = x;
    }
    const stop = Math.min(width, Math.round((end[note] - from) * pixelsPerTick) - 1);
    right[key] = Math.max(right[key], x + MIN_WIDTH, stop);
  }
  for (let key = low; key <= high; key++) flush(key);
}

/** Louder notes are more solid. A track on several channels has a colour for each. */
function drawDetailedNotes({ context, colours, roll, view }: RollDrawing, list: readonly number[]): void {
  const { events, notes, selection, track } = roll;
  const { width, pixelsPerTick } = view.viewport;
  const { row } = view;
  const from = view.tickAt(0);
  const options = roll.open.pattern && optionsOf(events);
  const byChannel = channelsOf(events).length > 1;
  const named = !roll.drums && row >= MIN_ROW_FOR_TEXT && list.length <= MAX_NOTES.named;
  context.textBaseline = 'middle';
  for (const note of list) {
    const on = notes.on[note];
    const y = view.y(events.data1[on]);
    const x = Math.max(-2, Math.round((notes.start[note] - from) * pixelsPerTick));
    const stop = Math.min(width + 2, Math.round((notes.end[note] - from) * pixelsPerTick));
    const length = Math.max(MIN_WIDTH + 1, stop - x - 1);
    const colour = colours.track(byChannel ? channelOf(events.status[on]) + 1 : track.id);
    const selected = isSelected(selection, note);
    context.fillStyle = selected ? colours.text : colour;
    context.globalAlpha = selected ? 1 : 0.5 + events.data2[on] / 254;
    context.fillRect(x, y, length, row - 1);
    context.globalAlpha = 1;
    context.fillStyle = colour;
    if (length > 6) context.fillRect(x, y, 2, row - 1);
    if (options && options[note] !== PLAIN) {
      // Hatched: it does not play the same on every pass.
      context.fillStyle = colours.well;
      for (let at = 4; at < Math.min(length, 26); at += 4) context.fillRect(x + at, y + row - 5, 2, 4);
    }
    if (!named || length < MIN_WIDTH_FOR_NAME) continue;
    context.fillStyle = selected ? colours.well : colours['on-accent'];
    context.fillText(noteName(events.data1[on]), x + 5, y + row / 2);
  }
}

export function drawNotes(drawing: RollDrawing): void {
  const { context, width, colours, roll, view } = drawing;
  const { events, notes, selection } = roll;
  const [low, high] = [view.keyAt(view.height), view.keyAt(0)];
  const list = visibleNotes(notes, view.tickAt(0), view.tickAt(width), MAX_NOTES.drawn).filter((note) => {
    const key = events.data1[notes.on[note]];
    return key >= low && key <= high;
  });
  if (list.length <= MAX_NOTES.detailed) return drawDetailedNotes(drawing, list);
  context.fillStyle = colours.track(roll.track.id);
  drawPlainNotes(drawing, events, list);
  context.fillStyle = colours.text;
  const selected = list.filter((note) => isSelected(selection, note));
  drawPlainNotes(drawing, events, selected);
}
