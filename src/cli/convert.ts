import { Command, Option } from 'commander';
import { countOf } from '../common/text.ts';
import { convertFormat, tempoMapOnly } from '../smf/convert.ts';
import type { FileSong } from '../smf/format-2/in-a-row.ts';
import { writeSmf } from '../smf/write.ts';
import type { Song } from '../song/song.ts';
import { isSameFile, reportRepairs, writeWhole } from './files.ts';
import { readAsMidi } from './song-input.ts';
import { complain } from './terminal.ts';

function reportLeftOut(path: string, { tracks }: Song): void {
  const { length: unplaced } = tracks.flatMap(({ patterns = [], clips = [] }) =>
    patterns.filter(({ id }) => !clips.some(({ pattern }) => pattern === id)),
  );
  const { length: takes } = tracks.flatMap((track) => track.takes ?? []);
  if (unplaced > 0)
    complain(`${path}: The MIDI file leaves out ${countOf(unplaced, 'pattern')} with no clip.`);
  if (takes > 0) complain(`${path}: The MIDI file leaves out ${countOf(takes, 'alternate take')}.`);
}

export const convertCommand = new Command('convert')
  .description('write a MIDI file again as a clean standard file')
  .argument('<in>', 'a MIDI file, which may be damaged or wrapped, or a Tickwire song')
  .argument('<out>', 'the file to write or replace')
  .addOption(new Option('--format <n>', 'the format to write (default: as it is)').choices(['0', '1', '2']))
  .option('--tempo-map', 'write only the tempo and time signature events')
  .action(async (input: string, output: string, options: { format?: string; tempoMap?: boolean }) => {
    const { song, warnings, source } = await readAsMidi(input);
    if (source && isSameFile(input, output))
      throw new Error(`${output}: the MIDI file would replace the Tickwire song that it is made from.`);
    if (source && !options.tempoMap) reportLeftOut(input, source.song);
    reportRepairs(input, warnings);
    const kept = options.tempoMap ? tempoMapOnly(song) : song;
    const format = Number(options.format ?? kept.format) as FileSong['format'];
    writeWhole(output, writeSmf(convertFormat(kept, format)));
  });
