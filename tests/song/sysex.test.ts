import { expect, test } from 'vitest';
import { buildEvents } from '../../src/song/events.ts';
import { emptySong, makeTrack } from '../../src/song/song.ts';
import { hasSysex } from '../../src/song/gear/sysex.ts';

test.each([
  ['a sysex event', true, 0xf0, [0x7e, 0xf7]],
  ['a sysex in an escape', true, 0xf7, [0xf0, 0x7e, 0xf7]],
  ['a sysex after a clock in an escape', true, 0xf7, [0xf8, 0xf0, 0x7e, 0xf7]],
  ['an escaped song select', false, 0xf7, [0xf3, 0x01]],
  ['F0 in a meta event', false, 0xff, [0xf0]],
])('%s counts as sysex: %s', (_, expected, status, bytes) => {
  const events = buildEvents([{ tick: 0, status, data1: 0, data2: 0, payload: Uint8Array.from(bytes) }]);
  expect(hasSysex({ ...emptySong(), tracks: [makeTrack(0), makeTrack(1, events)] })).toBe(expected);
});
