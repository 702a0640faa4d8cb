import { describe, expect, test } from 'vitest';
import { fullFrame } from '../../src/midi/system-exclusive.ts';
import { formatTimecode, quarterFrame, timecodeAt, timecodeBytes } from '../../src/midi/timecode.ts';
import { PulseFilter } from '../../src/scheduler/sync/pulse-filter.ts';
import { Meta, tempoEvent } from '../../src/song/meta.ts';
import { rms } from '../bench/stats.ts';
import { BAR, note, QUARTER, run, songOf } from '../rig/songs.ts';
import { offsets, seeded, virtualStudio } from './virtual-studio.ts';

const START = 2000;
const keysOf = (studio) => studio.noteOns().map(({ bytes }) => bytes[1] - 36);

/** Where in the song a key that was played at a time is placed. */
function tickOfKey(studio, time) {
  let tick;
  studio.onEvent = ({ kind, position }) => kind === 'played' && (tick = position.tick);
  studio.scheduler.receive('A', Uint8Array.of(0x90, 60, 100), time);
  return tick;
}

describe('clock', () => {
  const following = (song, settings = {}, step = 4) =>
    virtualStudio(song, { sync: { kind: 'clock', device: 'B' }, ...settings }, step);

  /** Sends a beat of pulses for each tempo, and returns their ideal times. */
  function pulses(studio, tempi, { jitter = 0, seed = 1, from = START, lead = [[0xfa]] } = {}) {
    const random = seeded(seed);
    let time = from;
    for (const bytes of lead) studio.arrive(from - 5, bytes);
    return tempi
      .flatMap((bpm) => Array(24).fill(2500 / bpm))
      .map((period) => {
        studio.arrive(time + jitter * (2 * random() - 1), [0xf8]);
        return (time += period) - period;
      });
  }
  const sixteenthErrors = (studio, ideal) =>
    studio.noteOns().flatMap(({ time }, i) => (6 * i < ideal.length ? [time - ideal[6 * i]] : []));

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'jitter is at least halved after two beats, and a tempo step is caught in two (seed %i)',
    (seed) => {
      const studio = following(songOf([tempoEvent(0, 90), ...run(200, 120)]));
      const ideal = pulses(studio, [...Array(16).fill(120), ...Array(8).fill(140)], { jitter: 2, seed });
      const errors = sixteenthErrors(studio.run(13_000), ideal);
      expect(errors).toHaveLength(96);
      expect(rms(errors.slice(8, 64))).toBeLessThan(2 / Math.sqrt(3) / 2);
      expect(Math.max(...errors.slice(72).map(Math.abs))).toBeLessThan(5);
    },
  );

  test('pulses that are held up in the computer are no dropout, and what they missed is not sent in a burst', () => {
    const studio = following(songOf(run(200, 120)));
    const ideal = pulses(studio, Array(12).fill(120));
    studio.heldUp = [START + 1000, START + 3000];
    studio.run(ideal.at(-1) - studio.time);
    expect(studio.kinds()).toEqual(['skipped-after-stall']);
    const errors = studio.noteOns().map(({ time }, i) => time - (START + 125 * keysOf(studio)[i]));
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(250);
    expect(errors.slice(-20).filter((error) => Math.abs(error) > 0.01)).toEqual([]);
    expect(keysOf(studio).at(-1)).toBe(48);
  });

  test.each([30, 70, 130, 250])(
    'pulses that are stamped in one clump after %i ms change no note’s time',
    (held) => {
      const studio = following(songOf(run(200, 120)));
      studio.arrive(START - 5, [0xfa]);
      const ideal = Array.from({ length: 240 }, (_, i) => START + i * 12.5);
      for (const [i, time] of ideal.entries())
        studio.arrive(i >= 100 ? Math.max(time, ideal[100] + held + i / 1000) : time, [0xf8]);
      const errors = sixteenthErrors(studio.run(ideal.at(-1) - studio.time), ideal);
      expect(errors).toHaveLength(40);
      expect(Math.max(...errors.slice(1).map(Math.abs))).toBeLessThan(1);
    },
  );

  test('a clump among the first pulses, before the tempo is known, does not make the song rush', () => {
    const studio = following(songOf(run(200, 120)));
    studio.arrive(START - 5, [0xfa]);
    const ideal = Array.from({ length: 96 }, (_, i) => START + i * 12.5);
    for (const [i, time] of ideal.entries())
      studio.arrive(i >= 3 ? Math.max(time, ideal[3] + 100 + i / 3) : time, [0xf8]);
    const errors = sixteenthErrors(studio.run(ideal.at(-1) - studio.time), ideal);
    expect(errors).toHaveLength(16);
    expect(Math.min(...errors)).toBeGreaterThan(-12.5);
  });

  test('input that is reported late is placed by the pulses of its own time, not by a later tempo', () => {
    const studio = following(songOf(run(200, 120)));
    const ideal = pulses(studio, [120, 120, 120, 120, 60, 60]);
    studio.run(ideal[108] - studio.time);
    expect(tickOfKey(studio, ideal[90])).toBeCloseTo(90 * 20, 0);
  });

  test.each([30, 60, 174, 300])('%i BPM locks, and shows its tempo', (bpm) => {
    const studio = following(songOf(run(200, 120)));
    const ideal = pulses(studio, Array(8).fill(bpm), { jitter: 2 });
    studio.run(ideal.at(-1) - studio.time);
    expect(studio.scheduler.status()).toMatchObject({ lock: 'locked', bpm: expect.closeTo(bpm, 0) });
    expect(Math.max(...sixteenthErrors(studio, ideal).slice(8).map(Math.abs))).toBeLessThan(2);
  });

  test('pulses that arrive late or in a clump move no note', () => {
    const studio = following(songOf(run(200, 120)));
    const ideal = Array.from({ length: 192 }, (_, pulse) => START + (pulse * 500) / 24);
    const delays = { 63: 1.2, 87: 8, 110: 45, 111: 25, 112: 4 };
    studio.arrive(START - 5, [0xfa]);
    for (const [pulse, time] of ideal.entries()) studio.arrive(time + (delays[pulse] ?? 0), [0xf8]);
    expect(Math.max(...sixteenthErrors(studio.run(5000), ideal).map(Math.abs))).toBeLessThan(0.1);
  });

  test.each([120, 300])(
    'at %i BPM, random stalls and their clumps never move the tempo by a fifth',
    (bpm) => {
      const period = 2500 / bpm;
      for (let seed = 1; seed <= 100; seed++) {
        const [random, filter] = [seeded(seed * 7919), new PulseFilter(20)];
        let [stamp, stalledUntil, gap, worst] = [-9, 0, 0, 0];
        for (let pulse = 0; pulse < 300; pulse++) {
          const time = pulse * period;
          if (pulse > 12 && time > stalledUntil && random() < 0.05)
            [stalledUntil, gap] = [time + 400 * random() ** 3, 0.4 * period * random() ** 2];
          filter.add((stamp = Math.max(time + random() / 2, stalledUntil, stamp + gap)));
          if (pulse > 12) worst = Math.max(worst, Math.abs(period / filter.period - 1));
        }
        expect(worst, `seed ${seed}`).toBeLessThan(0.2);
      }
    },
  );

  test('a gradual change of tempo is followed', () => {
    const studio = following(songOf(run(200, 120)));
    const ideal = pulses(
      studio,
      Array.from({ length: 30 }, (_, beat) => 100 + beat),
      { jitter: 1 },
    );
    expect(Math.max(...sixteenthErrors(studio.run(18_000), ideal).slice(4).map(Math.abs))).toBeLessThan(5);
  });

  test('an hour of a clock that is slightly off brings no drift', () => {
    const studio = following(songOf(run(1801, BAR)), {}, 25);
    const ideal = pulses(studio, Array(7201).fill(120.01), { jitter: 2 });
    expect(Math.abs(studio.run(3_602_000).noteOns()[1800].time - ideal[1800 * 96])).toBeLessThan(1);
  });

  test('Stop, the pointer and Continue move by the count of pulses', () => {
    const studio = following(songOf([[QUARTER, 0xc0, 7], ...run(64)]));
    pulses(studio, [120]);
    studio.arrive(2490, [0xfc]);
    expect(studio.run(2000).scheduler.status()).toMatchObject({ state: 'stopped', tick: QUARTER });
    studio.log = [];
    pulses(studio, [120, 120], { from: 3100, lead: [[0xf2, 32, 0], [0xfb]] });
    expect(keysOf(studio.run(900))).toEqual([8, 9]);
  });

  test('clock without Start moves nothing until Play joins it', () => {
    const studio = following(songOf(run(8)));
    pulses(studio, [120, 120, 120], { lead: [] });
    expect(studio.run(1500).log).toEqual([]);
    expect(keysOf(studio.do('play').run(700))).toEqual([0, 1]);
  });

  test.each([30, 120])(
    'when a clock of %i BPM falls silent, notes are released within half a second',
    (bpm) => {
      const studio = following(songOf(note(0, 8 * BAR, 60)));
      const last = pulses(studio, [bpm]).at(-1);
      studio.run(5000);
      expect(studio.withStatus(0x80)[0].time - last).toBeLessThan(500);
      expect(studio.kinds()).toEqual(['sync-lost']);
    },
  );

  test('clock is passed on smoothed, and never to its source', () => {
    const studio = following(songOf([]), { devices: { A: { sendClock: true }, B: { sendClock: true } } });
    const ideal = pulses(studio, Array(12).fill(120), { jitter: 2 });
    const sent = studio.run(6900).withStatus(0xf8);
    expect(rms(sent.slice(48).map(({ time }, i) => time - ideal[48 + i]))).toBeLessThan(0.58);
    expect([studio.bytes()[0], studio.to('B')]).toEqual([[0xfa], []]);
  });

  test.each([
    ['locates, and continues later', 32, 500, 0],
    ['continues from where it stopped', undefined, 500, 0],
    ['locates and continues at once', 32, 1, 10],
  ])('a device that is passed the clock has time to locate when the source %s', (_, to, notice, late) => {
    const studio = following(songOf(run(64)), { devices: { A: { sendClock: true } } });
    pulses(studio, [120]);
    studio.arrive(2490, [0xfc]);
    if (to) studio.arrive(3500 - notice, [0xf2, to, 0]);
    studio.arrive(3499.5, [0xfb]);
    const ideal = pulses(studio, [120], { from: 3500, lead: [] });
    studio.run(ideal.at(-1) - studio.time);
    const [pointer, [go]] = [studio.withStatus(0xf2).at(-1), studio.withStatus(0xfb)];
    expect(pointer.bytes).toEqual([0xf2, to ?? 4, 0]);
    expect(go.time - pointer.time).toBeGreaterThan(8);
    const sent = studio.withStatus(0xf8).filter(({ time }) => time > go.time);
    expect(sent[0].time - ideal[0]).toBeLessThan(late + 1.5);
    expect(sent[23].time).toBeCloseTo(ideal[23], 1);
  });

  test('input lands on the source’s grid', () => {
    const studio = following(songOf([]));
    const ideal = pulses(studio, Array(4).fill(93));
    studio.run(ideal[72] - studio.time + 3);
    expect(tickOfKey(studio, ideal[72])).toBeCloseTo(3 * QUARTER, 3);
  });
});

