import { Command } from 'commander';
import { drumName, instrumentName } from '../midi/general-midi.ts';
import { channelOf, kindOf, Status } from '../midi/messages.ts';
import { describeDivision } from '../smf/describe.ts';
import { inARow } from '../smf/format-2/in-a-row.ts';
import { songTitle } from '../smf/lyrics.ts';
import type { ReadResult } from '../smf/read.ts';
import { type Label, songInfo, trackName } from '../smf/song-info.ts';
import { detectEncoding, type Encoding } from '../smf/text.ts';
import { describeWarning } from '../smf/warnings.ts';
import { drumChannels, drumRows } from '../song/gear/drums.ts';
import { notesOf, totalNotes } from '../song/notes.ts';
import { type Song, songEnd, type Track } from '../song/song.ts';
import { tempoMap } from '../song/time/tempo-map.ts';
import { encodingOption, readSongFile, reportOnEach } from './files.ts';
import { clockTime } from './terminal.ts';

const NAMES_LISTED = 3;

/** Format and division are the header's own, even where the song had to be given others. */
function summary(file: string, song: Song, { header, warnings }: ReadResult, encoding: Encoding): object {
  const { copyright, keys } = songInfo(song, encoding);
  return {
    file,
    format: header.format,
    tracks: song.tracks.length,
    division: header.division,
    notes: totalNotes(song.tracks),
    seconds: Number((tempoMap(song).millisAt(songEnd(song)) / 1000).toFixed(6)),
    encoding,
    title: songTitle(song, encoding),
    copyright,
    key: keys.at(0)?.text,
    warnings,
  };
}

function describeTrack(song: Song, track: Track, encoding: Encoding): string {
  const [isDrum, drums] = [drumRows(song, track), drumChannels(song, track)];
  const { status, data1 } = track.events;
  const { on, length } = notesOf(track.events);
  const channels = new Set<number>();
  const sounds = new Set<string>();
  status.forEach((byte, row) => {
    if (kindOf(byte) === Status.program && !isDrum(row) && !drums.includes(channelOf(byte)))
      sounds.add(instrumentName(data1[row]));
  });
  for (const row of on) {
    channels.add(channelOf(status[row]) + 1);
    if (isDrum(row)) sounds.add(drumName(data1[row]));
  }
  const name = trackName(track, encoding);
  const others = sounds.size > NAMES_LISTED ? ` and ${sounds.size - NAMES_LISTED} more` : '';
  return [
    name && `"${name}"`,
    `${length} ${length === 1 ? 'note' : 'notes'}`,
    length > 0 && `channel ${[...channels].sort((a, b) => a - b).join(' ')}`,
    [...sounds].slice(0, NAMES_LISTED).join(', ') + others,
  ]
    .filter(Boolean)
    .join(', ');
}

function report(file: string, song: Song, { header, warnings }: ReadResult, encoding: Encoding): string[] {
  const { copyright, keys, markers, cuePoints } = songInfo(song, encoding);
  const tempo = tempoMap(song);
  const placed = ({ tick, text }: Label): string => `${clockTime(tempo.millisAt(tick))} ${text}`;
  const rows = (name: string, values: (string | undefined)[]): string[] =>
    values.flatMap((value) => (value === undefined ? [] : `  ${name.padEnd(10)} ${value}`));
  return [
    file,
    ...rows('Title', [songTitle(song, encoding)]),
    ...rows('Copyright', [copyright]),
    ...rows('Format', [`${header.format}, ${describeDivision(song.division)}`]),
    ...rows('Length', [clockTime(tempo.millisAt(songEnd(song)))]),
    ...rows('Notes', [`${totalNotes(song.tracks)}`]),
    ...rows('Tempo', [`${Number(tempo.bpmAt(0).toFixed(2))} BPM at the start`]),
    ...rows('Text', [encoding]),
    ...rows('Key', keys.map(placed)),
    ...rows('Marker', markers.map(placed)),
    ...rows('Cue point', cuePoints.map(placed)),
    ...song.tracks.flatMap((track) => rows(`Track ${track.id + 1}`, [describeTrack(song, track, encoding)])),
    ...rows('Warning', warnings.map(describeWarning)),
  ];
}

export const infoCommand = new Command('info')
  .description('summarise MIDI files, with any repairs that they need')
  .argument('<files...>', 'MIDI files')
  .option('--json', 'print one line of JSON for each file')
  .addOption(encodingOption())
  .action((files: string[], options: { json?: boolean; encoding?: Encoding }) =>
    reportOnEach(files, options.json, async (file) => {
      const read = readSongFile(file);
      const song = inARow(read.song);
      const encoding = options.encoding ?? (await detectEncoding(song));
      return options.json
        ? [JSON.stringify(summary(file, song, read, encoding))]
        : report(file, song, read, encoding);
    }),
  );
