// Fits the weights that choose among sung pitches: `npx tsx tools/train/singing.ts [DATA [OUTPUT]]`.
// DATA, or else TICKWIRE_DATA, is the folder that singing-data.sh fills from the public MIR-1K set.
// Without OUTPUT it rewrites the weights in src. The weights that are there do not affect the result.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../../src/listen/vectors.ts';
import { hash } from '../../src/song/patterns/chance.ts';
import { CLIPS, type Example, mix, readSolo, tone, withBreath } from './singing/examples.ts';
import { frameF, type Lattice, latticeOf, type Weights } from './singing/lattice.ts';

const SEED = 1;
const SEARCH = { rounds: 30, tried: 24, kept: 6, spread: 0.6, shrink: 0.93 };
/** Each weight's sign and order of size. */
const START: Weights = {
  residue: 2.4,
  comb: 3,
  voice: -1,
  overtone: 1,
  fundamental: -1,
  harmonics: -3,
  quiet: 0.1,
  glide: 1,
  entry: 10,
};
/** Scaling every weight changes no path, so `residue` is held. It sets the scale of the live threshold. */
const FREE = (Object.keys(START) as (keyof Weights)[]).filter((name) => name !== 'residue');
/** Semitones above the lowest voice. */
const CHORDS = [[0], [0, 3], [0, 4], [0, 5], [0, 7], [0, 9], [0, 4, 7], [0, 3, 7], [0, 5, 9]];

const HEADER = `// Written by tools/train/singing.ts. \`Evidence\` and \`ChangeWeights\` say what each is for.
// Fitted on ${CLIPS.length} clips of MIR-1K (Chao-Ling Hsu and Jyh-Shing Roger Jang, 2010), on mixes of them, and on
// generated noise and chords. MIR-1K is a public research set of commercial songs; the copy used states no licence.
`;

const [data = process.env.TICKWIRE_DATA, output] = process.argv.slice(2);
const folder = join(data ?? '', 'singing');
const missing = CLIPS.flatMap((clip) => [`${clip}.flac`, `${clip}.tsv`]).find(
  (name) => !existsSync(join(folder, name)),
);
if (!data || missing) {
  const cause = data ? `${missing} is not in ${folder}` : 'Name the data folder, or set TICKWIRE_DATA';
  console.error(`${cause}. tools/train/singing-data.sh says how to get the data.`);
  process.exit(1);
}

let draws = 0;
const random = (): number => hash(SEED, draws++);
const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** Groups of examples, each of which counts the same. */
function groupsOf(solos: readonly Example[]): Record<string, Lattice[]> {
  const mixes = (steps: readonly number[]): Lattice[] =>
    solos.map((_, i) => latticeOf(mix(steps.map((step) => solos[(i + step) % solos.length]))));
  const chords = [...CHORDS, ...CHORDS, ...CHORDS].map((chord) => {
    const lowest = 40 + 35 * random();
    return mix(chord.map((step) => tone(lowest + step + 0.2 * random(), random)));
  });
  return {
    solos: solos.map((solo, i) => latticeOf(withBreath(solo, random), 1 + (i % 2))),
    duets: mixes([0, 5]),
    trios: mixes([0, 3, 10]),
    chords: chords.map((chord) => latticeOf(chord, 3)),
  };
}

const solos: Example[] = [];
for (const clip of CLIPS) solos.push(await readSolo(folder, clip));
const groups = groupsOf(solos);
const scoresOf = (weights: Weights): number[] =>
  Object.values(groups).map((group) => mean(group.map((lattice) => frameF(lattice, weights))));

/** `START`, with each free weight multiplied by e to the power of its entry. */
function weightsAt(point: readonly number[]): Weights {
  const weights = { ...START };
  FREE.forEach((name, i) => (weights[name] = Number((START[name] * Math.exp(point[i])).toPrecision(3))));
  return weights;
}

// The measure has no gradient, so this is an evolution strategy: try points around a centre, and move it to
// the mean of the best.
let centre = FREE.map(() => 0);
console.log(['round', ...Object.keys(groups)].join('\t'));
for (let round = 1; round <= SEARCH.rounds; round++) {
  const spread = SEARCH.spread * SEARCH.shrink ** round;
  const best = Array.from({ length: SEARCH.tried }, () => centre.map((value) => value + spread * normal()))
    .map((point) => ({ point, score: mean(scoresOf(weightsAt(point))) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, SEARCH.kept);
  centre = centre.map((_, i) => mean(best.map(({ point }) => point[i])));
  console.log([round, ...scoresOf(weightsAt(centre)).map((score) => score.toFixed(3))].join('\t'));
}

const rows = Object.entries(weightsAt(centre)).map(([name, weight]) => `  ${name}: ${weight},\n`);
writeFileSync(
  output ?? new URL('../../src/listen/singing/weights.ts', import.meta.url),
  `${HEADER}export const WEIGHTS = {\n${rows.join('')}};\n`,
);
