import type { LanePoints } from '../../song/edit/lanes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import { visibleNotes } from '../timeline/visible-notes.ts';
import { drawGrid } from './draw-backdrop.ts';
import { isSelected } from './draw-notes.ts';
import type { RollDrawing } from './view.svelte.ts';

/** The most that are drawn at once. */
const MAX_STEMS = 600;
const MAX_DOTS = 150;

function drawVelocities({ context, width, colours, roll, view }: RollDrawing): void {
  const { events, notes, selection, track } = roll;
  const { height } = view.lane;
  const list = visibleNotes(notes, view.tickAt(0), view.tickAt(width), MAX_STEMS);
  for (const selected of [false, true]) {
    context.fillStyle = selected ? colours.text : colours.track(track.id);
    context.globalAlpha = selected || selection.length === 0 ? 1 : 0.5;
    for (const note of list) {
      if (isSelected(selection, note) !== selected) continue;
      const [x, y] = [view.x(notes.start[note]), view.lane.y(events.data2[notes.on[note]])].map(Math.round);
      context.fillRect(x, y, 2, height - y);
      if (list.length <= MAX_DOTS) context.fillRect(x, y - 1, 7, 3);
    }
  }
}

/** Steps from pixel to pixel by search, so that a dense lane costs no more than a sparse one. */
function drawPoints({ context, width, view }: RollDrawing, { tick, value }: LanePoints): void {
  const rest = view.lane.y(0);
  const [first, last] = [0, width].map((x) => firstAtOrAfter(tick, view.tickAt(x)));
  for (let point = Math.max(0, first - 1); point < last;) {
    const x = Math.max(-4, Math.round(view.x(tick[point])));
    const next = Math.max(point + 1, firstAtOrAfter(tick, view.tickAt(x + 0.5)));
    const length = (next < last ? Math.round(view.x(tick[next])) : width) - x;
    const y = Math.round(view.lane.y(value[next - 1]));
    context.globalAlpha = 0.22;
    context.fillRect(x, y, length, rest - y);
    context.globalAlpha = 1;
    context.fillRect(x, y - 1, length, 2);
    if (last - first <= MAX_DOTS) context.fillRect(x - 2, y - 2, 4, 4);
    point = next;
  }
}

export function drawLane(drawing: RollDrawing): void {
  const { context, width, height, colours, roll, view } = drawing;
  drawGrid(drawing);
  context.fillStyle = colours.line;
  context.fillRect(0, Math.round(height / 2), width, 1);
  context.fillStyle = colours.track(roll.track.id);
  if (view.lane.points) drawPoints(drawing, view.lane.points);
  else drawVelocities(drawing);
  context.globalAlpha = 1;
}
