import { expect, test } from 'vitest';
import { exportedSong } from '../../../src/app/document/export-song.ts';
import { compile } from '../../../src/scheduler/score/score.ts';
import { DEFAULT_SETTINGS } from '../../../src/scheduler/settings.ts';
import { insertBars } from '../../../src/song/edit/bars.ts';
import { emptySong } from '../../../src/song/song.ts';
import { useTake } from '../../../src/song/take/alternates.ts';
import { commitTake, withPasses } from '../../../src/song/take/commit.ts';
import { erasePerformance } from '../../../src/song/take/erase.ts';
import { passesOf } from '../../../src/song/take/passes.ts';
import { overdub } from '../../../src/song/take/write.ts';
import { BAR, note, run, songOf } from '../../rig/songs.ts';
import { rowsOf, struck, takeOf } from './takes.ts';

const commit = (song, id, take) => commitTake(song, { id, name: 'Keys' }, passesOf(take), take.plan).song;
const feeds = (song, replacing = {}) =>
  compile(song, { settings: DEFAULT_SETTINGS, known: new Set(), silenced: [], ...replacing }).feeds;

const loop = { start: BAR, end: 2 * BAR };
const threePasses = takeOf(
  [[...note(100, 9, 59), ...note(BAR, 9, 60)], note(BAR + 10, 9, 61), note(BAR + 20, 9, 62)],
  BAR + 99,
  { mode: 'replace', loop },
);

test('a take with no track gets a new one that forces no channel', () => {
  const played = [...note(0, 9, 60, 1), ...note(10, 9, 64, 2)];
  const { tracks } = commit(emptySong(), undefined, takeOf([played], 99));
  expect(tracks.map(rowsOf)).toEqual([[], played]);
  expect(tracks[1].settings).toEqual({});
});

test('an overdubbed note that ends where an old one starts does not cut it', () => {
  const song = commit(songOf([], note(100, 50, 60)), 1, takeOf([note(0, 100, 60)], 999));
  expect(rowsOf(song.tracks[1])).toEqual([...note(0, 100, 60), ...note(100, 50, 60)]);
});

test('a pass that was handed over early is not doubled', () => {
  const plan = { loop: { start: 0, end: BAR } };
  const provisional = passesOf(takeOf([[[5, 0x90, 60, 100]]], BAR, plan));
  const heard = overdub(songOf([], []), 1, provisional);
  const song = commit(
    withPasses(heard, { id: 1 }, [], provisional),
    1,
    takeOf([note(5, 1800, 60)], BAR, plan),
  );
  expect(rowsOf(song.tracks[1])).toEqual(note(5, 1800, 60));
});

test('erasing keeps the set-up, and leaves the music on both sides as it sounded', () => {
  // prettier-ignore
  const [track] = songOf([
    [0, 0xb0, 7, 90], [0, 0xc0, 5], [10, 0xb0, 64, 127], [20, 0xe0, 0, 99], ...note(50, 100, 60), ...note(120, 200, 62),
    [130, 0xb0, 74, 1], [140, 0xb0, 74, 2], [150, 0xe0, 0, 64], [160, 0xc0, 6], ...note(200, 10, 64), [400, 0xb0, 64, 0],
  ]).tracks;
  // prettier-ignore
  expect(rowsOf(erasePerformance(track, [{ start: 100, end: 200 }]))).toEqual([
    [0, 0xb0, 7, 90], [0, 0xc0, 5], [10, 0xb0, 64, 127], [20, 0xe0, 0, 99], [50, 0x90, 60, 100],
    [100, 0x80, 60, 0], [100, 0xb0, 64, 0], [100, 0xe0, 0, 64], [160, 0xc0, 6],
    [200, 0xb0, 74, 2], [200, 0xb0, 64, 127], ...note(200, 10, 64), [400, 0xb0, 64, 0],
  ]);
  expect(rowsOf(erasePerformance(track, [{ start: 0, end: 999 }])).map(([tick]) => tick)).toEqual([
    0, 0, 160,
  ]);
});

test('replacing over a loop keeps the way in and the last whole pass, and every pass as an alternate take', () => {
  const song = commit(songOf([], run(3, BAR)), 1, threePasses);
  expect(song.tracks.map(struck)).toEqual([[], ['100:59', '1930:61', '3840:38']]);
  expect(song.tracks[1].takes.map((pass) => [pass.name, pass.start, struck(pass)])).toEqual([
    ['Pass 1', 0, ['100:59', '1920:60']],
    ['Pass 2', BAR, ['1930:61']],
    ['Pass 3', BAR, ['1940:62']],
  ]);
});

test('an alternate take is not exported, and is in no scene', () => {
  const song = commit(songOf([], run(3, BAR)), 1, threePasses);
  expect([exportedSong({ song }).tracks.map(struck), song.scenes]).toEqual([
    song.tracks.map(struck),
    undefined,
  ]);
});

test('another pass can be chosen, also after bars were put in before it', () => {
  const song = insertBars(commit(songOf([], run(3, BAR)), 1, threePasses), 1, 1);
  expect(struck(useTake(song, 1, song.tracks[1].takes[2]).tracks[1])).toEqual([
    '2020:59',
    '3860:62',
    '5760:38',
  ]);
});

test('while punching in, the old take is silent only inside the range', () => {
  const feed = feeds(songOf([], run(3, BAR)), { silenced: [1], punch: loop }).at(-1);
  expect([feed.audible, struck(feed)]).toEqual([true, ['0:36', '3840:38']]);
});

test('several stretches are cleared at once as they are one after another', () => {
  const pedal = [
    [50, 0xb0, 64, 127],
    [250, 0xb0, 64, 0],
    [350, 0xe0, 0, 80],
    [520, 0xb0, 64, 127],
    [900, 0xb0, 64, 0],
  ];
  const [track] = songOf([...pedal, ...note(0, 800, 40), ...run(10, 100)]).tracks;
  const ranges = [100, 300, 500].map((start) => ({ start, end: start + 90 }));
  for (const keys of [false, true])
    expect(rowsOf(erasePerformance(track, ranges, { keys }))).toEqual(
      rowsOf(ranges.reduce((own, range) => erasePerformance(own, [range], { keys }), track)),
    );
});
