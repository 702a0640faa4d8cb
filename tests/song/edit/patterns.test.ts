import * as patterns from '../../../src/song/edit/patterns.ts';
import { expect, test } from 'vitest';
import { copyBars, moveBars } from '../../../src/song/edit/bars.ts';
import { resized } from '../../../src/song/edit/clips.ts';
import { patternFromRange } from '../../../src/song/edit/convert-patterns.ts';
import { addNotes } from '../../../src/song/edit/notes.ts';
import { editInPattern } from '../../../src/song/edit/pattern-view.ts';
import { deleteClip, placeClip, splitClips } from '../../../src/song/edit/place-clips.ts';
import { repeatPattern } from '../../../src/song/edit/repeat-pattern.ts';
import { quantise } from '../../../src/song/edit/tools.ts';
import { deleteTrack, duplicateTrack } from '../../../src/song/edit/tracks.ts';
import { writeOutArpeggio, writeOutClips } from '../../../src/song/edit/write-out.ts';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { songEnd, withSettings } from '../../../src/song/song.ts';
import { BAR, note, QUARTER, songOf, varying, withPatterns } from '../../rig/songs.ts';
import { rowsOf, struck } from '../take/takes.ts';

const A = [BAR, [...note(0, 10, 36), ...note(2 * QUARTER, 10, 38)]];
const B = [BAR, note(0, 10, 40)];
const withClips = (...clips) => withPatterns(songOf([]), 0, [A, B], clips);
const heard = (song) => struck(renderSong(song).tracks[0]);
const sent = (song) => rowsOf(renderSong(song).tracks[0]);
const drawn = (song, id, start, key) =>
  editInPattern(
    song,
    0,
    id,
    (view) => addNotes(view, 0, [{ start, end: start + 9, channel: 0, key, velocity: 9 }]).song,
  );

test('a clip repeats its pattern from its offset, and the timeline plays along', () => {
  const song = withPatterns(
    songOf([[BAR, 0xb0, 74, 5], ...note(3 * BAR, 9, 49)]),
    0,
    [A],
    [[0, 0, 1.5 * BAR, 2 * QUARTER]],
  );
  expect(heard(song)).toEqual(['0:38', '960:36', '1920:38', '5760:49']);
  expect(sent(song)).toContainEqual([BAR, 0xb0, 74, 5]);
});

test('a pattern lets go of its notes, pedal and bend at each turn and where its clip ends', () => {
  const held = [QUARTER, [[0, 0xb0, 64, 127], [0, 0xe0, 0, 99], ...note(0, BAR, 60)]];
  const pass = (from, to) => [
    [from, 0xb0, 64, 127],
    [from, 0xe0, 0, 99],
    [from, 0x90, 60, 100],
    [to, 0x80, 60, 0],
    [to, 0xb0, 64, 0],
    [to, 0xe0, 0, 64],
  ];
  expect(sent(withPatterns(songOf([]), 0, [held], [[0, 0, 600]]))).toEqual([
    ...pass(0, 480),
    ...pass(480, 600),
  ]);
});

test('a clip that is trimmed or split plays its notes where they were', () => {
  const song = withClips([0, 0, 2 * BAR]);
  const [clip] = song.tracks[0].clips;
  expect(heard(placeClip(song, 0, resized(clip, 500, 3 * BAR), clip))).toEqual([
    ...heard(song).slice(1),
    '3840:36',
    '4800:38',
  ]);
  const split = splitClips(song, 0, 500);
  expect([heard(split), split.tracks[0].clips.length]).toEqual([heard(song), 2]);
  expect(songEnd(deleteClip(split, 0, split.tracks[0].clips[1]))).toBe(500);
});

test('a clip that is put in the middle of another takes its place there', () => {
  expect(heard(withClips([0, 0, 3 * BAR], [1, BAR, BAR]))).toEqual([
    '0:36',
    '960:38',
    '1920:40',
    '3840:36',
    '4800:38',
  ]);
});

