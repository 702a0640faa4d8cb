import { Command, InvalidArgumentError, Option } from 'commander';
import { FRAME_SECONDS, MAX_VOICES, type Method, METHODS } from '../listen/singing/pitch.ts';
import { type Scale, snapPart } from '../listen/singing/snap.ts';
import type { Transcription } from '../listen/singing/transcribe.ts';
import { noteName } from '../midi/general-midi.ts';
import { writeSmf } from '../smf/write.ts';
import { buildEvents } from '../song/events.ts';
import { meterEvent, tempoEvent } from '../song/meta.ts';
import { SCALES } from '../song/scale.ts';
import { emptySong, makeTrack } from '../song/song.ts';
import { readAudioFile } from './audio-file.ts';
import { complain, printRows } from './terminal.ts';
import { isSameFile, writeWhole } from './files.ts';

interface Options {
  voices: string;
  method: Method;
  frames?: boolean;
  output?: string;
  bend?: boolean;
  scale?: Scale;
}

const frameRows = ({ voices }: Transcription): string[][] =>
  Array.from(voices[0].hz, (_, frame) => [
    (frame * FRAME_SECONDS).toFixed(2),
    ...voices.map(({ hz }) => (hz[frame] ? hz[frame].toFixed(2) : '0')),
  ]);

const noteRows = ({ voices }: Transcription): (string | number)[][] =>
  voices
    .flatMap(({ notes }, index) => notes.map((note) => ({ ...note, voice: index + 1 })))
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, key, velocity, voice }) => [
      start.toFixed(2),
      end.toFixed(2),
      noteName(key),
      key,
      velocity,
      voice,
    ]);

async function save(path: string, result: Transcription, bend?: boolean): Promise<void> {
  const { addTranscription } = await import('../listen/singing/tracks.ts');
  const conductor = makeTrack(0, buildEvents([meterEvent(0, 4, 4), tempoEvent(0, 120)]));
  writeWhole(path, writeSmf(addTranscription({ ...emptySong(), tracks: [conductor] }, result, { bend })));
}

function parseScale(text: string): Scale {
  const [, letter, accidental, kind] = /^([a-g])([#♯b♭]?) +(.+)$/.exec(text.trim().toLowerCase()) ?? [];
  const names = Object.keys(SCALES);
  const name = names.find((one) => one.toLowerCase() === kind);
  if (!name) {
    throw new InvalidArgumentError(
      `Give a root and a kind, such as "F# minor". The kinds: ${names.join(', ')}.`,
    );
  }
  const shift = !accidental ? 0 : '#♯'.includes(accidental) ? 1 : 11;
  return { root: ('c d ef g a b'.indexOf(letter) + shift) % 12, name };
}

const VOICE_COUNTS = Array.from({ length: MAX_VOICES }, (_, index) => String(index + 1));
const METHOD_HELP = Object.entries(METHODS).map(([name, summary]) => `  ${name.padEnd(11)}${summary}`);

export const transcribeCommand = new Command('transcribe')
  .description('find the notes of unaccompanied singing')
  .argument('<audio>', 'a recording, such as WAV, FLAC, MP3 or M4A')
  .addOption(new Option('--voices <n>', 'the most that sing at once').choices(VOICE_COUNTS).default('1'))
  .addOption(new Option('--method <name>', 'see below').choices(Object.keys(METHODS)).default('joint'))
  .option('--scale <scale>', 'move each note to the nearest of a scale, such as "F# minor"', parseScale)
  .option('--frames', 'print the time and the pitch of each voice in Hz, every 10 ms')
  .option('-o, --output <file>', 'write a MIDI file with a track for each voice')
  .option('--bend', 'follow the voice with pitch bend in that file')
  .addHelpText(
    'after',
    [
      '',
      'With neither --frames nor -o, prints the notes: start, end, name, key, velocity, voice.',
      '',
      'Methods:',
      ...METHOD_HELP,
    ].join('\n'),
  )
  .action(async (path: string, { voices, method, frames, output, bend, scale }: Options) => {
    if (bend && output === undefined) throw new Error('--bend applies to a MIDI file: name one with -o.');
    if (output !== undefined && isSameFile(path, output))
      throw new Error(`${output}: the MIDI file would replace the recording.`);
    const audio = await readAudioFile(path);
    const { transcribe } = await import('../listen/singing/transcribe.ts');
    const sung = transcribe(audio, { voices: Number(voices), method });
    const result = { ...sung, voices: sung.voices.map((voice) => snapPart(voice, scale)) };
    if (frames) printRows(frameRows(result));
    if (output !== undefined) await save(output, result, bend);
    else if (!frames) printRows(noteRows(result));
    if (!result.voices.some(({ notes }) => notes.length)) complain(`${path}: no singing was found.`);
  });
