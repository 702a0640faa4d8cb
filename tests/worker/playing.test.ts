import { describe, expect, test } from 'vitest';
import { asClips } from '../../src/smf/format-2/as-clips.ts';
import { tempoEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { BAR, note, QUARTER, run, songOf } from '../rig/songs.ts';
import { offsets, OVERDUB, virtualStudio } from './virtual-studio.ts';

const PEDALS = [
  [0, 0xb0, 64, 127],
  [0, 0xb1, 66, 127],
  [0, 0xb2, 69, 127],
];
const held = () =>
  songOf([...PEDALS, ...note(0, 100, 50), ...note(0, 8 * BAR, 60), ...note(0, 8 * BAR, 62, 1)]);

describe('time', () => {
  test('notes follow tempo changes from any track', () => {
    const studio = virtualStudio(songOf(run(4), [tempoEvent(2 * QUARTER, 60)]))
      .do('play')
      .run(4000);
    expect(offsets(studio.noteOns())).toEqual([0, 500, 1000, 2000]);
    expect(studio.kinds()).toEqual(['ended']);
  });

  test.each([
    [24, 1000],
    [25, 960],
    [29, 800.8],
    [30, 800],
  ])('SMPTE division at rate %i ignores tempo', (rate, millis) => {
    const song = { ...songOf([tempoEvent(0, 33), ...run(2, 960)]), division: ((256 - rate) << 8) | 40 };
    expect(offsets(virtualStudio(song).do('play').run(3000).noteOns())).toEqual([0, millis]);
  });

  test('format 2 patterns play in a row, each from 120 BPM, or singly', () => {
    const song = asClips({
      ...songOf([tempoEvent(0, 60), ...run(2, QUARTER, 0, QUARTER)], run(2, QUARTER, 1)),
      format: 2,
    });
    expect(offsets(virtualStudio(song).do('play').run(5000).noteOns())).toEqual([0, 1000, 2000, 2500]);
    const single = virtualStudio(song)
      .do('setRange', undefined, 2 * QUARTER)
      .do('play')
      .run(5000);
    expect(single.noteOns()).toHaveLength(2);
    expect(single.synth().down).toEqual([]);
  });

  test('ten hours with 7,200 tempo changes drift by less than 0.01 ms', () => {
    const micros = Array.from({ length: 7200 }, (_, i) => 400_001 + ((i * 7919) % 200_000));
    const tempi = micros.map((value, i) => [
      i * 10 * QUARTER,
      0xff,
      0x51,
      value >> 16,
      (value >> 8) & 255,
      value & 255,
    ]);
    const studio = virtualStudio(songOf(tempi, run(7201, 10 * QUARTER)), {}, 200);
    const times = studio
      .do('setLookAhead', 240)
      .do('play')
      .run(36_100_000)
      .noteOns()
      .map(({ time }) => time);
    let exact = 0;
    const errors = micros.map((value, i) => Math.abs(times[i + 1] - times[0] - (exact += 10 * value) / 1000));
    expect(exact / 3.6e9).toBeCloseTo(10, 1);
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });

  test('the tempo scale changes while playing, within 25–400%, and loses no note', () => {
    const studio = virtualStudio(songOf(run(12)))
      .do('play')
      .run(1100)
      .do('setTempoScale', 9)
      .run(800)
      .do('setTempoScale', 0)
      .run(20_000);
    const gaps = offsets(studio.noteOns()).map((time, i, all) => Math.round(time - all[i - 1]));
    expect(gaps).toHaveLength(12);
    expect([gaps[1], gaps[5], gaps[11]]).toEqual([500, 125, 2000]);
  });
});

describe('messages', () => {
  test('those of one instant keep their file order, in one send', () => {
    const rows = [[0, 0xb0, 0, 1], [0, 0xc0, 5], ...note(0, 480, 60), ...note(480, 480, 60)];
    const studio = virtualStudio(songOf(rows)).do('play').run(2000);
    expect(studio.bytes()).toEqual(rows.map((row) => row.slice(1)));
    expect(offsets(studio.to())).toEqual([0, 0, 0, 500, 500, 1000]);
  });

  test('overlapping notes on one key each get their note-off', () => {
    const studio = virtualStudio(songOf([...note(0, BAR, 60), ...note(100, BAR, 60)]))
      .do('play')
      .run(500)
      .do('stop');
    expect(studio.bytes().map(([status]) => status)).toEqual([0x90, 0x90, 0x80, 0x80]);
  });

  test('a sysex in packets goes whole at its first, and only realtime bytes follow until its last', () => {
    const packets = [
      [0, 0xf0, 0x43, 0x12],
      [192, 0xf7, 0x00],
      [480, 0xf7, 0x07, 0xf7],
    ];
    const studio = virtualStudio(songOf(packets, [...note(96, 480, 60), [240, 0xf7, 0xf8]]))
      .do('play')
      .run(2000);
    expect(studio.bytes()).toEqual([
      [0xf0, 0x43, 0x12, 0x00, 0x07, 0xf7],
      [0xf8],
      [0x90, 60, 100],
      [0x80, 60, 0],
    ]);
    expect(offsets(studio.to())).toEqual([0, 250, 500, 1000]);
  });

  test('escapes are sent in order, and bytes that Web MIDI refuses are skipped with a warning', () => {
    const rows = [
      [0, 0xf7, 0xf2, 4, 0, 0xfb],
      [10, 0xf7, 0xf4, 0x01, 0xf9],
      [20, 0xf0, 0x41, 0x10],
      ...note(30, 10, 60),
    ];
    const studio = virtualStudio(songOf(rows)).do('play').run(500);
    expect(studio.bytes()).toEqual([[0xf2, 4, 0], [0xfb], [0x90, 60, 100], [0x80, 60, 0]]);
    expect(studio.notices[0]).toEqual({ kind: 'unsendable', trackId: 0, bytes: 6 });
  });
});

describe('releasing', () => {
  const RELEASES = [
    [0x80, 60, 64],
    [0x81, 62, 64],
    [0xb0, 64, 0],
    [0xb1, 66, 0],
    [0xb2, 69, 0],
  ];

  test.each([
    ['stop', (studio) => studio.do('stop')],
    ['pause', (studio) => studio.do('pause')],
    ['another song', (studio) => studio.do('load', songOf([]))],
    ['a change of output', (studio) => studio.configure({ output: 'B' })],
    ['mute', (studio, song) => studio.do('edit', withSettings(song, 0, { muted: true }))],
  ])('%s releases exactly the notes that sound, and lifts the pedals', (_, act) => {
    const song = held();
    const studio = virtualStudio(song).do('play').run(1000);
    studio.log = [];
    act(studio, song).run(500);
    expect(studio.bytes()).toEqual(RELEASES);
  });

  test('a seek releases first, then puts the pedals back down', () => {
    const studio = virtualStudio(held()).do('play').run(1000);
    studio.log = [];
    studio.do('seek', BAR).run(500);
    expect(studio.bytes()).toEqual([...RELEASES, ...PEDALS.map((row) => row.slice(1))]);
  });

  test('the end of a song releases what its author left down', () => {
    const studio = virtualStudio(songOf([...PEDALS, [0, 0x90, 60, 100], [BAR, 0x90, 61, 100]]))
      .do('play')
      .run(3000);
    expect(studio.noteOns()).toHaveLength(2);
    expect(studio.synth().down).toEqual([]);
  });

  test('no note starts more than the look-ahead after Stop', () => {
    const studio = virtualStudio(songOf(run(2000, 2)))
      .do('play')
      .run(500);
    const stoppedAt = studio.time;
    expect(studio.do('stop').run(500).noteOns().at(-1).time - stoppedAt).toBeLessThanOrEqual(30.2);
  });

  test('Stop then Play at once lets no old release cut the new note', () => {
    const studio = virtualStudio(songOf(note(0, BAR, 60)))
      .do('setLookAhead', 200)
      .do('play')
      .run(100)
      .do('stop')
      .do('play')
      .run(500);
    expect(studio.bytes().map(([status]) => status)).toEqual([0x90, 0x80, 0x90]);
  });

  test('Pause then Play neither repeats nor drops a note', () => {
    const studio = virtualStudio(songOf(run(60, 20)));
    for (let i = 0; i < 9; i++) studio.do('play').run(77).do('pause').run(100);
    expect(
      studio
        .do('play')
        .run(2000)
        .noteOns()
        .map(({ bytes }) => bytes[1] - 36),
    ).toEqual([...Array(60).keys()]);
  });

  test('Panic ends every key on every device, and does not rely on All Notes Off', () => {
    const studio = virtualStudio(songOf([]));
    studio.log.push(
      { device: 'B', time: 0, bytes: [0x9f, 127, 1] },
      { device: 'B', time: 0, bytes: [0xb3, 66, 127] },
    );
    expect(studio.do('panic').run(1500).synth('B').down).toEqual([]);
  });
});

describe('stalls', () => {
  test('a short one skips what was missed and keeps the grid', () => {
    const studio = virtualStudio(songOf(run(200, 48)))
      .do('play')
      .run(500);
    studio.time += 2000;
    const times = offsets(studio.run(500).noteOns());
    expect(times.filter((time) => time % 50 !== 0)).toEqual([]);
    expect(new Set(times).size).toBe(times.length);
    expect(times.at(-1)).toBeGreaterThan(2900);
    expect(studio.kinds()).toEqual(['skipped-after-stall']);
  });

  test('sleep pauses where the music was, with nothing sounding', () => {
    const studio = virtualStudio(songOf(run(200, 48, 0, 400)))
      .do('play')
      .run(500);
    const before = studio.noteOns().length;
    studio.time += 3_600_000;
    expect(studio.run(500).noteOns()).toHaveLength(before);
    expect(studio.synth().down).toEqual([]);
    expect(studio.scheduler.status()).toMatchObject({ state: 'stopped', tick: expect.closeTo(490, -2) });
  });
});

test('Record pressed in the last moment of a song starts a take, and strikes nothing twice', () => {
  for (let wait = 460; wait <= 520; wait += 4) {
    const studio = virtualStudio(songOf([...note(0, QUARTER, 60), [QUARTER, 0x90, 61, 100]]));
    studio.do('play').run(wait).record(OVERDUB, 'take', 0).do('play').run(1000);
    expect(studio.scheduler.status()).toMatchObject({
      state: 'playing',
      tick: expect.closeTo(0.96 * (wait + 976), 0),
    });
    expect(studio.noteOns().map(({ bytes }) => bytes[1])).toEqual([60, 61]);
    expect(studio.do('stop').run(100).synth().down).toEqual([]);
  }
});
