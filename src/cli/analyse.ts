import { Command, InvalidArgumentError, Option } from 'commander';
import type { AudioOrnament } from '../listen/ornaments/from-audio.ts';
import { ORNAMENT_METHODS, type OrnamentMethod } from '../listen/ornaments/ornament.ts';
import type { Section } from '../listen/sections/find.ts';
import { MAX_DETAIL, SECTION_METHODS, type SectionOptions } from '../listen/sections/options.ts';
import { inARow } from '../smf/format-2/in-a-row.ts';
import { holdsAudio, readAudioFile } from './audio-file.ts';
import { FileError, withFile } from './files.ts';
import { readAsMidi } from './song-input.ts';
import { printRegions } from './terminal.ts';

interface Options {
  method: OrnamentMethod;
  measure?: boolean;
}

async function ornamentsOf(path: string, method: OrnamentMethod): Promise<AudioOrnament[]> {
  if (await holdsAudio(path)) {
    const { findAudioOrnaments } = await import('../listen/ornaments/from-audio.ts');
    return findAudioOrnaments(await readAudioFile(path), { method });
  }
  const { song, source } = await readAsMidi(path);
  if (method === 'hmm')
    throw new FileError(
      path,
      `the hmm method needs audio, and this is a ${source ? 'Tickwire' : 'MIDI'} file`,
    );
  const { findSongOrnaments } = await import('../listen/ornaments/from-notes.ts');
  return findSongOrnaments(inARow(song));
}

function labelOf(ornament: AudioOrnament, measure?: boolean): string {
  if (!measure || ornament.kind === 'ornament') return ornament.kind;
  const { kind, noteCount, rate, spread } = ornament;
  return `${kind}, ${noteCount} notes, ${rate.toFixed(1)}/s, ${Math.round(spread * 1000)} ms`;
}

export const ornamentsCommand = new Command('ornaments')
  .description('find trills, mordents, turns, grace runs and spread chords, as Audacity labels')
  .argument('<file>', 'a MIDI or Tickwire file, or audio such as WAV, FLAC, MP3 or M4A')
  .addOption(
    new Option('--method <name>', 'judge the notes, or (audio only) count the state changes of an HMM')
      .choices(ORNAMENT_METHODS)
      .default('notes'),
  )
  .option('--measure', 'add the note count, rate and spread to each label')
  .action(async (path: string, { method, measure }: Options) => {
    const found = await ornamentsOf(path, method);
    printRegions(found.map((ornament) => ({ ...ornament, label: labelOf(ornament, measure) })));
  });

const DETAIL_RANGE = `from -${MAX_DETAIL} (coarser) to ${MAX_DETAIL} (finer)`;

function parseDetail(text: string): number {
  const detail = text.trim() ? Number(text) : NaN;
  if (!(Math.abs(detail) <= MAX_DETAIL)) throw new InvalidArgumentError(`Give a number ${DETAIL_RANGE}.`);
  return detail;
}

async function sectionsOf(path: string, options: SectionOptions): Promise<Section[]> {
  const { findAudioSections, findSongSections } = await import('../listen/sections/find.ts');
  if (await holdsAudio(path)) return findAudioSections(await readAudioFile(path), options);
  const song = inARow((await readAsMidi(path)).song);
  return withFile(path, () => findSongSections(song, options));
}

export const sectionsCommand = new Command('sections')
  .description('find the sections of a song, as Audacity labels; like sections get like letters')
  .argument('<file>', 'a MIDI or Tickwire file, or audio such as WAV, FLAC, MP3 or M4A')
  .addOption(
    new Option('--method <name>', 'how sections are judged').choices(SECTION_METHODS).default('fusion'),
  )
  .option('--detail <number>', DETAIL_RANGE, parseDetail, 0)
  .action(async (path: string, options: SectionOptions) => printRegions(await sectionsOf(path, options)));
