import { expect, test } from 'vitest';
import {
  copyBars,
  deleteBars,
  insertBars,
  moveBars,
  repeatBars,
  setSongLength,
} from '../../../src/song/edit/bars.ts';
import { setTempoAt } from '../../../src/song/edit/conductor.ts';
import { findMeta, Meta, metaEvent, meterEvent, tempoEvent, textEvent } from '../../../src/song/meta.ts';
import { meterMap } from '../../../src/song/time/meter-map.ts';
import { songEnd } from '../../../src/song/song.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { BAR, dump, event, note, songOf, spans, sysex, texts } from './songs.ts';

const barLines = (song, ...bars) => bars.map((bar) => meterMap(song).tickAt(bar));

test('inserted bars are silent: notes end and the pedal lifts', () => {
  const song = insertBars(songOf([event(0, 0xb0, 64, 127), note(300, 400), note(BAR, 500, 62)]), 2, 1);
  expect(dump(song).slice(2)).toEqual([
    '384 80 3C 40',
    '384 B0 40 00',
    '768 B0 40 7F',
    '768 90 3E 64',
    '884 80 3E 40',
  ]);
});

test('bars inserted at the start have its meter and set-up, and markers move with the music', () => {
  const song = insertBars(
    songOf([meterEvent(0, 3, 4), textEvent(0, Meta.marker, 'A')], [event(0, 0xc0, 1), note(0, 5)]),
    1,
    2,
  );
  expect(dump(song, 1)).toEqual(['0 C0 01 00', '576 90 3C 64', '581 80 3C 40']);
  expect([barLines(song, 3), texts(song, Meta.marker)]).toEqual([[576], ['576 A']]);
});

test('bars inserted in an empty song lengthen it', () => {
  expect(songEnd(insertBars(songOf([]), 1, 4))).toBe(4 * BAR);
});

test('deleting bars takes the notes that start in them and shortens the others', () => {
  const song = deleteBars(
    songOf([note(0, 1000, 40), note(300, 400), note(700, 800, 62), note(768, 778)]),
    2,
    1,
  );
  expect(spans(song)).toEqual([
    [0, 616, 40],
    [300, 384, 60],
    [384, 394, 60],
  ]);
});

test('sysex, parameters, the program with its bank, and last values survive a cut', () => {
  const setUp = [
    sysex(1, 0x41, 0xf7),
    event(2, 0xb0, 0, 1),
    event(3, 0xc0, 5),
    event(4, 0xb0, 0, 2),
    event(5, 0xb0, 6, 1),
    event(6, 0xb0, 6, 2),
  ];
  const song = deleteBars(songOf([setUp, event(7, 0xb0, 7, 1), event(8, 0xb0, 7, 2), note(BAR, 400)]), 1, 1);
  expect(dump(song)).toEqual([
    ...dump(songOf(setUp.map((one) => ({ ...one, tick: 0 })))),
    '0 B0 07 02',
    '0 90 3C 64',
    '16 80 3C 40',
  ]);
});

test('the latest tempo and meter of any track hold after a cut', () => {
  const song = deleteBars(
    songOf([meterEvent(BAR, 3, 4), tempoEvent(500, 60)], [tempoEvent(400, 80), note(0, 2000)]),
    2,
    1,
  );
  expect([tempoMap(song).bpmAt(BAR), barLines(song, 2, 3)]).toEqual([60, [384, 672]]);
});

test('a pickup bar stays short when the next is deleted, and when it is repeated', () => {
  const song = songOf([meterEvent(96, 4, 4), note(0, 2000)]);
  expect(barLines(deleteBars(song, 2, 1), 2, 3)).toEqual([96, 480]);
  expect(barLines(repeatBars(song, 1, 1, 2), 2, 3, 4, 5)).toEqual([96, 192, 288, 672]);
});

test('a repeat holds a long note through, and leaves a tail to the last pass', () => {
  const song = repeatBars(songOf([note(0, 1000, 40), note(300, 400, 50), note(700, 800)]), 2, 1, 2);
  expect(spans(song)).toEqual([
    [0, 1768, 40],
    [300, 400, 50],
    [700, 768, 60],
    [1084, 1152, 60],
    [1468, 1568, 60],
  ]);
});

