import { Command } from 'commander';
import { countOf } from '../common/text.ts';
import { drumName, instrumentName } from '../midi/general-midi.ts';
import { channelOf, kindOf, Status } from '../midi/messages.ts';
import { describeDivision } from '../smf/describe.ts';
import { inARow } from '../smf/format-2/in-a-row.ts';
import { songTitle } from '../smf/lyrics.ts';
import { type Label, songInfo, trackName } from '../smf/song-info.ts';
import type { Encoding } from '../smf/text.ts';
import { describeWarning, type SmfWarning } from '../smf/warnings.ts';
import { drumChannels, drumRows } from '../song/gear/drums.ts';
import { notesOf, totalNotes } from '../song/notes.ts';
import { renderSong } from '../song/render/render-song.ts';
import { type Song, songEnd, type Track } from '../song/song.ts';
import { tempoMap } from '../song/time/tempo-map.ts';
import { encodingOf, encodingOption, reportOnEach } from './files.ts';
import { readInput } from './song-input.ts';
import { clockTime } from './terminal.ts';

const NAMES_LISTED = 3;

interface Described {
  /** With its clips and settings written out. */
  readonly song: Song;
  readonly format: number | 'tickwire';
  readonly division: number;
  readonly encoding: Encoding;
  readonly title: string | undefined;
  readonly warnings: readonly SmfWarning[];
  /** How many each track has, in a Tickwire song. */
  readonly patterns?: readonly number[];
}

/** Format and division are a MIDI header's own, even where the song had to be given others. */
async function describeFile(file: string, chosen: Encoding | undefined): Promise<Described> {
  const input = await readInput(file);
  if ('document' in input) {
    const { song, name, encoding } = input.document;
    return {
      song: renderSong(song),
      format: 'tickwire',
      division: song.division,
      encoding: chosen ?? encoding,
      title: name,
      warnings: [],
      patterns: song.tracks.map(({ patterns = [] }) => patterns.length),
    };
  }
  const { header, warnings } = input.midi;
  const song = inARow(input.midi.song);
  const encoding = chosen ?? (await encodingOf(file, song));
  const { format, division } = header;
  return { song, format, division, encoding, title: songTitle(song, encoding), warnings };
}

function jsonSummary(
  file: string,
  { song, format, division, encoding, title, warnings, patterns }: Described,
): object {
  const { copyright, keys } = songInfo(song, encoding);
  return {
    file,
    format,
    tracks: song.tracks.length,
    patterns: patterns?.reduce((sum, count) => sum + count, 0),
    division,
    notes: totalNotes(song.tracks),
    seconds: Number((tempoMap(song).millisAt(songEnd(song)) / 1000).toFixed(6)),
    encoding,
    title,
    copyright,
    key: keys.at(0)?.text,
    warnings,
  };
}

function describeTrack(song: Song, track: Track, encoding: Encoding, patterns = 0): string {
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
    patterns > 0 && countOf(patterns, 'pattern'),
    length > 0 && `channel ${[...channels].sort((a, b) => a - b).join(' ')}`,
    [...sounds].slice(0, NAMES_LISTED).join(', ') + others,
  ]
    .filter(Boolean)
    .join(', ');
}

function textReport(
  file: string,
  { song, format, encoding, title, warnings, patterns }: Described,
): string[] {
  const { copyright, keys, markers, cuePoints } = songInfo(song, encoding);
  const tempo = tempoMap(song);
  const placed = ({ tick, text }: Label): string => `${clockTime(tempo.millisAt(tick))} ${text}`;
  const rows = (name: string, values: (string | undefined)[]): string[] =>
    values.flatMap((value) => (value === undefined ? [] : `  ${name.padEnd(10)} ${value}`));
  return [
    file,
    ...rows('Title', [title]),
    ...rows('Copyright', [copyright]),
    ...rows('Format', [
      `${format === 'tickwire' ? 'Tickwire song' : format}, ${describeDivision(song.division)}`,
    ]),
    ...rows('Length', [clockTime(tempo.millisAt(songEnd(song)))]),
    ...rows('Notes', [`${totalNotes(song.tracks)}`]),
    ...rows('Tempo', [`${Number(tempo.bpmAt(0).toFixed(2))} BPM at the start`]),
    ...rows('Text', [encoding]),
    ...rows('Key', keys.map(placed)),
    ...rows('Marker', markers.map(placed)),
    ...rows('Cue point', cuePoints.map(placed)),
    ...song.tracks.flatMap((track, index) =>
      rows(`Track ${index + 1}`, [describeTrack(song, track, encoding, patterns?.[index])]),
    ),
    ...rows('Warning', warnings.map(describeWarning)),
  ];
}

export const infoCommand = new Command('info')
  .description('summarise songs, with any repairs that they need')
  .argument('<files...>', 'MIDI or Tickwire files')
  .option('--json', 'print one line of JSON for each file')
  .addOption(encodingOption())
  .action((files: string[], options: { json?: boolean; encoding?: Encoding }) =>
    reportOnEach(files, options.json, async (file) => {
      const read = await describeFile(file, options.encoding);
      return options.json ? [JSON.stringify(jsonSummary(file, read))] : textReport(file, read);
    }),
  );
