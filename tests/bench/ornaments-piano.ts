// Scores each way of finding ornaments on labelled piano performances. Needs FluidSynth and TimGM6mb.sf2.
// Run: npx tsx tests/bench/ornaments-piano.ts [FOLDER], or set TICKWIRE_DATA to the folder above `ornaments`.
// It holds NAME.mid, NAME.tsv (start and end in seconds) and, for doubtful regions, ignore/NAME.tsv.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readAsMidi } from '../../src/cli/song-input.ts';
import { findAudioOrnaments } from '../../src/listen/ornaments/from-audio.ts';
import { findSongOrnaments } from '../../src/listen/ornaments/from-notes.ts';
import { mean } from '../../src/listen/vectors.ts';
import { inARow } from '../../src/smf/format-2/in-a-row.ts';
import { render } from '../../tools/train/ornaments/render.ts';
import { scoreOf } from './ornaments/score.ts';

const BANK = '/usr/share/sounds/sf2/TimGM6mb.sf2';
const SET_ASIDE = /kv281|haydn/;
const PARTS: Record<string, (name: string) => boolean> = {
  'set aside': (name) => SET_ASIDE.test(name),
  tuning: (name) => !SET_ASIDE.test(name),
  batik: (name) => name.startsWith('batik'),
  asap: (name) => name.startsWith('asap'),
};

function regionsIn(path: string) {
  const lines = readFileSync(path, 'utf8').split('\n');
  return lines
    .filter((line) => line.trim())
    .map((line) => line.split('\t').map(Number))
    .map(([start, end]) => ({ start, end }));
}

export async function run(
  folder = process.env.TICKWIRE_DATA && join(process.env.TICKWIRE_DATA, 'ornaments'),
) {
  const files = folder && existsSync(folder) ? readdirSync(folder).filter((f) => f.endsWith('.mid')) : [];
  if (!files.length)
    return console.log('Skipped: no labelled performances. Give their folder, or set TICKWIRE_DATA.');
  if (!existsSync(BANK)) return console.log(`Skipped: there is no ${BANK}. Install timgm6mb-soundfont.`);
  const results = [];
  for (const file of files) {
    const [path, table] = [join(folder, file), file.replace(/mid$/, 'tsv')];
    const labels = regionsIn(join(folder, table));
    const ignored = join(folder, 'ignore', table);
    const doubtful = existsSync(ignored) ? regionsIn(ignored) : [];
    const audio = await render(readFileSync(path), BANK);
    const finds = {
      MIDI: findSongOrnaments(inARow((await readAsMidi(path)).song)),
      'audio, notes': findAudioOrnaments(audio),
      'audio, hmm': findAudioOrnaments(audio, { method: 'hmm' }),
    };
    for (const [method, found] of Object.entries(finds)) {
      results.push({ file, method, ...scoreOf(found, labels, doubtful) });
    }
  }
  const rows = {};
  for (const method of new Set(results.map((result) => result.method))) {
    rows[method] = {};
    for (const [part, holds] of Object.entries(PARTS)) {
      const scores = results.filter((result) => result.method === method && holds(result.file));
      const means = ['P', 'R', 'F'].map((key) => mean(scores.map((score) => score[key])).toFixed(2));
      if (scores.length) rows[method][`${part} (${scores.length})`] = means.join(' / ');
    }
  }
  console.log('Precision / recall / F, as means over files');
  console.table(rows);
}

if (process.argv[1] === import.meta.filename) await run(process.argv[2]);
