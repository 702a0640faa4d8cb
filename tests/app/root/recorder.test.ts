import { describe, expect, test } from 'vitest';
import { quarterFrame } from '../../../src/midi/timecode.ts';
import { readSmf } from '../../../src/smf/read.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { BAR, note, run, songOf } from '../../rig/songs.ts';
import { fileOf, fillDisk, keysOf, notesOf, World } from './world.ts';

async function start(song = undefined) {
  const world = new World();
  const tab = await world.open();
  if (song) await world.until(tab.app.files.open([fileOf(song, 'Song')]));
  return { world, tab, ...tab.app };
}

async function play({ world, tab }, ...keys) {
  for (const key of keys) {
    tab.tap(key, world.time + 100);
    await world.run(250);
  }
}

describe('a take', () => {
  test('is whole when the worker is seconds behind with its input, which is not taken for its death', async () => {
    const { world, tab, recorder, transport, current } = await start();
    const keys = Array.from({ length: 300 }, (_, i) => 30 + (i % 70));
    recorder.toggle();
    await world.run(500);
    tab.worker.cost = 10;
    keys.forEach((key, i) => tab.tap(key, world.time + i / 2, 0.2));
    await world.run(200);
    await world.until(transport.stop());
    await world.until(recorder.finish());
    expect([keysOf(current.song), tab.notices()]).toEqual([[keys], '']);
  });

  test.each([
    ['Stop', ({ transport }) => transport.stop()],
    ['Pause', ({ transport }) => transport.pause()],
    ['Panic', ({ transport }) => transport.panic()],
    ['Record', ({ recorder }) => recorder.toggle()],
    ['machine control', ({ tab }) => tab.send('Synth B', [0xf0, 0x7f, 0x7f, 6, 1, 0xf7])],
  ])(
    'that is ended by %s keeps what a stalled frame has yet to pass on, as one undo step',
    async (ending, end) => {
      const app = await start(songOf([[99 * BAR, 0xb0, 7, 1]]));
      const { world, tab, recorder, current, transport } = app;
      recorder.toggle();
      await play(app, 60);
      tab.frame.stall(900);
      await play(app, 61, 62);
      end(app);
      tab.tap(63, world.time + 10);
      await world.run(1000);
      expect([keysOf(current.song), transport.recording, transport.running]).toEqual([
        [[60, 61, 62]],
        false,
        ending === 'Record',
      ]);
      current.undo();
      expect(keysOf(current.song)).toEqual([]);
    },
  );

  test('has the notes that reach a stalled worker before Record does', async () => {
    const app = await start(songOf(note(0, 99 * BAR, 20)));
    await app.world.until(app.transport.play());
    await app.world.run(1024);
    app.world.delay = () => 400;
    app.recorder.toggle();
    app.world.delay = () => 0.1;
    await play(app, 60, 61, 62);
    await app.world.until(app.recorder.finish());
    expect(notesOf(app.current.song)[1]).toEqual(
      [1056, 1296, 1536].map((tick, i) => [expect.closeTo(tick, -1), 60 + i]),
    );
  });

  test('follows another at once, when Record comes before Stop has been reported', async () => {
    const app = await start();
    app.recorder.toggle();
    await play(app, 60);
    app.tab.frame.stall(300);
    app.transport.stop();
    app.recorder.toggle();
    await play(app, 61, 62);
    await app.world.until(app.recorder.finish());
    expect(keysOf(app.current.song)).toEqual([[60], [61, 62]]);
  });

  test('opens with a key that is already down, unless an earlier take has that note', async () => {
    const app = await start();
    app.tab.send('Keys', [0x90, 60, 100]);
    await app.world.run(2000);
    for (const key of [61, 62]) {
      app.recorder.toggle();
      await play(app, key);
      await app.world.until(app.transport.stop().then(() => app.recorder.finish()));
    }
    expect(keysOf(app.current.song)).toEqual([[60, 61], [62]]);
  });

  test('with nothing played changes nothing, and one that never started offers what was played', async () => {
    const app = await start();
    const { world, recorder, current, devices, notices } = app;
    recorder.toggle();
    await world.run(500);
    await world.until(app.transport.stop().then(() => recorder.finish()));
    expect([current.undoLabel, notices.list]).toEqual([undefined, []]);

    devices.sync.value = { kind: 'clock', device: 'Synth B' };
    recorder.toggle();
    await play(app, 60);
    await world.until(recorder.finish());
    expect([app.tab.notices(), app.transport.running]).toEqual([
      expect.stringContaining('never started'),
      false,
    ]);
    await world.until(notices.list[0].action.run());
    expect(keysOf(current.song)).toEqual([[60]]);
  });

  test('ends at a queued jump, where the next begins', async () => {
    const app = await start(songOf(note(0, 99 * BAR, 20)));
    await app.world.until(app.transport.play());
    await app.world.run(100);
    app.transport.queue(8 * BAR);
    app.recorder.toggle();
    await play(app, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69);
    await app.world.until(app.recorder.finish());
    const [, first, second] = notesOf(app.current.song);
    expect([first.length, second.length, Math.floor(second[0][0] / BAR)]).toEqual([8, 2, 8]);
  });

  test('in a loop is heard from the next pass, and each pass is kept', async () => {
    const app = await start(songOf(run(1)));
    app.transport.setLoop({ start: 0, end: BAR / 2 });
    app.recorder.toggle();
    await play(app, 60, 61, 62, 63, 64, 65);
    await app.world.until(app.recorder.finish());
    expect(keysOf({ tracks: app.current.song.tracks.at(-1).takes })).toEqual([
      [60, 61, 62, 63],
      [64, 65],
    ]);
    expect(app.world.received.filter(({ bytes }) => bytes[0] === 0x90 && bytes[1] === 60)).toHaveLength(1);
  });

  test('is in an export that is made while it goes on', async () => {
    const app = await start();
    app.recorder.toggle();
    await app.world.run(10);
    app.tab.worker.stall(600);
    await play(app, 60, 61);
    await app.world.until(app.files.exportMidi());
    const { song } = readSmf(new Uint8Array(await app.tab.downloads[0].arrayBuffer()));
    expect([keysOf(song), app.transport.recording]).toEqual([[[60, 61]], true]);
  });

  test('ends with a worker that dies, and Capture has all that was played', async () => {
    const app = await start();
    app.recorder.toggle();
    await play(app, 60);
    app.tab.worker.stall(Infinity);
    await play(app, 61);
    await app.world.run(4000);
    expect([keysOf(app.current.song), app.transport.recording]).toEqual([[[60]], false]);
    app.current.undo();
    await app.world.until(app.capture.keep());
    expect(keysOf(app.current.song)).toEqual([[60, 61]]);
  });
});

