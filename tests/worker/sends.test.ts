// The virtual studio throws at any send that Windows, macOS, Linux or Firefox would damage.
import { describe, expect, test } from 'vitest';
import { note, run, songOf } from '../rig/songs.ts';
import { offsets, seeded, virtualStudio } from './virtual-studio.ts';

const sysex = (length, mark = 1) => [0xf0, 0x7d, ...Array(length - 3).fill(mark), 0xf7];
function sendsOf(studio) {
  const sends = [];
  studio.onSend = (send) => send.device === 'A' && sends.push(send);
  return sends;
}

test('a pulse and a two-byte message at one instant get a send each, and no pulse is lost', () => {
  const programs = Array.from({ length: 20 }, (_, beat) => [beat * 480, 0xc0, beat]);
  const devices = { A: { sendClock: true, sendTimecode: true } };
  const studio = virtualStudio(songOf([...programs, [9600, 0xff, 1]]), { frameRate: 24, devices });
  const sends = sendsOf(studio);
  studio.do('play').run(10_500);
  expect(sends.filter(({ bytes }) => bytes[0] === 0xf8)).toHaveLength(480);
  expect(studio.withStatus(0xc0)).toHaveLength(20);
});

test('sysex goes alone, and keeps its place among the messages of its instant', () => {
  const messages = [[0xb0, 7, 1], [0xb0, 10, 2], sysex(8), sysex(9), [0xc0, 5], [0x90, 60, 9]];
  const studio = virtualStudio(
    songOf([...note(0, 1, 50), ...messages.map((bytes) => [480, ...bytes]), [960, 0x80, 60, 0]]),
  );
  const sends = sendsOf(studio);
  studio.do('play').run(600);
  expect(sends.slice(2).map(({ bytes }) => bytes)).toEqual([
    [0xb0, 7, 1, 0xb0, 10, 2],
    sysex(8),
    sysex(9),
    [0xc0, 5, 0x90, 60, 9],
  ]);
});

test('random crowds of every kind of message arrive whole and in order', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const random = seeded(seed * 7919);
    const pick = (count) => Math.floor(random() * count);
    const kinds = [
      () => [0xc0, pick(99)],
      () => [0xd0, 1 + pick(99)],
      () => [0xb0, 20, pick(99)],
      () => sysex(4 + pick(4) ** 5 * 17, pick(99)),
    ];
    const rows = Array.from({ length: 400 }, (_, i) => [1 + (i >> (seed % 9)), ...kinds[pick(4)]()]);
    const devices = { A: { sendClock: true, sendTimecode: seed % 2 === 0 } };
    const studio = virtualStudio(songOf([...rows, [9999, 0xff, 1]]), { devices })
      .do('play')
      .run(3000);
    const played = studio.bytes().filter(([status, id]) => status < 0xf0 || (status === 0xf0 && id === 0x7d));
    expect(played.join(' ')).toBe(rows.map((row) => row.slice(1)).join(' '));
  }
});

describe('Panic', () => {
  const keysOff = (studio) =>
    new Set(studio.bytes().flatMap(([status, key]) => (status >> 4 === 8 ? `${status} ${key}` : [])));

  test('never has more waiting than a driver holds, even for a five-pin cable, and outlasts Stop', () => {
    const studio = virtualStudio(songOf([]));
    const sends = sendsOf(studio);
    studio.do('panic').run(100).do('stop').run(1500);
    let total = 0;
    const waiting = sends.map(({ time, bytes }) => (total += bytes.length) - (time - sends[0].time) / 0.32);
    expect(Math.max(...waiting)).toBeLessThan(2200);
    expect(keysOff(studio).size).toBe(2048);
  });

  test('cuts no note of a song that starts straight after it', () => {
    const studio = virtualStudio(songOf(note(0, 4800, 60, 15)))
      .do('panic')
      .run(50)
      .do('play')
      .run(3000);
    expect(studio.synth().down).toEqual(['15/60']);
  });
});

