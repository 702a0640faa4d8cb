import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { beforeEach, describe, expect, it } from 'vitest';
import { songFile } from '../../src/app/document/export-song.ts';
import { convertFormat } from '../../src/smf/convert.ts';
import { SmfError } from '../../src/smf/errors.ts';
import { asClips } from '../../src/smf/format-2/as-clips.ts';
import { readSmf } from '../../src/smf/read.ts';
import { readSysexFile } from '../../src/smf/sysex-file.ts';
import { detectEncoding, readingsOf } from '../../src/smf/detect-encoding.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { CORPUS, hasCorpus, load, NO_CORPUS, rows } from './corpus.ts';
import { countNotes, hasMidicsv, seconds, trackBytes } from './fixtures.ts';

const clear = rows.filter(({ rejected, traits }) => !rejected && !traits.includes('ambiguous'));
const openable = rows.filter(({ rejected, facts }) => !rejected && facts[1] > 0);
const small = openable.filter(({ traits }) => !traits.includes('large'));

const LABELLED_ENCODINGS: Record<string, string> = {
  utf8: 'utf-8',
  latin1: 'windows-1252',
  cp1252: 'windows-1252',
  cp1251: 'windows-1251',
  sjis: 'shift_jis',
  gbk: 'gbk',
  big5: 'big5',
  euckr: 'euc-kr',
};

describe('in the corpus of real files', () => {
  beforeEach(({ skip }) => skip(!hasCorpus, NO_CORPUS));

  it('every clear file has its format, tracks, division, notes and length', () => {
    for (const { path, facts, length } of clear) {
      const { song, header } = readSmf(load(path));
      expect([header.format, song.tracks.length, song.division, countNotes(song)], path).toEqual(facts);
      expect(Math.abs(seconds(song) - length), path).toBeLessThan(0.002);
    }
  });

  it('every ambiguous file with a track opens with a warning and a sensible length', () => {
    for (const { path, length } of openable.filter((row) => !clear.includes(row))) {
      const { song, warnings } = readSmf(load(path));
      expect(warnings, path).not.toEqual([]);
      // One file's label is the 29 hours that its damage gives.
      if (length > 3600) expect(seconds(song), path).toBeLessThan(600);
      else expect(seconds(song), path).toBeCloseTo(length, 2);
    }
  });

  it('the rest are refused', () => {
    for (const { path } of rows.filter((row) => !openable.includes(row))) {
      expect(() => readSmf(load(path)), path).toThrow(SmfError);
    }
  });

  it('every file reads back the same from what we write, and midi-file reads all of that', () => {
    for (const row of openable) {
      const { song } = readSmf(load(row.path));
      const written = writeSmf(song);
      const again = readSmf(written);
      expect(trackBytes(again.song).equals(trackBytes(song)), row.path).toBe(true);
      expect(again.song.alienChunks?.map(({ data }) => data)).toEqual(
        song.alienChunks?.map(({ data }) => data),
      );
      expect(
        again.warnings.filter(({ kind }) => kind !== 'overlapping-notes'),
        row.path,
      ).toEqual([]);
      const counts = parseMidi(written).tracks.map(({ length }) => length - 1);
      expect(counts, row.path).toEqual(song.tracks.map(({ events }) => events.length));
    }
  });

  it('midicsv finds every note in what we write', ({ skip }) => {
    skip(!hasMidicsv, 'midicsv is not installed');
    for (const { path } of openable) {
      const { song } = readSmf(load(path));
      const { status, stdout, stderr } = spawnSync('midicsv', {
        input: writeSmf(song),
        encoding: 'latin1',
        maxBuffer: Infinity,
      });
      const notes = stdout.match(/^\d+, \d+, Note_on_c, \d+, \d+, [1-9]/gm)?.length ?? 0;
      expect([status, stderr, notes], path).toEqual([0, '', countNotes(song)]);
    }
  });

  it('changing format keeps the notes and the length', () => {
    for (const { path } of small) {
      const { song } = readSmf(load(path));
      const converted = convertFormat(song, song.format === 0 ? 1 : 0);
      expect(countNotes(converted), path).toBe(countNotes(song));
      expect(seconds(converted), path).toBeCloseTo(seconds(song), 6);
    }
  });

  it('every format 2 file goes through the app unchanged', () => {
    for (const { path } of small.filter(({ facts }) => facts[0] === 2)) {
      const { song } = readSmf(load(path));
      expect(songFile({ song: asClips(song), imported: true }), path).toEqual(writeSmf(song));
    }
  });

  it('every labelled text encoding is detected, or is among the readings of a guess', async () => {
    const wrong = [];
    for (const { path, traits } of openable) {
      const label = LABELLED_ENCODINGS[/\btext-(\w+)/.exec(traits)?.[1]];
      if (!label) continue;
      const { song } = readSmf(load(path));
      const { encoding, encodingGuessed } = await detectEncoding(song);
      const [right] = readingsOf(song, label);
      const readings = readingsOf(song, encoding).map(({ text }) => text);
      if (readings[0] === right?.text) continue;
      wrong.push(path);
      expect([encodingGuessed, readings.includes(right.text)], path).toEqual([true, true]);
    }
    expect(wrong.length).toBeLessThanOrEqual(3);
  });

  it('every sysex dump is read byte for byte, with a missing last F7 added', () => {
    for (const name of readdirSync(new URL('syx', CORPUS))) {
      const bytes = load(`syx/${name}`);
      const missing = bytes.at(-1) === 0xf7 ? [] : [0xf7];
      const { messages, warnings } = readSysexFile(bytes);
      expect(Buffer.concat(messages).equals(Buffer.from([...bytes, ...missing])), name).toBe(true);
      expect(warnings, name).toHaveLength(missing.length);
    }
  });
});
