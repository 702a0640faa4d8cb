import { expect, test } from 'vitest';
import { patternFromRange } from '../../src/song/edit/convert-patterns.ts';
import { deletePattern, setPattern } from '../../src/song/edit/patterns.ts';
import { BAR, note, QUARTER, run, songOf, withPatterns } from '../rig/songs.ts';
import { offsets, virtualStudio } from './virtual-studio.ts';

const DRUMS = 0;
const beats = (key, count = 4) => [
  count * QUARTER,
  Array.from({ length: count }, (_, i) => note(i * QUARTER, 60, key, 9)).flat(),
];
/** Eight bars of 2 s: drum pattern 0 over a bass on the timeline. The patterns' keys are 1, 2 and 3. */
const song = (...more) =>
  withPatterns(
    songOf([], run(32, QUARTER, 1)),
    DRUMS,
    [beats(1), beats(2), beats(3, 3), ...more],
    [[0, 0, 8 * BAR]],
  );
const playing = (one = song(), settings = {}) => virtualStudio(one, settings).do('play');
const launch = (studio, to, timing = 'bar') => studio.do('launch', [{ trackId: DRUMS, to }], timing);

/** The drum key on each beat, or a dot. */
function drums(studio, count) {
  const start = studio.noteOns()[0].time;
  const keys = Array(count).fill('.');
  for (const { bytes, time } of studio.withStatus(0x99)) {
    const beat = Math.round((time - start) / 500);
    expect(Math.abs(time - start - 500 * beat)).toBeLessThan(0.01);
    keys[beat] = keys[beat] === '.' ? bytes[1] : '!';
  }
  return keys.slice(0, count).join('');
}

test.each([
  ['bar', '111122222222'],
  ['beat', '112222222222'],
  ['pattern', '111122222222'],
])('a launch waits for the next %s, and shows that it does', (timing, expected) => {
  const studio = launch(playing().run(700), 1, timing);
  expect(studio.scheduler.status().launches.waiting).toEqual([{ trackId: DRUMS, to: 1 }]);
  expect(drums(studio.run(6000), 12)).toBe(expected);
  expect(studio.scheduler.status().launches).toMatchObject({ playing: [{ pattern: 1 }], waiting: [] });
});

test.each([
  [700, 2000],
  [2700, 4000],
])('a stop at %i ms ends a note that rings on after its clip', (pressed, ends) => {
  const held = songOf(note(0, 3 * BAR, 60), run(16, QUARTER, 1));
  const studio = playing(patternFromRange(held, DRUMS, { start: 0, end: BAR }).song).run(pressed);
  launch(studio, 'stop').run(6000);
  expect(offsets(studio.withStatus(0x80), studio.noteOns()[0].time)).toEqual([expect.closeTo(ends, -1)]);
});

test('a launch at the end of a pattern waits for it, and not for the bar line', () => {
  const studio = launch(launch(playing().run(700), 2).run(3000), 1, 'pattern').run(4000);
  expect(drums(studio, 14)).toBe('11113333332222');
});

test('a stop, a mute and the way back each wait for the bar, while the other tracks and the clock miss nothing', () => {
  const settings = { devices: { A: { sendClock: true } } };
  const studio = launch(launch(playing(song(), settings).run(700), 'stop').run(2000), 1).run(2000);
  for (const muted of [true, false]) studio.do('launch', [{ trackId: DRUMS, muted }], 'bar').run(2000);
  launch(studio, 'arrangement').run(4000);
  expect(drums(studio, 24)).toBe('1111....2222....22221111');
  const plain = playing(song(), settings).run(studio.time - 1000);
  for (const status of [0x91, 0x81, 0xf8]) {
    const [got, wanted] = [studio, plain].map((one) => offsets(one.withStatus(status)).map(Math.round));
    expect(got).toEqual(wanted);
  }
});

test('a pattern gives way to the one that follows it, or to silence', () => {
  const follows = setPattern(setPattern(song(), DRUMS, 1, { follow: { passes: 2, pattern: 2 } }), DRUMS, 2, {
    follow: { passes: 1 },
  });
  expect(drums(launch(playing(follows).run(700), 1).run(9000), 18)).toBe('111122222222333...');
});

test('a launched pattern keeps its place through the song’s loop, and plays on past its end', () => {
  const counted = [3 * QUARTER, [4, 5, 6].flatMap((key, i) => note(i * QUARTER, 60, key, 9))];
  const looping = playing(song(counted)).do('setRange', { start: 0, end: BAR }).run(700);
  expect(drums(launch(looping, 3).run(7000), 14)).toBe('11114564564564');
  expect(drums(launch(playing().run(700), 1).run(20_000), 40).slice(30)).toBe('2222222222');
});

