import { describe, expect, test } from 'vitest';
import { writeOutArpeggio } from '../../src/song/edit/write-out.ts';
import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { withSettings } from '../../src/song/song.ts';
import { BAR, note, noteOns, QUARTER, run, songOf, wireOf, withPatterns } from '../rig/songs.ts';
import { struck } from '../song/take/takes.ts';
import { offsets, selecting, virtualStudio } from './virtual-studio.ts';

const CHORD = [64, 60, 67];
const arpeggiating = (song, change = {}, rest = {}) =>
  withSettings(song, 0, { arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, ...change }, ...rest });
const chord = (tick, length) => CHORD.flatMap((key) => note(tick, length, key));
const keysOf = (messages) => messages.map(({ bytes }) => bytes[1]);
const rendered = (song) => noteOns(wireOf(renderSong(song)));

describe('a track’s own notes', () => {
  test.each([
    ['up', 1, [60, 64, 67, 60, 64, 67, 60, 64]],
    ['down', 2, [79, 76, 72, 67, 64, 60, 79, 76]],
    ['both', 1, [60, 64, 67, 64, 60, 64, 67, 64]],
    ['played', 1, [64, 60, 67, 64, 60, 67, 64, 60]],
  ])('go %s over %i octaves', (order, octaves, keys) => {
    expect(keysOf(rendered(arpeggiating(songOf(chord(0, 2 * QUARTER)), { order, octaves })))).toEqual(keys);
  });

  test('go at random among themselves, and differently on each pass of a pattern', () => {
    const keys = keysOf(
      rendered(
        arpeggiating(withPatterns(songOf([]), 0, [[BAR, chord(0, BAR)]], [[0, 0, 2 * BAR]]), {
          order: 'random',
        }),
      ),
    );
    expect(new Set(keys)).toEqual(new Set(CHORD));
    expect(keys.slice(0, 16)).not.toEqual(keys.slice(16));
  });

  test('keep to the rate, the gate and the track’s swing', () => {
    const ticks = (...args) => [
      ...renderSong(arpeggiating(songOf(note(0, QUARTER, 60)), ...args)).tracks[0].events.tick,
    ];
    expect(ticks({ rate: 1 / 3, gate: 0.25 })).toEqual([0, 40, 160, 200, 320, 360]);
    expect(ticks({ gate: 1 }, { swing: 0.75 })).toEqual([0, 180, 180, 240, 240, 420, 420, 480]);
  });

  test('sound even if they are late or short, and latched go on until the next chord', () => {
    expect(
      struck(renderSong(arpeggiating(songOf([...note(10, 200, 60), ...note(550, 5, 62)]))).tracks[0]),
    ).toEqual(['10:60', '120:60', '600:62']);
    const latched = arpeggiating(songOf([...note(0, 9, 60), ...note(360, 9, 62), [600, 0xb0, 7, 1]]), {
      latch: true,
    });
    expect(keysOf(rendered(latched))).toEqual([60, 60, 60, 62, 62]);
  });

  test('are written out as they were heard', () => {
    const song = arpeggiating(
      withPatterns(songOf(chord(2 * BAR, BAR)), 0, [[BAR, chord(0, QUARTER)]], [[0, 0, 2 * BAR]]),
      { octaves: 2 },
      { swing: 0.6 },
    );
    const written = writeOutArpeggio(song, 0);
    expect([wireOf(renderSong(written)), written.tracks[0].settings.arpeggiator.on]).toEqual([
      wireOf(renderSong(song)),
      false,
    ]);
  });
});

