// Options that several selects offer.
import { noteName } from '../../midi/general-midi.ts';

export const CHANNELS = Array.from({ length: 16 }, (_, channel) => [channel, `Ch ${channel + 1}`] as const);

export const ROOTS = Array.from(
  { length: 12 },
  (_, root) => [root, noteName(60 + root).slice(0, -1)] as const,
);
