import { describe, expect, test } from 'vitest';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { addNotes, deleteNotes } from '../../src/song/edit/notes.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { BAR, note, QUARTER, run, songOf, withPatterns } from '../rig/songs.ts';
import { offsets, virtualStudio } from './virtual-studio.ts';

const onB = (song, id = 1) => withSettings(song, id, { device: 'B' });

describe('routing', () => {
  test('a track has its own device, channel, transpose, velocity, bank and program', () => {
    const settings = { device: 'B', channel: 3, transpose: 12, velocityScale: 0.5, bankMsb: 2, program: 40 };
    const studio = virtualStudio(withSettings(songOf(note(0, 10, 60)), 0, settings))
      .do('play')
      .run(500);
    expect(studio.bytes('B')).toEqual([
      [0xb3, 0, 2],
      [0xc3, 40],
      [0x93, 72, 50],
      [0x83, 72, 0],
    ]);
    expect(studio.bytes('A')).toEqual([]);
  });

  test('drums are not transposed', () => {
    const studio = virtualStudio(withSettings(songOf(note(0, 10, 36, 9)), 0, { transpose: 5 }))
      .do('play')
      .run(500);
    expect(studio.bytes()[0]).toEqual([0x99, 36, 100]);
  });

  test('ports go to their devices, by choice or by name, also when one track changes port', () => {
    const ported = [[0, 0xff, Meta.port, 0], ...note(0, 5, 60), [10, 0xff, Meta.port, 1], ...note(10, 5, 61)];
    const song = {
      ...songOf(ported, [textEvent(0, Meta.deviceName, 'B'), ...note(20, 5, 62)]),
      portDevices: { 'Port 2': 'B' },
    };
    const studio = virtualStudio(song).do('play').run(500);
    expect(['A', 'B'].map((device) => studio.noteOns(device).map(({ bytes }) => bytes[1]))).toEqual([
      [60],
      [61, 62],
    ]);
  });

  test.each([
    ['one channel', []],
    ['several channels', note(0, 10, 60)],
  ])('clips with %s play, and are chased, on the device of each channel', (_, others) => {
    const rows = [...others, [0, 0xb9, 10, 20], ...note(0, 10, 36, 9), ...note(2 * QUARTER, 10, 38, 9)];
    const song = withPatterns(songOf([]), 0, [[BAR, rows]], [[0, 0, BAR]]);
    const start = () => virtualStudio(song, { devices: { B: { channels: [9] } } });
    const studio = start().do('play').run(1500);
    expect(['A', 'B'].map((device) => studio.noteOns(device).map(({ bytes }) => bytes[1]))).toEqual([
      others.length > 0 ? [60] : [],
      [36, 38],
    ]);
    expect(start().do('seek', QUARTER).do('play').run(600).bytes('B')).toContainEqual([0xb9, 10, 20]);
  });

  test('solo silences the notes of other tracks, but not their set-up', () => {
    const song = withSettings(songOf([[0, 0xc0, 7], ...note(0, 10, 50)], note(0, 10, 60)), 1, { solo: true });
    expect(virtualStudio(song).do('play').run(500).bytes()).toEqual([
      [0xc0, 7],
      [0x90, 60, 100],
      [0x80, 60, 0],
    ]);
  });

  test('a track that moves to another device takes its sound along', () => {
    const song = songOf([[0, 0xc0, 7], ...run(4)]);
    const studio = virtualStudio(song).do('play').run(700).do('edit', onB(song, 0)).run(2000);
    expect(studio.bytes('B').slice(0, 2)).toEqual([
      [0xc0, 7],
      [0x90, 37, 100],
    ]);
    expect(studio.synth('A').down).toEqual([]);
  });

  test('an edit while playing is heard, and leaves other held notes alone', () => {
    const song = songOf([...note(0, BAR, 60), ...note(0, BAR, 64)]);
    const studio = virtualStudio(song).do('play').run(400);
    const added = addNotes(deleteNotes(song, 0, [1]), 0, [
      { start: QUARTER, end: QUARTER + 48, key: 70, velocity: 90, channel: 0 },
    ]).song;
    studio.do('edit', added).run(3000);
    expect(studio.bytes().map(([status, key]) => [status, key])).toEqual([
      [0x90, 60],
      [0x90, 64],
      [0x80, 64],
      [0x90, 70],
      [0x80, 70],
      [0x80, 60],
    ]);
    expect(offsets(studio.to()).slice(3)).toEqual([500, 550, 2000]);
  });
});

