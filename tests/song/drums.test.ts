import { expect, test } from 'vitest';
import { findSongOrnaments } from '../../src/listen/ornaments/from-notes.ts';
import { DRUMS, timedNotes } from '../../src/listen/sections/song-notes.ts';
import { parseHex } from '../../src/common/hex.ts';
import { routedMessage } from '../../src/midi/route.ts';
import { describeEvent } from '../../src/smf/describe.ts';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { drumChannels, drumRows } from '../../src/song/gear/drums.ts';
import { moveNotes } from '../../src/song/edit/notes.ts';
import { transpose } from '../../src/song/edit/tools.ts';
import { drumChannel, freeChannel } from '../../src/song/edit/tracks.ts';
import { eventAt } from '../../src/song/events.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { Meta, metaEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { GM } from '../../src/instrument/general-midi.ts';
import { Names } from '../../src/instrument/names.ts';
import { patchOf, playsDrums } from '../../src/ui/tracks/track-summary.ts';
import { event, note, songOf, spans, sysex } from './edit/songs.ts';

const hex = (text, tick = 0) => sysex(tick, ...parseHex(text), 0xf7);
const gs = (text, tick = 0) => hex(`41 10 42 12 ${text} 00`, tick);
const xg = (text, tick = 0) => hex(`43 10 4C ${text}`, tick);
const [GS_ON, XG_ON, GM2_ON] = [gs('40 00 7F 00'), xg('00 00 7E 00'), hex('7E 7F 09 03')];
const PART_11 = gs('40 1A 15 02');
const bank = (channel, msb, tick = 0) => [
  event(tick, 0xb0 | channel, 0, msb),
  event(tick, 0xc0 | channel, 0),
];
const port = (number) => metaEvent(0, Meta.port, [number]);
const transposed = (song, settings = {}) =>
  spans(renderSong(withSettings(song, 1, { transpose: 2, ...settings })), 1);

test.each([
  ['nothing', [], [10]],
  ['GS part 11', [PART_11], [10, 11]],
  ['GS part 1, and part 10 off', [gs('40 11 15 01'), gs('40 10 15 00')], [1]],
  ['a GS write that spans the address', [gs('40 19 14 01 01')], [9, 10]],
  ['a GS drum part on another channel', [gs('40 10 02 0F')], [16]],
  [
    'a sysex in packets',
    [sysex(0, 0x41, 0x10, 0x42), { ...hex('12 40 1A 15 02 0F'), status: 0xf7 }],
    [10, 11],
  ],
  ['a reset after a GS part', [PART_11, GS_ON], [10]],
  ['XG part modes', [xg('08 02 07 02'), xg('08 09 07 00')], [3]],
  ['XG banks', [XG_ON, bank(0, 127), bank(1, 126), bank(2, 64)], [1, 2, 10]],
  ['an XG bank with no program change', [XG_ON, bank(0, 127)[0]], [10]],
  ['GM2 banks', [GM2_ON, bank(10, 120), bank(9, 121)], [11]],
  ['the MT-32 map of GS', [GS_ON, bank(0, 127), bank(9, 0)], [10]],
  ['banks of an unknown synth', [bank(0, 127), bank(1, 120), bank(9, 121)], [10]],
])('drum parts after %s', (_, setUp, channels) => {
  const song = songOf(setUp, note(10, 20));
  expect(drumChannels(song, song.tracks[1]).map((channel) => channel + 1)).toEqual(channels);
});

test('no transposition moves a GS drum part', () => {
  const song = songOf([PART_11], [note(0, 10, 36, 10), note(20, 30, 60, 0)]);
  const spared = [
    [0, 10, 36],
    [20, 30, 62],
  ];
  expect(transposed(song)).toEqual(spared);
  expect(spans(transpose(song, 1, [0, 1], 2).song, 1)).toEqual(spared);
  expect(spans(moveNotes(song, 1, [0, 1], 0, 2).song, 1)).toEqual(spared);
  const route = { transpose: 2, drums: drumChannels(song, song.tracks[1]) };
  expect(routedMessage({ ...route, channel: 10 }, 0x90, 36, 99)).toEqual([0x9a, 36, 99]);
  expect(routedMessage({ ...route, channel: 0 }, 0x9a, 36, 99)).toEqual([0x90, 38, 99]);
  // Moved alone, a drum becomes another.
  expect(spans(moveNotes(song, 1, [0], 0, 2).song, 1)[0]).toEqual([0, 10, 38]);
});

test('a part that changes in mid-note ends that note on its key', () => {
  const song = songOf([gs('40 1A 15 02', 50)], [note(0, 60, 40, 10), note(70, 80, 40, 10)]);
  expect(transposed(song)).toEqual([
    [0, 60, 42],
    [70, 80, 40],
  ]);
});

test('set-up reaches only its own port or device', () => {
  const keyOn = (from, to) => transposed(songOf([from, PART_11], [to, note(0, 10, 36, 10)]))[0][2];
  expect([keyOn(port(1), port(1)), keyOn([], port(0)), keyOn(port(0), port(1))]).toEqual([36, 36, 38]);
  const song = withSettings(songOf([PART_11], note(0, 10, 36, 10)), 0, { device: 'A' });
  expect(['A', 'B'].map((device) => transposed(song, { device })[0][2])).toEqual([36, 38]);
});

test('track settings can make a drum part', () => {
  const song = songOf([XG_ON, xg('08 04 07 01')], note(10, 20, 36));
  const keys = [{}, { channel: 4 }, { bankMsb: 127, program: 0 }].map(
    (settings) => transposed(song, settings)[0][2],
  );
  expect(keys).toEqual([38, 36, 36]);
});

test('a heard track is kept until another track changes its drum parts', () => {
  const song = withSettings(songOf([PART_11], note(0, 10, 36, 10)), 1, { transpose: 2 });
  const beside = (events) => renderSong({ ...song, tracks: [songOf(events).tracks[0], song.tracks[1]] });
  expect(beside([PART_11, note(0, 5)]).tracks[1].events).toBe(renderSong(song).tracks[1].events);
  expect(spans(beside([]), 1)).toEqual([[0, 10, 38]]);
});

test('names and analysis follow the drum parts', () => {
  const trill = (channel) =>
    [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => note(14 * i, 14 * i + 13, 38 - 2 * (i % 2), channel));
  const song = songOf([PART_11, gs('40 10 15 00')], trill(10), trill(9));
  const [, drums, melody] = song.tracks;
  const firstEvent = (track) => describeEvent(eventAt(track.events, 0), 'utf-8', drumRows(song, track)(0));
  expect(
    [drums, melody].map((track) => patchOf(track, new Names(undefined, GM, playsDrums(song, track)))),
  ).toEqual(['Drum kit', '']);
  expect(firstEvent(drums)).toMatch(/Snare/i);
  expect(firstEvent(melody)).toContain('(D2)');
  expect(findSongOrnaments(song).map(({ trackId }) => trackId)).toEqual([2]);
  expect([...timedNotes(song).part].map((part) => part === DRUMS)).toEqual([
    ...Array(8).fill(true),
    ...Array(8).fill(false),
  ]);
});

test('new tracks take a channel of their kind', () => {
  const song = songOf([gs('40 11 15 01'), gs('40 10 15 00')]);
  expect([drumChannel(song), freeChannel(song)]).toEqual([0, 1]);
});

test('a drum with no note-off is read as a sixteenth', () => {
  const song = songOf([PART_11], [event(0, 0x9a, 36, 100), note(0, 400)]);
  expect(spans(readSmf(writeSmf(song)).song, 1)[0]).toEqual([0, 24, 36]);
});
