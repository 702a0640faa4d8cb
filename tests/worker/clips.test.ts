import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { songEnd, withSettings } from '../../src/song/song.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { BAR, note, songOf, varying, wireOf, withPatterns } from '../rig/songs.ts';
import { randomPatternEdit } from '../song/random-edit.ts';
import { offsets, virtualStudio } from './virtual-studio.ts';

const tick = (steps) => fc.nat(steps).map((step) => step * 60);
const rows = (steps, keys) =>
  fc
    .array(
      fc.oneof(
        fc
          .tuple(tick(steps), tick(12), fc.nat(2))
          .map(([at, length, key]) => note(at, length + 30, keys + key)),
        fc
          .tuple(tick(steps), fc.constantFrom(7, 74), fc.nat(127))
          .map(([at, ...data]) => [[at, 0xb0, ...data]]),
      ),
      { maxLength: 6, size: 'max' },
    )
    .map((list) => list.flat());
const held = fc.subarray([
  [60, 0xb0, 64, 127],
  [120, 0xe0, 0, 90],
]);
const options = fc.record(
  {
    chance: fc.constant(50),
    condition: fc.constantFrom('first', 'fill', [1, 2], [3, 4]),
    repeats: fc.integer({ min: 2, max: 4 }),
  },
  { requiredKeys: [] },
);
const varies = fc.array(
  fc.tuple(tick(20), options).map(([at, own]) => varying(at, 50, 70, own)),
  { maxLength: 2 },
);
const arpeggiator = fc
  .constantFrom('up', 'both', 'random')
  .map((order) => ({ ...DEFAULT_ARPEGGIATOR, on: true, order }));
const pattern = fc
  .tuple(
    tick(20),
    rows(20, 60),
    held.chain((holds) => varies.map((notes) => [...holds, ...notes.flat()])),
    fc.record({ swing: fc.constant(0.7), program: fc.nat(3), programLead: tick(8) }, { requiredKeys: [] }),
  )
  .map(([length, own, holds, rest]) => [length + 120, [...own, ...holds], rest]);
const clip = fc.tuple(
  fc.nat(1),
  tick(60),
  tick(80).map((length) => length + 60),
  tick(10),
);
const song = fc
  .tuple(
    rows(120, 40),
    fc.tuple(pattern, pattern),
    fc.array(clip, { minLength: 1, maxLength: 4 }),
    fc.array(randomPatternEdit, { maxLength: 3 }),
    fc.record({ transpose: fc.constant(3), channel: fc.constant(2), arpeggiator }, { requiredKeys: [] }),
  )
  .map(([timeline, patterns, clips, edits, settings]) =>
    withSettings(
      edits.reduce((result, edit) => edit(result), withPatterns(songOf(timeline), 0, patterns, clips)),
      0,
      settings,
    ),
  );

const MILLIS_PER_TICK = 500 / 480;
const from = (one, start) =>
  virtualStudio(one, {}, 20)
    .do('seek', start)
    .do('play')
    .run(songEnd(one) * MILLIS_PER_TICK + 500);
/** What a synth hears of each note: its key, and the sound and controllers that it is struck with. */
function asHeard(messages) {
  const synth = new ModelSynth({ generalMidi: false });
  return messages.flatMap(({ bytes }) => {
    synth.receive(bytes);
    const { sound, bend, controllers } = synth.channels[bytes[0] & 15];
    return bytes[0] >> 4 === 9 && bytes[2] > 0
      ? [`${bytes} ${sound} ${bend} ${[1, 7, 64, 74].map((n) => controllers[n])}`]
      : [];
  });
}

test('playing from the top, seeking and exporting agree', { timeout: 60_000 }, () => {
  let notes = 0;
  fc.assert(
    fc.property(song, tick(100), (one, start) => {
      const file = wireOf(renderSong(one));
      const strikes = file.filter(({ bytes }) => bytes[0] >> 4 === 9 && bytes[2] > 0);
      const whole = from(one, 0);
      expect(asHeard(whole.log)).toEqual(asHeard(file));
      expect(whole.synth().down).toEqual([]);
      notes += strikes.length;
      if (strikes.length === 0 || start >= songEnd(one)) return;
      offsets(whole.noteOns()).forEach((time, i) =>
        expect(Math.abs(time - offsets(strikes)[i])).toBeLessThan(1.5),
      );

      const skipped = strikes.filter(({ time }) => time < start * MILLIS_PER_TICK - 1e-6).length;
      const rest = from(one, start);
      expect(asHeard(rest.log)).toEqual(asHeard(file).slice(skipped));
      expect(rest.synth().down).toEqual([]);
    }),
    { seed: 11, numRuns: 600 },
  );
  expect(notes).toBeGreaterThan(3000);
});

test('a seek far into a long clip finds its place and its controllers', () => {
  const long = withPatterns(
    songOf([]),
    0,
    [[BAR, [...note(0, 9, 60), [10, 0xb0, 74, 5]]]],
    [[0, 0, 1e6 * BAR]],
  );
  const studio = virtualStudio(long)
    .do('seek', 999_000 * BAR)
    .do('play')
    .run(100);
  expect(studio.bytes().slice(0, 2)).toEqual([
    [0xb0, 74, 5],
    [0x90, 60, 100],
  ]);
});
