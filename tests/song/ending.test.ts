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

// Each track is its marks, as bar:controller=value. The last note starts in bar 6.
test.each([
  ['an endless loop', ['1:116=0 5:117=127'], [1, 5]],
  ['a loop of the whole song', ['1:118=0 5:119=127', '0:116=0 7:117=127'], [1, 5]],
  ['the longest of the tracks’ loops', ['0:116=0 1:117=127', '2:116=0 6:117=127'], [2, 6]],
  ['the loop around a counted repeat', ['1:116=127 2:116=2 3:117=127 5:117=64'], [1, 5]],
  ['a counted loop that ends the song', ['1:116=4 7:117=127'], [1, 7]],
  ['EMIDI’s loop, not its excluded track', ['0:111=2 1:116=0 5:117=127'], [1, 5]],
  ['XMIDI’s loop, not its beat count and callback', ['0:118=0 1:116=0 2:119=3 5:117=127'], [1, 5]],
  ['no loop in a counted repeat', ['1:116=2 3:117=127'], undefined],
  ['no loop in a break', ['1:116=0 3:117=0'], undefined],
  ['no loop in a synth’s set-up', ['0:116=0 0.05:117=127'], undefined],
  ['no loop in knobs', ['1:116=0 2:116=9 3:117=100', '1:118=0 2:119=127 3:119=126'], undefined],
  ['no loop in transport buttons', ['1:116=127 1.1:116=0 3:117=127 3.1:117=0'], undefined],
])('controllers 116 to 119 give %s', (_, tracks, bars) => {
  const marks = tracks.map((track) =>
    track.split(' ').map((mark) => {
      const [bar, controller, value] = mark.split(/[:=]/).map(Number);
      return [Math.round(bar * BAR), 0xb0, controller, value];
    }),
  );
  expect(fileLoop(songOf(note(6 * BAR, 99, 60), ...marks), 8 * BAR)).toEqual(
    bars && { start: bars[0] * BAR, end: bars[1] * BAR },
  );
});