test('a launch from a stop is heard from the first beat, and Stop gives the tracks back to the arrangement', () => {
  const studio = launch(virtualStudio(song()), 1).do('play').run(1900);
  expect(drums(studio, 4)).toBe('2222');
  studio.do('stop').run(200).log = [];
  expect(drums(studio.do('play').run(1900), 4)).toBe('1111');
});

test.each([
  ['another takes over', (studio) => launch(studio, 1, 'beat')],
  ['it is stopped', (studio) => launch(studio, 'stop', 'beat')],
  ['the track goes back to the arrangement', (studio) => launch(studio, 'arrangement', 'beat')],
  ['it is muted', (studio) => studio.do('launch', [{ trackId: DRUMS, muted: true }], 'beat')],
  ['it is deleted', (studio, one) => studio.do('edit', deletePattern(one, DRUMS, 3))],
])('a pattern holds no note, pedal or bend once %s', (_, end) => {
  const one = song([BAR, [[0, 0xb9, 64, 127], [0, 0xe9, 0, 99], ...note(0, BAR, 50, 9)]]);
  const studio = launch(virtualStudio(one), 3).do('play').run(300);
  expect([studio.synth().down, studio.synth().offRest]).toEqual([['9/50', '9/pedal 64'], [9]]);
  const synth = end(studio, one).run(550).synth();
  expect([synth.down, synth.offRest]).toEqual([[], []]);
});

test('a pattern’s program goes out early and once, or at once if the launch came later than that', () => {
  const one = setPattern(song(), DRUMS, 1, { program: 7, programLead: QUARTER });
  const sentAt = (wait) => {
    const studio = launch(playing(one).run(wait), 1).run(7000);
    return offsets(studio.withStatus(0xc9), studio.noteOns()[0].time);
  };
  expect(sentAt(700)).toEqual([1500]);
  expect(sentAt(1700)).toEqual([expect.closeTo(1750, -2.2)]);
});

test('a launched track keeps the sweep on its timeline, and the values of its pattern survive an edit', () => {
  const one = withPatterns(songOf([[0, 0xb0, 71, 1], [BAR + 9, 0xb0, 74, 5], ...note(BAR, 9, 70)]), 0, [
    [4 * BAR, [[9, 0xb0, 71, 9], ...note(0, 9, 60)]],
  ]);
  const studio = launch(virtualStudio(one), 0)
    .do('play')
    .run(1000)
    .do('edit', { ...one })
    .run(2000);
  expect(studio.noteOns().map(({ bytes }) => bytes[1])).toEqual([60]);
  expect([71, 74].map((n) => studio.synth().channels[0].controllers[n])).toEqual([9, 5]);
});

test('under an external clock a launch falls on its bar line', () => {
  const studio = virtualStudio(song(), { sync: { kind: 'clock', device: 'B' } });
  const pulse = 400 / 24;
  for (let i = -48; i < 24 * 12; i++) {
    if (i === 0) studio.arrive(1999, [0xfa]);
    studio.arrive(2000 + i * pulse, [0xf8]);
  }
  launch(studio.run(1600), 1).run(4000);
  const hits = studio.withStatus(0x99);
  expect(hits.map(({ bytes }) => bytes[1]).join('')).toBe('111122222222');
  expect(Math.abs(hits[4].time - 3600)).toBeLessThan(1);
  expect(studio.withStatus(0x91)).toHaveLength(12);
});

test('a pattern goes on where it was paused, also past the end of the song', () => {
  const phrase = [4 * BAR, [0, 1, 2, 3].flatMap((bar) => note(bar * BAR, 60, 10 + bar, 9))];
  const studio = launch(virtualStudio(song(phrase)), 3).do('play');
  for (const millis of [5000, 16_000]) studio.run(millis).do('pause').run(300).do('play');
  const keys = studio.run(4000).withStatus(0x99);
  expect(keys.map(({ bytes }) => bytes[1] - 10).join('')).toBe('0123012301230');
  expect(studio.withStatus(0x91)).toHaveLength(32);
});

test('patterns that end apart give way to a scene on a bar line', () => {
  const two = withPatterns(song(), 1, [[3 * QUARTER, note(0, 9, 20, 1)]]);
  const scene = (studio, to) =>
    studio.do(
      'launch',
      [
        { trackId: DRUMS, to },
        { trackId: 1, to: 0 },
      ],
      'pattern',
    );
  expect(drums(scene(scene(virtualStudio(two), 0).do('play').run(1700), 1).run(5000), 12)).toBe(
    '111111112222',
  );
});

test('a pattern that is deleted while it waits leaves the track playing', () => {
  const studio = launch(playing().run(700), 1).do('edit', deletePattern(song(), DRUMS, 1));
  expect(drums(studio.run(4000), 8)).toBe('11111111');
});
