import type { Millis } from '../../common/units.ts';
import { MAX_BPM, MIN_BPM } from './tempo-map.ts';

/** Beats per minute from text such as `120.5`, `120,5` or `96 bpm`. Throws with the reason. */
export function parseTempo(typed: string): number {
  const match = /^(\d+(?:[.,]\d*)?)\s*(?:bpm)?$/i.exec(typed.normalize('NFKC').trim());
  if (!match)
    throw new Error(`“${typed.trim()}” is not a tempo. Type beats per minute, such as 120 or 120.5.`);
  const bpm = Number(match[1].replace(',', '.'));
  if (bpm < MIN_BPM || bpm > MAX_BPM) throw new Error(`The tempo must be from ${MIN_BPM} to ${MAX_BPM} BPM.`);
  return bpm;
}

const MAX_TAP_GAP: Millis = 2500;
const TAPS_AVERAGED = 8;

export class TapTempo {
  private taps: Millis[] = [];

  /** Returns the tempo of the latest taps, once there are two. A long pause starts afresh. */
  tap(time: Millis): number | undefined {
    const continues = time - (this.taps.at(-1) ?? -Infinity) < MAX_TAP_GAP;
    this.taps = continues ? [...this.taps.slice(1 - TAPS_AVERAGED), time] : [time];
    if (this.taps.length < 2) return undefined;
    const bpm = (60_000 * (this.taps.length - 1)) / (time - this.taps[0]);
    return Math.min(MAX_BPM, Math.round(bpm * 10) / 10);
  }
}
