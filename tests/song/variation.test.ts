import { expect, test } from 'vitest';
import { copyNotes, pasteNotes } from '../../src/song/edit/clipboard.ts';
import { resized } from '../../src/song/edit/clips.ts';
import { setFill } from '../../src/song/edit/fills.ts';
import { drawWave, readLane } from '../../src/song/edit/lanes.ts';
import { fitToCycle } from '../../src/song/edit/loops.ts';
import { changeOptions, setLock } from '../../src/song/edit/note-options.ts';
import { moveNotes, resizeNotes, setVelocities } from '../../src/song/edit/notes.ts';
import { repeatPattern } from '../../src/song/edit/repeat-pattern.ts';
import { placeClip, splitClips } from '../../src/song/edit/place-clips.ts';
import { replaceEvent } from '../../src/song/edit/raw.ts';
import { copySteps, euclidean, fillRow, pasteSteps, readSteps, setNudge } from '../../src/song/edit/steps.ts';
import { humanise } from '../../src/song/edit/tools.ts';
import { writeOutClips } from '../../src/song/edit/write-out.ts';
import { notesOf } from '../../src/song/notes.ts';
import { optionsOf } from '../../src/song/patterns/variation.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { songEnd, withSettings } from '../../src/song/song.ts';
import { BAR, note, run, songOf, varying, withPatterns } from '../rig/songs.ts';
import { seeded } from '../worker/virtual-studio.ts';
import { rowsOf, struck } from './take/takes.ts';

const STEP = 120;
const repeated = (rows, passes, length = BAR) =>
  withPatterns(songOf([]), 0, [[length, rows]], [[0, 0, passes * length]]);
const sent = (song) => rowsOf(renderSong(song).tracks[0]).map((row) => row.slice(0, 4));
const passesOf = (song, key = 60) =>
  sent(song).flatMap(([tick, status, own]) => (status === 0x90 && own === key ? Math.floor(tick / BAR) : []));
const page = { start: 0, stepLength: STEP, steps: 16, channel: 0 };

test('a step with a chance of 50% plays 450 to 550 of 1,000 passes, whatever the seed, and other ones after a reroll', () => {
  const song = repeated([...varying(0, 9, 60, { chance: 50 }), ...varying(0, 9, 61, { chance: 50 })], 1000);
  const plays = Array.from({ length: 20 }, (_, seed) => passesOf({ ...song, seed }));
  for (const { length } of plays) expect(Math.abs(length - 500)).toBeLessThanOrEqual(50);
  expect(new Set([...plays, passesOf(song, 61)].map(String)).size).toBe(21);
});

test('conditions count passes, also through a split, and a song of loops is long enough to hold them', () => {
  const song = repeated(
    [
      ...varying(0, 9, 60, { condition: [1, 4] }),
      ...varying(0, 9, 61, { condition: [2, 3] }),
      ...varying(0, 9, 62, { condition: 'first' }),
    ],
    1000,
  );
  expect(passesOf(song)).toEqual(Array.from({ length: 250 }, (_, i) => 4 * i));
  expect([passesOf(song, 61).slice(0, 3), passesOf(song, 62)]).toEqual([[1, 4, 7], [0]]);
  expect(sent(splitClips(song, 0, 5.5 * BAR))).toEqual(sent(song));
  expect(songEnd(fitToCycle(song))).toBe(12 * BAR);
});

test('a fill stays with its bars when the clip is trimmed or moved, and can be let go', () => {
  const plain = repeated(
    [...varying(0, 9, 60, { condition: 'fill' }), ...varying(0, 9, 61, { condition: 'not fill' })],
    4,
  );
  const song = setFill(plain, { start: 2 * BAR, end: 3 * BAR }, true);
  expect([passesOf(song), passesOf(song, 61)]).toEqual([[2], [0, 1, 3]]);
  const [clip] = song.tracks[0].clips;
  const moved = { ...clip, start: 2 * BAR };
  expect(
    [resized(clip, BAR, 3 * BAR), moved, resized(moved, BAR, 6 * BAR)].map((one) =>
      passesOf(placeClip(song, 0, one, clip)),
    ),
  ).toEqual([[2], [4], [4]]);
  expect(passesOf(setFill(song, { start: 0, end: 4 * BAR }, false))).toEqual([]);
});

