import { curve, dot, mean, meanRow, type Rows, squaredDistance } from '../vectors.ts';
import { halfBar, type Passage } from './features.ts';
import { chordMismatch } from './irisa11-12.ts';
import { type Aspects, bestRepeat, type RunSum, runSums } from './similarity.ts';

/** Measures the segment from one unit up to another. */
export type Term = (from: number, to: number) => number;

type Shape =
  | 'section'
  | 'logSeconds'
  | 'edgeLogSeconds'
  | 'wholeBars'
  | 'evenBars'
  | 'fourBars'
  | 'eightBars'
  | 'sixteenBars'
  | 'pickup'
  | 'finalChord';
type Content =
  | 'chordMismatch'
  | 'repeated'
  | 'meanRepeated'
  | `${'harmony' | 'texture'}Halves`
  | `${'harmony' | 'tune'}NextDoor`
  | 'nextOpensAlike'
  | 'lastClosedAlike'
  | 'textureReturns'
  | 'partlySung'
  | 'mixedParts'
  | 'partsGoOn';
/** What is weighed of a whole section, beside the cues at its boundaries. */
export type TermName = Shape | Content;

const USUAL_SECONDS = 15;
/** An opening under this many seconds is a count-in or a pickup, and no less likely for being shorter. */
const SHORT_OPENING = 5;

/** The unit that opens the last bar in which notes are struck, and how far that bar is just a held chord. */
function finalChord({ features, bars }: Passage, units: readonly number[]): { unit: number; held: number } {
  const struck = Float32Array.from(features.notes, (row) => mean(row));
  const usual = mean(struck);
  const lastStruck = struck.findLastIndex((level) => level > usual / 2);
  const unit = units.findLastIndex((beat) => beat <= lastStruck + 1 && bars.beatInBar[beat] === 0);
  if (unit < 1) return { unit, held: 0 };
  const beat = units[unit];
  const after = struck.subarray(beat + 1, beat + bars.length).reduce((sum, level) => sum + level, 0);
  const before = (bars.length - 1) * mean(struck, beat - 4 * bars.length, beat);
  return { unit, held: before > 0 ? Math.min(1, Math.max(0, 1.5 - (2 * after) / before)) : 0 };
}

/** `times` holds the second at which each unit starts. */
export function shapeTerms(
  passage: Passage,
  units: readonly number[],
  times: Float32Array,
): Record<Shape, Term> {
  const { bars } = passage;
  const last = units.length - 1;
  const logSeconds: Term = (from, to) => Math.log((times[to] - times[from]) / USUAL_SECONDS);
  const atEdge = (from: number, to: number): boolean => from === 0 || to === last;
  /** The first section may have a pickup, and the last may ring on for any time. */
  const lasts =
    (test: (bars: number) => boolean): Term =>
    (from, to) => {
      const length = (units[to] - units[from]) / bars.length;
      return +(to < last && test(from === 0 ? Math.floor(length + 0.3) : length));
    };
  const ending = finalChord(passage, units);
  return {
    section: () => 1,
    logSeconds(from, to) {
      if (to === last) return 0;
      return from > 0
        ? logSeconds(from, to)
        : Math.max(logSeconds(from, to), Math.log(SHORT_OPENING / USUAL_SECONDS));
    },
    edgeLogSeconds: (from, to) => (atEdge(from, to) ? logSeconds(from, to) : 0),
    wholeBars: lasts((length) => length % 1 === 0),
    evenBars: lasts((length) => length % 2 === 0),
    fourBars: lasts((length) => length === 4),
    eightBars: lasts((length) => length === 8),
    sixteenBars: lasts((length) => length === 16),
    pickup: (from, to) => +(from === 0 && units[to] < bars.length && bars.beatInBar[units[to]] === 0),
    finalChord: (from, to) => (to === last && from === ending.unit ? ending.held : 0),
  };
}

/**
 * How far the bars of a segment lie from their own mean, where the passage's bars lie at 1 each from theirs.
 * The cues only rank a song's changes, and so cannot tell a total change from a slight one.
 */
function scatter(rows: Rows, units: readonly number[], bar: number): Term {
  const bars = units.slice(0, -1).map((beat) => meanRow(rows, beat, beat + bar));
  const count = bars.length;
  // The distances of all pairs give the same sum, and can be added up once for every segment.
  const sums = new Float64Array(count * count);
  for (let from = count - 2; from >= 0; from--) {
    for (let last = from + 1, row = 0; last < count; last++) {
      row += squaredDistance(bars[from], bars[last]);
      sums[from * count + last] = sums[(from + 1) * count + last] + row;
    }
  }
  const usual = sums[count - 1] / count ** 2 || 1;
  // The bar that starts at a segment's last unit reaches into the next segment.
  return (from, to) => (to - from > 2 ? sums[from * count + to - 2] / (to - from - 1) / usual : 0);
}

