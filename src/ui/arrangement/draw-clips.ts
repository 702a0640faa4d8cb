import { firstClipFrom } from '../../song/patterns/clips.ts';
import type { Events } from '../../song/events.ts';
import { memoize } from '../../common/memo.ts';
import { notesOf } from '../../song/notes.ts';
import { type Clip, clipEnd, findPattern, type Track } from '../../song/song.ts';
import type { Drawing } from '../common/drawing.ts';
import type { Viewport } from '../timeline/viewport.svelte.ts';
import { notesStarting, passesInView } from '../timeline/visible-notes.ts';

/** Past this many in view, notes are sampled. A row has no pixels to show more. */
export const MAX_NOTES = 1000;
const MIN_KEYS = 12;
/** Pixels. A narrower pass is not drawn, and a lower row has no room for a name above the notes. */
const MIN_PASS = 6;
const NAMED_ROW = 40;

/** A track's row, in pixels. */
export type Row = { top: number; height: number; viewport: Viewport };

export const keyRange = memoize((events: Events): { low: number; count: number } => {
  let [low, high] = [127, 0];
  for (const row of notesOf(events).on) {
    low = Math.min(low, events.data1[row]);
    high = Math.max(high, events.data1[row]);
  }
  const count = Math.max(MIN_KEYS, high - low);
  return { low: (low + high - count) / 2, count };
});

/** Draws a track's clips in the colour that is set. */
export function drawClips(
  { context, colours }: Drawing,
  track: Track,
  { top, height, viewport }: Row,
  selected: Clip | undefined,
): void {
  const { clips = [] } = track;
  const colour = context.fillStyle;
  const shown = [];
  for (let index = firstClipFrom(clips, viewport.start); clips[index]?.start < viewport.end; index++) {
    const [left, right] = viewport
      .across({ start: clips[index].start, end: clipEnd(clips[index]) }, 4)
      .map(Math.round);
    shown.push({ clip: clips[index], left, width: Math.max(1, right - left - 1) });
  }
  for (const { clip, left, width } of shown) {
    context.globalAlpha = clip === selected ? 0.42 : 0.2;
    context.fillRect(left, top + 1, width, height - 3);
    context.globalAlpha = 1;
    context.fillRect(left, top + 1, Math.min(2, width), height - 3);
    // A bar along the top, where Fill is held.
    for (const { start, end } of clip.fills ?? []) {
      const [from, to] = [start, end].map((tick) =>
        Math.max(left, Math.min(left + width, viewport.x(tick + clip.start - clip.offset))),
      );
      context.fillRect(from, top + 1, to - from, 4);
    }
  }

  const passes = passesInView(track, viewport.start, viewport.end, MIN_PASS / viewport.pixelsPerTick);
  const heading = height >= NAMED_ROW ? 17 : 4;
  for (const { events, at, start, end, tail } of passes) {
    const notes = notesOf(events);
    const { low, count } = keyRange(events);
    // A notch at each turn of the pattern.
    if (at === start) context.fillRect(Math.round(viewport.x(at)), top + height - 6, 1, 4);
    for (const note of notesStarting(events, start - at, end - at, Math.ceil(MAX_NOTES / passes.length))) {
      const y = top + heading + (height - heading - 9) * (1 - (events.data1[notes.on[note]] - low) / count);
      const width = (Math.min(end + tail - at, notes.end[note]) - notes.start[note]) * viewport.pixelsPerTick;
      context.fillRect(
        Math.round(viewport.x(at + notes.start[note])),
        Math.round(y),
        Math.max(1, Math.round(width - 0.5)),
        2,
      );
    }
  }

  for (const { clip, left, width } of shown) {
    const name = findPattern(track, clip.pattern)?.name ?? '';
    const [x, length] = [Math.max(0, left), width > 14 ? context.measureText(name).width + 9 : Infinity];
    if (x + length <= left + width) {
      context.fillStyle = colour;
      context.fillRect(x, top + 1, length, 14);
      context.fillStyle = colours['on-solid'];
      context.fillText(name, x + 4, top + 12);
    }
    context.strokeStyle = colours.text;
    if (clip === selected) context.strokeRect(left + 0.5, top + 1.5, width - 1, height - 4);
  }
  context.fillStyle = colour;
}