test('repeats share the step, and each has the note’s gate', () => {
  expect(sent(repeated(varying(STEP, 60, 60, { repeats: 3 }), 1)).map(([tick]) => tick)).toEqual([
    120, 140, 160, 180, 200, 220,
  ]);
});

const cutoff = (value) => ({ locks: [{ kind: 'cc', number: 74, value, rest: 20 }] });
const controls = (song) =>
  sent(song).flatMap(([tick, status, ...data]) => (status === 0xb0 ? `${tick}: ${data}` : []));

test('a lock goes before its note, and returns at the next step without it, at the turn, or where its clip is cut', () => {
  const rows = [
    ...varying(0, 9, 60, cutoff(100)),
    ...varying(120, 9, 60, cutoff(110)),
    ...note(480, 9, 60),
    ...varying(960, 9, 60, cutoff(90)),
  ];
  expect(controls(repeated(rows, 1))).toEqual([
    '0: 74,100',
    '120: 74,110',
    '480: 74,20',
    '960: 74,90',
    '1920: 74,20',
  ]);
  expect(
    sent(repeated(rows, 1))
      .slice(0, 2)
      .map(([, status]) => status),
  ).toEqual([0xb0, 0x90]);
  expect(controls(repeated(rows, 1 / 8)).at(-1)).toBe('240: 74,20');
  expect(controls(repeated([[200, 0xb0, 74, 55], ...rows], 1)).slice(2)).toEqual([
    '200: 74,55',
    '960: 74,90',
    '1920: 74,55',
  ]);
});

test('an NRPN is locked with its number each time, on the channel that the track is sent to', () => {
  const song = repeated(
    [
      ...varying(0, 9, 60, { locks: [{ kind: 'nrpn14', number: 130, value: 1000, rest: 5 }] }),
      ...note(120, 9, 60),
    ],
    1,
  );
  const wire = sent(withSettings(song, 0, { channel: 3 })).filter(([, status]) => status === 0xb3);
  expect(wire.map(([, , ...data]) => data.join('='))).toEqual([
    '99=1',
    '98=2',
    '6=7',
    '38=104',
    '99=1',
    '98=2',
    '6=0',
    '38=5',
  ]);
});

test('a note keeps its options through every edit, and written out it is plain', () => {
  const song = songOf([...note(0, 9, 50), ...varying(STEP, 9, 60, { chance: 30 })]);
  const chances = (events) => optionsOf(events).map(({ chance }) => chance);
  const edits = [
    moveNotes(song, 0, [1], 99, 2).song,
    resizeNotes(song, 0, [1], 'start', -9).song,
    setVelocities(song, 0, [1], 5),
    replaceEvent(song, 0, 2, { tick: STEP, status: 0x90, data1: 60, data2: 5 }).song,
    setNudge(song, 0, page, { key: 60, step: 1 }, -0.25),
  ];
  for (const { tracks } of edits) expect(chances(tracks[0].events)).toEqual([100, 30]);
  for (const { tracks } of [
    pasteNotes(song, 0, copyNotes(song, 0, [0, 1]), BAR).song,
    pasteSteps(song, 0, { ...page, start: BAR }, copySteps(song.tracks[0], page)),
  ])
    expect(chances(tracks[0].events)).toEqual([100, 30, 100, 30]);
  expect(readSteps(edits[4].tracks[0], page).get(60)[1].nudge).toBe(-0.25);

  const looped = repeated(varying(0, 9, 60, { chance: 30, ...cutoff(9) }), 20);
  expect(chances(repeatPattern(looped, 0, 0, 2).tracks[0].patterns[0].events)).toEqual([30, 30]);
  const written = writeOutClips(looped, 0);
  expect([sent(written), written.tracks[0].events.payload.length]).toEqual([sent(looped), 0]);
});