/** A change of parts is measured over this many units on each side, and is slight if it adds this much scatter. */
const [AROUND, SLIGHT] = [8, 1];
/** The tune is fully present where it strikes this share of its usual number of notes. */
const FULLY_SUNG = 0.6;

export function contentTerms(
  passage: Passage,
  units: readonly number[],
  { harmony, texture, both }: Aspects,
): Record<Content, Term> {
  const { melody } = passage.features;
  const [bar, step] = [passage.bars.length, halfBar(passage.bars)];
  const count = units.length - 1;
  const unlikeness = runSums(count, (a, b) => -both(units[a], units[b], step) / step);
  // Two terms ask for each segment's best repeat, one after the other.
  let latest = { from: 0, to: 0, sum: 0 };
  const repeated: Term = (from, to) => {
    if (from !== latest.from || to !== latest.to)
      latest = { from, to, sum: Math.max(0, -bestRepeat(unlikeness, count, from, to - from)) };
    return latest.sum;
  };

  // Likeness is squared, so that only a close repeat counts for much.
  const closeness =
    (likeness: RunSum): RunSum =>
    (a, b, length) =>
      Math.max(0, likeness(a, b, length) / length) ** 2;
  const [sameHarmony, sameTexture] = [closeness(harmony.likeness), closeness(texture.likeness)];
  const shared = runSums(melody.length, (a, b) => dot(melody[a], melody[b]));
  const sameTune: RunSum = (a, b, length) =>
    shared(a, b, length) ** 2 / (shared(a, a, length) * shared(b, b, length) + 1e-3);

  /** Measures, in beats, a segment of at least so many bars. */
  const overBars =
    (least: number, measure: (start: number, length: number) => number): Term =>
    (from, to) =>
      units[to] - units[from] >= least * bar ? measure(units[from], units[to] - units[from]) : 0;
  const halves = (same: RunSum): Term =>
    overBars(6, (start, length) => same(start, start + (length >> 1), length >> 1));
  /** A phrase that comes twice running shows its own length, whatever that is. */
  const nextDoor = (same: RunSum): Term =>
    overBars(3, (start, length) =>
      Math.max(same(start, start + length, length), same(start - length, start, length)),
    );

  const mixedParts = scatter(passage.features.parts, units, bar);
  const struck = Float32Array.from(melody, (row) => mean(row));
  const full = FULLY_SUNG * mean(struck) || 1;
  const sung = curve(struck.length, (beat) =>
    Math.min(1, mean(struck, beat, beat + Math.round(1.5 * bar)) / full),
  );
  return {
    chordMismatch: chordMismatch(passage, units),
    repeated,
    meanRepeated: (from, to) => repeated(from, to) / (to - from),
    harmonyHalves: halves(sameHarmony),
    textureHalves: halves(sameTexture),
    harmonyNextDoor: nextDoor(sameHarmony),
    tuneNextDoor: nextDoor(sameTune),
    nextOpensAlike: (from, to) => sameHarmony(units[from], units[to], 2 * bar),
    lastClosedAlike: (from, to) => sameTune(units[from] - 2 * bar, units[to] - 2 * bar, 2 * bar),
    textureReturns: overBars(7, (start, length) => {
      let best = 0;
      for (let lag = 4 * bar; lag + 3 * bar <= length; lag += bar)
        best = Math.max(best, sameTexture(start, start + lag, 3 * bar));
      return best;
    }),
    mixedParts,
    partsGoOn(from) {
      if (from === 0) return 0;
      const [before, after] = [Math.max(0, from - AROUND), Math.min(count, from + AROUND)];
      const change = mixedParts(before, after) - mixedParts(before, from) - mixedParts(from, after);
      return Math.exp(-Math.max(0, change) / SLIGHT);
    },
    // A section tends to have the tune throughout, or not at all.
    partlySung: overBars(2, (start, length) => {
      let [bars, sum, squares] = [0, 0, 0];
      for (let beat = start; beat + 2 * bar <= start + length; beat += bar, bars++) {
        sum += sung[beat];
        squares += sung[beat] ** 2;
      }
      return squares - sum ** 2 / bars;
    }),
  };
}
