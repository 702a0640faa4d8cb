// Fits the weights of the fused method and rewrites src/listen/sections/weights.ts.
// usage: npx tsx tools/train/sections.ts [DATA]
// DATA, or else TICKWIRE_DATA, is a folder made by sections-data.ts. Needs fluidsynth and timgm6mb-soundfont.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listenToAudio, listenToSong, type Piece } from '../../src/listen/sections/find.ts';
import { inARow } from '../../src/smf/format-2/in-a-row.ts';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { labelledSongs, NO_SONGS, render } from './sections/corpus.ts';
import { type Example, fit, makeExample } from './sections/fit.ts';
import { generateSong } from './sections/songs.ts';

const SEED = 1;
/** Songs for a band, then chains of plain patterns. */
const [PLAYED, LOOPED] = [30, 10];

// RWC is left out because its licences forbid commercial use.
const real = labelledSongs('pop909', process.argv[2]).filter(({ setAside }) => !setAside);
if (real.length === 0) {
  console.error(NO_SONGS);
  process.exit(1);
}
const generated = Array.from({ length: PLAYED + LOOPED }, (_, i) => {
  const { song, sections } = generateSong(SEED + i, i >= PLAYED);
  return { name: `generated song ${i + 1}`, midi: writeSmf(song), sections };
});

async function fitSource(
  source: string,
  listen: (midi: Uint8Array) => Promise<Piece | undefined>,
): Promise<string> {
  const examples: Example[] = [];
  for (const { name, midi, sections } of [...real, ...generated]) {
    const piece = await listen(midi);
    const example = piece && makeExample(piece, sections);
    if (example) examples.push(example);
    else console.log(`${source}: ${name} is left out, because its bars were not found.`);
  }
  const lines = Object.entries(fit(examples, SEED)).map(([name, weight]) => `    ${name}: ${weight},\n`);
  return `  ${source}: {\n${lines.join('')}  },\n`;
}

const midi = await fitSource('midi', async (bytes) => listenToSong(inARow(readSmf(bytes).song)));
const audio = await fitSource('audio', async (bytes) => listenToAudio(await render(bytes), () => {}));
writeFileSync(
  join(import.meta.dirname, '../../src/listen/sections/weights.ts'),
  `import type { Cue } from './cues.ts';
import type { TermName } from './terms.ts';

/**
 * What each measure adds to the log odds of a section. Written by tools/train/sections.ts, from generated
 * songs and from POP909 (MIT, © 2020 Music X Lab) with the phrase labels of Dai, Zhang and Dannenberg
 * (MIT, © 2020 Shuqi Dai).
 */
export const WEIGHTS: Record<'midi' | 'audio', Record<Cue | TermName, number>> = {
${midi}${audio}};
`,
);
