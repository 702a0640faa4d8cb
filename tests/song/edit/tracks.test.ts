import { expect, test } from 'vitest';
import { splitByChannel } from '../../../src/song/edit/split-track.ts';
import * as edit from '../../../src/song/edit/tracks.ts';
import { findMeta, Meta, metaEvent, meterEvent, tempoEvent, textEvent } from '../../../src/song/meta.ts';
import { dump, note, songOf, spans, texts } from './songs.ts';

const conductor = [
  meterEvent(0, 3, 4),
  tempoEvent(0, 60),
  metaEvent(0, Meta.keySignature, [1, 0]),
  textEvent(9, Meta.marker, 'A'),
];

test('a track added to format 0 makes it format 1', () => {
  const song = edit.addTrack({ ...songOf([]), format: 0 }, 'Drums', 9);
  expect([song.format, edit.trackChannel(song.tracks[1])]).toEqual([1, 9]);
  expect(texts(edit.renameTrack(song, 1, 'ドラム'), Meta.trackName)).toEqual(['0 ドラム']);
});

test('deleting a track, even the only one, keeps tempo, meter, key and markers', () => {
  const expected = dump(songOf(conductor));
  expect(dump(edit.deleteTrack(songOf([conductor, note(0, 5)]), 0))).toEqual(expected);
  expect(dump(edit.deleteTrack(songOf([], [conductor, note(0, 5)]), 1))).toEqual(expected);
});

test('after reordering, the first track holds the tempo', () => {
  const song = edit.moveTrack(songOf(conductor, note(0, 5), []), 0, 2);
  expect(song.tracks.map(({ id }) => id)).toEqual([1, 2, 0]);
  expect(findMeta(song, Meta.tempo).map(({ trackId }) => trackId)).toEqual([1]);
});

test('a duplicate has the notes but not the markers', () => {
  const song = edit.duplicateTrack(songOf([textEvent(0, Meta.trackName, 'Bass'), conductor, note(0, 5)]), 0);
  expect([spans(song, 1), texts(song, Meta.marker)]).toEqual([[[0, 5, 60]], ['9 A']]);
  expect(texts(song, Meta.trackName)).toEqual(['0 Bass', '0 Bass copy']);
});

test('splitting gives each channel a track on the same port', () => {
  const before = { ...songOf([metaEvent(0, Meta.port, [2]), note(0, 5, 36, 9), note(0, 7)]), format: 0 };
  const song = splitByChannel(before, 0);
  expect([song.format, ...[0, 1, 2].map((position) => spans(song, position))]).toEqual([
    1,
    [],
    [[0, 7, 60]],
    [[0, 5, 36]],
  ]);
  expect(texts(song, Meta.trackName)).toEqual(['0 Ch 1', '0 Ch 10']);
  expect(dump(song, 2)).toContain('0 FF 02');
});

test('new tracks take each melodic channel before any is shared', () => {
  let song = songOf([note(0, 10, 60, 1)]);
  for (let count = 0; count < 15; count++) song = edit.addTrack(song, 'Synth', edit.freeChannel(song));
  expect(song.tracks.slice(1).map(({ settings }) => settings.channel)).toEqual([
    0, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15, 0,
  ]);
});
