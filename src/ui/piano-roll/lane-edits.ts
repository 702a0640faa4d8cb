// What the pointer and the keys do in the lane.
import { nudgeVelocity, moveCursor } from '../../app/editors/piano-roll/commands.ts';
import { Gesture } from '../../app/editors/piano-roll/gesture.ts';
import { notesStarting } from '../../app/editors/piano-roll/pick.ts';
import type { Roll, TrackEdit } from '../../app/editors/piano-roll/roll.svelte.ts';
import type { Ticks } from '../../common/units.ts';
import { clamp, wholeTick } from '../../song/edit/check.ts';
import { drawLine, eraseLane, type Lane, type LanePoint } from '../../song/edit/lanes.ts';
import { setVelocities } from '../../song/edit/notes.ts';
import type { TickRange } from '../../song/song.ts';
import { gridOf, WHOLE_BAR } from '../../song/time/grid.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { type Drag, erases, type Pointer, snaps } from './drag.ts';
import type { Keys } from './keys.ts';
import type { LaneView } from './lane.svelte.ts';
import type { RollView } from './view.svelte.ts';

/** Pixels on each side of the pointer. */
const REACH = 5;
/** Quarter notes between the points of a line: smooth, yet light on a MIDI cable. */
export const SPACING = 1 / 32;

type Stroke = (from: LanePoint, to: LanePoint) => TrackEdit;

const rangeOf = (a: LanePoint, b: LanePoint, reach: Ticks): TickRange => ({
  start: Math.min(a.tick, b.tick) - reach,
  end: Math.max(a.tick, b.tick) + reach,
});
const editLabel = (lane: LaneView, verb: string): string => `${verb} ${lane.name.toLowerCase()}`;

/** With notes selected, only they change, which is how one note of a chord is reached. */
function velocityStroke(roll: Roll, reach: Ticks): Stroke {
  const selected = new Set(roll.selection);
  return (a, b) => (song, id) => {
    const { start: from, end: to } = rangeOf(a, b, reach);
    const notes = notesStarting(roll.events, from, to);
    const chosen = notes.filter((note) => selected.size === 0 || selected.has(note));
    const { start } = roll.notes;
    return setVelocities(song, id, chosen, (_, note) => {
      const along =
        Math.abs(b.tick - a.tick) < 1 ? 1 : clamp((start[note] - a.tick) / (b.tick - a.tick), 0, 1);
      return a.value + (b.value - a.value) * along;
    });
  };
}

const lineStroke =
  (roll: Roll, source: Lane): Stroke =>
  (a, b) =>
  (song, id) =>
    drawLine(song, id, source, a, b, tempoMap(roll.song).tickAtQuarters(SPACING));

const eraseStroke =
  (source: Lane, reach: Ticks): Stroke =>
  (a, b) =>
  (song, id) =>
    eraseLane(song, id, source, rangeOf(a, b, reach));

/** Draw is freehand. Select, or Shift, rules a straight line. A click sets one point. */
export function beginLaneDrag(view: RollView, from: Pointer): Drag {
  const { roll, lane } = view;
  const { source } = lane;
  const reach = REACH / view.viewport.pixelsPerTick;
  const erasing = source !== undefined && erases(roll, from);
  const straight = !erasing && (from.shift || roll.tool === 'select');
  const stroke = !source
    ? velocityStroke(roll, reach)
    : erasing
      ? eraseStroke(source, reach)
      : lineStroke(roll, source);
  const gesture = new Gesture(roll, editLabel(lane, erasing ? 'Erase' : 'Draw'));

  const length = roll.open.pattern?.length ?? Infinity;

  /** A point on the line where the pattern ends, or would end, is its last. Any later would add a bar. */
  function inside(tick: Ticks): Ticks {
    if (!source || erasing || tick < length) return tick;
    const line = Math.max(length, gridOf(roll.song, WHOLE_BAR).floor(tick));
    return tick - line <= reach ? line - 1 : tick;
  }

  function pointOf(pointer: Pointer, exact: boolean): LanePoint {
    const tick = wholeTick(view.tickAt(pointer.x));
    const free = exact || erasing || !source || !snaps(roll, pointer);
    return { tick: inside(free ? tick : roll.grid.snap(tick)), value: lane.valueAt(pointer.y) };
  }

  const first = pointOf(from, false);
  let last = straight ? first : pointOf(from, true);
  return {
    move(pointer) {
      const point = pointOf(pointer, !straight);
      if (straight) gesture.replace(stroke(first, point));
      else gesture.add(stroke(last, point));
      last = point;
    },
    end: (moved) => moved || gesture.add(stroke(first, first)),
    cancel: () => gesture.cancel(),
  };
}

/** Changes the value at the cursor by so many 128ths of the range. */
function nudge(lane: LaneView, amount: number): void {
  const { roll, source, limits } = lane;
  const { cursor, selection, events, grid } = roll;
  if (!source) {
    const notes =
      selection.length > 0 ? selection : notesStarting(events, cursor.tick, grid.next(cursor.tick));
    return nudgeVelocity(roll, amount, notes);
  }
  const value =
    (lane.valueAtTick(cursor.tick) ?? 0) + amount * Math.max(1, (limits[1] - limits[0] + 1) / 128);
  const point = { tick: cursor.tick, value };
  roll.edit(editLabel(lane, 'Draw'), lineStroke(roll, source)(point, point));
}

function eraseCell(lane: LaneView): void {
  const { roll, source } = lane;
  const range = { start: roll.cursor.tick, end: roll.grid.next(roll.cursor.tick) };
  if (source) roll.edit(editLabel(lane, 'Erase'), (song, id) => eraseLane(song, id, source, range));
}

export const LANE_KEYS: Keys = {
  ArrowLeft: (roll) => moveCursor(roll, -1),
  ArrowRight: (roll) => moveCursor(roll, 1),
  ArrowUp: (_, { lane }) => nudge(lane, 1),
  ArrowDown: (_, { lane }) => nudge(lane, -1),
  'Shift+ArrowUp': (_, { lane }) => nudge(lane, 16),
  'Shift+ArrowDown': (_, { lane }) => nudge(lane, -16),
  Delete: (_, { lane }) => eraseCell(lane),
};
