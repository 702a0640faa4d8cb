import type { Millis, Ticks } from '../../common/units.ts';
import type { TempoMap } from '../time/tempo-map.ts';
import { type CaptureBuffer, type CapturedMessage, PHRASE_GAP } from './capture-buffer.ts';
import { TakeLog } from './log.ts';
import type { Take } from './passes.ts';
import type { TakePlace } from './played.ts';

/**
 * What was played from a time on. Played along with the song, it lands where it was played; played freely, it
 * starts at `tick` and keeps its timing. Undefined when there is nothing. What is not `wanted` still counts for the timing.
 */
export function capturedTake(
  buffer: CaptureBuffer,
  from: Millis,
  now: Millis,
  tick: Ticks,
  tempo: TempoMap,
  wanted: (message: CapturedMessage) => boolean = () => true,
): Take | undefined {
  const log = new TakeLog();
  let anchor: (TakePlace & { time: Millis }) | undefined;
  let first: (CapturedMessage & TakePlace) | undefined;
  let latest = -Infinity;
  const placeAt = (time: Millis): TakePlace => ({
    tick: tempo.tickAt(tempo.millisAt(anchor?.tick ?? tick) + time - (anchor?.time ?? time)),
    pass: anchor?.pass ?? 0,
  });
  for (const captured of buffer.since(from)) {
    const { time, bytes, run, place } = captured;
    first ??= { ...captured, ...(place ?? { tick, pass: 0 }) };
    if (place && run === first.run)
      anchor = { time, tick: place.tick, pass: Math.max(0, place.pass - first.pass) };
    anchor ??= { time, tick, pass: 0 };
    if (wanted(captured)) log.add({ ...(anchor.time === time ? anchor : placeAt(time)), bytes });
    latest = Math.max(latest, time);
  }
  if (!first) return undefined;
  const plan = {
    mode: 'overdub',
    start: Math.max(0, first.tick),
    quarter: tempo.tickAtQuarters(1),
    loop: first.run?.loop,
  } as const;
  return { log, plan, reached: placeAt(log.keysDown > 0 ? Math.min(now, latest + PHRASE_GAP) : latest) };
}
