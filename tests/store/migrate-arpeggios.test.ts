// The notes that are expected here are those that the last release of version 2 rendered.
import { expect, test } from 'vitest';
import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { listEvents } from '../../src/song/events.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { withSettings } from '../../src/song/song.ts';
import { migrateSong } from '../../src/store/migrate.ts';
import { openSong, packSong } from '../../src/store/song-document.ts';
import { BAR, note, QUARTER, songOf, varying, withPatterns } from '../rig/songs.ts';
import { rowsOf, struck } from '../song/take/takes.ts';

const arpeggiating = (song, change = {}, rest = {}) =>
  withSettings(song, 0, { arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, ...change }, ...rest });
const chord = (tick, length, ...keys) => keys.flatMap((key) => note(tick, length, key));
/** A clip plays 48 and 52 for a quarter note. */
const overClip = (song, pattern = {}) =>
  withPatterns(song, 0, [[QUARTER, chord(0, QUARTER, 48, 52), pattern]], [[0, 0, QUARTER]]);
const heard = (stored) =>
  renderSong(migrateSong(stored))
    .tracks.flatMap(struck)
    .sort((a, b) => parseInt(a) - parseInt(b) || a.localeCompare(b))
    .join(' ');

const both = overClip(songOf(chord(0, QUARTER, 60, 64, 67)));
/** On tick 240, three keys go down before the first two come up. */
const legato = [
  [0, 0x90, 60, 100],
  [0, 0x90, 64, 100],
  [240, 0x90, 62, 100],
  [240, 0x90, 65, 100],
  [240, 0x90, 69, 100],
  ...[60, 64].map((key) => [240, 0x80, key, 0]),
  ...[62, 65, 69].map((key) => [480, 0x80, key, 0]),
];

test.each([
  [
    'a timeline and a clip at once',
    arpeggiating(both),
    '0:48 0:60 120:52 120:64 240:48 240:67 360:52 360:60',
  ],
  [
    'the same, with swing on the timeline alone',
    arpeggiating(both, {}, { swing: 0.75 }),
    '0:48 0:60 120:52 180:64 240:48 240:67 360:52 420:60',
  ],
  [
    'a latched key that lasts into a clip',
    arpeggiating(withPatterns(songOf(note(0, 9, 60)), 0, [[240, note(0, 9, 48)]], [[0, 240, 240]]), {
      latch: true,
    }),
    '0:60 120:60 240:48 240:60 360:48 360:60',
  ],
  [
    'a random timeline over a clip',
    arpeggiating(
      withPatterns(songOf(chord(0, 960, 60, 64, 67)), 0, [[120, note(0, 99, 48)]], [[0, 0, 120]]),
      { order: 'random' },
    ),
    '0:48 0:64 120:60 240:67 360:60 480:60 600:67 720:60 840:67',
  ],
  [
    'a timeline and a clip under a transposer',
    withSettings(arpeggiating(overClip(songOf(note(0, QUARTER, 60), note(240, 9, 62)))), 1, {
      transposes: [0],
    }),
    '0:48 0:60 120:52 120:60 240:50 240:62 360:54 360:62',
  ],
  [
    'two chords that share a key',
    arpeggiating(songOf([...chord(0, 720, 60, 67), ...chord(120, 600, 67, 71)])),
    '0:60 120:67 240:67 360:71 480:60 600:67',
  ],
  [
    'a chord that goes down before the last comes up',
    arpeggiating(songOf(legato)),
    '0:60 120:64 240:69 360:62',
  ],
  [
    'the same in a pattern',
    arpeggiating(withPatterns(songOf([]), 0, [[QUARTER, legato]], [[0, 0, 960]])),
    '0:60 120:64 240:69 360:62 480:60 600:64 720:69 840:62',
  ],
  [
    'a key after one that this pass leaves out',
    arpeggiating(
      withPatterns(
        songOf([]),
        0,
        [[360, [...varying(0, 360, 60, { condition: 'first' }), ...note(120, 240, 64)]]],
        [[0, 0, 720]],
      ),
      { octaves: 2 },
    ),
    '0:60 120:64 240:72 480:64 600:76',
  ],
])('a stored arpeggio sounds as it did: %s', (_, stored, expected) => {
  expect(heard(stored)).toBe(expected);
});

