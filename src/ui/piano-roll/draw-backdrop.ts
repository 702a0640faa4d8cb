// All that lies behind the track's own notes: rows, grid, other tracks and clips.
import type { Ticks } from '../../common/units.ts';
import { isBlackKey } from '../../midi/general-midi.ts';
import { hasNotes, notesOf } from '../../song/notes.ts';
import { anchorOf } from '../../song/edit/pattern-view.ts';
import { degreeOf } from '../../song/scale.ts';
import type { Track } from '../../song/song.ts';
import { drawBarLines } from '../timeline/bar-lines.ts';
import { notesStarting, passesInView, visibleNotes } from '../timeline/visible-notes.ts';
import { playsDrums } from '../tracks/track-summary.ts';
import { drawPlainNotes } from './draw-notes.ts';
import type { RollDrawing } from './view.svelte.ts';

/** Pixels. */
const MIN_GRID_GAP = 7;
const MIN_REPEAT = 4;
/** Notes in a frame, for all the other tracks together, and again for the repeats. */
const MAX_FAINT_NOTES = 2500;

export function drawGrid({ context, height, colours, roll, view }: RollDrawing): void {
  const { grid } = roll;
  const { viewport } = view;
  const [from, to] = [grid.floor(view.tickAt(0)), view.tickAt(viewport.width)];
  const gap = (grid.next(grid.next(from)) - from) / 2;
  context.fillStyle = colours.line;
  context.globalAlpha = 0.4;
  if (gap * viewport.pixelsPerTick >= MIN_GRID_GAP) {
    for (let tick = from, count = 0; tick < to && count < viewport.width; tick = grid.next(tick), count++)
      context.fillRect(Math.round(view.x(tick)), 0, 1, height);
  }
  drawBarLines({ context, height }, roll.song, viewport, colours['line-strong']);
}

function drawRows({ context, width, colours, roll, view }: RollDrawing): void {
  for (const key of view.keysInView()) {
    const degree = roll.scale && degreeOf(roll.scale, key);
    context.fillStyle = colours['well-alt'];
    // In either theme, the rows of the black keys, or of those outside the scale, are the darker.
    if ((degree ? degree === 'out' : isBlackKey(key)) === (colours.theme === 'light'))
      context.fillRect(0, view.y(key), width, view.row);
    context.fillStyle = colours.track(roll.track.id);
    context.globalAlpha = degree === 'root' ? 0.2 : 0.06;
    if (degree && degree !== 'out') context.fillRect(0, view.y(key), width, view.row);
    context.fillStyle = colours.line;
    context.globalAlpha = key % 12 === 0 ? 1 : 0.4;
    if (degree || key % 12 === 0 || key % 12 === 5) context.fillRect(0, view.y(key - 1) - 1, width, 1);
    context.globalAlpha = 1;
  }
}

/** Draws a track's notes plainly, as they lie from song tick `anchor` on: its clips', and perhaps its timeline's. */
function drawPlayed(drawing: RollDrawing, track: Track, anchor: Ticks, max: number, timeline: boolean): void {
  const { view } = drawing;
  const [from, to] = [view.tickAt(0) + anchor, view.tickAt(view.viewport.width) + anchor];
  if (timeline)
    drawPlainNotes(drawing, track.events, visibleNotes(notesOf(track.events), from, to, max), -anchor);
  const passes = passesInView(track, from, to, MIN_REPEAT / view.viewport.pixelsPerTick);
  for (const { events, at, start, end } of passes)
    drawPlainNotes(
      drawing,
      events,
      notesStarting(events, start - at, end - at, Math.ceil(max / passes.length)),
      at - anchor,
    );
}

/** Drums say nothing about harmony, so they do not show behind a melody. */
function drawGhosts(drawing: RollDrawing): void {
  const { context, colours, roll } = drawing;
  const { song } = roll.deps.current;
  const { owner, pattern } = roll.open;
  if (!roll.settings.ghosts.value) return;
  const others = song.tracks.filter(
    (track) => track !== owner && hasNotes(track) && playsDrums(song, track) === roll.drums,
  );
  // Solid, or a unison of many tracks would add up to look like a note of this one.
  context.fillStyle = colours.line;
  for (const track of others)
    drawPlayed(
      drawing,
      track,
      pattern ? anchorOf(owner, pattern) : 0,
      Math.ceil(MAX_FAINT_NOTES / others.length),
      true,
    );
}

/** Veils what lies outside a pattern, and so is not played. */
export function drawBounds({ context, width, height, colours, roll, view }: RollDrawing): void {
  const limit: Ticks = roll.open.pattern?.length ?? Infinity;
  const [left, right] = [Math.min(width, view.x(0)), Math.max(-2, view.x(limit))];
  context.fillStyle = colours.panel;
  context.globalAlpha = 0.7;
  if (left > 0) context.fillRect(0, 0, left, height);
  if (right < width) context.fillRect(right, 0, width - right, height);
  context.fillStyle = colours.track(roll.track.id);
  if (right < width) context.fillRect(Math.round(right), 0, 1, height);
  context.globalAlpha = 1;
}

export function drawBackdrop(drawing: RollDrawing): void {
  const { context, colours, roll } = drawing;
  drawRows(drawing);
  drawGrid(drawing);
  drawGhosts(drawing);
  context.fillStyle = colours.track(roll.track.id);
  context.globalAlpha = 0.3;
  drawPlayed(drawing, roll.track, 0, MAX_FAINT_NOTES, false);
  context.globalAlpha = 1;
}
