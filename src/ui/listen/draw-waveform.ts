import { type DecodedAudio, PEAK_SAMPLES } from '../../app/listen/decode.ts';
import { formatTime } from '../../song/time/position.ts';
import type { Drawing } from '../common/drawing.ts';
import type { Viewport } from '../timeline/viewport.svelte.ts';
import type { Mark } from './marks.ts';

/** `height` leaves out the time axis. */
export type AudioDrawing = Drawing & { readonly viewport: Viewport };

export const AXIS_HEIGHT = 16;
const LABEL_HEIGHT = 18;
const SECONDS_BETWEEN_LINES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300];
const PIXELS_BETWEEN_LINES = 70;

export function drawTimeAxis({ context, viewport, height, colours }: AudioDrawing): void {
  const fits = (seconds: number): boolean => 1000 * seconds * viewport.pixelsPerTick >= PIXELS_BETWEEN_LINES;
  const step = 1000 * (SECONDS_BETWEEN_LINES.find(fits) ?? 600);
  context.fillStyle = colours.panel;
  context.fillRect(0, height, viewport.width, AXIS_HEIGHT);
  for (let time = Math.floor(viewport.start / step) * step; time < viewport.end; time += step) {
    const x = Math.round(viewport.x(time));
    const text = formatTime(time, step < 1000 ? 1 : 0);
    context.fillStyle = colours['line-strong'];
    context.fillRect(x, height, 1, AXIS_HEIGHT);
    context.fillStyle = colours.muted;
    if (x + 4 + context.measureText(text).width < viewport.width) context.fillText(text, x + 4, height + 12);
  }
}

/** The waveform, which takes the colour of each mark that it passes through. */
export function drawWaveform(
  drawing: AudioDrawing,
  { peaks, sampleRate }: DecodedAudio,
  marks: readonly Mark[],
): void {
  const { context, viewport, height, colours } = drawing;
  const peakAt = (x: number): number => Math.floor((viewport.tickAt(x) * sampleRate) / 1000 / PEAK_SAMPLES);
  const middle = (height + LABEL_HEIGHT) / 2;
  const columns = (from: number, to: number): void => {
    for (let x = Math.max(0, from); x < Math.min(to, viewport.width); x++) {
      const peak = peaks.subarray(peakAt(x), peakAt(x + 1) + 1).reduce((a, b) => Math.max(a, b), 0);
      const reach = Math.max(0.5, peak * (height - middle - 3));
      context.fillRect(x, middle - reach, 1, 2 * reach);
    }
  };
  context.fillStyle = colours['line-strong'];
  columns(0, viewport.width);

  let labelledTo = -Infinity;
  for (const { start, end, label, colour } of marks) {
    const left = Math.round(viewport.x(1000 * start));
    const right = Math.max(left + 2, Math.round(viewport.x(1000 * end)));
    if (right < 0 || left > viewport.width || colour === undefined) continue;
    context.fillStyle = colours.track(colour);
    context.globalAlpha = 0.14;
    context.fillRect(left, 0, right - left, height);
    context.globalAlpha = 1;
    context.fillRect(left, 0, 1, height);
    columns(left, right);
    const x = Math.max(0, left) + 5;
    if (x < labelledTo) continue;
    context.fillStyle = colours.text;
    context.fillText(label, x, 13);
    labelledTo = x + context.measureText(label).width + 6;
  }
}
