// The synths whose dumps Tickwire reads. docs/reference/synths.md says what each entry rests on.
import { ascii, opensWith, packed, sevenBitDigits, sevenBitNumber, sysex } from './bytes.ts';
import { dx7Banks } from './dx7.ts';
import { plain, refaceVoices, rolandMemory, rolandMessage } from './layouts.ts';
import type { Model, Patch, Request } from './model.ts';

const channelFrom = (base: number): Model['unit'] => ({
  label: 'MIDI channel',
  first: 1,
  byte: [2, base],
  isChannel: true,
});
const paced = (header: string, gap: number): Model['pace'] => ({ gap, isFor: opensWith(header) });
const slotAt =
  (at: number) =>
  (message: Uint8Array): Patch['slot'] => ({ bank: message[at], program: message[at + 1] });
const atLeast =
  (size: number) =>
  (bytes: number): boolean =>
    bytes >= size;
const inOneBank = (_: Uint8Array, program: number): Patch['slot'] => ({ bank: 0, program });
/** The same message, with other bytes in the place of some. */
const spliced =
  (start: number, end: number, ...bytes: number[]) =>
  (message: Uint8Array): Uint8Array =>
    sysex(message.subarray(1, start), bytes, message.subarray(end, -1));

const editBuffer = (ask: (unit: number) => Uint8Array | Uint8Array[]): Request => ({
  label: 'The current patch',
  steps: (unit) => [[ask(unit)].flat()],
});

/** A request for each bank, which asks for its patches one by one. */
const eachBank = (
  banks: number,
  size: number,
  ask: (unit: number, bank: number, program: number) => Uint8Array | Uint8Array[],
): Request[] =>
  Array.from({ length: banks }, (_, bank) => ({
    label: banks > 1 ? `Bank ${bank + 1}` : 'All patches',
    bank,
    steps: (unit) => Array.from({ length: size }, (_, program) => [ask(unit, bank, program)].flat()),
  }));

function sequential(
  name: string,
  id: number,
  bytes: number,
  nameAt: [number, number],
  banks: number,
  size: number,
): Model {
  const header = `01 ${id.toString(16)}`;
  return {
    name,
    banked: true,
    layouts: [
      plain({
        header: `${header} 02 .. ..`,
        packed: true,
        name: nameAt,
        isWhole: atLeast(bytes),
        slot: slotAt(4),
        toEditBuffer: spliced(3, 6, 0x03),
      }),
      plain({ header: `${header} 03`, packed: true, name: nameAt, isWhole: atLeast(bytes) }),
    ],
    requests: [
      editBuffer(() => sysex(0x01, id, 0x06)),
      ...eachBank(banks, size, (_, bank, program) => sysex(0x01, id, 0x05, bank, program)),
    ],
  };
}

const D50_LETTERS = ' ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz1234567890-';
const JV_BLOCKS = [[0, 72], ...[0x10, 0x12, 0x14, 0x16].map((page) => [128 * page, 129])] as [
  number,
  number,
][];
const askJv = (unit: number, ...address: number[]): Uint8Array[] =>
  JV_BLOCKS.map(([offset, size]) =>
    rolandMessage(0x10 + unit, 0x6a, 0x11, [
      ...sevenBitDigits(sevenBitNumber(address) + offset, 4),
      ...sevenBitDigits(size, 4),
    ]),
  );
const XD = [0x00, 0x01, 0x51];
const BEHRINGER = [0x00, 0x20, 0x32];
/** Version 7 of its protocol added three bytes. */
const isWholeDeepMind = (bytes: number, message: Uint8Array): boolean =>
  bytes >= (message[7] < 7 ? 242 : 245);
const BASS_STATION = [0x00, 0x20, 0x29, 0x00, 0x33, 0x00];

