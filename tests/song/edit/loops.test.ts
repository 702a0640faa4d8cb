import { expect, test } from 'vitest';
import { deleteBars, insertBars, repeatBars, setSongLength } from '../../../src/song/edit/bars.ts';
import { patternFromRange } from '../../../src/song/edit/convert-patterns.ts';
import { commonCycle, fitToCycle, keepCycle } from '../../../src/song/edit/loops.ts';
import { setPattern } from '../../../src/song/edit/patterns.ts';
import { writeOutClips } from '../../../src/song/edit/write-out.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { songEnd, withSettings } from '../../../src/song/song.ts';
import { BAR, note, songOf, spans } from './songs.ts';

const STEP = BAR / 16;
const loop = (song, id, steps) => keepCycle(song, setPattern(song, id, 0, { length: steps * STEP }));
/** Makes each of these tracks one pattern of so many steps. */
const looped = (song, steps, ...ids) =>
  ids.reduce((result, id) => patternFromRange(result, id, { start: 0, end: steps * STEP }).song, song);
const twelveAgainstSixteen = () =>
  loop(looped(songOf([], [note(0, 12, 36)], [note(0, 12, 40)]), 16, 1, 2), 2, 12);
const heardSteps = (song, position) => spans(renderSong(song), position).map(([start]) => start / STEP);

test('a song of loops is as long as their common cycle, and shrinks with it', () => {
  const song = twelveAgainstSixteen();
  expect(heardSteps(song, 1)).toEqual([0, 16, 32]);
  expect(heardSteps(song, 2)).toEqual([0, 12, 24, 36]);
  expect(songEnd(loop(song, 2, 7))).toBe(7 * BAR);
  expect(songEnd(loop(song, 2, 8))).toBe(BAR);
});

test('a length that was set is kept until the song is fitted', () => {
  const song = loop(setSongLength(twelveAgainstSixteen(), 8 * BAR), 2, 10);
  expect(songEnd(song)).toBe(8 * BAR);
  expect(songEnd(fitToCycle(song))).toBe(5 * BAR);
});

test('a song with a track that does not loop keeps its length', () => {
  expect(songEnd(loop(looped(songOf([note(0, 2 * BAR)], [note(0, 12)]), 16, 1), 1, 12))).toBe(2 * BAR);
});

test('shortening a loop loses no note', () => {
  const song = loop(looped(songOf([note(0, 12), note(30 * STEP, 31 * STEP)]), 32, 0), 0, 4);
  expect(heardSteps(song, 0)).not.toContain(30);
  expect(heardSteps(loop(song, 0, 32), 0)).toEqual([0, 30]);
});

test('loops that would not meet for hours stop at 256 bars', () => {
  expect(commonCycle(loop(loop(twelveAgainstSixteen(), 1, 61), 2, 59))).toBe(256 * BAR);
});

test('clips that are written out sound the same, and the track keeps its settings', () => {
  const song = withSettings(twelveAgainstSixteen(), 2, { transpose: 2 });
  const written = writeOutClips(song, 2);
  expect(written.tracks[2].settings).toEqual({ transpose: 2 });
  expect(spans(renderSong(written), 2)).toEqual(spans(renderSong(song), 2));
});

test('bar edits change loops as they are heard, and leave each one clip', () => {
  const song = twelveAgainstSixteen();
  const lengths = ({ tracks }) => tracks.map(({ clips }) => clips?.map(({ length }) => length / BAR));
  expect(heardSteps(insertBars(song, 1, 1), 2)).toEqual([16, 28, 40, 52]);

  const cut = deleteBars(song, 1, 1);
  expect([heardSteps(cut, 1), heardSteps(cut, 2)]).toEqual([
    [0, 16],
    [8, 20],
  ]);
  expect(lengths(cut)).toEqual([undefined, [2], [2]]);

  const twice = repeatBars(song, 1, 3);
  expect(heardSteps(twice, 2)).toEqual([0, 12, 24, 36, 48, 60, 72, 84]);
  expect(lengths(twice)).toEqual([undefined, [6], [6]]);
});
