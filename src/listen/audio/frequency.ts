// Between hertz and MIDI key numbers with a fraction, at A = 440 Hz.
export const pitchOfHz = (hz: number): number => 69 + 12 * Math.log2(hz / 440);
export const hzOfPitch = (pitch: number): number => 440 * 2 ** ((pitch - 69) / 12);
