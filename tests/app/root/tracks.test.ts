import { expect, test } from 'vitest';
import { listChanges, moveChange } from '../../../src/app/editors/changes.ts';
import { duplicateTracks, removeTracks } from '../../../src/app/editors/track-commands.ts';
import { Meta, tempoEvent } from '../../../src/song/meta.ts';
import { BAR, note, songOf } from '../../rig/songs.ts';
import { fileOf, keysOf, World } from './world.ts';

const PARTS = [1, 2, 3, 4].map((key) => note(0, 99, key, key));

async function start(conductor = [tempoEvent(0, 90)]) {
  const world = new World();
  const { app } = await world.open();
  app.view.editor = 'Steps';
  await world.until(app.files.open([fileOf(songOf(conductor, ...PARTS), 'Song')]));
  const { tracks } = app;
  return { world, app, ...app, selected: () => tracks.selected.map(({ id }) => id) };
}

test('a file opens on its arrangement, and its conductor is listed only if it sends, or is selected', async () => {
  const { tracks, view } = await start();
  expect([view.editor, tracks.listed.length]).toEqual(['Arrangement', 4]);
  tracks.pick(0);
  expect(tracks.listed).toHaveLength(5);
  expect((await start([[0, 0xf0, 0x7d, 1, 0xf7]])).tracks.listed).toHaveLength(5);
});

test('a range keeps its anchor, a toggle leaves one track, and any other choice ends the group', async () => {
  const { tracks, current, selected } = await start();
  tracks.pick(2);
  tracks.pick(4, 'range');
  expect(selected()).toEqual([2, 3, 4]);
  tracks.pick(1, 'range');
  expect(selected()).toEqual([1, 2]);
  for (const id of [1, 2]) tracks.pick(id, 'toggle');
  expect(selected()).toEqual([2]);
  tracks.pickAll();
  current.selectedTrackId = 3;
  expect(selected()).toEqual([3]);
});

test('selected tracks are routed, muted, copied and deleted together, and others alone', async () => {
  const { app, tracks, current, selected } = await start();
  const track = (id) => current.song.tracks[id];
  const setting = (key) => current.song.tracks.slice(1).map(({ settings }) => settings[key]);
  tracks.pick(1);
  tracks.pick(3, 'toggle');
  tracks.route(track(3), { device: 'Synth B' });
  tracks.route(track(2), { device: 'Keys' });
  expect(setting('device')).toEqual(['Synth B', 'Keys', 'Synth B', undefined]);
  tracks.toggle(track(1), 'muted');
  expect(setting('muted')).toEqual([true, undefined, true, undefined]);

  duplicateTracks(app, track(1));
  expect([keysOf(current.song).flat(), selected()]).toEqual([
    [1, 1, 2, 3, 3, 4],
    [5, 6],
  ]);
  tracks.pickAll();
  removeTracks(app, track(1));
  expect([keysOf(current.song), tracks.listed]).toEqual([[], []]);
  current.undo();
  expect(keysOf(current.song)).toHaveLength(6);
});

test('the track that is being recorded cannot be deleted', async () => {
  const { app, world, tracks, current, recorder, notices } = await start();
  tracks.pick(2);
  recorder.toggle();
  await world.run(100);
  removeTracks(app, current.selectedTrack);
  expect([tracks.listed.length, notices.list.at(-1).text]).toEqual([
    4,
    expect.stringContaining('Stop recording'),
  ]);
});

test('a change that is moved keeps its bytes, and a tempo takes the place of one that is there', () => {
  const [odd, latin] = [
    [0x07, 0xa1, 0x21],
    [0x52, 0xe9],
  ];
  const song = songOf([
    [BAR, 0xff, Meta.tempo, ...odd],
    [BAR, 0xff, Meta.marker, ...latin],
    tempoEvent(2 * BAR, 90),
  ]);
  for (const [kind, bytes] of [
    ['Tempo', odd],
    ['Marker', latin],
  ]) {
    const moved = moveChange(song, kind, listChanges(song, kind, 'utf-8')[0], 2 * BAR);
    const found = listChanges(moved, kind, 'utf-8').flatMap(({ events }) => events);
    expect(found.map(({ tick, payload }) => [tick, [...payload]])).toEqual([[2 * BAR, bytes]]);
  }
});