export const MODELS: readonly Model[] = [
  {
    name: 'Yamaha DX7',
    layouts: [dx7Banks, plain({ header: '43 0. 00 01 1B', name: [145, 10] })],
    requests: [
      editBuffer((unit) => sysex(0x43, 0x20 + unit, 0x00)),
      { label: 'All patches', steps: (unit) => [[sysex(0x43, 0x20 + unit, 0x09)]], patches: 32 },
    ],
    unit: channelFrom(0),
    note: 'The first DX7 answers no request: use Capture, and send from its panel. The TX7, DX7s and DX7II do.',
  },
  {
    name: 'Yamaha reface DX',
    layouts: [refaceVoices],
    requests: [editBuffer(() => sysex(0x43, 0x20, 0x7f, 0x1c, 0x05, 0x0e, 0x0f, 0x00))],
  },
  {
    name: 'Roland D-50',
    pace: paced('41 .. 14', 20),
    layouts: [
      rolandMemory({
        model: 0x14,
        editBuffer: [0, 0, 0],
        memory: [2, 0, 0],
        count: 64,
        stride: 448,
        blocks: Array.from({ length: 7 }, (_, index) => [64 * index, 64]),
        name: (read) =>
          [...read(384, 18)]
            .map((letter) => D50_LETTERS[letter] ?? ' ')
            .join('')
            .trim(),
      }),
    ],
    requests: [editBuffer((unit) => rolandMessage(unit, 0x14, 0x11, [0, 0, 0, 0, 0x03, 0x40]))],
    unit: channelFrom(0),
    note: 'A D-50 sends and takes a whole bank only from its Data Transfer menu, one-way.',
  },
  {
    name: 'Roland JV-1080',
    pace: paced('41 .. 6A', 20),
    layouts: [
      rolandMemory({
        model: 0x6a,
        editBuffer: [3, 0, 0, 0],
        memory: [0x11, 0, 0, 0],
        count: 128,
        stride: 128 * 128,
        blocks: JV_BLOCKS,
        name: (read) => ascii(read(0, 12)),
      }),
    ],
    requests: [
      editBuffer((unit) => askJv(unit, 3, 0, 0, 0)),
      ...eachBank(1, 128, (unit, _, program) => askJv(unit, 0x11, program, 0, 0)),
    ],
    unit: { label: 'Unit number', first: 17, byte: [2, 0x10] },
    bankSelect: () => ({ bankMsb: 80, bankLsb: 0 }),
  },
  {
    name: 'Korg M1',
    pace: paced('42 3. 19', 200),
    layouts: [
      plain({
        header: '42 3. 19 4C ..',
        packed: true,
        bank: [143, 100],
        isWhole: (bytes) => bytes === 143 * 50 || bytes >= 143 * 100,
        name: [0, 10],
        slot: inOneBank,
        toEditBuffer: (message, patch) => sysex(message.subarray(1, 4), 0x40, packed(patch)),
      }),
      plain({ header: '42 3. 19 40', packed: true, name: [0, 10], isWhole: atLeast(143) }),
    ],
    requests: [
      editBuffer((unit) => sysex(0x42, 0x30 + unit, 0x19, 0x10)),
      // It has 50 or 100, as its memory is shared out, and sends them in one message.
      { label: 'All patches', steps: (unit) => [[sysex(0x42, 0x30 + unit, 0x19, 0x1c, 0x00)]], patches: 50 },
    ],
    unit: channelFrom(0x30),
  },
  {
    name: 'Korg minilogue xd',
    banked: true,
    layouts: [
      plain({
        header: '42 3. 00 01 51 4C .. ..',
        packed: true,
        name: [4, 12],
        isWhole: atLeast(1024),
        slot(message) {
          const number = sevenBitNumber([message[8], message[7]]);
          return { bank: Math.floor(number / 100), program: number % 100 };
        },
        toEditBuffer: spliced(6, 9, 0x40),
      }),
      plain({ header: '42 3. 00 01 51 40', packed: true, name: [4, 12], isWhole: atLeast(1024) }),
    ],
    requests: [
      editBuffer((unit) => sysex(0x42, 0x30 + unit, XD, 0x10)),
      ...eachBank(5, 100, (unit, bank, program) =>
        sysex(0x42, 0x30 + unit, XD, 0x1c, sevenBitDigits(100 * bank + program, 2).reverse()),
      ),
    ],
    unit: channelFrom(0x30),
    bankSelect: (bank) => ({ bankMsb: 0, bankLsb: bank }),
  },
  {
    ...sequential("DSI Prophet '08", 0x23, 384, [184, 16], 2, 128),
    bankSelect: (bank) => ({ bankLsb: bank }),
  },
  sequential('Sequential Prophet-5 rev 4', 0x32, 133, [65, 20], 10, 40),
  sequential('Sequential Prophet-6', 0x2d, 1024, [107, 20], 10, 100),
  sequential('Sequential OB-6', 0x2e, 1024, [107, 20], 10, 100),
  {
    name: 'Waldorf Blofeld',
    pace: paced('3E 13', 100),
    banked: true,
    layouts: [
      plain({
        header: '3E 13 .. 10 .. ..',
        name: [363, 16],
        isWhole: atLeast(384),
        slot: (message) => (message[5] === 0x7f ? undefined : slotAt(5)(message)),
        // Its checksum does not cover the place.
        toEditBuffer: spliced(5, 7, 0x7f, 0x00),
      }),
    ],
    requests: [
      editBuffer(() => sysex(0x3e, 0x13, 0x7f, 0x00, 0x7f, 0x00)),
      ...eachBank(8, 128, (_, bank, program) => sysex(0x3e, 0x13, 0x7f, 0x00, bank, program)),
    ],
  },
  {
    name: 'Behringer DeepMind 12',
    banked: true,
    layouts: [
      plain({
        header: '00 20 32 20 .. 02 .. .. ..',
        packed: true,
        name: [223, 16],
        isWhole: isWholeDeepMind,
        slot: slotAt(8),
        toEditBuffer: (message) => spliced(6, 10, 0x04, message[7])(message),
      }),
      plain({ header: '00 20 32 20 .. 04 ..', packed: true, name: [223, 16], isWhole: isWholeDeepMind }),
    ],
    requests: [
      editBuffer((unit) => sysex(BEHRINGER, 0x20, unit, 0x03)),
      ...eachBank(8, 128, (unit, bank, program) => sysex(BEHRINGER, 0x20, unit, 0x01, bank, program)),
    ],
    unit: { label: 'Device ID', first: 1, byte: [5, 0] },
  },
  {
    name: 'Novation Bass Station II',
    pace: paced('00 20 29 00 33', 100),
    layouts: [
      plain({
        header: '00 20 29 00 33 00 01 ..',
        name: [128, 16],
        isWhole: atLeast(144),
        slot: (message) => inOneBank(message, message[8]),
        toEditBuffer: spliced(7, 9, 0x00, 0x00),
      }),
      plain({ header: '00 20 29 00 33 00 00 ..', name: [128, 16], isWhole: atLeast(144) }),
    ],
    requests: [
      editBuffer(() => sysex(BASS_STATION, 0x40)),
      ...eachBank(1, 128, (_, __, program) => sysex(BASS_STATION, 0x41, program)),
    ],
  },
  {
    // No document of Novation's is known for this, so nothing is made up for it: no request, and no audition of a stored patch.
    name: 'Novation Peak',
    banked: true,
    layouts: [
      plain({ header: '00 20 29 01 10 00 7E 01 .. .. .. .. .. .. ..', name: [0, 16], slot: slotAt(12) }),
      plain({ header: '00 20 29 01 10 00 7E 00 .. .. .. .. .. .. ..', name: [0, 16] }),
    ],
    requests: [],
  },
];