describe('devices', () => {
  const twins = () => onB(songOf(run(4), run(4)));
  const dump = (length) => [0xf0, 0x7d, ...Array(length - 3).fill(1), 0xf7];

  test.each([-250, 250])('a latency offset of %i ms moves one device only', (latency) => {
    const studio = virtualStudio(twins(), { devices: { B: { latency } } })
      .do('play')
      .run(3000);
    expect(offsets(studio.noteOns('B'), studio.noteOns('A')[0].time)).toEqual(
      [0, 500, 1000, 1500].map((time) => time + latency),
    );
    expect(studio.synth('B').down).toEqual([]);
  });

  test('DIN speed spaces a burst at 320 µs a byte, and sysex waits out its pause', () => {
    const song = songOf([
      [0, ...dump(10)],
      [0, ...dump(20)],
      ...[60, 61, 62].flatMap((key) => note(0, BAR, key)),
    ]);
    const studio = virtualStudio(song, { devices: { A: { dinSpeed: true, sysexPause: 20 } } })
      .do('play')
      .run(200);
    expect(offsets(studio.to())).toEqual([0, 23.2, 29.6, 30.56, 31.52]);
    expect(studio.kinds()).toEqual([]);
  });

  test('a song that asks more than the cable carries gets a warning, and loses nothing', () => {
    const studio = virtualStudio(songOf(run(600, 1, 0, 1)), { devices: { A: { dinSpeed: true } } })
      .do('play')
      .run(3000);
    expect(studio.kinds()).toEqual(['cable-full', 'ended']);
    expect(studio.to()).toHaveLength(1200);
  });

  test('a reset goes before a song, with time to settle, but not again after a pause', () => {
    const studio = virtualStudio(songOf(run(4)), { devices: { A: { reset: 'GS' } } })
      .do('play')
      .run(700)
      .do('pause')
      .do('play')
      .run(700);
    expect(studio.withStatus(0xf0).map(({ bytes }) => bytes)).toEqual([RESETS.GS]);
    expect(offsets(studio.to())[1]).toBeGreaterThanOrEqual(100);
  });

  test('blocked sysex is neither played nor chased', () => {
    const song = songOf([[0, ...dump(8)], [BAR, ...dump(9)], ...run(8)]);
    const studio = virtualStudio(song, { devices: { A: { blockSysex: true } } })
      .do('seek', QUARTER)
      .do('play')
      .run(5000);
    expect(studio.withStatus(0xf0)).toEqual([]);
    expect(studio.noteOns()).toHaveLength(7);
  });

  test('unplugging disturbs no other device, and plugging back releases, chases and carries on', () => {
    const song = onB(
      songOf(run(8), [[0, 0xc0, 9], [QUARTER * 3, 0xb0, 7, 33], ...note(0, 8 * BAR, 30), ...run(8)]),
    );
    const studio = virtualStudio(song).do('play').run(700).plug(['A']).run(1200);
    const before = studio.to('B').length;
    studio.plug(['A', 'B']).run(2200);
    expect(offsets(studio.noteOns('A'))).toEqual([0, 500, 1000, 1500, 2000, 2500, 3000, 3500]);
    const after = studio.bytes('B').slice(before);
    expect(
      after
        .slice(
          0,
          after.findIndex(([status]) => status === 0x90),
        )
        .filter(([status]) => status !== 0x80),
    ).toEqual([
      [0xc0, 9],
      [0xb0, 7, 33],
    ]);
    expect(studio.synth('B').down).toEqual([]);
  });

  test('a release sent while the way out was dead is sent again, however long that lasted', () => {
    const studio = virtualStudio(songOf([...note(0, QUARTER, 60), ...note(9 * BAR, 1, 61)]))
      .do('play')
      .run(200);
    studio.diedAt = studio.time;
    studio.run(5000).plug([]).diedAt = Infinity;
    expect(studio.synth().down).toEqual(['0/60']);
    expect(studio.plug(['A']).run(100).synth().down).toEqual([]);
  });

  test('a dump is paced, reports progress, and Stop ends it at the next message', () => {
    const messages = Array.from({ length: 50 }, () => Uint8Array.from(dump(100)));
    const studio = virtualStudio(songOf([]), { devices: { A: { dinSpeed: true } } })
      .do('sendDump', 'A', messages, 20)
      .run(120);
    expect(offsets(studio.to())).toEqual([0, 52, 104]);
    expect(studio.scheduler.status().dumps).toEqual([{ device: 'A', sentBytes: 250, totalBytes: 5000 }]);
    expect(studio.do('stop').run(1000).to()).toHaveLength(3);
  });
});

