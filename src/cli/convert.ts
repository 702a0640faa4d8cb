import { Command, Option } from 'commander';
import { convertFormat, tempoMapOnly } from '../smf/convert.ts';
import type { FileSong } from '../smf/format-2/in-a-row.ts';
import { writeSmf } from '../smf/write.ts';
import { readSongFile, reportRepairs, writeWhole } from './files.ts';

export const convertCommand = new Command('convert')
  .description('write a MIDI file again as a clean standard file')
  .argument('<in>', 'a MIDI file, which may be damaged or wrapped')
  .argument('<out>', 'the file to write or replace')
  .addOption(new Option('--format <n>', 'the format to write (default: as it is)').choices(['0', '1', '2']))
  .option('--tempo-map', 'write only the tempo and time signature events')
  .action((input: string, output: string, options: { format?: string; tempoMap?: boolean }) => {
    const { song, warnings } = readSongFile(input);
    reportRepairs(input, warnings);
    const kept = options.tempoMap ? tempoMapOnly(song) : song;
    const format = Number(options.format ?? kept.format) as FileSong['format'];
    writeWhole(output, writeSmf(convertFormat(kept, format)));
  });
