import type { Ticks } from '../../common/units.ts';
import { type Meter, meterMap } from '../../song/time/meter-map.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import type { Song } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { Bars } from './features.ts';
import { accentOf, type TimedNotes } from './song-notes.ts';
import { argMax, curve } from '../vectors.ts';

/** The beats and bars that a file's own tempo and meter give. */
export interface Grid {
  /** The edges of the beats, in seconds. */
  readonly times: number[];
  readonly bars: Bars;
}

/** Written beats are joined or halved until they last about as long as tracked ones, in seconds. */
const MIN_BEAT = 0.28;
const MAX_BEAT = 1.05;
/** A grid with bars outside this range, in seconds, is not one that anybody counts. */
const MIN_BAR = 0.1;
const MAX_BAR = 30;

function beatsInBar({ numerator }: Meter, seconds: number): number {
  let count = numerator;
  if (count > 3 && count % 3 === 0 && seconds / count < 0.4) count /= 3;
  while (count % 2 === 0 && seconds / count < MIN_BEAT) count /= 2;
  while (seconds / count > MAX_BEAT) count *= 2;
  return seconds / count < MIN_BEAT / 2 ? 1 : count;
}

/** From the bar line at or before `start` to the one at or after `end`, both in seconds. */
function writtenGrid(song: Song, start: number, end: number): Grid | undefined {
  const [tempo, meter] = [tempoMap(song), meterMap(song)];
  const secondsAt = (tick: Ticks): number => tempo.millisAt(tick) / 1000;
  const ticks: Ticks[] = [];
  const beatInBar: number[] = [];
  const barsOfLength = new Uint32Array(256);
  let { bar } = meter.positionAt(Math.round(tempo.tickAt(start * 1000)));
  do {
    const [from, to] = [meter.tickAt(bar), meter.tickAt(++bar)];
    const seconds = secondsAt(to) - secondsAt(from);
    // A change of meter in mid-bar leaves one short bar, so shortness is judged on the whole.
    if (!(seconds < MAX_BAR) || ticks.length > (end - start + MAX_BAR) / MIN_BAR) return undefined;
    const count = beatsInBar(meter.meterAt(from), seconds);
    barsOfLength[count]++;
    for (let beat = 0; beat < count; beat++) {
      ticks.push(from + ((to - from) * beat) / count);
      beatInBar.push(beat);
    }
  } while (secondsAt(meter.tickAt(bar)) < end - 1e-3);
  ticks.push(meter.tickAt(bar));
  const bars = { beatInBar: Uint8Array.from(beatInBar), length: argMax(barsOfLength), certain: true };
  return { times: ticks.map(secondsAt), bars };
}

/** Twelfths of a beat hold both sixteenths and triplets. */
const PLACES = 12;
const STRETCH_BEATS = 32;

/**
 * Notes agree with a grid when, in most stretches of the song, they bunch on some division of the beat,
 * and over the whole song no other place in the beat is much busier than the beat itself.
 */
function agrees(notes: TimedNotes, times: readonly number[]): boolean {
  const divisions = [1, 2, 3, 4, 6];
  const stretches = Array.from({ length: Math.ceil(times.length / STRETCH_BEATS) }, () => ({
    weight: 0,
    bunching: new Float64Array(divisions.length),
  }));
  const places = new Float64Array(PLACES);
  for (let note = 0; note < notes.length; note++) {
    const beat = Math.min(times.length - 2, lastAtOrBefore(times, notes.start[note]));
    const phase = (notes.start[note] - times[beat]) / (times[beat + 1] - times[beat]);
    const accent = accentOf(notes, note);
    const stretch = stretches[Math.floor(beat / STRETCH_BEATS)];
    stretch.weight += accent;
    for (let i = 0; i < divisions.length; i++) {
      stretch.bunching[i] += accent * Math.cos(2 * Math.PI * divisions[i] * phase);
    }
    places[Math.round(phase * PLACES + PLACES) % PLACES] += accent;
  }
  const played = stretches.filter(({ weight }) => weight > 0);
  const bunched = played.filter(({ weight, bunching }) => Math.max(...bunching) > 0.4 * weight);
  const near = curve(
    PLACES,
    (i) => places[i] + (places[(i + 1) % PLACES] + places[(i + PLACES - 1) % PLACES]) / 2,
  );
  return bunched.length >= 0.7 * played.length && near[0] >= 0.6 * Math.max(...near);
}

/** The file's own grid, unless the notes were played without regard to it. */
export function trustedGrid(song: Song, notes: TimedNotes, start: number, end: number): Grid | undefined {
  const grid = writtenGrid(song, start, end);
  return grid && agrees(notes, grid.times) ? grid : undefined;
}
