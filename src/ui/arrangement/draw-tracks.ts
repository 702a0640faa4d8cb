import { addTo } from '../../common/collections.ts';
import { memoize } from '../../common/memo.ts';
import { settingKey } from '../../midi/controllers.ts';
import { dataLength } from '../../midi/messages.ts';
import type { Events } from '../../song/events.ts';
import { notesOf } from '../../song/notes.ts';
import { renderTimelines } from '../../song/render/render.ts';
import { audibility } from '../../song/song.ts';
import type { Drawing } from '../common/drawing.ts';
import type { AppContext } from '../context.ts';
import { drawBarLines } from '../timeline/bar-lines.ts';
import type { Viewport } from '../timeline/viewport.svelte.ts';
import { visibleNotes } from '../timeline/visible-notes.ts';
import { drawClips, keyRange, MAX_NOTES, type Row } from './draw-clips.ts';

function drawNotes({ context }: Drawing, events: Events, { top, height, viewport }: Row): void {
  const notes = notesOf(events);
  const { low, count } = keyRange(events);
  const { pixelsPerTick: scale, span } = viewport;
  const from = viewport.start;
  const padding = Math.min(7, height / 6);
  const room = height - 2 * padding - 2;
  for (const note of visibleNotes(notes, from, from + span, MAX_NOTES)) {
    const y = top + padding + room * (1 - (events.data1[notes.on[note]] - low) / count);
    const width = Math.max(1, Math.round((notes.end[note] - notes.start[note]) * scale - 0.5));
    // On whole pixels, since smoothing the edges of thousands of notes costs more than drawing them.
    context.fillRect(Math.round((notes.start[note] - from) * scale), Math.round(y), width, 2);
  }
}

/** For a timeline without notes: the rows of the controller or wheel that it moves most, such as a sweep over clips. */
const mainCurve = memoize((events: Events): number[] => {
  const rows = new Map<number, number[]>();
  if (notesOf(events).length === 0)
    for (let row = 0; row < events.length; row++)
      addTo(rows, settingKey(events.status[row], events.data1[row]), row);
  rows.delete(-1);
  return [...rows.values()].reduce(
    (most, list) => (list.length > Math.max(2, most.length) ? list : most),
    [],
  );
});

function drawControllers({ context }: Drawing, events: Events, { top, height, viewport }: Row): void {
  const rows = mainCurve(events);
  const stride = Math.ceil(rows.length / MAX_NOTES);
  for (let index = 0; index < rows.length; index += stride) {
    const row = rows[index];
    const value = dataLength(events.status[row]) === 1 ? events.data1[row] : events.data2[row];
    context.fillRect(
      Math.round(viewport.x(events.tick[row])),
      Math.round(top + 3 + (height - 8) * (1 - value / 127)),
      2,
      2,
    );
  }
}

/** Draws the tracks in view, with their swing and transposition, and in a take with its laps and launches. */
export function drawTracks(
  drawing: Drawing,
  { clips, current, liveTakes, rows, tracks: { listed, selected } }: AppContext,
  viewport: Viewport,
): void {
  const { context, height, colours } = drawing;
  const song = liveTakes.song ?? current.song;
  const { tracks } = renderTimelines(song);
  const { clip } = clips;
  const isAudible = audibility(song);
  drawBarLines(drawing, song, viewport, colours.line);
  for (
    let row = Math.floor(rows.scroll / rows.height);
    row < listed.length && rows.top(row) < height;
    row++
  ) {
    const [index, top] = [song.tracks.findIndex(({ id }) => id === listed[row].id), rows.top(row)];
    const track = tracks[index] ?? listed[row];
    context.fillStyle = colours.line;
    context.fillRect(0, top + rows.height - 1, viewport.width, 1);
    context.fillStyle = isAudible(track) ? colours.track(track.id) : colours.muted;
    const place = { top, height: rows.height, viewport };
    drawClips(drawing, song.tracks[index] ?? track, place, selected.includes(listed[row]) ? clip : undefined);
    drawControllers(drawing, track.events, place);
    if (notesOf(track.events).length === 0) continue;
    context.globalAlpha = selected.includes(listed[row]) ? 0.2 : 0.07;
    const [left, right] = viewport.across({ start: 0, end: track.end });
    context.fillRect(left, top + 2, right - left, rows.height - 5);
    context.globalAlpha = isAudible(track) ? 1 : 0.45;
    drawNotes(drawing, track.events, place);
    context.globalAlpha = 1;
  }
}
