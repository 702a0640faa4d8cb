import { expect, test } from 'vitest';
import { GM } from '../../src/instrument/general-midi.ts';
import { isInstrument } from '../../src/instrument/instrument.ts';
import { movedParameter } from '../../src/instrument/moved-control.ts';
import { Names } from '../../src/instrument/names.ts';
import { readInstruments } from '../../src/instrument/read.ts';
import { EXTENDED } from '../../src/instrument/standards.ts';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { standardOf } from '../../src/song/gear/sound.ts';
import { songOf } from '../rig/songs.ts';
import { MIDNAM } from './fixtures.ts';

const [wren] = readInstruments(Buffer.from(MIDNAM), '').instruments;

test('an instrument’s names replace General MIDI’s, and what it does not name has only a number', () => {
  const names = new Names(wren, undefined, false);
  const bank = [
    [0xb0, 32, 1],
    [0xb1, 0, 0],
    [0xb0, 0, 85],
  ];
  const drift = [
    [0xb0, 98, 2],
    [0xb0, 99, 1],
  ];
  expect(
    [
      names.describe([0xc0, 2], bank),
      names.describe([0xc0, 2], [[0xb0, 0, 3]]),
      names.describe([0xb0, 43, 5]),
      names.describe([0xb0, 51, 5]),
      names.describe([0xb0, 74, 5]),
      names.describe([0xb0, 6, 5], drift),
      names.describe([0x90, 36, 5]),
    ].map((text) => text.replace(/^Ch 1 \D+/, '')),
  ).toEqual([
    '3 (Glass lead)',
    '3',
    '43 (Cutoff) = 5',
    '51 (Shape LSB) = 5',
    '74 = 5',
    '6 (Data entry: Drift) = 5',
    '36 (C2), velocity 5',
  ]);
});

test('a drum part has the kit’s name and its keys', () => {
  const names = new Names(wren, undefined, true, { program: 0 });
  expect([names.patchName({ program: 0 }), names.key(36), names.key(38), names.ownKeys]).toEqual([
    'Dry kit',
    'Thud',
    'D2',
    [36],
  ]);
});

test('the standards name their variations, and fall back to General MIDI’s', () => {
  const name = (standard, sound, drums = false) => new Names(undefined, standard, drums).patchName(sound);
  expect([GM, ...Object.values(EXTENDED)].every(isInstrument)).toBe(true);
  expect(name(EXTENDED.GS, { program: 25, bankMsb: 8 })).toMatch(/12.str/i);
  expect(name(EXTENDED.XG, { program: 25, bankMsb: 0, bankLsb: 35 })).toMatch(/12.?str/i);
  expect(name(EXTENDED.GM2, { program: 25, bankMsb: 121, bankLsb: 1 })).toMatch(/12.str/i);
  expect(name(EXTENDED.GS, { program: 25 }, true)).toBe('TR-808 Set');
  expect(name(EXTENDED.XG, { program: 40, bankMsb: 0, bankLsb: 111 })).toBe('Violin');
  expect(name(GM, { program: 40 }, true)).toBeUndefined();
  expect(new Names(undefined, EXTENDED.XG, true).key(31)).toBe('Snare L');
});

test('a song’s reset picks the standard', () => {
  const picked = (...resets) => standardOf(songOf(resets.map((reset) => [0, ...reset])));
  expect([
    picked(),
    picked(RESETS.GM),
    picked(RESETS.XG, RESETS.GM),
    picked(RESETS.GS),
    picked([0xf0, 0x7e, 0x7f, 9, 3, 0xf7]),
  ]).toEqual([undefined, 'GM', 'XG', 'GS', 'GM2']);
});

test.each([
  [
    [
      [43, 1],
      [43, 2],
    ],
    { kind: 'cc', number: 43 },
  ],
  [
    [
      [19, 1],
      [51, 2],
    ],
    { kind: 'cc14', number: 19 },
  ],
  [
    [
      [99, 1],
      [98, 2],
      [6, 3],
    ],
    { kind: 'nrpn', number: 130 },
  ],
  [
    [
      [99, 1],
      [98, 2],
      [6, 3],
      [38, 4],
    ],
    { kind: 'nrpn14', number: 130 },
  ],
  [
    [
      [0, 1],
      [101, 0],
      [100, 0],
      [6, 2],
    ],
    undefined,
  ],
])('a knob that sends %j is %j', (pairs, parameter) =>
  expect(movedParameter(pairs.map((pair) => [0xb3, ...pair]))).toEqual(parameter),
);
