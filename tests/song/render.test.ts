import { expect, test } from 'vitest';
import { listEvents } from '../../src/song/events.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { withSettings } from '../../src/song/song.ts';
import { note, run, songOf } from '../rig/songs.ts';

const heard = (rows, settings) =>
  listEvents(renderSong(withSettings(songOf(rows), 0, settings)).tracks[0].events).map(
    ({ tick, status, data1 }) => [tick, status, data1],
  );

test('a track without settings keeps its very events', () => {
  const song = songOf(run(4));
  expect(renderSong(song).tracks[0].events).toBe(song.tracks[0].events);
});

test('swing delays every second step', () => {
  expect(
    heard(run(4, 120), { swing: 2 / 3 })
      .filter(([, status]) => status === 0x90)
      .map(([tick]) => tick),
  ).toEqual([0, 160, 240, 400]);
});

test('a note transposed off the keyboard is left out whole', () => {
  expect(heard(note(0, 10, 120), { transpose: 12 })).toEqual([]);
});

test('a chosen program replaces the track’s own, and is sent once', () => {
  expect(
    heard([...note(50, 10, 60), [70, 0xc0, 1]], { program: 9 }).filter(([, status]) => status === 0xc0),
  ).toEqual([[0, 0xc0, 9]]);
});
