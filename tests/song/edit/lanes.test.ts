import { expect, test } from 'vitest';
import { drawLine, drawWave, eraseLane, readLane } from '../../../src/song/edit/lanes.ts';
import { editInPattern } from '../../../src/song/edit/pattern-view.ts';
import { addPattern } from '../../../src/song/edit/patterns.ts';
import { BAR, dump, event, note, songOf } from './songs.ts';

const control = (number) => ({ kind: 'cc', channel: 0, number });
const set = (song, lane, value) => drawLine(song, 0, lane, { tick: 0, value: 0 }, { tick: 0, value }, 1);

test('a line drawn backwards replaces only the points of its lane under it', () => {
  const before = songOf([
    event(5, 0xb0, 7, 99),
    event(5, 0xb1, 7, 99),
    event(5, 0xb0, 1, 99),
    event(31, 0xb0, 7, 9),
  ]);
  const song = drawLine(before, 0, control(7), { tick: 30, value: 60 }, { tick: 0, value: 0 }, 10);
  expect(readLane(song.tracks[0], control(7))).toMatchObject({
    tick: [0, 10, 20, 30, 31],
    value: [0, 20, 40, 60, 9],
  });
  expect(dump(eraseLane(song, 0, control(7), { start: 0, end: 31 }))).toEqual([
    '5 B1 07 63',
    '5 B0 01 63',
    '31 B0 07 09',
  ]);
});

test.each([
  ['bend', 99999, '0 E0 7F 7F', 8191],
  ['bend', 0, '0 E0 00 40', 0],
  ['channelPressure', 5, '0 D0 05 00', 5],
])('%s %i is written before the note on its tick', (kind, value, bytes, read) => {
  const song = set(songOf(note(0, 5)), { kind, channel: 0 }, value);
  expect(dump(song)[0]).toBe(bytes);
  expect(readLane(song.tracks[0], { kind, channel: 0 }).value).toEqual([read]);
});

test('a bank goes before the program on its tick', () => {
  expect(dump(set(songOf([event(0, 0xc0, 1)]), control(0), 2))).toEqual(['0 B0 00 02', '0 C0 01 00']);
});

test('a wheel that is swept to the end of a pattern goes back inside it', () => {
  const { song, id } = addPattern(songOf([]), 0, {
    length: BAR,
    events: songOf(note(0, BAR)).tracks[0].events,
  });
  const [bend, wave] = [
    { kind: 'bend', channel: 0 },
    { shape: 'Ramp', from: 0, to: 8191, cycles: 1, returns: true },
  ];
  const swept = editInPattern(song, 0, id, (view) =>
    drawWave(view, 0, bend, { start: 0, end: BAR }, wave, 3),
  );
  const [pattern] = swept.tracks[0].patterns;
  expect([pattern.length, readLane(pattern, bend).value.slice(-2)]).toEqual([BAR, [8191, 0]]);
});