describe('loops', () => {
  test('10,000 passes are gapless and do not drift', () => {
    const song = songOf([[0, 0xff, Meta.tempo, 0x06, 0xdd, 0xd1], ...run(4, 160)]);
    const studio = virtualStudio(song, {}, 20)
      .do('setRange', { start: 160, end: 320 })
      .do('seek', 160)
      .do('play')
      .run(1_501_000);
    const times = studio.noteOns().map(({ time }) => time);
    expect(times.length).toBeGreaterThan(10_000);
    expect(
      Math.max(...times.map((time, pass) => Math.abs(time - times[0] - (pass * 450.001) / 3))),
    ).toBeLessThan(1e-6);
  });

  test('a note that crosses the end is released there, before the next pass strikes its key', () => {
    const studio = virtualStudio(songOf(note(0, BAR, 60)))
      .do('setRange', { start: 0, end: QUARTER })
      .do('play')
      .run(700);
    expect(studio.bytes().map(([status]) => status)).toEqual([0x90, 0x80, 0x90]);
    expect(offsets(studio.to())).toEqual([0, 500, 500]);
  });

  test('a loop that shrinks past the playhead carries on in phase', () => {
    const studio = virtualStudio(songOf(run(8)))
      .do('setRange', { start: 0, end: 2 * BAR })
      .do('play')
      .run(2700);
    studio.do('setRange', { start: 0, end: BAR }).run(1500);
    expect(studio.noteOns().map(({ bytes }) => bytes[1] - 36)).toEqual([0, 1, 2, 3, 4, 5, 2, 3, 0]);
    expect(offsets(studio.noteOns()).at(-1)).toBe(4000);
  });

  test('a queued jump waits for the next bar', () => {
    const studio = virtualStudio(songOf(run(16)))
      .do('play')
      .run(700)
      .do('jumpAtNextBar', 3 * BAR)
      .run(5000);
    expect(studio.noteOns().map(({ bytes }) => bytes[1] - 36)).toEqual([0, 1, 2, 3, 12, 13, 14, 15]);
    expect(offsets(studio.noteOns())[4]).toBe(2000);
  });

  test('the metronome follows the meter, after a count-in', () => {
    const song = songOf([[0, 0xff, Meta.timeSignature, 6, 3, 36, 8], ...note(0, 1440 * 2, 60)]);
    const click = { device: 'B', channel: 9, key: 77, accentKey: 76 };
    const studio = virtualStudio(song, { metronome: true, click }).do('play', 1).run(5000);
    expect(offsets(studio.noteOns('B'), studio.noteOns('A')[0].time)).toEqual([
      -1500, -750, 0, 750, 1500, 2250,
    ]);
    expect(studio.noteOns('B').map(({ bytes }) => bytes[1])).toEqual([76, 77, 76, 77, 76, 77]);
  });
});
