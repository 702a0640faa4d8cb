import 'fake-indexeddb/auto';
import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { songOfTake, withKeptTake } from '../../src/app/recording/kept-take.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import { Journal } from '../../src/store/journal.ts';
import { journalChunk, journalHeader } from '../../src/store/journal-format.ts';
import { takeOfEntry } from '../../src/store/journal-take.ts';
import { note, songOf, withPatterns } from '../rig/songs.ts';
import { rowsOf, struck } from '../song/take/takes.ts';
import stored from './journal-1.json';
import storedSecond from './journal-2.json';

const [entry, second] = [stored, storedSecond].map(({ header, chunks }) => ({
  header,
  chunks: chunks.map((chunk) => ({ ...chunk, bytes: Uint8Array.from(chunk.bytes) })),
}));
const take = takeOfEntry(entry);

test('a journal of format 1 reads back as its take, with the last key closed where it broke off', () => {
  const song = songOfTake(take);
  expect(tempoMap(song).bpmAt(0)).toBe(100);
  // prettier-ignore
  expect(rowsOf(song.tracks[1])).toEqual([
    [2, 0xc0, 5], [480, 0x90, 60, 100], [500, 0xf0, 0x43, 1, 0xf7], [960, 0x80, 60, 33], [1200, 0x91, 64, 90], [1500, 0x81, 64, 64],
  ]);
});

test('a journal of format 2 goes into its pattern, quantised', () => {
  const song = withPatterns({ ...songOf([], []), division: 960 }, 1, [[3840, []]]);
  const recovered = withKeptTake({ song, id: 'song', nameOf: () => 'Take 1' }, takeOfEntry(second), 'New');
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

test('what is written today is still format 2', () => {
  const open = { id: 'song', name: 'Sketch', song: songOfTake(take) };
  expect(journalHeader('fixture', stored.header.startedAt, open)).toEqual(second.header);
  expect(journalChunk([{ tick: 1200, pass: 1, bytes: [145, 64, 90] }], takeOfEntry(second))).toEqual(
    second.chunks[1],
  );
});

test('a journal from a newer version is refused with the reason', () => {
  expect(() => takeOfEntry({ ...entry, header: { ...entry.header, version: 3 } })).toThrow('newer version');
});

test('recovering into its own track does not double the passes that had been saved', () => {
  const song = { ...songOf([], [[480, 0x90, 60, 100]]), division: 960 };
  const recovered = withKeptTake({ song, id: 'song', nameOf: () => 'Take 1' }, take, 'New');
  expect(struck(recovered.song.tracks[1])).toEqual(['480:60', '1200:64']);
});

test('in another song it gets a new track, on the same beats', () => {
  const open = { song: songOf([], note(0, 9, 40)), id: 'other', nameOf: () => 'Take 1' };
  const { song } = withKeptTake(open, take, 'New');
  expect(song.tracks.slice(1, 3).map(struck)).toEqual([['0:40'], ['240:60', '600:64']]);
});
