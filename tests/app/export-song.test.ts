import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { exportedSong } from '../../src/app/document/export-song.ts';
import { songEnd } from '../../src/index.ts';
import { asClips } from '../../src/smf/format-2/as-clips.ts';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { listEvents } from '../../src/song/events.ts';
import { deviceFor, portChanges } from '../../src/song/gear/ports.ts';
import { Meta, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { note, songOf, timingPiece } from '../rig/songs.ts';

const file = (song, options = {}) =>
  writeSmf(
    exportedSong({ song: asClips(song), imported: true }, { format: 'tracks', keepMuted: true, ...options }),
  );
const reopened = (song, options) => readSmf(file(song, options)).song;
const port = (tick, number) => [tick, 0xff, Meta.port, number];

/** The device on which each key is struck. */
function devicesByKey(song) {
  const gear = { output: 'Main', known: new Set(['A', 'B', 'Flügel']) };
  const struck = song.tracks.flatMap((track) =>
    listEvents(track.events).flatMap(({ status, data1 }, row) => {
      const label = portChanges(track.events).findLast(({ index }) => index < row)?.port;
      return status >> 4 === 9 ? [[data1, deviceFor(song, track, gear, label)]] : [];
    }),
  );
  return Object.fromEntries(struck);
}

test('a file that nothing has touched is exported as it came in', () => {
  for (const song of [
    timingPiece(2),
    songOf([port(0, 3), ...note(0, 9, 60)]),
    { ...timingPiece(1), format: 2 },
  ])
    expect(file(song)).toEqual(writeSmf(song));
});

test('a format 0 song goes out as format 1 with its track as it is, unless a format is chosen', () => {
  const song = { ...songOf([...note(0, 9, 60, 0), ...note(0, 9, 61, 1)]), format: 0 };
  expect(reopened(song)).toEqual({ ...song, format: 1 });
  expect(reopened(song, { format: 0 })).toEqual(song);
  expect(reopened(song, { format: 1 }).tracks).toHaveLength(3);
});

test.each(['tracks', 0, 1])('routing survives reopening, in format %s', (format) => {
  let song = songOf(
    note(0, 9, 1),
    [port(0, 1), ...note(0, 9, 2)],
    [port(0, 1), ...note(0, 9, 3), port(20, 2), ...note(20, 9, 4)],
    [
      textEvent(0, Meta.deviceName, 'Old'),
      ...note(0, 9, 5),
      textEvent(20, Meta.deviceName, 'A'),
      ...note(20, 9, 6),
    ],
    note(30, 9, 7),
  );
  song = withSettings(withSettings(song, 1, { device: 'Flügel' }), 4, { device: 'A' });
  song = { ...song, portDevices: { 'Port 2': 'B', Old: 'Flügel' } };
  const expected = { 1: 'Main', 2: 'Flügel', 3: 'B', 4: 'Main', 5: 'Flügel', 6: 'A', 7: 'A' };
  expect(devicesByKey(song)).toEqual(expected);
  expect(devicesByKey(reopened(song, { format }))).toEqual(expected);
});

test('each device gets a port number that the file does not use, after the name of its track', () => {
  const named = [textEvent(0, Meta.trackName, 'Bass'), ...note(0, 9, 1)];
  const song = ['A', 'B', 'A'].reduce(
    (routed, device, id) => withSettings(routed, id, { device }),
    songOf(named, named, named, [port(0, 1)]),
  );
  const { tracks } = parseMidi(file(song));
  expect(tracks.map((track) => track.find(({ type }) => type === 'portPrefix').port)).toEqual([2, 3, 2, 1]);
  expect(tracks[0][0].type).toBe('trackName');
});

test('track settings are written into the events', () => {
  const song = withSettings(songOf(note(0, 9, 60)), 0, { channel: 2, transpose: 3 });
  expect(parseMidi(file(song)).tracks[0][0]).toMatchObject({ channel: 2, noteNumber: 63 });
});

test('muted tracks can be left out, but their tempo and a pattern’s length stay', () => {
  const tracks = [note(0, 9, 1), note(0, 9, 2), [tempoEvent(0, 90), ...note(0, 9, 3)], note(0, 9, 4)];
  const song = withSettings(songOf(...tracks), 3, { solo: true });
  expect(Object.keys(devicesByKey(reopened(song)))).toHaveLength(4);
  const left = reopened(song, { keepMuted: false });
  expect(left.tracks.map(({ events }) => listEvents(events).map(({ data1 }) => data1))).toEqual([
    [],
    [Meta.tempo],
    [4, 4],
  ]);
  expect(songEnd(reopened({ ...song, format: 2 }, { keepMuted: false }))).toBe(36);
});

test('a song made here states its name, meter and tempo, once', () => {
  const opening = (song) => parseMidi(writeSmf(exportedSong({ song, name: 'Idea' }))).tracks[0].slice(0, -1);
  expect(opening(songOf([], note(0, 9, 60)))).toMatchObject([
    { text: 'Idea' },
    { numerator: 4, denominator: 4 },
    { microsecondsPerBeat: 500_000 },
  ]);
  expect(opening(songOf([textEvent(0, Meta.trackName, 'Own'), tempoEvent(0, 60)]))).toMatchObject([
    { text: 'Own' },
    { numerator: 4 },
    { microsecondsPerBeat: 1_000_000 },
  ]);
});
