import { expect, test } from 'vitest';
import { closingBarLine, openingBarLine } from '../../src/song/time/bar-bounds.ts';
import { earlyEnd, fileLoop } from '../../src/song/time/ending.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { songEnd } from '../../src/song/song.ts';
import { BAR, note, QUARTER, songOf, withPatterns } from '../rig/songs.ts';

// A bar lasts two seconds.
const stray = (bars) => [bars * BAR, 0xb0, 7, 0];
const pedal = (bars) => [
  [0, 0xb0, 64, 127],
  [bars * BAR, 0xb0, 64, 0],
];

test.each([
  ['a stray event', [...note(0, BAR + 1, 60), stray(300)], 2 * BAR],
  ['a release on the bar line', [...note(0, BAR, 60), stray(300)], BAR],
  ['ten seconds of silence', [...note(0, BAR, 60), stray(6)], undefined],
  ['a long last note', note(0, 300 * BAR, 60), undefined],
  ['a note that is never released', [[0, 0x90, 60, 100], stray(300)], BAR],
  ['a chord under the pedal', [...note(0, 99, 60), ...pedal(8), stray(300)], 8 * BAR],
  ['a pedal that outlasts any ring', [...note(0, 99, 60), ...pedal(300)], 3 * BAR],
  ['a stray lift after the real one', [...note(0, 99, 60), ...pedal(5), [300 * BAR, 0xb0, 64, 0]], 5 * BAR],
  ['a stray lift of a pedal that is up', [...note(0, 99, 60), [13 * BAR, 0xb0, 64, 0]], BAR],
  ['no notes', [stray(300)], undefined],
])('where a song with %s ends early', (_, rows, end) => {
  expect(earlyEnd(songOf(rows))).toBe(end);
});

test('clips count as sound, and a length that the user set stands', () => {
  const song = songOf([...note(0, 99, 60), stray(300)]);
  expect(earlyEnd(withPatterns(song, 0, [[BAR, note(0, 99, 36)]], [[0, BAR, 40 * BAR]]))).toBe(41 * BAR);
  expect(earlyEnd({ ...song, lengthSet: true })).toBeUndefined();
  expect(songEnd(song)).toBe(300 * BAR);
});

test('a release just over the bar line adds no bar, but a note that starts there does', () => {
  const closing = (rows) => closingBarLine(songOf(rows), songEnd(songOf(rows)));
  expect([note(0, BAR + QUARTER / 4, 60), note(0, BAR + QUARTER, 60), note(BAR, 9, 60)].map(closing)).toEqual(
    [BAR, 2 * BAR, 2 * BAR],
  );
});

test('a lead-in ends at the bar of the first note', () => {
  expect(openingBarLine(songOf([[0, 0xc0, 5]], note(3 * BAR + QUARTER, 99, 60)))).toBe(3 * BAR);
  expect(openingBarLine(songOf([stray(4)]))).toBe(0);
});

test.each([
  [{ 'Loop Start': 1, LOOPEND: 3 }, [1, 3]],
  [{ loop_end: 3 }, [0, 3]],
  [{ loopStart: 1 }, [1, 8]],
  [{ loopStart: 3, loopEnd: 1 }, undefined],
  [{ 'Loop starts quietly': 1 }, undefined],
])('the markers %j loop bars %j', (markers, bars) => {
  const song = songOf(Object.entries(markers).map(([text, bar]) => textEvent(bar * BAR, Meta.marker, text)));
  expect(fileLoop(song, 8 * BAR)).toEqual(bars && { start: bars[0] * BAR, end: bars[1] * BAR });
});
