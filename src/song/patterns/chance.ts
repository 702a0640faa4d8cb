import type { Song, Track } from '../song.ts';

/** A number from 0 up to 1 that seems random, but is always the same for the same whole numbers. */
export function hash(...numbers: number[]): number {
  let state = 0;
  for (const number of numbers) {
    state = Math.imul(state ^ number ^ 0x9e3779b9, 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 15), 0xc2b2ae35);
    state ^= state >>> 13;
  }
  return (state >>> 0) / 2 ** 32;
}

/** Each track has its own, so that two with the same notes do not miss the same ones. A copy or a part keeps its source's. */
export const seedOf = ({ seed = 0 }: Song, { id, seedId = id }: Track): number =>
  2 ** 32 * hash(seed, seedId);
