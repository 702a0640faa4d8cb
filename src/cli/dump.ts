import { Command } from 'commander';
import { countBytes } from '../common/text.ts';
import { describeDivision, describeEvent } from '../smf/describe.ts';
import { detectEncoding, type Encoding } from '../smf/text.ts';
import { drumRows } from '../song/gear/drums.ts';
import { eventAt } from '../song/events.ts';
import { type Song, trackStarts } from '../song/song.ts';
import { tempoMap } from '../song/time/tempo-map.ts';
import { encodingOption, readSongFile, reportRepairs } from './files.ts';
import { clockTime, printLines } from './terminal.ts';

const row = (tick: number | string, time: string, event: string): string =>
  `${String(tick).padStart(9)} ${time.padStart(10)}  ${event}`;

function* listing(song: Song, encoding: Encoding): Generator<string> {
  const tempo = tempoMap(song);
  const starts = trackStarts(song);
  yield `Format ${song.format}, ${describeDivision(song.division)}`;
  for (const [trackIndex, track] of song.tracks.entries()) {
    const { events, end } = track;
    const isDrum = drumRows(song, track);
    const timed = (tick: number, event: string): string =>
      row(tick, clockTime(tempo.millisAt(starts[trackIndex] + tick)), event);
    yield* ['', `Track ${trackIndex + 1}`, row('Tick', 'Time', 'Event')];
    for (let i = 0; i < events.length; i++)
      yield timed(events.tick[i], describeEvent(eventAt(events, i), encoding, isDrum(i)));
    yield timed(end, 'End of track');
  }
  for (const { type, data } of song.alienChunks ?? [])
    yield* ['', `Chunk "${type}", ${countBytes(data.length)}`];
}

export const dumpCommand = new Command('dump')
  .description('list every event of a MIDI file')
  .argument('<file>', 'a MIDI file')
  .addOption(encodingOption())
  .action(async (file: string, options: { encoding?: Encoding }) => {
    const { song, warnings } = readSongFile(file);
    reportRepairs(file, warnings);
    await printLines(listing(song, options.encoding ?? (await detectEncoding(song))));
  });