describe('a dump', () => {
  const messages = Array.from({ length: 64 }, (_, i) => Uint8Array.from(sysex(4096, i)));

  test('is sent without timestamps, so that its order does not depend on timers', () => {
    const studio = virtualStudio(songOf([]));
    const sends = sendsOf(studio);
    studio.do('sendDump', 'A', messages, 0).run(4000);
    expect(sends.map(({ bytes, untimed }) => [bytes[2], untimed])).toEqual(messages.map((_, i) => [i, true]));
  });

  test('waits for a stalled frame, and does not make up the time in a burst', () => {
    const studio = virtualStudio(songOf([]));
    const sends = sendsOf(studio);
    studio.diedAt = studio.time - 1;
    studio.do('sendDump', 'A', messages, 100).run(1000).diedAt = Infinity;
    studio.run(150);
    expect(offsets(sends)).toEqual([0, 1104]);
  });

  test('goes on beside a dense song with clock on a five-pin cable', () => {
    const studio = virtualStudio(songOf(run(400, 12)), {
      devices: { A: { dinSpeed: true, sendClock: true } },
    });
    const short = Array.from({ length: 20 }, (_, i) => Uint8Array.from(sysex(50, i)));
    studio.do('play').run(100).do('sendDump', 'A', short, 20).run(1500);
    expect(studio.withStatus(0xf0)).toHaveLength(20);
  });
});

describe('a note that sysex pacing holds up', () => {
  /** Each note that sounded, as its key and its length in milliseconds. */
  function lengths(count, rows, settings = { sysexPause: 100 }) {
    const bank = Array.from({ length: count }, (_, i) => [48, ...sysex(20, i)]);
    const studio = virtualStudio(songOf([...bank, ...rows]), { devices: { A: settings } })
      .do('play')
      .run(5000);
    expect(studio.synth().down).toEqual([]);
    expect(studio.withStatus(0x80)).toHaveLength(studio.noteOns().length);
    const offs = studio.withStatus(0x80);
    return studio.noteOns().map(({ time, bytes: [, key] }) => {
      const [off] = offs.splice(
        offs.findIndex(({ bytes }) => bytes[1] === key),
        1,
      );
      return [key, Math.round((off.time - time) / 10) * 10];
    });
  }

  test('keeps its length, though it is the song’s last', () => {
    expect(lengths(3, note(48, 240, 60))).toEqual([[60, 250]]);
    expect(lengths(10, note(48, 1920, 60))).toEqual([[60, 2000]]);
    expect(lengths(30, note(48, 240, 60), { dinSpeed: true })).toEqual([[60, 250]]);
  });

  test('is skipped once it is long over', () => {
    expect(lengths(10, [...note(48, 240, 60), ...note(1200, 240, 62)])).toEqual([[62, 250]]);
  });

  test('is skipped if its key is already due again', () => {
    expect(lengths(3, [...note(48, 48, 60), ...note(120, 240, 60)])).toEqual([[60, 250]]);
  });

  test('and one that sounds already is not drawn out', () => {
    expect(lengths(10, note(0, 240, 60))).toEqual([[60, 250]]);
  });

  test('is released by Stop while its note-off waits', () => {
    const rows = [[0, ...sysex(9)], [0, ...sysex(9, 2)], ...note(0, 240, 60), [9999, 0xff, 1]];
    const studio = virtualStudio(songOf(rows), { devices: { A: { sysexPause: 200 } } })
      .do('play')
      .run(300);
    expect(studio.synth().down).toEqual(['0/60']);
    expect(studio.do('stop').run(50).synth().down).toEqual([]);
  });
});

test('a source gets no clock or machine control on any output that leads back to it', () => {
  const wants = { sendClock: true, sendMachineControl: true };
  const studio = virtualStudio(songOf([]), {
    sync: { kind: 'clock', device: 'X KBD' },
    returnPaths: new Map([['X KBD', ['B']]]),
    devices: { A: wants, B: wants },
  });
  studio.arrive(1010, [0xfa], 'X KBD');
  for (let i = 0; i < 48; i++) studio.arrive(1020 + i * 20, [0xf8], 'X KBD');
  expect(studio.run(1000).withStatus(0xf8).length).toBeGreaterThan(40);
  expect(studio.to('B')).toEqual([]);
});
