import { expect, test } from 'vitest';
import { Meta, meterEvent } from '../../src/song/meta.ts';
import { meterMap } from '../../src/song/time/meter-map.ts';
import { formatPosition, parsePosition } from '../../src/song/time/position.ts';
import { parseTempo, TapTempo } from '../../src/song/time/tempo-input.ts';
import { BAR, QUARTER, songOf } from '../rig/songs.ts';

const SECOND = 2 * QUARTER;
const song = songOf([[0, 0xff, Meta.smpteOffset, 0x21, 0, 0, 0, 0]]);
const markers = [
  { tick: 777, text: 'Chorus  2' },
  { tick: 555, text: 'Chorus' },
  { tick: 333, text: 'Bridge' },
];
const context = (mode) => ({ song, mode, rate: 25, markers });

test.each([
  ['17', 'bars', 16 * BAR],
  ['17.3', 'bars', 16 * BAR + 2 * QUARTER],
  [' 17,3\u00a0', 'bars', 16 * BAR + 2 * QUARTER],
  ['１７：３', 'bars', 16 * BAR + 2 * QUARTER],
  ['17:3:240', 'bars', 16 * BAR + 2.5 * QUARTER],
  ['17:3:240', 'time', 16 * BAR + 2.5 * QUARTER],
  ['17', 'time', 17 * SECOND],
  ['17.3', 'timecode', 17.3 * SECOND],
  ['1:02', 'bars', QUARTER],
  ['1:02', 'time', 62 * SECOND],
  ['1:23', 'bars', 83 * SECOND],
  ['1:23.5', 'bars', 83.5 * SECOND],
  ['1:23,5', 'time', 83.5 * SECOND],
  ['01:00:10:12', 'bars', 10.48 * SECOND],
  ['01:00:10;12', 'bars', 312 * 1.001 * 32],
  ['0', 'bars', 0],
  ['chorus', 'bars', 555],
  ['CHORUS 2', 'time', 777],
  ['bri', 'bars', 333],
])('“%s” with %s on show is tick %d', (text, mode, tick) => {
  expect(parsePosition(text, context(mode))).toBeCloseTo(tick, 4);
});

test.each([
  ['3.9', 'Bar 3 has only 4 beats'],
  ['3.1.480', 'only 480 ticks'],
  ['1:75.0', 'from 0 to 59'],
  ['01:00:00:25', 'frames run from 0 to 24'],
  ['01:01:00;01', 'skips that frame'],
  ['00:10:00:00', 'starts at 01:00:00:00'],
  ['Coda', 'No marker is called “Coda”'],
  ['', 'Type a bar'],
])('“%s” is refused with the reason', (text, reason) => {
  expect(() => parsePosition(text, context('bars'))).toThrow(reason);
});

test.each([
  ['bars', '6.2.000'],
  ['time', '0:10.500'],
  ['timecode', '01:00:10:12'],
])('%s are shown in a form that reads back', (mode, text) => {
  expect(formatPosition(10.5 * SECOND, context(mode))).toBe(text);
  expect(formatPosition(parsePosition(text, context(mode)), context(mode))).toBe(text);
});

test('bars follow the meter, and a change in mid-bar starts a new one', () => {
  const meter = meterMap(songOf([meterEvent(BAR, 6, 8)], [meterEvent(BAR + 4 * QUARTER, 3, 4)]));
  expect([1, 2, 3, 4, 5].map((bar) => meter.tickAt(bar) / QUARTER)).toEqual([0, 4, 7, 8, 11]);
  expect(meter.positionAt(BAR + 500)).toEqual({ bar: 2, beat: 3, tick: 20 });
});

test('a tempo may be typed with a point or a comma, or tapped', () => {
  expect(['120.5', '120,5', ' 120.5 BPM'].map(parseTempo)).toEqual([120.5, 120.5, 120.5]);
  expect(() => parseTempo('fast')).toThrow('not a tempo');
  expect(() => parseTempo('0')).toThrow('from 4 to 1000');
  const taps = new TapTempo();
  expect([0, 610, 1200, 9000, 9400].map((time) => taps.tap(time))).toEqual([
    undefined,
    98.4,
    100,
    undefined,
    150,
  ]);
});