describe('time code', () => {
  const HOUR = 25 * 3600;
  const following = () =>
    virtualStudio(songOf([[0, 0xff, Meta.smpteOffset, 0x21, 0, 0, 0, 0], ...run(60)]), {
      sync: { kind: 'timecode', device: 'B' },
    });

  /** Sends quarter frames at 25 frames a second, except those that `lost` picks. */
  function code(studio, time, frame, seconds, lost = (index) => index < 0) {
    for (let i = 0; i < seconds * 100; i++)
      if (!lost(i)) studio.arrive(time + 10 * i, quarterFrame(4 * frame + i, 25));
  }

  test('notes fall on their time code, with the two-frame delay allowed for', () => {
    const studio = following();
    code(studio, START, HOUR - 50, 4);
    expect(
      studio
        .run(4800)
        .noteOns()
        .map(({ time }) => Math.round(time * 100) / 100),
    ).toEqual([4000, 4500, 5000, 5500]);
  });

  test.each([
    [2 * HOUR + 50, '02:00:00:00'],
    [2 * HOUR - 100, '02:00:00:00'],
    [0, '00:00:00:00'],
    [HOUR + 25 * 600, '01:10:00:00'],
    [HOUR - 100, undefined],
    [HOUR + 25 * 29, undefined],
  ])('code from frame %i, for 30 s of song at one hour, is offered the start time %s', (frame, offer) => {
    const studio = following();
    code(studio, START, frame, 2);
    const offers = studio.run(2900).notices.filter(({ kind }) => kind === 'timecode');
    expect(offers.map(({ start }) => start && formatTimecode(start))).toEqual([offer]);
    if (offer) expect(studio.kinds()).not.toContain('ended');
  });

  test('a short gap is ridden out; silence stops the song', () => {
    const studio = following();
    code(studio, START, HOUR, 2.2, (i) => i > 90 && i < 105);
    studio.run(6000);
    expect(studio.noteOns().map(({ time }) => Math.round(time))).toEqual([2500, 3000, 3500, 4000]);
    expect([studio.scheduler.status().state, studio.synth().down]).toEqual(['stopped', []]);
  });

  /** Fills each quarter frame from a running counter, so a set can hold the old seconds and the new minute. */
  function runningCode(studio, frame, seconds) {
    for (let i = 0; i < seconds * 100; i++) {
      const byte = timecodeBytes(timecodeAt(frame + (i >> 2), 25))[3 - ((i % 8) >> 1)];
      studio.arrive(START + 10 * i, [0xf1, ((i % 8) << 4) | (i & 1 ? byte >> 4 : byte & 15)]);
    }
  }
  const padded = () =>
    virtualStudio(songOf([...run(300), [57 * 960, 0x91, 20, 100], [70 * 960, 0x81, 20, 0]]), {
      sync: { kind: 'timecode', device: 'B' },
    });

  test('a torn reading at the minute moves nothing, and cuts no held note', () => {
    const studio = padded();
    runningCode(studio, 56 * 25 + 1, 6);
    const notes = studio.run(6900).withStatus(0x90);
    expect(offsets(notes)).toEqual(notes.map((_, i) => 500 * i));
    expect(notes.map(({ bytes }) => bytes[1])).toEqual(notes.map((_, i) => 36 + ((113 + i) % 60)));
    expect([notes.length, studio.withStatus(0x91).length, studio.withStatus(0x81)]).toEqual([11, 1, []]);
  });

  test('nor does the song start from a torn first reading', () => {
    const studio = padded();
    runningCode(studio, 60 * 25 - 1, 1);
    const ticks = Array.from({ length: 190 }, () => studio.run(10).scheduler.status().tick);
    expect(Math.round(Math.max(...ticks) / 960)).toBe(61);
  });

  test.each([1, 2, 40, -500])('one reading that is %i sets off moves nothing', (frames) => {
    const studio = following();
    for (let i = 0; i < 300; i++)
      studio.arrive(START + 10 * i, quarterFrame(4 * HOUR + i + (i >> 3 === 12 ? 8 * frames : 0), 25));
    expect(offsets(studio.run(3900).noteOns())).toEqual([0, 500, 1000, 1500, 2000]);
  });

  test('a jump in the code relocates, and so does a full frame', () => {
    const studio = following();
    code(studio, START, HOUR, 0.8);
    code(studio, START + 800, HOUR + 250, 1.2);
    expect(keysOf(studio.run(4000))).toEqual([1, 21, 22]);
    studio.arrive(studio.time + 1, fullFrame(timecodeAt(HOUR + 100, 25)));
    expect(studio.run(10).scheduler.status().tick).toBe(2 * BAR);
  });
});

test.each([
  ['clock', { sendClock: true }],
  ['timecode', { sendTimecode: true }],
])('one scheduler follows another by %s to within 2 ms', (kind, sends) => {
  const song = songOf(run(40, 240));
  const leader = virtualStudio(song, { devices: { B: sends } })
    .do('setTempoScale', 1.01)
    .do('play')
    .run(11_000);
  const follower = virtualStudio(song, { sync: { kind, device: 'B' } });
  for (const { time, bytes } of leader.to('B')) follower.arrive(time, bytes);
  const [ours, theirs] = [follower.run(11_000), leader].map((studio) => studio.noteOns().slice(-39));
  expect(Math.max(...ours.map(({ time }, i) => Math.abs(time - theirs[i].time)))).toBeLessThan(2);
});
