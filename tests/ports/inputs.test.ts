import { describe, expect, test } from 'vitest';
import { toHex } from '../../src/midi/messages.ts';
import { EchoFilter } from '../../src/ports/echo-filter.ts';
import { Inputs } from '../../src/ports/inputs.ts';
import { Thru } from '../../src/ports/thru.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { seeded } from '../worker/virtual-studio.ts';

const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

/** The frame's way in, on a virtual clock. Output A is one device with input A. Given `echo`, A's output comes back. */
function frame({ echo = undefined, thru = false, intercepts = () => false } = {}) {
  const [events, played, proven, synth] = [[], [], [], new ModelSynth()];
  let now = 0;
  const at = (time, run) =>
    events.splice(events.findLastIndex((event) => event.time <= time) + 1, 0, { time, run });
  const echoes = new EchoFilter(
    (...pair) => proven.push(pair),
    (_, probe) => send(probe),
  );
  echoes.pairs = new Map([['A', 'A']]);
  function send(bytes, from = undefined) {
    echoes.sent('A', bytes, now, from);
    synth.receive(bytes);
    const back = echo && (echo.change ?? ((same) => same))(bytes);
    if (back) at(now + echo.delay, () => inputs.receive(echo.input ?? 'A', back, now));
  }
  const passer = new Thru(
    (_, bytes, from) => send(bytes, from),
    () => played.push('feedback'),
  );
  passer.setRouting({ players: thru ? [{ device: 'A' }] : [], except: [] });
  const inputs = new Inputs(echoes, {
    intercepts,
    ignored() {},
    played(device, bytes, time) {
      played.push(`${device} ${toHex(bytes)}`);
      passer.pass(device, bytes, time);
    },
  });
  return {
    inputs,
    proven,
    synth,
    song: (time, hex) => at(time, () => send(bytesOf(hex))),
    play: (time, hex, input = 'Keys') => at(time, () => inputs.receive(input, bytesOf(hex), time)),
    /** Returns what has counted as playing since the last call. */
    run() {
      for (let event; (event = events.shift()); event.run()) now = event.time;
      return played.splice(0);
    },
  };
}

function playSong({ song }, from = 0) {
  song(from, 'f07e7f0901f7');
  song(from + 1, 'c005');
  for (let i = 0; i < 8; i++) {
    song(from + 100 + 250 * i, `903${i}64`);
    song(from + 300 + 250 * i, `803${i}00`);
  }
}

describe('an echo', () => {
  const KEY = ['Keys 90 31 64', 'Keys 80 31 00'];
  test.each([
    ['soft thru', { delay: 2 }],
    ['a slow link', { delay: 50 }],
    ['a cable to another input', { delay: 3, input: 'B' }],
    ['a cable to the keyboard’s own input', { delay: 3, input: 'Keys' }],
    ['a device that returns only notes', { delay: 2, change: (bytes) => bytes[0] < 0xa0 && bytes }],
    [
      'a device that rewrites note-offs',
      { delay: 2, change: (bytes) => (bytes[0] === 0x80 ? Uint8Array.of(0x90, bytes[1], 0) : bytes) },
    ],
  ])('by %s is left out, and a key played over it is kept', (_, echo) => {
    for (const thru of [false, true]) {
      const rig = frame({ echo, thru });
      playSong(rig);
      // The key is one that the song holds at that moment.
      rig.play(450, '903164');
      rig.play(700, '803100');
      expect(rig.run()).toEqual(KEY);
      expect([rig.proven, rig.synth.down]).toEqual([[[echo.input ?? 'A', 'A']], []]);
    }
  });

  test('of a synth’s own keys, passed back to it, sounds once', () => {
    const rig = frame({ echo: { delay: 8 }, thru: true });
    const hex = ['b00140', '903c64', '904064', '904364', '803c00', '804000', '804300', 'b00100'];
    hex.forEach((message, i) => rig.play(i < 4 ? i : 200 + i, message, 'A'));
    expect(rig.run()).toEqual(hex.map((message) => `A ${toHex(bytesOf(message))}`));
  });

  test('that is very slow is found within a few notes, and leaves none down', () => {
    const rig = frame({ echo: { delay: 180, input: 'B' } });
    playSong(rig);
    const passed = rig.run().filter((line) => /^B [89]/.test(line));
    expect(passed.length).toBeLessThanOrEqual(2);
    expect(ModelSynth.after(passed.map((line) => ({ bytes: bytesOf(line.slice(2)) }))).down).toEqual([]);
  });

  test('that is switched on between two plays is left out from the first note', () => {
    const echo = { delay: 2, change: () => undefined };
    const rig = frame({ echo });
    playSong(rig);
    rig.run();
    echo.change = (bytes) => bytes;
    playSong(rig, 10_000);
    expect(rig.run()).toEqual([]);
  });
});

describe('with no echo, nothing played is lost:', () => {
  test.each(['Keys', 'A'])('a drum roll at one velocity on %s', (input) => {
    const rig = frame({ thru: true });
    for (let i = 0; i < 200; i++) rig.play(10 * i, i % 2 ? '892600' : '99267f', input);
    expect(rig.run()).toHaveLength(200);
  });

  test('a relative knob', () => {
    const rig = frame({ thru: true });
    for (let i = 0; i < 200; i++) rig.play(5 * i, 'b01001');
    expect(rig.run()).toHaveLength(200);
  });

  test.each(['Keys', 'A'])('playing along on %s, now and then with the song’s very notes', (input) => {
    for (let seed = 1; seed <= 50; seed++) {
      const random = seeded(seed * 7919);
      const rig = frame({ thru: true });
      for (let i = 0; i < 40; i++) {
        const key = i % 3 === 2 ? i % 8 : 9;
        rig.song(250 * i, `903${i % 8}64`);
        rig.song(250 * i + 150, `803${i % 8}00`);
        rig.play(250 * i + 20 * random(), `903${key}64`, input);
        rig.play(250 * i + 150 + 20 * random(), `803${key}00`, input);
      }
      expect([rig.run().length, rig.proven, rig.synth.down]).toEqual([80, [], []]);
    }
  });
});

