import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { dice } from '../app/root/musician.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { now } from '../rig/rig.ts';
import { BAR, note, noteOns, QUARTER, songOf, withPatterns } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const named = (name) => [textEvent(0, Meta.trackName, name)];
const beats = (key) => [BAR, [0, 1, 2, 3].flatMap((beat) => note(beat * QUARTER, 60, key, 9))];
/** A bar lasts 2 s. */
const BAND = [
  [1, { channel: 9 }],
  [2, { channel: 1, input: { high: 59 }, armed: true }],
  [
    3,
    {
      channel: 2,
      input: { low: 60 },
      armed: true,
      arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, latch: true },
    },
  ],
].reduce(
  (song, [id, settings]) => withSettings(song, id, settings),
  withPatterns(songOf([], ...['Drums', 'Bass', 'Lead'].map(named)), 1, [beats(36), beats(38)], [[0, 0, BAR]]),
);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** By channel, the notes of the first six bars, as keys and times from the first beat. */
function notesOf(rig) {
  const struck = noteOns(rig.received('Synth A'));
  // On a busy machine any one note can be late, so all the drums together say where the beat is.
  const zero = median(
    struck.filter(({ bytes }) => bytes[0] === 0x99).map(({ time }, beat) => time - 500 * beat),
  );
  return [9, 1, 2].map((channel) =>
    struck
      .filter(({ bytes, time }) => bytes[0] === 0x90 + channel && time - zero < 11_940)
      .map(({ bytes, time }) => ({ key: bytes[1], time: time - zero })),
  );
}

test('a jam with launches, a latched arpeggio and a split, played with a person’s timing, plays back note for note', async ({
  app,
  rig,
}) => {
  const { between } = dice(24);
  const until = (time) => expect.poll(now, { intervals: [20] }).toBeGreaterThan(time);
  await app.openWithPatterns(BAND);
  await app.press('Loop');
  await app.tab('Launcher');
  await app.record();
  await expect.poll(() => noteOns(rig.received('Synth A')).length, { intervals: [20] }).toBeGreaterThan(0);
  const zero = noteOns(rig.received('Synth A'))[0].time;
  const messages = [];
  for (let beat = 4; beat < 23; beat++) {
    const chord = beat % 3 === 1 ? [0, 4, 7].map((step) => 60 + (beat % 5) + step) : [];
    const at = zero + 500 * beat + between(-40, 40);
    for (const key of [36 + (beat % 7), ...chord]) {
      const down = at + between(0, 30);
      messages.push([[0x90, key, 100], down], [[0x80, key, 0], down + 200]);
    }
  }
  for (const message of messages.sort((a, b) => a[1] - b[1])) rig.send('Keys', ...message);
  for (const [time, scene] of [
    [2500, 'B'],
    [6500, 'A'],
  ])
    await until(zero + time).then(() => app.press(`Launch scene ${scene}`));
  await until(zero + 12_000);
  await app.press('Stop');
  await app.state('Stopped');
  await expect.poll(() => ModelSynth.after(rig.received('Synth A')).down).toEqual([]);
  const live = notesOf(rig);
  const [drums, bass, lead] = live.map((notes) => notes.map(({ key }) => key));
  expect([new Set(drums), bass.length, lead.length > 75]).toEqual([new Set([36, 38]), 19, true]);

  rig.clear();
  await app.press('Play');
  await until(now() + 6000).then(() => until(now() + 6300));
  const kept = notesOf(rig);
  expect(kept.map((notes) => notes.map(({ key }) => key))).toEqual([drums, bass, lead]);
  // Only loosely: the benchmark measures time.
  const errors = kept.flatMap((notes, part) =>
    notes.map(({ time }, i) => Math.abs(time - live[part][i].time)),
  );
  expect(median(errors)).toBeLessThan(20);
});
