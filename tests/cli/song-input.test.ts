import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { totalNotes } from '../../src/song/notes.ts';
import { makeTrack } from '../../src/song/song.ts';
import { writeSongFile } from '../../src/store/song-file.ts';
import { BAR, note, songOf } from '../rig/songs.ts';
import { hzOf, leftOf, sineBank } from '../sound/banks.ts';

const folder = fs.mkdtempSync(join(tmpdir(), 'tickwire-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function save(name, bytes) {
  fs.writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const tickwire = (...args) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'src/cli/main.ts', ...args], { encoding: 'utf8' });

const plain = songOf(note(0, BAR, 57));
const pattern = { id: 0, name: 'A', events: plain.tracks[0].events, length: BAR };
const clips = [{ pattern: 0, start: 0, length: 2 * BAR, offset: 0 }];
const tracks = [
  { ...makeTrack(0), end: 2 * BAR, patterns: [pattern], clips, settings: { transpose: 12 } },
  { ...makeTrack(7), patterns: [pattern] },
];
const document = {
  name: 'Groove',
  encoding: 'utf-8',
  imported: false,
  warnings: [],
  looping: false,
} as const;
const blob = await writeSongFile({ ...document, song: { ...plain, format: 1, tracks } });
const bytes = new Uint8Array(await blob.arrayBuffer());
const groove = save('groove.tickwire', bytes);

test('info describes a Tickwire song, with the patterns that have no clip', () => {
  const { stdout } = tickwire('info', groove);
  expect(stdout).toMatch(/Title +Groove\n +Format +Tickwire song/);
  expect(stdout).toMatch(/Track 2 +0 notes, 1 pattern/);
  const older = 'tests/store/version-2/patterns.tickwire';
  const lines = tickwire('info', '--json', groove, older).stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { format: 'tickwire', tracks: 2, patterns: 2, notes: 2, seconds: 4, title: 'Groove' },
    { format: 'tickwire' },
  ]);
});

test('render plays its clips under its settings', () => {
  const [bank, out] = [save('sine.sf2', sineBank(1000, { complete: true })), join(folder, 'out.wav')];
  expect(tickwire('render', groove, out, '--soundfont', bank)).toMatchObject({ status: 0, stderr: '' });
  expect(hzOf(leftOf(fs.readFileSync(out), 2.5, 3.5))).toBe(1000);
});

test('render plays the bank that it holds', async () => {
  const banks = [{ key: 'own', name: 'own', file: new Blob([sineBank(700)]), bankOffset: 0 }];
  const song = { ...songOf(note(0, BAR, 69)), soundBank: 'own' };
  const file = await writeSongFile({ ...document, song }, { banks });
  const [banked, out] = [
    save('banked.tickwire', Buffer.from(await file.arrayBuffer())),
    join(folder, 'own.wav'),
  ];
  const bank = save('sine.sf2', sineBank(1000, { complete: true }));
  expect(tickwire('render', banked, out, '--soundfont', bank)).toMatchObject({ status: 0, stderr: '' });
  expect(hzOf(leftOf(fs.readFileSync(out), 0.5, 1.5))).toBe(700);
});

test('dump, convert and the analyses read it as it is exported', () => {
  expect(tickwire('dump', groove).stdout).toContain('Groove');
  const out = join(folder, 'out.mid');
  expect(tickwire('convert', groove, out).stderr).toContain('1 pattern with no clip');
  expect(totalNotes(readSmf(fs.readFileSync(out)).song.tracks)).toBe(2);
  for (const command of ['sections', 'ornaments'])
    expect(tickwire(command, groove)).toMatchObject({ status: 0, stderr: '' });
});

test('convert does not put a MIDI file in its place', () => {
  expect(tickwire('convert', groove, groove).stderr).toContain('would replace');
  expect(new Uint8Array(fs.readFileSync(groove))).toEqual(bytes);
});

test('other files are named for what they are', () => {
  const files = [
    save('clip.midi2', 'SMF2CLIP\0\0\0\0'),
    save('song.mid.gz', gzipSync(writeSmf(plain))),
    save('cut.tickwire', bytes.subarray(0, -9)),
    'tests/store/version-1/backup.tickwire',
  ];
  expect(
    tickwire('info', ...files)
      .stderr.trim()
      .split('\n'),
  ).toEqual(
    ['a MIDI 2.0 clip file', 'unpack it first', 'damaged or cut short', 'backup of a library'].map((cause) =>
      expect.stringContaining(cause),
    ),
  );
});