describe('a drum machine that plays just what it is sent', () => {
  /** Two bars of sixteenths on one sound. `lag` gives the machine's lateness, if it plays. */
  function beat(rig, from, { lag = undefined, input = 'A', clock = false } = {}) {
    for (let i = 0; i < 64; i++) {
      const [time, hex] = [from + 62.5 * i, i % 2 ? '892a00' : '992a64'];
      if (clock) rig.song(time - 1, 'f8');
      rig.song(time, hex);
      if (lag) rig.play(time + lag(), hex, input);
    }
    return rig.run().filter((line) => line.includes('99 2A')).length;
  }

  test.each(['A', 'Keys'])('is recorded on %s, once that has been seen not to echo', (input) => {
    for (const [seed, spread] of [0, 3, 12].entries()) {
      const [rig, random] = [frame({ thru: true }), seeded(seed)];
      const lag = () => 2 + spread * (random() - 0.5);
      beat(rig, 0);
      expect([beat(rig, 10_000, { lag, input }), beat(rig, 20_000, { lag, input })]).toEqual([32, 32]);
      expect([rig.proven, rig.synth.down]).toEqual([[], []]);
    }
  });

  test('and shares a clock is known by its second hit', () => {
    const [rig, machine] = [frame(), { lag: () => 1, clock: true }];
    expect([beat(rig, 0, machine), beat(rig, 10_000, machine), rig.proven]).toEqual([31, 32, []]);
  });

  test.each([2, 50])('is told from an echo of %i ms under the same clock', (delay) => {
    const rig = frame({ echo: { delay, change: (bytes) => bytes[0] < 0xf0 && bytes }, thru: true });
    expect([beat(rig, 0, { clock: true }), beat(rig, 10_000, { clock: true })]).toEqual([0, 0]);
    expect(rig.proven).toEqual([['A', 'A']]);
  });

  test.each([false, true])('is told from soft thru that is switched on later (thru %s)', (thru) => {
    const echo = { delay: 2, change: () => undefined };
    const rig = frame({ echo, thru });
    beat(rig, 0);
    beat(rig, 10_000, { lag: () => 1 });
    echo.change = (bytes) => bytes;
    expect([beat(rig, 20_000), beat(rig, 30_000), rig.synth.down]).toEqual([1, 0, []]);
  });
});

describe('an input lets go of just its own keys', () => {
  function holding() {
    const rig = frame();
    for (const hex of ['903c64', '913e64', 'b0407f', 'e00060']) rig.play(0, hex);
    rig.play(0, '904064', 'Pads');
    rig.run();
    return rig;
  }
  const EVERYTHING = ['Keys 80 3C 40', 'Keys 81 3E 40', 'Keys B0 40 00', 'Keys E0 00 40'];

  test.each([
    ['All Notes Off', 'b07b00', ['Keys 80 3C 40']],
    ['All Sound Off', 'b07800', ['Keys 80 3C 40']],
    ['Omni Off', 'b07c00', ['Keys 80 3C 40']],
    ['Poly', 'b17f00', ['Keys 81 3E 40', 'Keys B1 7F 00']],
    ['Reset All Controllers', 'b07900', ['Keys B0 40 00', 'Keys E0 00 40']],
    ['System Reset', 'ff', [...EVERYTHING, 'Keys FF']],
  ])('at %s', (_, hex, expected) => {
    const rig = holding();
    rig.play(10, hex);
    expect(rig.run()).toEqual(expected);
  });

  test('when it is unplugged', () => {
    const rig = holding();
    rig.inputs.keep(['Pads'], 10);
    expect(rig.run()).toEqual(EVERYTHING);
  });

  test('when its Active Sensing stops, but not because the frame was stalled', () => {
    const rig = holding();
    rig.play(100, 'fe');
    rig.run();
    rig.inputs.check(5000);
    rig.play(5001, 'fe');
    for (let time = 5025; !rig.run().length && time <= 5325; time += 25) rig.inputs.check(time);
    rig.inputs.check(5350);
    expect(rig.run()).toEqual(EVERYTHING);
  });
});

test('a sysex that comes in pieces, with clock between them, is passed on whole', () => {
  const rig = frame();
  ['f0430102', 'f8', '0304', 'f7', '903c64'].forEach((hex, i) => rig.play(i, hex));
  expect(rig.run()).toEqual(['Keys F8', 'Keys F0 43 01 02 03 04 F7', 'Keys 90 3C 64']);
});

test.each(['F3 02', 'C0 02'])(
  '%s, which could cue a song, is known as an echo even by way of another device',
  (hex) => {
    const { song, play, run } = frame({ echo: { delay: 80, input: 'Keys' } });
    song(0, hex);
    play(1000, hex);
    expect(run()).toEqual([`Keys ${hex}`]);
  },
);

test('a player’s release is never taken for a probe of the set-up check', () => {
  const { play, run } = frame({ intercepts: (_, [status]) => status === 0x8f });
  for (const [time, hex] of ['9F 3C 64', '8F 3D 00', '8F 3C 00'].entries()) play(time, hex);
  expect(run()).toEqual(['Keys 9F 3C 64', 'Keys 8F 3C 00']);
});
