import { expect, test } from 'vitest';
import { inARow } from '../../../src/smf/format-2/in-a-row.ts';
import * as edit from '../../../src/song/edit/conductor.ts';
import { findMeta, Meta, tempoEvent } from '../../../src/song/meta.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { dump, note, songOf, texts } from './songs.ts';

const tempos = (song, ...ticks) => ticks.map((tick) => Math.round(tempoMap(song).bpmAt(tick)));

test('the tempo in force is changed in its own track, or added at the start', () => {
  const before = songOf([], [tempoEvent(100, 90)]);
  const song = edit.setTempoAt(before, 150, 60);
  expect(tempos(song, 0, 100)).toEqual([120, 60]);
  expect(song.tracks[0]).toBe(before.tracks[0]);
  expect(tempos(edit.setTempoAt(before, 50, 60), 0, 100)).toEqual([60, 90]);
});

test('a tempo replaces every rival on its tick', () => {
  expect(tempos(edit.setTempo(songOf([tempoEvent(0, 70)], [tempoEvent(0, 80)]), 0, 60), 0)).toEqual([60]);
});

test('in format 2 a tempo goes to the pattern that is playing', () => {
  const song = { ...songOf([tempoEvent(0, 70), note(0, 100)], note(0, 100)), format: 2 };
  expect(tempos(edit.setTempoAt(inARow(song), 150, 60), 0, 100)).toEqual([70, 60]);
});

test.each([
  [(song) => edit.setTempo(song, 5, 60), Meta.tempo, '5 FF 0F 42 40'],
  [(song) => edit.setMeter(song, 5, 6, 8), Meta.timeSignature, '5 FF 06 03 24 08'],
  [(song) => edit.setKey(song, 5, -3, true), Meta.keySignature, '5 FF FD 01'],
  [(song) => edit.addMarkers(song, [{ tick: 5, text: 'é' }]), Meta.marker, '5 FF C3 A9'],
])('conductor event %# is set and removed', (set, type, bytes) => {
  const song = set(songOf([]));
  expect(dump(song)).toEqual([bytes]);
  expect(dump(edit.patchMeta(song, findMeta(song, type), []))).toEqual([]);
});

test('adding the same markers twice adds them once', () => {
  const markers = [
    { tick: 9, text: 'B' },
    { tick: 0, text: 'A' },
  ];
  expect(texts(edit.addMarkers(edit.addMarkers(songOf([]), markers), markers), Meta.marker)).toEqual([
    '0 A',
    '9 B',
  ]);
});

test('impossible tempos and meters are refused', () => {
  expect(() => edit.setTempo(songOf([]), 0, NaN)).toThrow('The tempo must be from 4 to 1000');
  expect(() => edit.setMeter(songOf([]), 0, 4, 3)).toThrow('not 3');
});
