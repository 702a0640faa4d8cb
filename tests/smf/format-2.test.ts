import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportedSong } from '../../src/app/document/export-song.ts';
import { createPlayer, listEvents, meterMap, readSmf, songEnd, tempoMap, writeSmf } from '../../src/index.ts';
import { asClips } from '../../src/smf/format-2/as-clips.ts';
import { songTitle } from '../../src/smf/lyrics.ts';
import { songInfo } from '../../src/smf/song-info.ts';
import { insertBars } from '../../src/song/edit/bars.ts';
import { setMeta, setTempo, setTempoAt } from '../../src/song/edit/conductor.ts';
import { placeClip } from '../../src/song/edit/place-clips.ts';
import { deleteTrack, moveTrack } from '../../src/song/edit/tracks.ts';
import { findMeta, Meta, meterEvent, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { BAR, note, songOf } from '../rig/songs.ts';
import { rowsOf, struck } from '../song/take/takes.ts';

const fileOf = (...tracks) => ({ ...songOf(...tracks), format: 2 });
const heading = (number, name) => [
  [0, 0xff, Meta.sequenceNumber, 0, number],
  textEvent(0, Meta.trackName, name),
];
const file = fileOf(
  [...heading(7, 'Slow'), tempoEvent(0, 60), meterEvent(0, 2, 4), ...note(0, BAR, 60), tempoEvent(BAR, 30)],
  [...heading(8, 'Plain'), [0, 0xc1, 5], ...note(0, BAR, 62, 1)],
);
const opened = asClips(file);
const exported = (song) => readSmf(writeSmf(exportedSong({ song, imported: true }))).song;
const millis = (song) => tempoMap(song).millisAt(songEnd(song));
const names = (song) =>
  findMeta(song, Meta.trackName).map(({ payload }) => new TextDecoder().decode(payload));

test('the library reads a format 2 file as it is, and measures and plays it in a row', () => {
  const { song } = readSmf(writeSmf(file));
  expect([song.format, listEvents(song.tracks[1].events).at(-1).tick]).toEqual([2, BAR]);
  expect([songEnd(song), millis(song), meterMap(song).tickAt(4)]).toEqual([2 * BAR, 6000, 2 * BAR]);
  let time = 0;
  const times = [];
  const sink = { send: (bytes, at) => bytes.some((byte) => byte >> 4 === 9) && times.push(at) };
  const player = createPlayer(song, { clock: { now: () => time }, sink });
  for (player.play(); player.playing; time += 5) player.pump();
  expect(times.map((at) => Math.round(at - times[0]))).toEqual([0, 4000]);
});

test('each sequence opens as a pattern, with a clip, a scene and a marker', () => {
  expect(opened.tracks.map(({ patterns, clips }) => [patterns.map(struck), clips])).toEqual([
    [[['0:60']], [{ pattern: 0, start: 0, length: BAR, offset: 0 }]],
    [[['0:62']], [{ pattern: 0, start: BAR, length: BAR, offset: 0 }]],
  ]);
  expect(opened.scenes.map(({ patterns }) => patterns)).toEqual([{ 0: 0 }, { 1: 0 }]);
  expect(songInfo(opened, 'utf-8').markers).toMatchObject([
    { tick: 0, text: 'Slow' },
    { tick: BAR, text: 'Plain' },
  ]);
  expect([millis(opened), songTitle(opened, 'utf-8')]).toEqual([6000, 'Slow']);
});

test('a sequence that a clip would change stays on the timeline', () => {
  const [, track] = asClips(fileOf(note(0, 100, 60), [[0, 0xb0, 64, 127], ...note(0, 9, 61)])).tracks;
  expect([track.clips, rowsOf(track)]).toEqual([undefined, [[100, 0xb0, 64, 127], ...note(100, 9, 61)]]);
});

test('any unedited format 2 file is exported byte for byte', () => {
  const tick = fc.nat(3).map((step) => step * 120);
  const single = fc.constantFrom(
    [0xb0, 64, 127],
    [0xc0, 4],
    [0xf0, 0x7d, 0xf7],
    [0xff, 0x51, 7, 0xa1, 0x20],
    [0xff, 0x51, 9, 0, 0],
    [0xff, 0x58, 3, 2, 24, 8],
    [0xff, 3, 65],
    [0xff, 6, 66],
    [0xff, 0x21, 1],
  );
  const rows = fc.oneof(
    fc.tuple(tick, tick, fc.nat(1)).map(([at, length, key]) => note(at, length, 60 + key)),
    fc.tuple(tick, single).map(([at, bytes]) => [[at, ...bytes]]),
  );
  fc.assert(
    fc.property(fc.array(fc.array(rows, { maxLength: 5 }), { minLength: 1, maxLength: 4 }), (tracks) => {
      const song = fileOf(...tracks.map((list) => list.flat()));
      expect(writeSmf(exportedSong({ song: asClips(song), imported: true }))).toEqual(writeSmf(song));
    }),
    { seed: 2, numRuns: 500 },
  );
});

test.each([
  ['a new tempo in the second sequence', setTempo(opened, BAR + 960, 60), 7000],
  ['a changed opening tempo', setTempoAt(opened, BAR, 240), 5000],
  ['an inserted bar', insertBars(opened, 2, 1), 8000],
  ['a program', withSettings(opened, 1, { program: 9, device: 'A' }), 6000],
  ['tracks in another order', moveTrack(opened, 1, 0), 6000],
])('with %s it is still format 2', (_, song, length) => {
  const back = exported(song);
  expect([back.format, millis(back), millis(song)]).toEqual([2, length, length]);
  expect([names(back), back.tracks.map(struck)]).toEqual([
    ['Slow', 'Plain'],
    [['0:60'], ['0:62']],
  ]);
});

test('a deleted sequence leaves its time, and a renamed marker is written', () => {
  const back = exported(deleteTrack(opened, 0));
  expect([back.format, millis(back), back.tracks.map(struck)]).toEqual([2, 6000, [['1920:62']]]);
  const { tracks } = exported(setMeta(opened, textEvent(BAR, Meta.marker, 'Outro')));
  expect(tracks.map((track) => findMeta({ tracks: [track] }, Meta.marker).length)).toEqual([0, 1]);
});

test('sequences that overlap are exported as format 1, with the tempo in the first track', () => {
  const back = exported(placeClip(opened, 1, { pattern: 0, start: 0, length: BAR, offset: 0 }));
  expect([back.format, millis(back), names(back)]).toEqual([1, 6000, ['Slow', 'Plain']]);
  expect(back.tracks.map(struck)).toEqual([['0:60'], ['0:62', '1920:62']]);
  expect(findMeta(back, Meta.tempo).map(({ trackId }) => trackId)).toEqual([0, 0, 0]);
});
