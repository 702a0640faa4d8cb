import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseHex } from '../../src/common/hex.ts';
import { toHex } from '../../src/midi/messages.ts';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { failsChecksum } from '../../src/patches/checksums.ts';
import { MODELS } from '../../src/patches/models.ts';
import { readDump } from '../../src/patches/read.ts';
import { SmfError } from '../../src/smf/errors.ts';
import { readSysexFile } from '../../src/smf/sysex-file.ts';
import { mutated } from '../common/mutated.ts';
import { data, dx7, dx7Bank, STORED } from './dumps.ts';

test('every model has a fixture', () => expect(MODELS.map(({ name }) => name)).toEqual(Object.keys(STORED)));

describe.each(Object.entries(STORED))('%s', (model, make) => {
  const messages = make('WARM PAD');

  test('gives the name and the place of a stored patch', () => {
    const { patches, models, damage } = readDump(messages);
    expect([models, patches[0].name, damage]).toEqual([[model], 'WARM PAD', undefined]);
    expect(patches.every(({ slot }) => slot)).toBe(true);
  });

  test('auditions it by messages that write no memory, or not at all', () => {
    const sent = readDump(messages).patches[0].audition?.();
    if (model === 'Novation Peak') return expect(sent).toBeUndefined();
    const { patches, damage } = readDump(sent);
    expect([patches.map(({ name, slot }) => [name, slot]), damage]).toEqual([
      [['WARM PAD', undefined]],
      undefined,
    ]);
    expect(sent.every((message) => message.subarray(1, -1).every((byte) => byte < 128))).toBe(true);
  });

  test('damaged at random, gives a result or our own error', () => {
    fc.assert(
      fc.property(mutated(Buffer.concat(messages)), (bytes) => {
        let file;
        try {
          file = readSysexFile(bytes);
        } catch (error) {
          return error instanceof SmfError || error instanceof SyntaxError;
        }
        const { patches } = readDump(file.messages);
        patches[0]?.audition?.();
        return patches.every(({ name }) => /^[ -~]*$/.test(name));
      }),
      { seed: 19, numRuns: 300 },
    );
  });
});

test('a DX7 voice is unpacked field by field', () => {
  const operator = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0b1001, 0b1110_101, 0b110_10, 99, 0b10011_1, 42];
  const common = [
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    31,
    0b1_110,
    20,
    21,
    22,
    23,
    0b101_011_1,
    24,
    ...data(10, 0, 'NAME', 10),
  ];
  const [{ audition }] = readDump([
    dx7(
      9,
      Array(32)
        .fill([...Array(6).fill(operator).flat(), ...common])
        .flat(),
    ),
  ]).patches;
  const values = [
    ...Array(6)
      .fill([...operator.slice(0, 11), 1, 2, 5, 2, 6, 99, 1, 19, 42, 14])
      .flat(),
    ...common.slice(0, 9),
    6,
    1,
    20,
    21,
    22,
    23,
    1,
    3,
    5,
    ...common.slice(15),
  ];
  expect(audition()).toEqual([dx7(0, values)]);
});

test('places and requests are in each maker’s own numbers', () => {
  const slot = (model) => readDump(STORED[model]('A')).patches[0].slot;
  expect([slot('Korg minilogue xd'), slot('Roland D-50'), slot('Sequential OB-6')]).toEqual([
    { bank: 1, program: 30 },
    { bank: 0, program: 1 },
    { bank: 1, program: 2 },
  ]);
  const asked = (model, request, step = 0) =>
    toHex(MODELS.find(({ name }) => name === model).requests[request].steps(1)[step][0]);
  expect([asked('Roland JV-1080', 1, 2), asked('Korg minilogue xd', 2, 30), asked('Yamaha DX7', 1)]).toEqual([
    'F0 41 11 6A 11 11 02 00 00 00 00 00 48 25 F7',
    'F0 42 31 00 01 51 1C 02 01 F7',
    'F0 43 21 09 F7',
  ]);
});

test('a Roland patch that lacks a part is not listed', () => {
  expect(readDump(STORED['Roland JV-1080']('A').slice(0, -1)).patches).toEqual([]);
});

test('one changed byte fails a Yamaha or Roland checksum', () => {
  const xg = parseHex('F0 43 00 4C 00 02 08 00 01 7F 00 76 F7');
  const sound = [
    xg,
    Uint8Array.from(RESETS.GS),
    ...['Yamaha DX7', 'Yamaha reface DX', 'Roland D-50', 'Roland JV-1080'].flatMap((model) =>
      STORED[model]('A'),
    ),
  ];
  expect(sound.filter(failsChecksum)).toEqual([]);
  expect(sound.filter((message) => !failsChecksum(message.with(-3, message.at(-3) ^ 1)))).toEqual([]);
  // These have none.
  expect(
    [RESETS.XG, [0xf0, 0x41, 0x30, 0, 0x12, 0x12, 1, 2, 3, 4, 0xf7]].map((bytes) =>
      failsChecksum(Uint8Array.from(bytes)),
    ),
  ).toEqual([false, false]);
});

test.each(['Yamaha DX7', 'Yamaha reface DX'])('a %s dump that has lost a byte is called damaged', (model) => {
  const lose = (message) => (message.length > 20 ? Uint8Array.from([...message].toSpliced(15, 1)) : message);
  expect(readDump(STORED[model]('WARM PAD').map(lose)).damage).toContain('may be damaged');
});

test('a DX7II’s voices are numbered by the block that was selected for them', () => {
  const select = (block, unit = 0) => Uint8Array.of(0xf0, 0x43, 0x10 + unit, 0x19, 0x4d, block, 0xf7);
  const programs = (...messages) => readDump(messages).patches.map(({ slot }) => slot.program);
  const [bank, all] = [dx7Bank([]), [...Array(64).keys()]];
  expect(programs(select(0), bank, select(1), dx7(6, Array(1120).fill(0)), bank)).toEqual(all);
  expect(programs(select(1), bank)).toEqual(all.slice(32));
  expect(programs(select(1, 5), bank, select(1))).toEqual(all.slice(0, 32));
});
