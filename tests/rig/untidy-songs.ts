// Generated songs with the habits of real files, for properties. A seed always gives the same song.
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { tempoEvent } from '../../src/song/meta.ts';
import { dice } from '../app/root/musician.ts';
import { BAR, note, QUARTER, songOf } from './songs.ts';
import { gs } from './sysex.ts';

const SIXTEENTH = QUARTER / 4;
const at = (tick, ...messages) => messages.map((message) => [tick, ...message]);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();

/** A part's notes: early and late, across bar lines, and now and then on a key that is still down. */
const notes = ({ pick, between, anyStep, end }, channel) =>
  times(pick([6, 16, 30]), () => {
    const start = Math.max(0, anyStep() + pick([0, 0, 0, -7, 11]));
    const length = pick([1, 60, SIXTEENTH, QUARTER, QUARTER, BAR, 2.5 * BAR]);
    const key = pick([36, 48, 60, 60, 64, 67, 72]);
    const [on, off] = note(start, Math.min(length, end - start), key, channel, Math.floor(between(1, 128)));
    return [on, pick([off, [off[0], on[1], key, 0]])];
  });

/** Each makes rows for one part, given its channel and the tick of its first note. */
const HABITS = {
  setUp: ({ pick, chance }, channel, first) =>
    at(
      pick([0, 0, first + 2, first + QUARTER]),
      ...(chance(0.5) ? [0, 32].map((bank) => [0xb0 | channel, bank, pick([0, 1])]) : []),
      [0xc0 | channel, pick([0, 5, 33])],
      [0xb0 | channel, 7, pick([60, 90, 127])],
      [0xb0 | channel, 10, pick([0, 30, 64, 127])],
    ),
  strays: ({ pick, anyStep }) => [[pick([0, 0, anyStep()]), 0xb0 | pick([0, 0, 5]), pick([32, 32, 91]), 0]],
  pedals: ({ pick, anyStep, end }, channel) =>
    times(pick([1, 3]), () => {
      const [down, pedal] = [anyStep() + pick([0, 20]), pick([64, 64, 64, 66, 67])];
      const up = Math.min(end, down + pick([QUARTER, BAR, 2 * BAR]));
      return [...at(down, [0xb0 | channel, pedal, 127]), ...at(up, [0xb0 | channel, pedal, 0])];
    }),
  wheels: ({ pick, anyStep, end }, channel) =>
    times(pick([1, 3]), () => {
      const [start, step] = [anyStep(), pick([30, QUARTER])];
      const move = pick([
        (value) => [0xe0 | channel, 0, 64 + value],
        (value) => [0xb0 | channel, 1, value],
        (value) => [0xd0 | channel, value],
      ]);
      // One in four is left off centre.
      return [20, 50, 30, pick([0, 0, 0, 9])].map((value, i) => [
        Math.min(end, start + i * step),
        ...move(value),
      ]);
    }),
  fades: ({ pick, end }, channel) => {
    const controller = pick([7, 11]);
    return times(8, (i) => at(end - (7 - i) * QUARTER, [0xb0 | channel, controller, (7 - i) * 14]));
  },
  parameters: ({ pick, anyStep }, channel) =>
    at(
      pick([0, 2, anyStep()]),
      [0xb0 | channel, 101, 0],
      [0xb0 | channel, 100, pick([0, 1, 2])],
      [0xb0 | channel, 6, pick([12, 61])],
    ),
  changes: ({ pick, anyStep }, channel) =>
    times(2, () =>
      at(anyStep(), pick([[0xc0 | channel, 48], ...[10, 11, 74].map((n) => [0xb0 | channel, n, 40])])),
    ),
};

function conductor({ pick, chance, anyStep }) {
  const system = [gs(0x40, 0, 5, 61), gs(0x40, 0, 4, 0), gs(0x40, 0x11, 0x16, 70), gs(0x40, 0x12, 0x19, 5)];
  return [
    ...(chance(0.3) ? at(0, pick([RESETS.GM, RESETS.GS])) : []),
    ...(chance(0.3) ? at(pick([0, 2, anyStep()]), pick(system)) : []),
    ...(chance(0.3) ? [tempoEvent(0, 96), tempoEvent(anyStep(), 141)] : []),
  ];
}

/**
 * A conductor track and one to three parts in 4/4, each on a channel of its own. One song in five is format 0,
 * with all of it on one track. `random` is a seed, or the result of `dice`.
 */
export function untidySong(random, { bars = 8 } = {}) {
  const { pick, chance, between } = typeof random === 'number' ? dice(random) : random;
  const end = bars * BAR;
  const anyStep = () => Math.floor(between(0, bars * 4)) * QUARTER + pick([0, 0, 1, 2, 3]) * SIXTEENTH;
  const tools = { pick, chance, between, anyStep, end };
  const parts = pick([[0], [0, 1], [1, 9], [0, 2, 9], [3, 1, 0]]).map((channel) => {
    const played = notes(tools, channel);
    const first = Math.min(...played.map(([tick]) => tick));
    const habits = Object.values(HABITS).flatMap((habit) =>
      chance(0.5) ? habit(tools, channel, first) : [],
    );
    return [...habits.filter(([tick]) => tick >= 0), ...played];
  });
  const tracks = [conductor(tools), ...parts];
  return chance(0.2) ? { ...songOf(tracks.flat()), format: 0 } : songOf(...tracks);
}
