// The notes that are expected here are those that the last release of version 2 rendered.
import { expect, test } from 'vitest';
import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { listEvents } from '../../src/song/events.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { notesOf } from '../../src/song/notes.ts';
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

const clipped = (pattern, ...clips) => withPatterns(songOf([]), 0, [pattern], clips);
const trimmed = arpeggiating(clipped([QUARTER, chord(0, QUARTER, 60, 64)], [0, 0, 150]));
const ratchet = [60, 64, 67].flatMap((key) => varying(0, 120, key, { repeats: 2 }));
const sometimes = [
  ...legato.slice(0, 2),
  varying(240, 240, 62, { condition: 'first' })[0],
  ...legato.slice(3),
];
const loose = [...note(0, 240, 64), ...note(5, 235, 60)];

/** Each note's start, end, key and velocity. */
const played = (stored) =>
  renderSong(migrateSong(stored))
    .tracks.flatMap(({ events }) => {
      const { on, start, end } = notesOf(events);
      return Array.from(on, (row, at) => `${start[at]}-${end[at]}:${events.data1[row]}/${events.data2[row]}`);
    })
    .join(' ');

test.each([
  [
    'a chord that goes down before the last comes up, under swing',
    arpeggiating(songOf(legato), {}, { swing: 0.75 }),
    '0-90:60/100 180-210:64/100 240-330:69/100 420-450:62/100',
  ],
  [
    'the same with a condition',
    arpeggiating(clipped([QUARTER, sometimes], [0, 0, 960])),
    '0-60:60/100 120-180:64/100 240-300:69/100 360-420:62/100 480-540:60/100 600-660:64/100 720-780:65/100 840-900:69/100',
  ],
  [
    'a chord with repeats',
    arpeggiating(clipped([120, ratchet], [0, 0, 120]), { rate: 0.125 }),
    '0-30:60/100 60-90:64/100',
  ],
  [
    'two notes that Channel joins on one key',
    arpeggiating(songOf([...note(0, 480, 60, 0, 100), ...note(60, 120, 60, 1, 40)]), {}, { channel: 2 }),
    '0-60:60/100 120-180:60/40 240-300:60/100 360-420:60/100',
  ],
  ['a note that the end of a clip cuts', trimmed, '0-60:60/100 120-150:64/100'],
  [
    'a key just before the end of a clip',
    arpeggiating(clipped([QUARTER, [...note(0, 60, 60), ...note(220, 200, 64)]], [0, 0, 230])),
    '0-60:60/100',
  ],
  [
    'a key that comes up just before the turn',
    arpeggiating(clipped([240, [...note(120, 60, 60), ...note(220, 10, 64)]], [0, 0, 480])),
    '120-180:60/100 360-420:60/100',
  ],
  ['a loose chord at the start of the song', arpeggiating(songOf(loose)), '0-60:64/100 120-180:64/100'],
  [
    'a loose chord at the start of a pattern',
    arpeggiating(clipped([QUARTER, loose], [0, QUARTER, 960])),
    '480-540:64/100 600-660:64/100 960-1020:64/100 1080-1140:64/100',
  ],
  [
    'a latch beside a last note that runs past the end',
    withSettings(
      arpeggiating(songOf([...note(0, 490, 64), ...note(5, 9, 60)], note(0, 9, 48)), { rate: 1 }),
      1,
      { arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, latch: true } },
    ),
    '0-240:64/100 480-720:64/100 0-60:48/100 120-180:48/100 240-300:48/100 360-420:48/100 480-540:48/100',
  ],
  [
    'a last note that rings into the next track of format 2',
    { ...arpeggiating(songOf([...note(0, 130, 64), ...note(5, 9, 60)], note(0, 9, 48))), format: 2 },
    '0-60:64/100 120-180:64/100 130-139:48/100',
  ],
])('a stored arpeggio keeps its lengths and velocities too: %s', (_, stored, expected) => {
  expect(played(stored)).toBe(expected);
});

test('an arpeggio that is written out keeps its clips, and its keys as a take', () => {
  const [{ settings, clips, takes }] = migrateSong(trimmed).tracks;
  const [{ patterns, clips: before }] = trimmed.tracks;
  expect([settings.arpeggiator.on, clips]).toEqual([false, before]);
  expect(takes).toEqual([{ name: 'Keys', events: patterns[0].events, start: 0, end: QUARTER, pattern: 0 }]);
});

test('clips whose passes differ are written out, with their controllers', () => {
  const stored = arpeggiating(clipped([QUARTER, [[0, 0xb0, 74, 5], ...sometimes]], [0, 0, 960]));
  const [track] = migrateSong(stored).tracks;
  expect([track.clips, track.takes.map(({ pattern }) => pattern)]).toEqual([[], [undefined, 0]]);
  expect(rowsOf(track).filter(([, status]) => status === 0xb0)).toEqual([
    [0, 0xb0, 74, 5],
    [480, 0xb0, 74, 5],
  ]);
});

test('legato chords keep their arpeggiator', () => {
  const [track] = migrateSong(arpeggiating(songOf(legato))).tracks;
  expect([track.settings.arpeggiator.on, track.takes]).toEqual([true, undefined]);
});

test('the new track does not undo a later track’s program on its channel', () => {
  const song = withSettings(overClip(songOf(chord(0, QUARTER, 60, 64), note(0, 9, 70))), 1, { program: 5 });
  const rows = renderSong(migrateSong(arpeggiating(song, {}, { program: 9 }))).tracks.flatMap(rowsOf);
  expect(rows.flatMap(([, status, program]) => (status === 0xc0 ? program : []))).toEqual([9, 5]);
});

test('the level of the first track of format 2 comes in where it did', () => {
  const stored = withSettings({ ...songOf(note(120, 9, 60), note(0, 9, 62)), format: 2 }, 0, { level: 0.5 });
  const rows = renderSong(migrateSong(stored)).tracks.flatMap(rowsOf);
  expect(rows.filter(([, status]) => status === 0xb0)).toEqual([[129, 0xb0, 7, 50]]);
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
  [
    'its clip is trimmed between steps',
    arpeggiating(clipped([QUARTER, chord(0, QUARTER, 60, 64)], [0, 120, 240, 120])),
  ],
  ['a key ties over the turn', arpeggiating(clipped([QUARTER, note(240, 360, 60)], [0, 0, 960]))],
  [
    'a pedal holds its keys',
    arpeggiating(songOf([[0, 0xb0, 64, 127], ...chord(0, 9, 60, 64), [960, 0xb0, 64, 0]])),
  ],
  [
    'its pattern is off the grid',
    arpeggiating(clipped([840, chord(0, 840, 60, 64)], [0, 0, 1680]), {}, { swing: 0.6 }),
  ],
  ['latch joins its chords anyway', arpeggiating(songOf(legato), { latch: true })],
  [
    'it is too long to render',
    arpeggiating(withPatterns(songOf(note(0, 9, 60)), 0, [[120, note(0, 9, 48)]], [[0, 0, 2 ** 32]])),
  ],
])('a stored song is left as it is if %s', (_, stored) => {
  expect(migrateSong(stored)).toEqual(stored);
});
