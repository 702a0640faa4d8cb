import 'fake-indexeddb/auto';
import stored from './journal-1.json';
import storedSecond from './journal-2.json';
import storedThird from './journal-3.json';
import storedChanges from './journal-3-changes.json';
import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { songOfRecording, withRecovered } from '../../src/app/recording/kept-take.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import { journalChunk, journalHeader, readEntry } from '../../src/store/journal-format.ts';
import { Journal } from '../../src/store/journal.ts';
import { note, songOf, withPatterns } from '../rig/songs.ts';
import { rowsOf, struck } from '../song/take/takes.ts';

const [entry, second] = [stored, storedSecond].map(({ header, chunks }) => ({
  header,
  chunks: chunks.map((chunk) => ({ ...chunk, bytes: Uint8Array.from(chunk.bytes) })),
}));
const [third, withChanges] = [storedThird, storedChanges].map(({ header, chunks }) => ({
  header,
  chunks: chunks.map((chunk) => ({
    ...chunk,
    takes: chunk.takes.map((take) => ({ ...take, bytes: Uint8Array.from(take.bytes) })),
  })),
}));
const take = readEntry(entry);

test('a journal of format 1 reads back as its take, with the last key closed where it broke off', () => {
  const song = songOfRecording(take);
  expect(tempoMap(song).bpmAt(0)).toBe(100);
  // prettier-ignore
  expect(rowsOf(song.tracks[1])).toEqual([
    [2, 0xc0, 5], [480, 0x90, 60, 100], [500, 0xf0, 0x43, 1, 0xf7], [960, 0x80, 60, 33], [1200, 0x91, 64, 90], [1500, 0x81, 64, 64],
  ]);
});

test('a journal of format 2 goes into its pattern, quantised', () => {
  const song = withPatterns({ ...songOf([], []), division: 960 }, 1, [[3840, []]]);
  const recovered = withRecovered({ song, id: 'song', nameOf: () => 'Take 1' }, readEntry(second));
  expect(struck(recovered.song.tracks[1].patterns[0])).toEqual(['480:60', '1440:64']);
});

test('a journal that version 1 left in the browser is still there after the upgrade', async () => {
  const old = await openDB('tickwire-journal', 1, {
    upgrade(database) {
      database.createObjectStore('headers', { keyPath: 'id' }).put(entry.header);
      const chunks = database.createObjectStore('chunks');
      entry.chunks.forEach((chunk, number) => chunks.put(chunk, [entry.header.id, number]));
    },
  });
  old.close();
  expect(await new Journal().read(entry.header.id)).toEqual(entry);
});

test('a journal of format 3 gives its takes, its jam and its moves', () => {
  const song = withPatterns({ ...songOf([], [], []), division: 960 }, 1, [[3840, note(0, 9, 36)]]);
  const { tracks } = withRecovered({ song, id: 'song', nameOf: () => 'Take 1' }, readEntry(third)).song;
  expect(tracks[1].clips).toEqual([{ pattern: 0, start: 0, length: 7680, offset: 0 }]);
  expect(rowsOf(tracks[2])).toEqual([
    [480, 0x90, 60, 100],
    [960, 0x80, 60, 0],
    [2000, 0xb0, 74, 9],
  ]);
});

test('a journal of format 3 gives what was heard before a change of key and of tempo', () => {
  const song = {
    ...songOf(
      [],
      [0, 1920].flatMap((tick) => note(tick, 9, 36)),
      [],
    ),
    division: 960,
    transpose: 2,
  };
  const kept = withRecovered({ song, id: 'song', nameOf: () => 'Take 1' }, readEntry(withChanges)).song;
  expect(kept.tracks.slice(1).map(struck)).toEqual([['0:34', '1920:36'], ['480:58']]);
  expect([0, 2000].map((tick) => Math.round(tempoMap(kept).bpmAt(tick)))).toEqual([100, 90]);
});

test('what is written today is still format 3', () => {
  const open = { id: 'song', name: 'Sketch', song: songOfRecording(take) };
  expect(journalHeader('fixture', stored.header.startedAt, open)).toEqual(third.header);
  const [{ takes, ...rest }] = third.chunks;
  const { id, target, plan, reached, ended } = takes[0];
  const played = [
    { tick: 480, pass: 0, bytes: [0x90, 60, 100] },
    { tick: 960, pass: 0, bytes: [0x80, 60, 0] },
  ];
  expect(journalChunk({ ...rest, takes: [{ id, target, plan, reached, ended, played }] })).toEqual(
    third.chunks[0],
  );
});

test('a journal from a newer version is refused with the reason', () => {
  expect(() => readEntry({ ...entry, header: { ...entry.header, version: 4 } })).toThrow('newer version');
});

test('recovering into its own track does not double the passes that had been saved', () => {
  const song = { ...songOf([], [[480, 0x90, 60, 100]]), division: 960 };
  const recovered = withRecovered({ song, id: 'song', nameOf: () => 'Take 1' }, take);
  expect(struck(recovered.song.tracks[1])).toEqual(['480:60', '1200:64']);
});

test('in another song it gets a new track, on the same beats', () => {
  const open = { song: songOf([], note(0, 9, 40)), id: 'other', nameOf: () => 'Take 1' };
  const { song } = withRecovered(open, take);
  expect(song.tracks.slice(1, 3).map(struck)).toEqual([['0:40'], ['240:60', '600:64']]);
});
