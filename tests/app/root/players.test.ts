import { describe, expect, test } from 'vitest';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { BAR, note, ownFile, QUARTER, songOf, varying, withPatterns } from '../../rig/songs.ts';
import { keysOf, World } from './world.ts';

async function start(song, ...settings) {
  const world = new World();
  const tab = await world.open();
  const set = settings.reduce(
    (result, own, index) => withSettings(result, index + 1, { channel: index, ...own }),
    song,
  );
  await world.until(tab.app.files.open([new File([await ownFile(set, 'Song')], 'Song.tickwire')]));
  await world.run(50);
  const heard = (status, device = 'Synth A') =>
    world.received.flatMap((got) => (got.device === device && got.bytes[0] === status ? got.bytes[1] : []));
  const finish = () =>
    world.until(tab.app.transport.stop().then(() => tab.app.recorder.finish())).then(() => world.run(100));
  return { world, tab, ...tab.app, heard, finish };
}

describe('several armed tracks', () => {
  const PARTS = [
    { input: { device: 'Keys', high: 59 } },
    { input: { device: 'Keys', low: 48 } },
    { input: { device: 'Synth B', channel: 3 } },
  ];
  const EXPECTED = [[40, 50], [50, 70], [81]];

  async function play({ world, tab }) {
    for (const [device, status, key] of [
      ['Keys', 0x90, 40],
      ['Keys', 0x90, 50],
      ['Synth B', 0x90, 80],
      ['Synth B', 0x93, 81],
      ['Keys', 0x90, 70],
    ]) {
      tab.send(device, [status, key, 100], world.time + 100);
      tab.send(device, [status, key, 0], world.time + 150);
      await world.run(250);
    }
  }

  async function armed() {
    const app = await start(songOf([], [], [], []), ...PARTS);
    for (const id of [1, 2, 3]) app.current.toggleArm(id);
    await app.world.run(50);
    return app;
  }

  test('each take their own input, channel and keys, in one undo step, and sysex goes to one of them', async () => {
    const app = await armed();
    app.recorder.toggle();
    await play(app);
    app.tab.send('Keys', [0xf0, 0x7d, 0xf7]);
    await app.world.run(50);
    await app.finish();
    expect(keysOf(app.current.song)).toEqual(EXPECTED);
    expect(app.current.song.tracks.map(({ events }) => events.status.includes(0xf0))).toEqual([
      false,
      true,
      false,
      false,
    ]);
    app.current.undo();
    expect(keysOf(app.current.song)).toEqual([]);
  });

  test('are captured in the same way', async () => {
    const app = await armed();
    await play(app);
    await app.world.until(app.capture.keep());
    expect(keysOf(app.current.song)).toEqual(EXPECTED);
  });

  test('are each recovered after the browser dies with its page frozen', async () => {
    const first = await armed();
    await first.world.run(1500);
    first.recorder.toggle();
    await first.world.run(20);
    first.tab.page.stall(9000);
    await play(first);
    first.tab.kill();
    const { app } = await first.world.open({ wait: 800 });
    for (const rescued of app.rescue.list) await first.world.until(Promise.resolve(app.rescue.add(rescued)));
    expect(keysOf(app.current.song)).toEqual(EXPECTED);
  });
});

test('a take keeps the keys of an arpeggio, and exports the arpeggio that was heard, latch and all', async () => {
  const app = await start(songOf(note(0, 9, 1, 5), []), {
    arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, latch: true, octaves: 2 },
  });
  const { world, tab, current, recorder, heard } = app;
  current.toggleArm(1);
  recorder.toggle();
  await world.run(200);
  const zero = world.received.find(({ bytes }) => bytes[0] === 0x95).time;
  for (const [time, key] of [
    [440, 60],
    [443, 64],
    [1440, 62],
  ])
    tab.tap(key, zero + time, 200);
  await world.run(zero + 2060 - world.time);
  await app.finish();
  expect(keysOf(current.song)[1]).toEqual([60, 64, 62]);
  expect(heard(0x90)).toEqual([60, 64, 72, 76, 60, 64, 72, 76, 62, 74, 62, 74, 62]);
  expect(keysOf(renderSong(current.song))[1]).toEqual(heard(0x90));
});