test('each pass starts with the tempo and controllers of the first', () => {
  const before = songOf(
    [textEvent(BAR, Meta.marker, 'A'), tempoEvent(500, 60)],
    [event(0, 0xb0, 7, 9), event(500, 0xb0, 7, 1), event(500, 0xe0, 0, 0)],
  );
  const song = repeatBars(before, 2, 1, 2);
  expect([768, 900, 1152].map(tempoMap(song).bpmAt)).toEqual([120, 60, 120]);
  expect(dump(song, 1).filter((line) => line.startsWith('768'))).toEqual(['768 E0 00 40', '768 B0 07 09']);
  expect(texts(song, Meta.marker)).toEqual(['384 A']);
});

const verseAndChorus = () =>
  songOf(
    [
      tempoEvent(0, 100),
      textEvent(0, Meta.marker, 'Verse'),
      tempoEvent(BAR, 140),
      textEvent(BAR, Meta.marker, 'Chorus'),
    ],
    [
      event(0, 0xb0, 74, 10),
      note(0, 9, 40),
      event(BAR + 5, 0xb0, 74, 90),
      note(BAR, BAR + 9, 50),
      note(2 * BAR, 3 * BAR, 60),
    ],
  );
const tempi = (song, ...bars) =>
  barLines(song, ...bars).map((tick) => Math.round(tempoMap(song).bpmAt(tick)));

test('bars that move take their controllers, tempo and marker along', () => {
  const song = moveBars(verseAndChorus(), 2, 1, 1);
  expect(spans(song, 1).map(([start, , key]) => [start / BAR, key])).toEqual([
    [0, 50],
    [1, 40],
    [2, 60],
  ]);
  expect(dump(song, 1).filter((line) => line.includes('B0'))).toEqual(
    expect.arrayContaining(['5 B0 4A 5A', '384 B0 4A 0A', '768 B0 4A 5A']),
  );
  expect([tempi(song, 1, 2, 3), texts(song, Meta.marker), songEnd(song)]).toEqual([
    [140, 100, 140],
    ['0 Chorus', '384 Verse'],
    3 * BAR,
  ]);
});

test('bars that are copied leave the music after them as it sounded', () => {
  const song = copyBars(verseAndChorus(), 1, 1, 3);
  expect(spans(song, 1).map(([, , key]) => key)).toEqual([40, 50, 40, 60]);
  expect(
    dump(song, 1)
      .filter((line) => line.includes('B0'))
      .slice(2),
  ).toEqual(['768 B0 4A 0A', '1152 B0 4A 5A']);
  expect([tempi(song, 1, 2, 3, 4), texts(song, Meta.marker)]).toEqual([
    [100, 140, 100, 140],
    ['0 Verse', '384 Chorus', '768 Verse'],
  ]);
});

test('a shortened song releases its notes and pedals, and a longer one only ends later', () => {
  const song = songOf([event(0, 0xb0, 64, 127), note(0, 500), note(BAR, 600, 62)]);
  expect(dump(setSongLength(song, BAR)).slice(2)).toEqual(['384 80 3C 40', '384 B0 40 00']);
  expect(setSongLength(song, 999).tracks[0]).toEqual({ ...song.tracks[0], end: 999 });
});

const ticksOf = (song, type) => findMeta(song, type).map(({ tick }) => tick);

test.each([
  ['duplicated', (song) => copyBars(song, 1, 1, 2)],
  ['copied to the end', (song) => copyBars(song, 1, 1, 4)],
  ['copied to the start', (song) => copyBars(song, 1, 1, 1)],
  ['repeated', (song) => repeatBars(song, 1, 1, 3)],
  ['moved', (song) => moveBars(song, 1, 1, 3)],
])('a first bar that is %s plants no tempo, meter or key', (_, edit) => {
  const opening = [tempoEvent(0, 96), meterEvent(0, 4, 4), metaEvent(0, Meta.keySignature, [2, 0])];
  const song = edit(songOf(opening, [note(0, 3 * BAR)]));
  for (const type of [Meta.tempo, Meta.timeSignature, Meta.keySignature])
    expect(ticksOf(song, type)).toEqual([0]);
  expect(tempi(setTempoAt(song, 0, 130), 1, 2, 3, 4)).toEqual([130, 130, 130, 130]);
});

test('bars that are moved and moved back leave the tempo changes that there were', () => {
  const song = moveBars(moveBars(verseAndChorus(), 2, 1, 1), 1, 1, 3);
  expect(ticksOf(song, Meta.tempo)).toEqual([0, BAR]);
});

test('a tempo that the song itself says again is kept by a copy', () => {
  const song = songOf([tempoEvent(0, 96), tempoEvent(BAR, 96)], [note(0, 3 * BAR)]);
  expect(ticksOf(copyBars(song, 1, 1, 2), Meta.tempo)).toEqual([0, BAR]);
});