test.each([
  [0, 0],
  [100, 0.01],
  [400, 0.01],
  [900, 3],
])('under time code that is stamped up to %i ms late, a take stays whole and in place', async (late, gap) => {
  const { world, tab, devices, recorder, current, engine } = await start();
  devices.sync.value = { kind: 'timecode', device: 'Synth B' };
  recorder.toggle();
  const from = world.time + 100;
  let last = 0;
  const send = (device, bytes, at) =>
    tab.send(device, bytes, from + (last = Math.max(at, last + gap, at > 700 ? 700 + late : 0)));
  for (let i = 0; i < 300; i++) {
    send('Synth B', quarterFrame(4 * 25 * 20 + i, 25), 10 * i);
    if (i % 25 === 20) for (const status of [0x90, 0x80]) send('Keys', [status, 60, 100], 10 * i);
  }
  await world.run(6000);
  const [notes, ...others] = notesOf(current.song);
  const errors = notes.map(([tick], i) => Math.abs(tick / 1.92 - 20_200 - 250 * i));
  expect([notes.length, others, engine.status.state]).toEqual([12, [], 'stopped']);
  expect(Math.max(...errors)).toBeLessThan(15);
  expect(engine.status.tick / 1.92).toBeCloseTo(22_990, -1);
});

describe('under external clock', () => {
  const PULSE = 2500 / 300;

  /** Sixteen beats at 300 BPM, with a note between each two. `stamp` gives the time at which each message is stamped. */
  async function record(stamp, before = () => undefined) {
    const app = await start();
    const { world, tab } = app;
    app.devices.sync.value = { kind: 'clock', device: 'Synth B' };
    app.recorder.toggle();
    const from = world.time + 100;
    let last = 0;
    const send = (device, bytes, at) =>
      tab.send(device, bytes, (last = stamp(at, Math.max(0, last - from)) + from));
    send('Synth B', [0xfa], -2);
    for (let pulse = 0; pulse < 16 * 24; pulse++) {
      send('Synth B', [0xf8], pulse * PULSE);
      if (pulse % 24 === 12)
        for (const status of [0x90, 0x80]) send('Keys', [status, 60, 100], pulse * PULSE);
    }
    send('Synth B', [0xfc], 16 * 24 * PULSE);
    const tempi = [];
    app.engine.reports.on(({ status }) => status.lock === 'locked' && tempi.push(status.bpm));
    await before(app);
    await world.run(5000);
    expect(app.transport.recording).toBe(false);
    const [notes, ...others] = notesOf(app.current.song);
    expect([notes.length, others]).toEqual([16, []]);
    return { app, tempi, worst: Math.max(...notes.map(([tick], beat) => Math.abs(tick / 960 - beat - 0.5))) };
  }

  test('an empty song takes the clock’s tempo', async () => {
    const { app, worst } = await record((at) => at);
    expect(tempoMap(app.current.song).bpmAt(0)).toBeCloseTo(300, 0);
    expect(worst).toBeLessThan(0.003);
  });

  test.each(['worker', 'frame', 'page'])('a stall of the %s moves no note', async (thread) => {
    const { worst } = await record(
      (at) => at,
      ({ world, tab }) => world.run(700).then(() => tab[thread].stall(900)),
    );
    expect(worst).toBeLessThan(0.003);
  });

  test.each([
    [60, 0.01],
    [150, 1.5],
    [400, 0.01],
    [400, 3],
    [700, 1.2],
  ])(
    'pulses that are stamped up to %i ms late, and then %f ms apart, leave the take whole and the tempo steady',
    async (late, gap) => {
      const heldUntil = (at) => [300, 1300, 2100].map((from) => (at > from ? from + late : 0));
      const { worst, tempi } = await record((at, last) =>
        at < 0 ? at : Math.max(at, last + gap, ...heldUntil(at)),
      );
      expect(worst).toBeLessThan(0.06);
      expect(Math.max(...tempi.map((bpm) => Math.abs(bpm / 300 - 1)))).toBeLessThan(0.1);
    },
  );

  test('a clock that stays away ends the take, and a Start in mid-song begins another', async () => {
    const app = await start();
    const { world, tab } = app;
    app.devices.sync.value = { kind: 'clock', device: 'Synth B' };
    app.recorder.toggle();
    for (const [key, from] of [60, 61].map((key, i) => [key, world.time + 100 + i * 48 * PULSE])) {
      tab.send('Synth B', [0xfa], from - 2);
      for (let pulse = 0; pulse < 48; pulse++) tab.send('Synth B', [0xf8], from + pulse * PULSE);
      tab.tap(key, from + 24 * PULSE);
    }
    await world.run(3500);
    expect(notesOf(app.current.song)).toEqual([60, 61].map((key) => [[expect.closeTo(960, -1), key]]));
    expect([app.transport.recording, tab.notices()]).toEqual([
      false,
      expect.stringContaining('clock stopped'),
    ]);
  });
});

