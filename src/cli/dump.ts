import { Command } from 'commander';
import { countBytes } from '../common/text.ts';
import { describeDivision, describeEvent } from '../smf/describe.ts';
import { type FileSong, inARow, isImplied, sequenceStarts } from '../smf/format-2/in-a-row.ts';
import type { Encoding } from '../smf/text.ts';
import { drumRows } from '../song/gear/drums.ts';
import { eventAt } from '../song/events.ts';
import { tempoMap } from '../song/time/tempo-map.ts';
import { encodingOf, encodingOption, reportRepairs } from './files.ts';
import { readAsMidi } from './song-input.ts';
import { clockTime, printLines } from './terminal.ts';

const row = (tick: number | string, time: string, event: string): string =>
  `${String(tick).padStart(9)} ${time.padStart(10)}  ${event}`;

function* listing(file: FileSong, encoding: Encoding): Generator<string> {
  const song = inARow(file);
  const tempo = tempoMap(song);
  const starts = sequenceStarts(file);
  yield `Format ${file.format}, ${describeDivision(song.division)}`;
  for (const [trackIndex, track] of song.tracks.entries()) {
    const { events, end } = track;
    const isDrum = drumRows(song, track);
    // Ticks are printed as the file has them.
    const start = starts[trackIndex];
    const timed = (tick: number, event: string): string =>
      row(Math.max(0, tick - start), clockTime(tempo.millisAt(Math.max(start, tick))), event);
    yield* ['', `Track ${trackIndex + 1}`, row('Tick', 'Time', 'Event')];
    for (let i = 0; i < events.length; i++)
      if (!isImplied(events, i))
        yield timed(events.tick[i], describeEvent(eventAt(events, i), encoding, isDrum(i)));
    yield timed(end, 'End of track');
  }
  for (const { type, data } of song.alienChunks ?? [])
    yield* ['', `Chunk "${type}", ${countBytes(data.length)}`];
}

export const dumpCommand = new Command('dump')
  .description('list every event of a MIDI file')
  .argument('<file>', 'a MIDI file, or a Tickwire song to list as it is exported')
  .addOption(encodingOption())
  .action(async (file: string, options: { encoding?: Encoding }) => {
    const { song, warnings, source } = await readAsMidi(file);
    reportRepairs(file, warnings);
    const encoding = options.encoding ?? source?.encoding ?? (await encodingOf(file, inARow(song)));
    await printLines(listing(song, encoding));
  });
