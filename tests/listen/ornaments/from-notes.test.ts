import { describe, expect, it } from 'vitest';
import { inARow } from '../../../src/smf/format-2/in-a-row.ts';
import { findSongOrnaments } from '../../../src/listen/ornaments/from-notes.ts';
import { buildEvents } from '../../../src/song/events.ts';
import { tempoEvent } from '../../../src/song/meta.ts';
import { emptySong, makeTrack, withSettings } from '../../../src/song/song.ts';
import { repeat, rolled, run, songOf } from './fixtures.ts';

const find = (...parts) => findSongOrnaments(songOf(parts.flat()));
const kinds = (...parts) => find(...parts).map(({ kind }) => kind);

const TRILL = run(1, 0.07, [...repeat([72, 74], 4), 72], 0.5);
const SCALES = repeat([60, 62, 64, 65, 67, 69, 71, 72, 71, 69, 67, 65, 64, 62], 4);

describe('naming', () => {
  it.each([
    ['a trill from the main note', [72, 74, 72, 74, 72], 'trill', 72],
    ['a trill from the upper note', [74, 72, 74, 72], 'trill', 72],
    ['a trill with a closing turn', [71, 72, 71, 72, 71, 69, 71], 'trill', 71],
    ['a shake on the note below', [72, 71, 72, 71, 72], 'trill', 72],
    ['an upper mordent', [72, 74, 72], 'mordent', 72],
    ['a lower mordent', [72, 71, 72], 'mordent', 72],
    ['a turn', [74, 72, 71, 72], 'turn', 72],
    ['a turn from the main note', [72, 74, 72, 71, 72], 'turn', 72],
    ['an inverted turn', [71, 72, 74, 72], 'turn', 72],
    ['a slide', [69, 71, 72], 'grace run', 72],
    ['a falling run', [79, 77, 76, 74, 72], 'grace run', 72],
    ['grace notes that outline a chord', [64, 67, 72], 'grace run', 72],
  ])('knows %s and its main note', (_, keys, kind, mainKey) => {
    const found = find(run(1, 0.06, keys, 0.6));
    expect(found).toMatchObject([{ kind, notes: [...keys.keys()] }]);
    expect(found[0].main.map((note) => keys[note])).toEqual([mainKey]);
  });

  it.each([
    ['upwards', [48, 52, 55, 60]],
    ['downwards', [64, 59, 55, 50, 45, 40]],
  ])('keeps every note of a chord spread %s as a main note', (_, keys) => {
    const all = [...keys.keys()];
    expect(find(rolled(1, 0.04, keys))).toMatchObject([{ kind: 'spread chord', notes: all, main: all }]);
  });

  it('leaves out the note on which a trill resolves', () => {
    const found = find(run(1, 0.07, [71, 72, 71, 72, 71, 69, 71, 72], 0.6));
    expect(found).toMatchObject([{ kind: 'trill', noteCount: 7, main: [6] }]);
  });

  it('takes a trill in sixths as one ornament with two main notes', () => {
    const lower = TRILL.map((note) => ({ ...note, key: note.key - 9 }));
    expect(find(TRILL, lower)).toMatchObject([{ kind: 'trill', noteCount: 18, main: [16, 17] }]);
  });

  it('follows a trill through its accompaniment', () => {
    const [trill] = find(TRILL, run(0.98, 0.2, [48, 55, 52, 55]));
    expect(trill.notes).toEqual([1, 2, 3, 5, 6, 7, 9, 10, 11]);
  });
});

describe('measures', () => {
  it('gives the time, the count, the rate and the spread', () => {
    const [trill] = find(TRILL);
    expect(trill).toMatchObject({ trackId: 0, start: 1, startTick: 1000, endTick: 1660, noteCount: 9 });
    expect(trill.end).toBeCloseTo(1.66);
    expect(trill.spread).toBeCloseTo(0.56);
    expect(trill.rate).toBeCloseTo(1 / 0.07);
  });

  it('gives the rate of one voice when two move together', () => {
    const lower = TRILL.map((note) => ({ ...note, key: note.key - 12 }));
    expect(find(TRILL, lower)[0].rate).toBeCloseTo(1 / 0.07);
  });

  it('judges speed in seconds, by the tempo map', () => {
    expect(findSongOrnaments(songOf(TRILL, [tempoEvent(0, 40)]))).toEqual([]);
  });

  it('counts from the first pattern of format 2', () => {
    const { tracks, division } = songOf(TRILL);
    const song = { format: 2, division, tracks: [makeTrack(7, buildEvents([]), 4000), ...tracks] };
    expect(findSongOrnaments(inARow(song))).toMatchObject([{ start: 5, startTick: 5000, endTick: 5660 }]);
  });
});

describe('what is no ornament', () => {
  it.each([
    ['quick scales', run(1, 0.09, SCALES)],
    ['very quick scales', run(1, 0.05, SCALES)],
    ['one long flourish', run(1, 0.05, [60, 62, 64, 65, 67, 69, 71, 72, 74, 76, 77, 79], 1)],
    ['an Alberti bass', run(1, 0.09, repeat([48, 55, 52, 55], 8))],
    ['an arpeggiator', run(1, 0.06, repeat([48, 52, 55, 60], 8))],
    ['sixteenths that alternate at 120 BPM', run(1, 0.125, repeat([72, 74], 8))],
    ['a repeated note', run(1, 0.06, repeat([72], 12))],
    ['an uneven chord', rolled(1, 0.012, [48, 52, 55, 60])],
    ['a slow broken chord', rolled(1, 0.2, [48, 52, 55, 60])],
    ['drums', TRILL.map((note) => ({ ...note, channel: 9 }))],
    ['two channels that take turns', TRILL.map((note, i) => ({ ...note, channel: i % 2 }))],
  ])('passes over %s', (_, notes) => {
    expect(kinds(notes)).toEqual([]);
  });

  it('takes the same notes for a mordent in slow music and for passagework among scales', () => {
    const figure = run(7, 0.09, [84, 86, 84]);
    expect(kinds(figure)).toEqual(['mordent']);
    expect(kinds(run(1, 0.09, SCALES), figure)).toEqual([]);
  });

  it('passes over a track that is sent to the drum channel', () => {
    expect(findSongOrnaments(withSettings(songOf(TRILL), 0, { channel: 9 }))).toEqual([]);
  });

  it('finds nothing in an empty song', () => {
    expect(findSongOrnaments(emptySong())).toEqual([]);
  });
});

describe('several tracks', () => {
  const first = songOf(run(3, 0.06, [72, 74, 72], 0.5));
  const song = { ...first, tracks: [...first.tracks, { ...songOf(TRILL).tracks[0], id: 5 }] };

  it('lists their ornaments in order of time', () => {
    const found = findSongOrnaments(song);
    expect(found.map(({ trackId }) => trackId)).toEqual([5, 0]);
  });

  it('searches one track when asked', () => {
    expect(findSongOrnaments(song, { trackId: 0 })).toMatchObject([{ kind: 'mordent' }]);
  });
});