test('an edit reaches every clip of its pattern, but not one that was made unique', () => {
  const song = withClips([1, 0, BAR], [1, BAR, BAR], [1, 2 * BAR, BAR]);
  const { song: parted, id } = patterns.makeUnique(song, 0, song.tracks[0].clips[1]);
  expect(heard(drawn(parted, 1, 5, 41))).toEqual(['0:40', '5:41', '1920:40', '3840:40', '3845:41']);
  expect(parted.tracks[0].patterns[id].name).toBe('C');
});

test('a note drawn past the end lengthens the pattern, so that it is played', () => {
  expect(heard(drawn(withClips([1, 0, BAR]), 1, BAR + 5, 41))).toEqual(['0:40', '1925:41']);
});

test('a pattern doubles and rotates', () => {
  const song = withClips([0, 0, 2 * BAR]);
  const doubled = repeatPattern(song, 0, 0, 2);
  expect([heard(doubled), doubled.tracks[0].patterns[0].length]).toEqual([heard(song), 2 * BAR]);
  expect(heard(patterns.rotatePattern(song, 0, 0, -120)).slice(0, 2)).toEqual(['840:38', '1800:36']);
});

test('each pattern has its own swing, and the track’s settings reach them all', () => {
  const steps = [240, [...note(0, 9, 1), ...note(120, 9, 2)]];
  const song = withPatterns(
    songOf([]),
    0,
    [steps, [...steps, { swing: 0.75 }]],
    [
      [0, 0, 240],
      [1, 240, 240],
    ],
  );
  expect(heard(withSettings(song, 0, { transpose: 10 }))).toEqual(['0:11', '120:12', '240:11', '420:12']);
});

test('a program goes out early, and once for clips that follow one another', () => {
  const clips = [
    [0, 0, BAR],
    [1, BAR, BAR],
    [1, 2 * BAR, BAR],
  ];
  const song = withPatterns(
    songOf([]),
    0,
    [
      [...A, { program: 1, programLead: 99 }],
      [...B, { program: 2, programLead: 99 }],
    ],
    clips,
  );
  expect(sent(song).filter(([, status]) => status === 0xc0)).toEqual([
    [0, 0xc0, 1],
    [BAR - 99, 0xc0, 2],
  ]);
});

test('a range of a track becomes a pattern that sounds the same, and leaves the set-up on the timeline', () => {
  const song = songOf([[0, 0xc0, 5], ...note(0, 9, 60), ...note(BAR, 9, 61), ...note(2 * BAR, 9, 62)]);
  const made = patternFromRange(song, 0, { start: 0, end: 2 * BAR });
  expect(sent(made.song)).toEqual(sent(song));
  expect(rowsOf(made.song.tracks[0])).toEqual([[0, 0xc0, 5], ...note(2 * BAR, 9, 62)]);
});

test('bars that move take their part of a clip along', () => {
  const song = moveBars(withClips([0, 0, 2 * BAR], [1, 2 * BAR, 2 * BAR]), 3, 1, 2);
  expect(song.tracks[0].clips.map(({ pattern, start }) => [pattern, start / BAR])).toEqual([
    [0, 0],
    [1, 1],
    [0, 2],
    [1, 3],
  ]);
});

test('patterns join scenes in turn, and leave them when they or their track go', () => {
  const song = duplicateTrack(withClips([0, 0, BAR]), 0);
  const slots = ({ scenes }) => scenes.map(({ name, patterns }) => [name, patterns]);
  expect(slots(song)).toEqual([
    ['A', { 0: 0, 1: 0 }],
    ['B', { 0: 1, 1: 1 }],
  ]);
  const less = patterns.deletePattern(deleteTrack(song, 1), 0, 0);
  expect([slots(less), heard(less)]).toEqual([
    [
      ['A', {}],
      ['B', { 0: 1 }],
    ],
    [],
  ]);
});

