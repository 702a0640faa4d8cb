// Messages that set a parameter, given its address and value.
export const gs = (...body) => [
  0xf0,
  0x41,
  0x10,
  0x42,
  0x12,
  ...body,
  -body.reduce((a, b) => a + b) & 127,
  0xf7,
];
export const xg = (...body) => [0xf0, 0x43, 0x10, 0x4c, ...body, 0xf7];