test('the new track has the keys, pedals, name, port, settings and takes, and the rest stays', () => {
  const heading = [textEvent(0, Meta.trackName, 'Lead'), textEvent(0, Meta.deviceName, 'Synth')];
  const keys = [[0, 0xb0, 64, 0], ...note(0, QUARTER, 60)];
  const song = overClip({ ...songOf([...heading, [0, 0xb0, 74, 5], ...keys]), format: 0 });
  const taken = withPatterns({ ...song, scenes: [] }, 0, [[BAR, note(5, 9, 61), { takenAt: 0 }]]);
  const stored = arpeggiating({ ...taken, scenes: song.scenes }, {}, { channel: 3, muted: true });
  const { format, scenes, tracks } = migrateSong(stored);
  const [{ settings, patterns, clips }] = stored.tracks;
  expect([format, scenes]).toEqual([1, stored.scenes]);
  expect(tracks).toMatchObject([
    { id: 0, settings, patterns: [patterns[0]], clips, takes: undefined },
    { id: 1, settings, takes: [{ start: 0, end: BAR }] },
  ]);
  expect(tracks.map(({ events }) => listEvents(events).slice(0, 2))).toEqual([heading, heading]);
  expect(tracks.map((track) => rowsOf(track).filter(([, status]) => status < 0xf0))).toEqual([
    [[0, 0xb0, 74, 5]],
    keys,
  ]);
});

test('only a song that was last saved before version 3 is migrated when it opens', async () => {
  const packed = packSong('a', { song: arpeggiating(both), name: 'A', warnings: [] });
  const old = { ...packed, song: { ...packed.song, version: undefined } };
  const opened = await Promise.all([old, packed].map(openSong));
  expect(opened.map(({ song }) => song.tracks.length)).toEqual([2, 1]);
});

test('a random timeline keeps its keys as a take', () => {
  const [, { settings, takes }] = migrateSong(arpeggiating(both, { order: 'random' })).tracks;
  expect([settings.arpeggiator.on, takes.map(struck)]).toEqual([false, [['0:60', '0:64', '0:67']]]);
});

test('the new track does not undo the program of the first clip', () => {
  const stored = arpeggiating(overClip(songOf(note(0, QUARTER, 60)), { program: 7 }), {}, { program: 3 });
  const rows = renderSong(migrateSong(stored)).tracks.flatMap(rowsOf);
  expect(rows.filter(([, status]) => status === 0xc0).at(-1)).toEqual([0, 0xc0, 7]);
});

test.each([
  ['the arpeggiator is off', arpeggiating(overClip(songOf(legato)), { on: false })],
  ['the timeline plays after the clip', arpeggiating(overClip(songOf(chord(BAR, QUARTER, 60, 64))))],
  ['the same, at random', arpeggiating(overClip(songOf(chord(BAR, QUARTER, 60, 64))), { order: 'random' })],
  [
    'the timeline plays in a clip’s rest',
    arpeggiating(withPatterns(songOf(note(960, 240, 60)), 0, [[BAR, note(0, 240, 48)]], [[0, 0, BAR]])),
  ],
  ['latch joins its chords anyway', arpeggiating(songOf(legato), { latch: true })],
  [
    'it is too long to render',
    arpeggiating(withPatterns(songOf(note(0, 9, 60)), 0, [[120, note(0, 9, 48)]], [[0, 0, 2 ** 32]])),
  ],
])('a stored song is left as it is if %s', (_, stored) => {
  expect(migrateSong(stored)).toEqual(stored);
});
