import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { isInstrument } from '../../src/instrument/instrument.ts';
import { optionsAt } from '../../src/song/patterns/note-options.ts';
import { readBackup } from '../../src/store/backup-file.ts';
import { writeBackup } from '../../src/store/write-backup.ts';
import { FORMAT_VERSION } from '../../src/store/format.ts';
import { openSong, packSong, unpackSong } from '../../src/store/song-document.ts';
import { run, songOf } from '../rig/songs.ts';
import { DUMP, SETLIST, SETTINGS, SONGS } from './version-1/expected.ts';
import { BANKED, INSTRUMENTS, LENGTH_SET, MIXED, PADS, PATTERNS, SHOW } from './version-2/expected.ts';
import { DOCUMENTS } from './version-3/expected.ts';

const file = readFileSync(new URL('version-1/backup.tickwire', import.meta.url));
const read = (bytes) => readBackup(new Blob([bytes]));
const changed = (from, to) => gzipSync(gunzipSync(file).toString().replace(from, to));

test('a backup of version 1 opens whole', async () => {
  const { songs, ...rest } = await read(file);
  expect(Object.fromEntries(songs.map((packed) => [packed.song.id, unpackSong(packed)]))).toEqual(SONGS);
  expect(rest).toEqual({ setlists: [SETLIST], dumps: [DUMP], settings: SETTINGS });
});

test('a backup of version 2 opens whole', async () => {
  const { songs, ...rest } = await read(readFileSync(new URL('version-2/backup.tickwire', import.meta.url)));
  expect(Object.fromEntries(songs.map((packed) => [packed.song.id, unpackSong(packed)]))).toEqual(SONGS);
  expect(rest).toEqual({ setlists: [SETLIST], dumps: [{ ...DUMP, device: 'Synth A' }], settings: SETTINGS });
});

test('a backup of version 2 with patterns and learnt pads opens whole', async () => {
  const { songs, settings } = await read(
    readFileSync(new URL('version-2/patterns.tickwire', import.meta.url)),
  );
  const document = unpackSong(songs[0]);
  expect([document, settings]).toEqual([PATTERNS, PADS]);
  expect(optionsAt(document.song.tracks[1].patterns[0].events, 0)).toEqual({
    chance: 50,
    condition: [1, 4],
    repeats: 3,
    locks: [{ kind: 'nrpn14', number: 130, value: 1000, rest: 5 }],
  });
});

test('a backup of version 2 with a mix and an instrument opens whole', async () => {
  const { songs, settings } = await read(readFileSync(new URL('version-2/mixer.tickwire', import.meta.url)));
  expect([unpackSong(songs[0]), settings]).toEqual([MIXED, INSTRUMENTS]);
  expect(isInstrument(settings[0].value)).toBe(true);
});

test("a backup of version 2 with a setlist entry's options opens whole", async () => {
  const { songs, setlists } = await read(readFileSync(new URL('version-2/show.tickwire', import.meta.url)));
  expect([unpackSong(songs[0]), setlists]).toEqual([LENGTH_SET, [SHOW]]);
});

test('a song of version 2 still names its sound bank', async () => {
  const { songs } = await read(readFileSync(new URL('version-2/bank.tickwire', import.meta.url)));
  expect(unpackSong(songs[0])).toEqual(BANKED);
});

test.each(Object.keys(DOCUMENTS))('the song of version 3 with %s opens whole', async (name) => {
  const { songs } = await read(readFileSync(new URL(`version-3/${name}.tickwire`, import.meta.url)));
  expect(await openSong(songs[0])).toEqual(DOCUMENTS[name]);
});

test('a take that version 2 kept as a pattern opens as an alternate take, and its pattern only if in use', async () => {
  const { songs } = await read(readFileSync(new URL('version-2/patterns.tickwire', import.meta.url)));
  const { patterns, takes } = (await openSong(songs[0])).song.tracks[1];
  expect(takes).toMatchObject([{ name: 'Pass 1', start: 1920, end: 2880 }]);
  // The first pattern is followed by it.
  const [verse, pass] = PATTERNS.song.tracks[1].patterns;
  expect(patterns).toEqual([verse, { ...pass, takenAt: undefined }]);
});

test('a long song and awkward names come back from a backup', async () => {
  const song = { ...songOf(run(3000)), portDevices: JSON.parse('{"__proto__":"A","$base64":"B"}') };
  const document = { ...SONGS.patterns, song, name: 'Line\nbreak "🎹" \u2028' };
  const contents = { songs: [packSong('a', document)], setlists: [], dumps: [], settings: [] };
  const back = unpackSong((await readBackup(await writeBackup(contents))).songs[0]);
  expect(back).toEqual(document);
  expect(Object.keys(back.song.portDevices)).toEqual(['__proto__', '$base64']);
});

