import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportedSong } from '../../src/app/document/export-song.ts';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { listEvents } from '../../src/song/events.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { migrate, migrateSong } from '../../src/store/migrate.ts';
import { looped as unrolled } from '../../src/store/track-loop.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { songEnd, updateTrack, withEvents, withSettings } from '../../src/song/song.ts';
import { useTake } from '../../src/song/take/alternates.ts';
import { BAR, note, songOf, withPatterns } from '../rig/songs.ts';
import { SONGS } from './version-1/expected.ts';
import { virtualStudio } from '../worker/virtual-studio.ts';
import { rowsOf, struck } from '../song/take/takes.ts';

const played = (song) =>
  virtualStudio(song, {}, 20)
    .do('play')
    .run(4500)
    .log.map(({ bytes }) => bytes);
const looped = (rows, settings) => withSettings(songOf([[2 * BAR, 0xff, 1]], rows), 1, settings);

test('a track loop becomes one pattern and one clip, and keeps what lay past its end', () => {
  const song = migrateSong(looped([...note(0, 9, 36), ...note(BAR, 9, 49)], { loopLength: 960, swing: 0.6 }));
  const { patterns, clips, settings } = song.tracks[1];
  expect([patterns.map(struck), patterns[0].swing]).toEqual([[['0:36', '1920:49']], 0.6]);
  expect([clips, settings]).toEqual([[{ pattern: 0, start: 0, length: 2 * BAR, offset: 0 }], {}]);
});

test('a loop repeats to the song’s end, and a long note ends before its own repeat', () => {
  const song = songOf([...note(100, 900, 60), ...note(400, 10, 61)]);
  const [track] = renderSong(migrateSong(withSettings(song, 0, { loopLength: 360 }))).tracks;
  expect(rowsOf(track)).toEqual([...note(100, 360, 60), ...note(460, 360, 60), ...note(820, 180, 60)]);
});

test('any track loop exports and plays the same events after migrating', () => {
  const tick = fc.nat(12).map((step) => step * 120);
  const rows = fc.oneof(
    {
      weight: 4,
      arbitrary: fc
        .tuple(tick, fc.integer({ min: 1, max: 300 }), fc.nat(2))
        .map(([at, length, key]) => note(at, length, 60 + key)),
    },
    fc
      .tuple(tick, fc.constantFrom([0xb0, 64, 127], [0xb0, 74, 3], [0xe0, 0, 9], [0xc0, 4]))
      .map(([at, bytes]) => [[at, ...bytes]]),
  );
  const settings = fc.record(
    {
      loopLength: tick.map((at) => at + 120),
      swing: fc.constant(0.66),
      program: fc.constant(9),
      transpose: fc.constant(2),
    },
    { requiredKeys: ['loopLength'] },
  );
  let placed = 0;
  fc.assert(
    fc.property(fc.array(rows, { maxLength: 6 }), settings, (list, chosen) => {
      const stored = looped(list.flat(), chosen);
      const after = migrateSong(stored);
      // As version 1 played it. A chosen program went to the channels of the unheard events too.
      const before = updateTrack(stored, 1, (track) => ({
        ...withEvents(track, unrolled(stored, track, chosen.loopLength, songEnd(stored))),
        patterns: [{ id: 0, name: 'Unheard', events: track.events, length: BAR }],
      }));
      placed += after.tracks[1].clips?.length ?? 0;
      expect(after.tracks[1].settings.loopLength).toBeUndefined();
      expect([renderSong(after).tracks.map(rowsOf), songEnd(after)]).toEqual([
        renderSong(before).tracks.map(rowsOf),
        songEnd(before),
      ]);
      expect(played(after)).toEqual(played(before));
    }),
    { seed: 5, numRuns: 200 },
  );
  expect(placed).toBeGreaterThan(50);
});

