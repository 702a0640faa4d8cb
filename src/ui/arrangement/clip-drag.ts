// What the pointer does to a clip.
import type { Ticks } from '../../common/units.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { resized } from '../../song/edit/clips.ts';
import { type Clip, clipEnd, type Track } from '../../song/song.ts';
import type { Viewport } from '../timeline/viewport.svelte.ts';

/** Pixels: how far inside a clip is its edge. */
const EDGE = { mouse: 7, touch: 20 };

export interface ClipHit {
  readonly clip: Clip;
  readonly edge?: 'start' | 'end';
}

export function hitClip(
  track: Track | undefined,
  viewport: Viewport,
  x: number,
  touch = false,
): ClipHit | undefined {
  const clip = clipAt(track?.clips, viewport.tickAt(x));
  if (!clip) return undefined;
  const [left, right] = [viewport.x(clip.start), viewport.x(clipEnd(clip))];
  const edge = Math.min(EDGE[touch ? 'touch' : 'mouse'], (right - left) / 3);
  return { clip, edge: x > right - edge ? 'end' : x < left + edge ? 'start' : undefined };
}

/** The clip once the part of it that was taken has gone to a tick. Undefined if nothing would be left. */
export function draggedClip({ clip, edge }: ClipHit, to: Ticks): Clip | undefined {
  const dragged = !edge
    ? { ...clip, start: to }
    : edge === 'end'
      ? resized(clip, clip.start, to)
      : resized(clip, to, clipEnd(clip));
  return dragged.length > 0 && dragged.start >= 0 ? dragged : undefined;
}

export const dragLabel = ({ edge }: ClipHit, copy: boolean): string =>
  edge === 'end' ? 'Stretch clip' : edge ? 'Trim clip' : copy ? 'Copy clip' : 'Move clip';
