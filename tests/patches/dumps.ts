// Invented dumps, built from each format's layout without the code that reads them.
const text = (name, length) => [...Buffer.from(name.padEnd(length))];
const message = (...parts) => Uint8Array.from([0xf0, ...parts.flat(), 0xf7]);
const sum = (bytes) => (128 - (bytes.reduce((a, b) => a + b, 0) % 128)) % 128;

/** A patch's bytes. Those around the name are set, with their top bits if the format carries them. */
export const data = (size, at, name, length, top = 0) =>
  Array.from({ length: size }, (_, i) =>
    i >= at && i < at + length ? text(name, length)[i - at] : (i % 2) | top,
  );

const pack = (bytes) =>
  Array.from({ length: Math.ceil(bytes.length / 7) }, (_, group) =>
    bytes.slice(7 * group, 7 * group + 7),
  ).flatMap((seven) => [
    parseInt(
      seven
        .map((byte) => byte >> 7)
        .reverse()
        .join(''),
      2,
    ),
    ...seven.map((byte) => byte % 128),
  ]);

export const roland = (device, model, body) => message(0x41, device, model, 0x12, body, sum(body));
export const reface = (address, body = []) =>
  message(0x43, 0, 0x7f, 0x1c, 0, body.length + 4, 5, address, body, sum([5, ...address, ...body]));
export const dx7 = (format, body) =>
  message(0x43, 0, format, body.length >> 7, body.length % 128, body, sum(body));
export const dx7Bank = (names) =>
  dx7(9, Array.from({ length: 32 }, (_, i) => data(128, 118, names[i] ?? `VOICE ${i + 1}`, 10)).flat());

export const m1Bank = (name, count) =>
  message(
    0x42,
    0x30,
    0x19,
    0x4c,
    0,
    pack(Array.from({ length: count }, () => data(143, 0, name, 10, 128)).flat()),
  );

const sequential =
  (id, size, at, length) =>
  (name, bank = 1, program = 2) => [
    message(1, id, 2, bank, program, pack(data(size, at, name, length, 128))),
  ];

/** By model, a dump with one patch of this name in the synth's memory, or a bank that starts with it. */
export const STORED = {
  'Yamaha DX7': (name) => [dx7Bank([name])],
  'Yamaha reface DX': (name) => [
    reface([0x0e, 0, 2]),
    reface([0x30, 0, 0], data(38, 0, name, 10)),
    ...[0, 1, 2, 3].map((op) => reface([0x31, op, 0], data(28, 0, '', 0))),
    reface([0x0f, 0, 2]),
  ],
  'Roland D-50'(name) {
    const letters = [...name.toUpperCase().padEnd(18)].map((letter) =>
      Math.max(0, letter.charCodeAt(0) - 64),
    );
    const bytes = data(448, 0, '', 0).toSpliced(384, 18, ...letters);
    return [
      roland(0, 0x14, [2, 3, 0x40, ...bytes.slice(0, 256)]),
      roland(0, 0x14, [2, 5, 0x40, ...bytes.slice(256)]),
    ];
  },
  'Roland JV-1080': (name) => [
    roland(0x10, 0x6a, [0x11, 2, 0, 0, ...data(72, 0, name, 12)]),
    ...[0x10, 0x12, 0x14, 0x16].map((page) => roland(0x10, 0x6a, [0x11, 2, page, 0, ...data(129, 0, '', 0)])),
  ],
  'Korg M1': (name) => [m1Bank(name, 50)],
  'Korg minilogue xd': (name) => [
    message(0x42, 0x30, 0, 1, 0x51, 0x4c, 2, 1, pack(data(1024, 4, name, 12, 128))),
  ],
  "DSI Prophet '08": sequential(0x23, 384, 184, 16),
  'Sequential Prophet-5 rev 4': sequential(0x32, 133, 65, 20),
  'Sequential Prophet-6': sequential(0x2d, 1024, 107, 20),
  'Sequential OB-6': sequential(0x2e, 1024, 107, 20),
  'Waldorf Blofeld': (name) => [message(0x3e, 0x13, 0, 0x10, 1, 2, data(383, 363, name, 16), 0x7f)],
  'Behringer DeepMind 12': (name) => [
    message(0, 0x20, 0x32, 0x20, 0, 2, 7, 1, 2, pack(data(245, 223, name, 16, 128))),
  ],
  'Novation Bass Station II': (name) => [message(0, 0x20, 0x29, 0, 0x33, 0, 1, 2, data(144, 128, name, 16))],
  'Novation Peak': (name) => [
    message(0, 0x20, 0x29, 1, 0x10, 0, 0x7e, 1, 0, 0, 0, 1, 2, 0, 0, data(510, 0, name, 16)),
  ],
};