test('a parameter has one value to return to, and what cannot be locked is refused', () => {
  const lock = (song, index, change) => setLock(song, 0, [index], { ...cutoff(1).locks[0], ...change });
  const song = lock(lock(songOf(run(2)), 0, {}), 1, { value: 2, rest: 64 });
  expect(optionsOf(song.tracks[0].events).map(({ locks: [{ value, rest }] }) => [value, rest])).toEqual([
    [1, 64],
    [2, 64],
  ]);
  expect(() => lock(song, 0, { number: 6 })).toThrow('Controller 6 cannot be locked');
  expect(() => changeOptions(song, 0, [0], () => ({ repeats: 9 }))).toThrow('from 1 to 8');
});

test('a Euclidean rhythm spreads its hits evenly, and fills a row without touching the steps that stay', () => {
  const text = (...args) =>
    euclidean(...args)
      .map((hit) => (hit ? 'x' : '.'))
      .join('');
  expect([text(3, 8), text(4, 16, 2), text(0, 3), text(3, 3)]).toEqual([
    'x..x..x.',
    '..x...x...x...x.',
    '...',
    'xxx',
  ]);
  const { tracks } = fillRow(
    songOf([...note(3, 9, 36, 0, 7), ...note(STEP, 9, 36)]),
    0,
    page,
    36,
    euclidean(3, 8),
  );
  expect(struck(tracks[0])).toEqual([3, 360, 720, 960, 1320, 1680].map((tick) => `${tick}:36`));
});

test('humanising moves notes by no more than it is told to, and keeps them all', () => {
  const { events } = humanise(
    songOf(run(200)),
    0,
    [...Array(200).keys()],
    { ticks: 10, velocity: 5 },
    seeded(3),
  ).song.tracks[0];
  const { on, start } = notesOf(events);
  const [shifts, velocities] = [
    Array.from(start, (tick, i) => tick - 480 * i),
    Array.from(on, (row) => events.data2[row]),
  ];
  expect([
    Math.min(...shifts),
    Math.max(...shifts),
    Math.min(...velocities),
    Math.max(...velocities),
  ]).toEqual([-10, 10, 95, 105]);
});

test.each([
  ['Ramp', 1, [0, 10, 20, 30, 40, 50, 60, 80]],
  ['Triangle', 2, [0, 40, 80, 40, 0, 40, 80, 40]],
  ['Sine', 1, [0, 12, 40, 68, 80, 68, 40, 12]],
  ['Square', 2, [0, 80, 0, 80]],
])('a %s takes the place of a lane’s points', (shape, cycles, values) => {
  const lane = { kind: 'cc', channel: 0, number: 74 };
  const song = drawWave(
    songOf([[5, 0xb0, 74, 99]]),
    0,
    lane,
    { start: 0, end: 80 },
    { shape, cycles, from: 0, to: 80 },
    10,
  );
  expect(readLane(song.tracks[0], lane).value).toEqual(values);
});

test('in a folded roll, notes move by rows', () => {
  const { song } = moveNotes(songOf([...note(0, 9, 60), ...note(0, 9, 64)]), 0, [0, 1], 0, 1, {
    rows: [60, 62, 64, 65],
  });
  expect(struck(song.tracks[0])).toEqual(['0:62', '0:65']);
});

test('a wave that returns leaves the bend after it as it was, and a fast one keeps its cycles', () => {
  const lane = { kind: 'bend', channel: 0 };
  const wave = { shape: 'Square', cycles: 16, from: 0, to: 4000, returns: true };
  const song = drawWave(songOf(note(0, BAR, 60)), 0, lane, { start: 0, end: 480 }, wave, 30);
  const { tick, value } = readLane(song.tracks[0], lane);
  expect([value.filter((own) => own === 4000).length, tick.at(-1), value.at(-1)]).toEqual([16, 480, 0]);
});

test('a lock lasts for its whole step, though the notes of a chord come apart', () => {
  const locks = [{ kind: 'cc', number: 74, value: 127, rest: 64 }];
  const rows = [...varying(0, 110, 60, { locks }), ...note(3, 110, 64), ...note(2 * STEP, 60, 62)];
  expect(sent(repeated(rows, 1)).filter(([, status]) => status === 0xb0)).toEqual([
    [0, 0xb0, 74, 127],
    [2 * STEP, 0xb0, 74, 64],
  ]);
});
