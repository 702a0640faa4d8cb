import { expect, test } from 'vitest';
import { inARow } from '../../src/smf/format-2/in-a-row.ts';
import { meterEvent, tempoEvent } from '../../src/song/meta.ts';
import { gridOf, noteValue, WHOLE_BAR } from '../../src/song/time/grid.ts';
import { note, songOf } from './edit/songs.ts';

test('ticks snap to straight and triplet values', () => {
  const grid = gridOf(songOf([]), noteValue(16));
  expect([11, 12, 383, -5].map(grid.snap)).toEqual([0, 24, 384, 0]);
  expect([grid.floor(47.9), grid.next(24), grid.next(383)]).toEqual([24, 48, 384]);
  expect([20, 70].map(gridOf(songOf([]), noteValue(8, true)).snap)).toEqual([32, 64]);
});

test('lines start again at each bar line, through meter changes', () => {
  const song = songOf([meterEvent(0, 7, 8), meterEvent(400, 3, 4)]);
  expect([288, 336, 400].map(gridOf(song, 1).next)).toEqual([336, 400, 496]);
  expect([0, 336, 400].map(gridOf(song, WHOLE_BAR).next)).toEqual([336, 400, 688]);
});

test('swing delays every second line', () => {
  expect([0, 64, 96].map(gridOf(songOf([]), noteValue(8), 2 / 3).next)).toEqual([64, 96, 160]);
});

test('an SMPTE song takes its lines from the tempo', () => {
  const song = { ...songOf([tempoEvent(2000, 60)]), division: 0xe728 };
  expect([480, 2900].map(gridOf(song, 1).snap)).toEqual([500, 3000]);
});

test('a format 2 pattern counts from its own start', () => {
  const song = { ...songOf(note(0, 50), [meterEvent(0, 3, 4)]), format: 2 };
  expect(gridOf(inARow(song), WHOLE_BAR).next(50)).toBe(338);
});

test('steps and bars finer than a tick still advance', () => {
  const grid = gridOf({ ...songOf([meterEvent(0, 1, 16)]), division: 1 }, noteValue(64));
  expect([0, 1, 2].map(grid.next)).toEqual([1, 2, 3]);
  expect(() => gridOf(songOf([]), 0)).toThrow('not a grid step');
});
