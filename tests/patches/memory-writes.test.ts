import { expect, test } from 'vitest';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { memoryWrites } from '../../src/patches/memory-writes.ts';
import { readDump } from '../../src/patches/read.ts';
import { gs, xg } from '../rig/sysex.ts';
import { roland, STORED } from './dumps.ts';

const long = Array(200).fill(1);
const writes = (message) => memoryWrites([Uint8Array.from(message)]).length > 0;

test.each(Object.keys(STORED))('a stored %s patch writes to memory, and its audition does not', (model) => {
  const dump = STORED[model]('A');
  expect(memoryWrites([Uint8Array.from(RESETS.GM), ...dump])).toEqual(dump);
  expect(memoryWrites(readDump(dump).patches[0].audition?.() ?? [])).toEqual([]);
});

test('set-up does not, however long', () => {
  const setUp = [
    ...Object.values(RESETS),
    gs(0x48, 0, 0, ...long),
    xg(8, 0, 8, 70),
    [0xf0, 0x43, 0, 0x4c, ...long, 0xf7],
    roland(0x10, 0x45, [0x10, 1, 0, ...long]),
    roland(0, 0x14, [0, 0, 0, ...long]),
    [0xf0, 0x43, 0x10, 1, 6, 31, 0xf7],
  ];
  expect(setUp.filter(writes)).toEqual([]);
});

test('a long message of an unknown synth may, and so may a short one to a known memory', () => {
  const risky = [
    [0xf0, 0x40, ...long, 0xf7],
    roland(0, 0x14, [3, 0x60, 0, 1]),
    [0xf0, 0x42, 0x30, 0x19, 0x11, 0, 5, 0xf7],
  ];
  expect(risky.map(writes)).toEqual([true, true, true]);
});