test('a fill that is held during a take is in the export, with the chances as they fell', async () => {
  const rows = [
    ...varying(0, 9, 1, { condition: 'fill' }),
    ...varying(240, 9, 2, { chance: 50 }),
    ...note(120, 9, 3),
  ];
  const app = await start(withPatterns(songOf([], []), 1, [[QUARTER, rows]], [[0, 0, BAR]]));
  const { current, heard, launcher, recorder, transport, world } = app;
  transport.toggleLoop();
  recorder.toggle();
  for (const [wait, on] of [
    [700, true],
    [1000, false],
    [3000, true],
    [500, false],
  ])
    await world.run(wait).then(() => launcher.setFill(on));
  await world.run(700);
  await app.finish();
  expect(heard(0x90).filter((key) => key === 1)).toHaveLength(3);
  expect(keysOf(renderSong(current.song))).toEqual([heard(0x90)]);
});

describe('a latched arpeggio', () => {
  const arpeggiator = { ...DEFAULT_ARPEGGIATOR, on: true, latch: true, rate: 1 };

  test('follows a transposer, as it will in the export', async () => {
    const parts = [
      { input: { low: 60 }, arpeggiator },
      { input: { high: 59 }, transposes: [1] },
    ];
    const { world, tab, current, recorder, heard, finish } = await start(songOf([], [], []), ...parts);
    for (const id of [1, 2]) current.toggleArm(id);
    recorder.toggle();
    tab.tap(72, world.time + 400);
    tab.tap(53, world.time + 1700);
    await world.run(3800).then(finish);
    expect([heard(0x90), keysOf(renderSong(current.song))[0]]).toEqual(
      Array(2).fill([72, 72, 72, 77, 77, 77, 77]),
    );
  });

  test('from before Record opens the take', async () => {
    const { world, tab, current, recorder, finish } = await start(songOf([], []), { arpeggiator });
    current.toggleArm(1);
    await world.run(100).then(() => tab.tap(60));
    await world.run(1000).then(() => recorder.toggle());
    tab.tap(62, world.time + 950);
    await world.run(1800).then(finish);
    expect(keysOf(renderSong(current.song))).toEqual([[60, 60, 62, 62]]);
  });

  test('is handed over to the pattern that records it', async () => {
    const song = withPatterns(songOf([], []), 1, [[BAR, []]], [[0, 0, BAR]]);
    const { world, tab, current, view, recorder, heard, finish } = await start(song, { arpeggiator });
    current.chooseTrack(1);
    view.editor = 'Steps';
    recorder.toggle();
    for (const key of [60, 64, 67]) tab.tap(key, world.time + 450);
    await world.run(5800).then(finish);
    expect(heard(0x90)).toEqual(Array(3).fill([60, 64, 67]).flat());
  });
});

test('a wheel that shapes a key held into a take opens it too', async () => {
  const { world, tab, current, recorder, finish } = await start(songOf([], []), {});
  current.toggleArm(1);
  for (const bytes of [
    [0xe0, 0, 90],
    [0xb1, 1, 50],
    [0x90, 60, 99],
  ])
    tab.send('Keys', bytes, world.time + 50);
  await world.run(2000).then(() => recorder.toggle());
  await world.run(600).then(finish);
  const { status, data2 } = current.song.tracks[1].events;
  expect([[...status.subarray(0, 2)], data2[0], status.includes(0xb1)]).toEqual([[0xe0, 0x90], 90, false]);
});

