import { curve } from '../vectors.ts';
import { boundaryCues, type Cue } from './cues.ts';
import { halfBar, type Passage } from './features.ts';
import { beatsWhere } from './irisa11-12.ts';
import { weighDivisions } from './lattice.ts';
import type { CostModel } from './search.ts';
import { aspectsOf } from './similarity.ts';
import { contentTerms, shapeTerms, type Term, type TermName } from './terms.ts';
import { WEIGHTS } from './weights.ts';

/** Everything that the fused method weighs. */
interface Evidence {
  /** Half bars, as the beat at which each starts, and last the end. */
  readonly units: readonly number[];
  /** The same in seconds, from the start of the passage. */
  readonly times: Float32Array;
  readonly cues: Record<Cue, Float32Array>;
  readonly terms: Record<TermName, Term>;
}

export function gatherEvidence(passage: Passage): Evidence {
  const { features, bars } = passage;
  const units = beatsWhere(bars.beatInBar, (place) => place % halfBar(bars) === 0);
  const beatTimes = [0];
  features.seconds.forEach((seconds, beat) => beatTimes.push(beatTimes[beat] + seconds));
  const times = Float32Array.from(units, (beat) => beatTimes[beat]);
  const aspects = aspectsOf(features);
  return {
    units,
    times,
    cues: boundaryCues(passage, units, aspects),
    terms: { ...contentTerms(passage, units, aspects), ...shapeTerms(passage, units, times) },
  };
}

/** In half bars. */
export const MAX_SECTION = 64;
/** In seconds. Only a pickup or a final chord may be shorter than a section. */
export const MIN_EDGE = 0.4;
const MIN_SECTION = 3;
/** What a step of detail adds to the worth of every section, in log odds. */
const DETAIL_STEP = 2;
/** A boundary is kept if it is more probable than this. */
const MIN_PROBABILITY = 0.25;
/** The log odds of starting inside a bar that is certain. */
const RULED_OUT = -100;

const entries = <Key extends string, Value>(record: Record<Key, Value>): [Key, Value][] =>
  Object.entries(record) as [Key, Value][];

/**
 * Weighs the criteria of all three IRISA systems together with cues of arrangement, tune and exact repetition.
 * Each boundary is judged over all divisions, which errs less than the single likeliest division does.
 */
export function fusion(passage: Passage, detail: number): CostModel {
  const { units, times, cues, terms } = gatherEvidence(passage);
  const { bars, source } = passage;
  const weights = WEIGHTS[source];
  const count = units.length - 1;
  const longest = detail < 0 ? 2 * MAX_SECTION : MAX_SECTION;
  const starts = curve(count, (unit) => {
    if (unit === 0) return 0;
    if (bars.certain && bars.beatInBar[units[unit]] !== 0) return RULED_OUT;
    return entries(cues).reduce((sum, [name, values]) => sum + weights[name] * values[unit], 0);
  });
  const weighted = entries(terms).map(([name, term]) => ({ weight: weights[name], term }));
  const { startsAt } = weighDivisions(count, longest, (from, to) =>
    starts[from] === RULED_OUT
      ? RULED_OUT
      : weighted.reduce((sum, { weight, term }) => sum + weight * term(from, to), starts[from]) +
        DETAIL_STEP * detail,
  );
  const costs = curve(count, (unit) => MIN_PROBABILITY - startsAt(unit));
  const mayBeShort = (from: number, to: number): boolean => from === 0 || terms.finalChord(from, to) > 0;
  return {
    units,
    longest,
    lambda: 0.5,
    data: (from) => costs[from],
    // No probability outweighs a cost of 1.
    regularity: (from, to) => +(times[to] - times[from] < (mayBeShort(from, to) ? MIN_EDGE : MIN_SECTION)),
  };
}
