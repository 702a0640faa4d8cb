import { checksum, opensWith, sysex } from './bytes.ts';
import { plain } from './layouts.ts';
import type { Layout } from './model.ts';

const bits = (byte: number, from: number, count: number): number => (byte >> from) & ((1 << count) - 1);

/** A bank packs each voice into 128 bytes. The edit buffer takes its 155 values one to a byte. */
function dx7Voice(bank: Uint8Array, voice: Uint8Array): Uint8Array {
  const operators = Array.from({ length: 6 }, (_, index) => {
    const own = voice.subarray(17 * index, 17 * (index + 1));
    const [curves, scaling, sensitivity, level, frequency, fine] = own.subarray(11);
    // prettier-ignore
    return [
      ...own.subarray(0, 11), bits(curves, 0, 2), bits(curves, 2, 2), bits(scaling, 0, 3), bits(sensitivity, 0, 2),
      bits(sensitivity, 2, 3), level, bits(frequency, 0, 1), bits(frequency, 1, 5), fine, bits(scaling, 3, 4),
    ];
  });
  const [algorithm, feedback, lfo] = [voice[110], voice[111], voice[116]];
  // prettier-ignore
  const values = [
    ...operators.flat(), ...voice.subarray(102, 110), bits(algorithm, 0, 5), bits(feedback, 0, 3), bits(feedback, 3, 1),
    ...voice.subarray(112, 116), bits(lfo, 0, 1), bits(lfo, 1, 3), bits(lfo, 4, 3), ...voice.subarray(117),
  ];
  return sysex(0x43, bank[2], 0, 0x01, 0x1b, values, checksum(values));
}

const BLOCK = 32;
const selectsBlock = opensWith('43 1. 19 4D ..');
const voices = plain({
  header: '43 0. 09 .. ..',
  bank: [128, BLOCK],
  name: [118, 10],
  slot: (_, program) => ({ bank: 0, program }),
  toEditBuffer: dx7Voice,
});

/** A bank has 32 voices. The DX7II holds two, and is told beforehand which of them to fill. */
export const dx7Banks: Layout = (messages) => {
  /** By device number, the index of the last message that told it. */
  const selects = new Map<number, number>();
  return messages.flatMap((message, at) => {
    const unit = message[2] & 0x0f;
    if (selectsBlock(message) && message[5] < 2) selects.set(unit, at);
    const select = selects.get(unit);
    const [first, from] = select === undefined ? [0, [at]] : [BLOCK * messages[select][5], [select, at]];
    return voices([message]).map(({ patch }, index) => ({
      from,
      patch: { ...patch, slot: { bank: 0, program: first + index } },
    }));
  });
};