describe('the journal', () => {
  test('keeps up while the page is frozen, and the next start offers the take', async () => {
    const app = await start();
    const keys = Array.from({ length: 20 }, (_, i) => 40 + i);
    app.recorder.toggle();
    await app.world.run(100);
    app.tab.page.stall(Infinity);
    await play(app, ...keys);
    app.tab.kill();
    const next = await app.world.open();
    expect(next.notices()).toContain('A take of 20 notes');
    next.app.rescue.add(next.app.rescue.list[0]);
    await app.world.run(500);
    expect(keysOf(next.app.current.song)).toEqual([keys]);
    expect((await next.reload()).app.rescue.list).toEqual([]);
  });

  test('is not offered while its tab lives, nor once its song is saved', async () => {
    const app = await start();
    app.recorder.toggle();
    await play(app, 60);
    const other = await app.world.open();
    await play(app, 61);
    app.transport.stop();
    await app.world.run(1000);
    app.tab.kill();
    await app.world.run(100);
    expect([other.app.rescue.list, (await app.world.open()).app.rescue.list]).toEqual([[], []]);
  });

  test('can fail, and the take goes on and is offered as a download', async () => {
    const app = await start();
    fillDisk();
    app.recorder.toggle();
    await play(app, 60, 61);
    expect([app.tab.notices(), app.recorder.unjournaled]).toEqual([
      expect.stringContaining('only in memory'),
      true,
    ]);
    await app.world.until(app.recorder.finish());
    await app.world.run(500);
    expect([keysOf(app.current.song), app.rescue.list.length]).toEqual([[[60, 61]], 1]);
  });
});