describe('a learnt control', () => {
  const twoPatterns = withPatterns(
    songOf([], []),
    1,
    [
      [BAR, note(0, 9, 1)],
      [BAR, note(0, 9, 2)],
    ],
    [[0, 0, 8 * BAR]],
  );

  async function learn({ world, tab, remote }, action, ...messages) {
    remote.learning = action;
    await world.run(50);
    for (const bytes of messages) tab.send('Keys', bytes, world.time + 1);
    await world.run(200);
  }
  const lights = ({ world }, key) =>
    world.received.flatMap(({ device, bytes }) => (device === 'Keys' && bytes[1] === key ? bytes[2] : []));

  test('launches a pattern and is lit while the page is frozen, with the velocities that the user set', async () => {
    const app = await start(twoPatterns);
    const { world, tab, devices, heard } = app;
    devices.configure('Keys', { padVelocities: { off: 0, waiting: 5, playing: 21 } });
    await learn(app, 'slot 0 0', [0x90, 36, 90], [0x80, 36, 0]);
    await learn(app, 'scene 1', [0x90, 37, 90], [0x80, 37, 0]);
    expect(heard(0x90)).toEqual([]);
    tab.page.stall(9000);
    tab.tap(36, world.time + 100);
    tab.tap(37, world.time + 1000);
    await world.run(4500);
    expect(heard(0x90)).toEqual([1, 2, 2]);
    expect([lights(app, 36), lights(app, 37)]).toEqual([
      [0, 21, 0],
      [0, 5, 0, 21],
    ]);

    await world.run(4600);
    app.remote.forget('scene 1');
    await world.run(100);
    expect(lights(app, 37).at(-1)).toBe(0);
    expect((await tab.reload()).app.remote.bindings.value).toEqual([
      { device: 'Keys', status: 0x90, data1: 36, action: 'slot 0 0' },
    ]);
  });

  test('is not lit on a device that the song plays on, unless the user says so', async () => {
    const app = await start(twoPatterns, { device: 'Keys' });
    await learn(app, 'mute 0', [0x90, 36, 90]);
    app.tab.tap(36);
    await app.world.run(200);
    expect([app.current.song.tracks[1].settings.muted, lights(app, 36)]).toEqual([true, []]);
    app.devices.configure('Keys', { padLights: true });
    await app.world.run(200);
    expect(lights(app, 36)).toEqual([127]);
  });

  test('mutes at once while the page is frozen; the page then agrees, and can undo it', async () => {
    const app = await start(twoPatterns);
    const { world, tab, current, transport, heard } = app;
    await learn(app, 'mute 0', [0xb0, 20, 127], [0xb0, 20, 0]);
    await world.until(transport.play());
    tab.page.stall(3000);
    tab.send('Keys', [0xb0, 20, 127], world.time + 500);
    await world.run(3200);
    expect([heard(0x90), current.song.tracks[1].settings.muted]).toEqual([[1], true]);
    current.mix(1, { muted: false });
    await world.run(1500);
    expect(heard(0x90)).toEqual([1, 1]);
  });

  test('arms a track, and holds Fill until it is let go', async () => {
    const app = await start(twoPatterns);
    const filling = () => app.world.run(200).then(() => app.launcher.filling);
    await learn(app, 'arm 0', [0x90, 36, 90]);
    await learn(app, 'fill', [0x90, 37, 90], [0x80, 37, 0]);
    app.tab.tap(36);
    app.tab.tap(37, app.world.time, 300);
    expect([
      await filling(),
      await filling(),
      app.current.song.tracks[1].settings.armed,
      lights(app, 36).at(-1),
    ]).toEqual([true, false, true, 127]);
  });

  async function turn(app, ...values) {
    for (const value of values) app.tab.send('Keys', [0xb0, 21, value]);
    await app.world.run(200);
    return Math.round(tempoMap(app.current.song).bpmAt(0));
  }

  test('has its pressure left out of a take', async () => {
    const app = await start(songOf([], note(0, BAR, 60)), {});
    await learn(app, 'mute 0', [0x99, 36, 90], [0x89, 36, 0]);
    app.recorder.toggle();
    app.tab.send('Keys', [0xa9, 36, 50], app.world.time + 500);
    await app.world.run(1000).then(app.finish);
    expect(app.current.song.tracks).toHaveLength(2);
  });

  test('that is an absolute knob takes the tempo over only once it has reached it, and again after it was typed', async () => {
    const app = await start(twoPatterns);
    await learn(app, 'tempo', [0xb0, 21, 10]);
    expect([await turn(app, 12, 30, 58), await turn(app, 63), await turn(app, 40)]).toEqual([120, 123, 100]);
    app.current.undo();
    await app.world.run(50);
    expect([await turn(app, 41), await turn(app, 61)]).toEqual([120, 121]);
  });

  test.each([
    [1, 127],
    [65, 63],
  ])('that sends %i for up and %i for down is found to be relative', async (up, down) => {
    const app = await start(twoPatterns);
    await learn(app, 'tempo', ...Array(3).fill([0xb0, 21, up]));
    expect([await turn(app), await turn(app, up, up, up), await turn(app, down)]).toEqual([120, 123, 122]);
  });
});