test('a backup that is cut short or has a byte changed is refused', async () => {
  // The first ten bytes are gzip's header, which holds no data.
  for (let at = 10; at < file.length; at += 13) {
    await expect(read(file.subarray(0, at))).rejects.toThrow(/damaged/);
    await expect(read(file.map((byte, index) => (index === at ? ~byte : byte)))).rejects.toThrow(
      /damaged|not a Tickwire backup/,
    );
  }
});

test.each([
  ['an empty file', Buffer.alloc(0), 'not a Tickwire backup'],
  ['a MIDI file', Buffer.from('MThd'), 'not a Tickwire backup'],
  ['another gzip file', gzipSync('hello'), 'not a Tickwire backup'],
  ['a newer backup', changed('backup",1', `backup",${FORMAT_VERSION + 1}`), 'newer version'],
  [
    'a channel out of range',
    changed('"channel":4', '"channel":16'),
    'damaged at line 2. The field “song.tracks.1.settings.channel” has a wrong value.',
  ],
  [
    'a track without events',
    changed(/"events":"\w+"/, '"events":"toString"'),
    'damaged at line 2. The events of a track are missing.',
  ],
  [
    'a setlist without entries',
    changed('"entries"', '"other"'),
    'damaged at line 4. The field “entries” is missing.',
  ],
  ['a setting without a value', changed('"value":"light"', '"other":1'), 'The field “value” is missing.'],
  ['a line of another kind', changed('["dump"', '["other"'), 'line 5. The line holds no song'],
  ['a line that is not JSON', changed('["dump"', '[dump'), /damaged at line 5\.$/],
])('%s is refused with its cause', (_, bytes, cause) => expect(read(bytes)).rejects.toThrow(cause));

test.each([
  ['CRLF', changed(/\n/g, '\r\n')],
  ['a last blank line', changed(/$/, '\n')],
  ['CRLF and blank lines throughout', changed(/\n/g, ' \r\n\r\n')],
  ['no last line end', changed(/\n$/, '')],
  ['a byte order mark', changed(/^/, '\ufeff')],
])('a backup with %s opens whole', async (_, bytes) => expect(await read(bytes)).toEqual(await read(file)));

test('a refusal counts blank lines, as an editor does', () =>
  expect(read(changed('["dump"', '\n[dump'))).rejects.toThrow('damaged at line 6.'));

const holding = (contents) =>
  writeBackup({ songs: [], setlists: [], dumps: [], settings: [], ...contents }).then(readBackup);

test('an id that comes twice is refused, naming the field', async () => {
  const { song, events } = packSong('a', PATTERNS);
  const [first, second] = song.tracks;
  const withTracks = (...tracks) => holding({ songs: [{ song: { ...song, tracks }, events }] });
  await expect(withTracks(first, second, second)).rejects.toThrow(
    'line 2. The field “song.tracks.2.id” repeats an earlier one.',
  );
  const patterns = [second.patterns[0], ...second.patterns];
  await expect(withTracks(first, { ...second, patterns })).rejects.toThrow('“song.tracks.1.patterns.1.id”');
  const entries = [SETLIST.entries[0], SETLIST.entries[0]];
  await expect(holding({ setlists: [{ ...SETLIST, entries }] })).rejects.toThrow('“entries.1.id”');
});

test.each([
  ['remote', {}, '“remote” has a wrong value'],
  ['remote', [{ device: 'Pads', status: 0x90, data1: 1 }], '“remote.0.action” is missing'],
  ['devices', [], '“devices” has a wrong value'],
  ['devices', { Synth: { latency: '5' } }, '“devices.Synth.latency” has a wrong value'],
  ['monitorHides', 3, '“monitorHides” has a wrong value'],
  ['instrument a', { name: 'A' }, '“instrument a.patches” is missing'],
])('the setting %s of %j is refused, naming the field', (key, value, cause) =>
  expect(holding({ settings: [{ key, value }] })).rejects.toThrow(cause),
);

test('settings and fields that this release does not know are kept', async () => {
  const settings = [
    { key: 'constructor', value: [1] },
    { key: 'devices', value: { Synth: { later: {} } } },
  ];
  expect((await holding({ settings })).settings).toEqual(settings);
});

test('a sound bank goes in lines of a bounded length, and one that lacks a line is refused', async () => {
  const bytes = Buffer.alloc(2_000_000, 'eleven byte');
  const bank = { key: 'user', name: 'Flügel.sf2', bankOffset: 0, complete: true };
  const banks = [{ ...bank, file: new Blob([bytes]) }];
  const written = await writeBackup({ songs: [], setlists: [], dumps: [], settings: [], banks });
  const [{ file, ...rest }] = (await readBackup(written)).banks;
  expect([rest, bytes.equals(Buffer.from(await file.arrayBuffer()))]).toEqual([bank, true]);
  const lines = `${gunzipSync(await written.arrayBuffer())}`.split('\n');
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(1_100_000);
  await expect(read(gzipSync(lines.toSpliced(3, 1).join('\n')))).rejects.toThrow('“Flügel.sf2” is not whole');
});