test('a name that is taken, and clips too long to write out, are refused with the cause', () => {
  expect(() => patterns.setPattern(withClips(), 0, 1, { name: 'A' })).toThrow('called “A” already');
  expect(() => renderSong(withClips([0, 0, 4_000_000 * BAR]))).toThrow('more than 12 million events');
});

const placed = (pattern, bars = 1) => withPatterns(songOf([]), 0, [pattern], [[0, 0, bars * BAR]]);
const ARPEGGIO = { arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true } };

test.each([-120, 120, 960])('rotating by %i ticks and back keeps the length of every note', (ticks) => {
  const song = placed([BAR, [...note(0, BAR, 48), ...note(3 * QUARTER, QUARTER - 1, 60)]]);
  expect(sent(patterns.rotatePattern(patterns.rotatePattern(song, 0, 0, ticks), 0, 0, -ticks))).toEqual(
    sent(song),
  );
});

test('a note that rang past the end, once rotated, ends where its key is struck again', () => {
  const song = placed([BAR, [...note(0, 10, 60), ...note(3 * QUARTER, BAR, 60)]]);
  expect(sent(patterns.rotatePattern(song, 0, 0, QUARTER)).map(([tick]) => tick)).toEqual([0, 480, 480, 490]);
});

test('quantising takes a note that was early for the next pass to the start, and keeps the length', () => {
  const song = placed([BAR, [...note(QUARTER, 50, 60), ...note(BAR - 50, 40, 62)]], 2);
  const quantised = editInPattern(song, 0, 0, (view) => quantise(view, 0, [0, 1], { step: 0.25 }).song);
  expect(heard(quantised)).toEqual(['0:62', '480:60', '1920:62', '2400:60']);
});

test('bars that are moved or copied keep the steps that vary', () => {
  const fourth = placed([BAR, varying(0, 9, 49, { condition: [4, 4] })], 8);
  expect(heard(moveBars(fourth, 3, 2, 1))).toEqual([`${BAR}:49`, `${7 * BAR}:49`]);
  const first = placed([BAR, varying(0, 9, 49, { condition: 'first' })], 4);
  expect(heard(copyBars(first, 1, 4, 5))).toEqual(['0:49', `${4 * BAR}:49`]);
});

test.each([
  ['an arpeggio with swing', { swing: 0.67 }, ARPEGGIO],
  ['a program of its own', { program: 9 }, { program: 30 }],
])('a clip with %s plays the same once written out', (_, own, settings) => {
  const song = withSettings(placed([BAR, [...note(0, BAR, 60), ...note(0, BAR, 64)], own], 2), 0, settings);
  const written = writeOutClips(song, 0);
  expect([sent(written), written.tracks[0].clips]).toEqual([sent(song), []]);
});

test('writing out an arpeggio keeps the notes past the pattern’s end', () => {
  const song = withSettings(placed([BAR, [...note(0, QUARTER, 60), ...note(BAR + 10, 99, 70)]]), 0, ARPEGGIO);
  const written = writeOutArpeggio(song, 0);
  expect([sent(written), patterns.unheardNotes(written.tracks[0].patterns[0])]).toEqual([sent(song), 1]);
});

test('a copy of a track follows the same transposer', () => {
  const song = withSettings(songOf(note(0, 9, 60), note(0, 9, 65)), 1, { transposes: [0] });
  expect(renderSong(duplicateTrack(song, 0)).tracks.slice(0, 2).map(struck)).toEqual([['0:65'], ['0:65']]);
});

test('a drum note beside one with a controller is not taken for MPE', () => {
  const song = songOf([[0, 0xb0, 74, 9], ...note(0, 9, 60), ...note(QUARTER, 9, 36, 9)]);
  expect(heard(withSettings(song, 0, { transpose: 5 }))).toEqual(['0:65', '480:36']);
});
