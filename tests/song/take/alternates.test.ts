import { expect, test } from 'vitest';
import { updateTrack } from '../../../src/song/song.ts';
import { deleteTake, isOnTrack, useTake } from '../../../src/song/take/alternates.ts';
import { commitTake } from '../../../src/song/take/commit.ts';
import { passesOf } from '../../../src/song/take/passes.ts';
import { BAR, note, run, songOf, withPatterns } from '../../rig/songs.ts';
import { rowsOf, struck, takeOf } from './takes.ts';

const loop = { start: 0, end: 3 * BAR };

function record(song, passes, plan, pattern?) {
  const take = takeOf(passes, loop.end, { loop, ...plan });
  return commitTake(song, { id: 0, name: 'Keys', pattern }, passesOf(take), take.plan).song;
}
const use = (song, index) => useTake(song, 0, song.tracks[0].takes[index]);
const notes = (song) => struck(song.tracks[0]);
const twoPasses = [note(BAR + 10, 9, 60), note(BAR + 20, 9, 61)];

test('using a punched pass changes only the punched bar', () => {
  const song = record(songOf(run(3, BAR)), twoPasses, {
    mode: 'replace',
    punch: { start: BAR, end: 2 * BAR },
  });
  expect(notes(song)).toEqual(['0:36', '1940:61', '3840:38']);
  expect(notes(use(song, 0))).toEqual(['0:36', '1930:60', '3840:38']);
  expect(song.tracks[0].takes.map((take) => isOnTrack(song.tracks[0], take))).toEqual([false, true]);
});

test('using an overdubbed pass takes out its rivals, and keeps earlier notes and earlier overdubs', () => {
  const first = record(songOf(run(3, BAR)), [note(1, 9, 50), note(2, 9, 51)], {});
  const song = use(record(first, twoPasses, {}), 2);
  expect(notes(song)).toEqual(['0:36', '1:50', '2:51', '1920:37', '1930:60', '3840:38']);
  expect(notes(use(song, 3))).toEqual(['0:36', '1:50', '2:51', '1920:37', '1940:61', '3840:38']);
  expect(song.tracks[0].takes.map(({ name }) => name)).toEqual(['Pass 1', 'Pass 2', 'Pass 3', 'Pass 4']);
});

test('an earlier note stays even if a pass played the very same', () => {
  const song = record(songOf(twoPasses[1]), twoPasses, {});
  expect(notes(use(use(song, 0), 0))).toEqual(['1930:60', '1940:61']);
});

test('a note that was edited after the overdub stays whole', () => {
  const rows = [...twoPasses[0], ...note(BAR + 20, 9, 61, 0, 5)];
  const { events } = songOf(rows).tracks[0];
  const song = updateTrack(record(songOf([]), twoPasses, {}), 0, (track) => ({ ...track, events }));
  expect(rowsOf(use(song, 0).tracks[0])).toEqual(rows);
});

test('a pass that replaced in a pattern is used in that pattern', () => {
  const before = withPatterns(songOf(run(1)), 0, [[3 * BAR, []]]);
  const [track] = use(record(before, twoPasses, { mode: 'replace' }, 0), 0).tracks;
  expect([struck(track), track.patterns.map(struck)]).toEqual([['0:36'], [['1930:60']]]);
});

test('deleting a take leaves the track’s notes', () => {
  const song = record(songOf([]), twoPasses, {});
  const [track] = deleteTake(song, 0, song.tracks[0].takes[0]).tracks;
  expect([track.takes.map(({ name }) => name), struck(track)]).toEqual([['Pass 2'], notes(song)]);
});