test('a muted pass becomes an alternate take of its track, and one that was unmuted stays a track', () => {
  const pass = (key) => [
    textEvent(0, Meta.trackName, `Pass ${key}`),
    textEvent(BAR, Meta.text, 'Start of pass'),
    ...note(BAR + 5, 9, key),
  ];
  const song = migrateSong(
    withSettings(
      withSettings(songOf(note(BAR + 6, 5, 60), pass(1), pass(2)), 1, { passOf: 0, muted: true }),
      2,
      { passOf: 0 },
    ),
  );
  expect(exportedSong({ song }).tracks.map(struck)).toEqual([['1926:60'], ['1925:2']]);
  const [take] = song.tracks[0].takes;
  expect([take.name, struck(useTake(song, 0, take).tracks[0])]).toEqual(['Pass 1', ['1925:1']]);
});

test('a take that was a pattern moves to the track’s takes, at the ticks where it was played', () => {
  const stored = withPatterns(songOf([]), 0, [[BAR, note(5, 9, 60), { name: 'Pass 4', takenAt: BAR }]]);
  const [{ patterns, takes }] = migrateSong({ ...stored, scenes: undefined }).tracks;
  expect([patterns, takes.map((take) => [take.name, take.start, take.end, struck(take)])]).toEqual([
    [],
    [['Pass 4', BAR, 2 * BAR, ['1925:60']]],
  ]);
});

test('the stored format 2 song plays in a row, and exports as it did', () => {
  const { song, loop } = migrate(SONGS.patterns);
  expect([song.format, loop, renderSong(song).tracks.map(struck)]).toEqual([
    1,
    { start: 0, end: 25 },
    [['0:36'], ['25:38']],
  ]);
  expect(writeSmf(exportedSong({ song, imported: true }))).toEqual(writeSmf(SONGS.patterns.song));
});

test('a stored format 2 track’s program, level and swing still act from its own start', () => {
  const plain = { ...songOf(note(0, 100, 60), [...note(0, 9, 61), ...note(120, 9, 62)]), format: 2 };
  const stored = withSettings(withSettings(plain, 0, { level: 1 }), 1, {
    program: 9,
    level: 0.5,
    swing: 2 / 3,
  });
  expect(renderSong(migrateSong(stored)).tracks.map(rowsOf)).toEqual([
    [[0, 0xb0, 7, 100], ...note(0, 100, 60)],
    [[100, 0xc0, 9], [100, 0xb0, 7, 50], ...note(100, 12, 61), ...note(260, 6, 62)],
  ]);
});

test('a stored format 2 track keeps its loop and its takes, and its transposer moves nothing', () => {
  const plain = { ...songOf(note(0, 100, 72), [...note(0, 9, 61), [200, 0xff, 1]]), format: 2 };
  const set = withSettings(withSettings(plain, 0, { transposes: [1] }), 1, { loopLength: 100 });
  const song = migrateSong(withPatterns(set, 1, [[50, note(5, 9, 64), { takenAt: 20 }]]));
  expect(renderSong(song).tracks.map(struck)).toEqual([[], ['100:61', '200:61']]);
  expect(song.tracks[1].takes.map((take) => [take.start, struck(take)])).toEqual([[120, ['125:64']]]);
});

test('in a stored format 2 song a latched arpeggio ends with its track, and a muted track sends its set-up', () => {
  const arpeggiator = { on: true, order: 'up', rate: 0.25, octaves: 1, gate: 0.5, latch: true };
  const plain = { ...songOf(note(0, 240, 60), [[0, 0xc0, 9], ...note(0, BAR, 61)]), format: 2 };
  const song = migrateSong(withSettings(withSettings(plain, 0, { arpeggiator }), 1, { muted: true }));
  expect(struck(renderSong(song).tracks[0])).toEqual(['0:60', '120:60']);
  expect(played(song)).toContainEqual([0xc0, 9]);
});

// exported.mid was written by code that still played track loops.
test('the stored song of version 1 exports what it did', () => {
  const { song } = readSmf(readFileSync(new URL('version-1/exported.mid', import.meta.url)));
  const eventsIn = ({ tracks }) => tracks.map(({ events }) => listEvents(events));
  expect(eventsIn(exportedSong({ song: migrateSong(SONGS.routed.song) }))).toEqual(eventsIn(song));
});