describe('live keys', () => {
  const silence = songOf([[8 * BAR, 0xb0, 7, 1]]);
  const start = (song = arpeggiating(silence), settings = {}) =>
    virtualStudio(song, { ...selecting(0), ...settings });
  const hold = (studio, at, length, keys = CHORD) => {
    keys.forEach((key, i) => studio.arrive(at + 2 * i, [0x90, key, 100], 'Keys'));
    keys.forEach((key) => studio.arrive(at + length, [0x80, key, 0], 'Keys'));
    return studio;
  };

  test('run from the first key while stopped, through the track’s route, and end with the keys', () => {
    const studio = hold(
      start(arpeggiating(silence, {}, { device: 'B', channel: 2, transpose: 12 })),
      1100,
      560,
    ).run(2000);
    expect(studio.noteOns('B').map(({ bytes }) => `${bytes}`)).toEqual(
      [72, 76, 79, 72, 76].map((key) => `146,${key},100`),
    );
    expect(offsets(studio.noteOns('B'))).toEqual([0, 125, 250, 375, 500]);
    expect(studio.noteOns('B')[0].time - 1100).toBeLessThan(25);
    expect(studio.synth('B').down).toEqual([]);
  });

  test.each([-60, -20, 0, 15, 80])('played %i ms from the beat, sound as their recording will', (late) => {
    const settings = [{ order: 'random' }, { swing: 0.6 }];
    const studio = start(arpeggiating(songOf([[8 * BAR, 0xb0, 7, 1]], note(0, 9, 1, 5)), ...settings))
      .do('play')
      .run(100);
    const zero = studio.withStatus(0x95)[0].time;
    const live = hold(studio, zero + 1000 + late, 930 - late)
      .run(3000)
      .withStatus(0x90);
    const [from, to] = [1000 + late, 1930].map((millis) => Math.round(millis * 0.96));
    const replay = rendered(
      arpeggiating(
        songOf(CHORD.flatMap((key, i) => note(from + 2 * i, to - from - 2 * i, key))),
        ...settings,
      ),
    );
    expect(keysOf(live)).toEqual(keysOf(replay));
    expect(offsets(live.slice(1), zero).map(Math.round)).toEqual(
      replay.slice(1).map(({ time }) => Math.round(time)),
    );
    expect(Math.abs(live[0].time - zero - replay[0].time)).toBeLessThan(16);
  });

  test.each([
    ['Stop', (studio) => studio.do('stop')],
    ['Panic', (studio) => studio.do('panic')],
    ['the latch is switched off', (studio) => studio.do('edit', arpeggiating(silence))],
    ['the arpeggiator is', (studio) => studio.do('edit', silence)],
  ])('latched, play on when the track is disarmed and through Play and Pause, until %s', (_, end) => {
    const studio = hold(start(arpeggiating(silence, { latch: true })), 1100, 50)
      .run(500)
      .configure(selecting(undefined));
    studio.do('play').run(1000).do('pause').run(1000);
    const gaps = offsets(studio.noteOns()).map((time, i, all) => time - (all[i - 1] ?? 0));
    expect([Math.max(...gaps) < 250, gaps.length > 17]).toEqual([true, true]);
    const count = end(studio).run(200).noteOns().length;
    expect([studio.run(1000).noteOns().length, studio.synth().down]).toEqual([count, []]);
  });

  test.each([false, true])('keep to an external clock, started: %s', (started) => {
    const studio = start(undefined, { sync: { kind: 'clock', device: 'B' } });
    const pulse = 2500 / 143;
    const messages = Array.from({ length: 900 }, (_, i) => [1000 + i * pulse, [0xf8]]);
    messages.push([3000, [0x90, 60, 100], 'Keys'], ...(started ? [[1500, [0xfa]]] : []));
    for (const message of messages.sort((a, b) => a[0] - b[0])) studio.arrive(...message);
    const pulses = offsets(studio.run(14_000).noteOns().slice(1), 1000).map((time) => time / pulse);
    expect(pulses.length).toBeGreaterThan(100);
    pulses.forEach((place, i) => expect(Math.abs(place - Math.round(pulses[0]) - 6 * i)).toBeLessThan(0.02));
  });
});

describe('a transposer', () => {
  /** Track 0 transposes a line on key 40, and drums. */
  const band = (keys = [], line = Array.from({ length: 8 }, (_, i) => note(i * QUARTER, 400, 40)).flat()) =>
    withSettings(songOf(keys, line, run(8, QUARTER, 9)), 0, {
      transposes: [1, 2],
      input: { high: 55 },
      armed: true,
    });

  test('acts from the next note on, ends each note where it began, and spares drums', () => {
    const studio = virtualStudio(band()).do('play');
    for (const [time, key] of [
      [1700, 53],
      [2200, 70],
      [2700, 46],
    ])
      studio.arrive(time, [0x90, key, 100], 'Keys');
    studio.run(5000);
    expect(keysOf(studio.withStatus(0x90))).toEqual([40, 40, 45, 45, 38, 38, 38, 38]);
    expect(keysOf(studio.withStatus(0x80))).toEqual(keysOf(studio.withStatus(0x90)));
    expect(keysOf(studio.withStatus(0x99))).toEqual([36, 37, 38, 39, 40, 41, 42, 43]);
  });

  test.each([
    ['timeline', band([...note(2 * QUARTER, 9, 53), ...note(5 * QUARTER - 9, 9, 46)])],
    [
      'clips',
      withPatterns(
        band(),
        0,
        [
          [BAR, note(0, 9, 53)],
          [BAR, note(0, 9, 46)],
        ],
        [
          [0, 2 * QUARTER, QUARTER],
          [1, 5 * QUARTER, QUARTER],
        ],
      ),
    ],
  ])(
    'acts the same from its %s when played, after a seek and in the export, and sends no note',
    (_, song) => {
      const expected = [40, 40, 45, 45, 45, 38, 38, 38];
      const { tracks } = renderSong(song);
      expect([keysOf(noteOns(wireOf(song, tracks[1]))), struck(tracks[0])]).toEqual([expected, []]);
      for (const beat of [0, 4, 7])
        expect(
          keysOf(
            virtualStudio(song)
              .do('seek', beat * QUARTER)
              .do('play')
              .run(5000)
              .withStatus(0x90),
          ),
        ).toEqual(expected.slice(beat));
    },
  );
});
