import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { messageOf } from '../common/text.ts';
import { inARow } from '../smf/format-2/in-a-row.ts';
import { embeddedBank } from '../smf/rmid.ts';
import type { Song } from '../song/song.ts';
import { earlyEndOf } from '../song/time/ending.ts';
import { appFolder, isSameFile, readLimited, reportRepairs, withFile, writeWhole } from './files.ts';
import { readInput, type SongInput } from './song-input.ts';
import { complain } from './terminal.ts';

/** The package holds the sounds once, among the app's files. */
function standardBank(): Uint8Array {
  const folder = join(appFolder(), 'assets');
  const name = existsSync(folder) && readdirSync(folder).find((file) => file.startsWith('FluidR3'));
  if (!name)
    throw new Error('The app, which holds the sounds, has not been built. Run `npm run build` first.');
  return readFileSync(join(folder, name));
}

/** Only a terminal is shown progress. */
function progressLine(): { show(fraction: number): void; clear(): void } {
  let shown = '';
  const write = (text: string): void => {
    if (process.stderr.isTTY && text !== shown) process.stderr.write(`\r\x1b[K${(shown = text)}`);
  };
  return { show: (fraction) => write(`Rendering… ${Math.floor(100 * fraction)}%`), clear: () => write('') };
}

/** Also says what will not sound as it was meant to. */
function songToPlay(path: string, input: SongInput): { song: Song; imported: boolean } {
  if ('document' in input) {
    if (input.document.song.soundBank && !input.bank)
      complain(`${path}: The sounds of this song’s RMID file are not in it, and are not used.`);
    return input.document;
  }
  const { song, warnings } = input.midi;
  reportRepairs(
    path,
    warnings.filter(({ kind }) => kind !== 'rmid'),
  );
  return { song: inARow(song), imported: true };
}

async function run(input: string, output: string, { soundfont }: { soundfont?: string }): Promise<void> {
  if ([input, soundfont].some((path) => path !== undefined && isSameFile(path, output)))
    throw new Error(`${output}: the WAV file would replace a file that it is made from.`);
  // A mistyped folder should not cost the whole rendering.
  withFile(output, () => statSync(dirname(output)));
  const read = await readInput(input);
  const played = songToPlay(input, read);
  const { song } = played;
  const [{ checkBankSize, isComplete, readBank }, { performanceOf }, { checkPerformance, renderWav }] =
    await Promise.all([
      import('../sound/bank.ts'),
      import('../sound/performance.ts'),
      import('../sound/render.ts'),
    ]);
  const performance = withFile(input, () => performanceOf(song, { end: earlyEndOf(played) }));
  withFile(input, () => checkPerformance(performance));

  const banks = [];
  const embedded =
    'bytes' in read
      ? embeddedBank(read.bytes, song)
      : read.bank && { ...read.bank, bytes: new Uint8Array(await read.bank.file.arrayBuffer()) };
  try {
    if (embedded) banks.push(await readBank(embedded.bytes, embedded.bankOffset));
  } catch (error) {
    complain(`${input}: The sounds in this RMID file are not used. ${messageOf(error)}`);
  }
  const own =
    soundfont !== undefined &&
    (await withFile(soundfont, () => readBank(readLimited(soundfont, checkBankSize))));
  if (own) banks.push(own);
  if (!own || !isComplete(own)) banks.push(await readBank(standardBank()));

  const progress = progressLine();
  const parts = renderWav(performance, banks, progress.show);
  progress.clear();
  writeWhole(output, Buffer.concat(parts));
}

export const renderCommand = new Command('render')
  .description('play a song through the built-in synth into a WAV file')
  .argument('<in>', 'a MIDI or Tickwire file; its own sound bank is used')
  .argument('<out>', 'the WAV file to write or replace')
  .option('--soundfont <file>', 'an SF2, SF3 or DLS file, whose sounds replace the built-in ones')
  .action(run);
