import { describe, expect, test } from 'vitest';
import { readSmf } from '../../../src/smf/read.ts';
import { setPattern } from '../../../src/song/edit/patterns.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, note, ownFile, QUARTER, songOf, withPatterns } from '../../rig/songs.ts';
import { struck } from '../../song/take/takes.ts';
import { keysOf, notesOf, World } from './world.ts';

/** A bar lasts 2 s. Track 1 has the patterns 0 and 1, on the keys 10 and 11, and track 2 one on key 20. */
const bar = (key, channel, rest = {}) => [BAR, note(0, 99, key, channel), rest];
const twoLoops = (rest) =>
  withPatterns(
    withPatterns(songOf([], [], []), 1, [bar(10, 0, rest), bar(11, 0)], [[0, 0, BAR]]),
    2,
    [bar(20, 1)],
    [[0, 0, BAR]],
  );

async function start(song = twoLoops()) {
  const world = new World();
  const tab = await world.open();
  await world.until(tab.app.files.open([new File([await ownFile(song, 'Song')], 'Song.tickwire')]));
  await world.run(50);
  const track = (id) => tab.app.current.song.tracks[id];
  const heard = (channel) =>
    world.received.flatMap(({ bytes }) => (bytes[0] === 0x90 + channel ? bytes[1] : []));
  const finish = () =>
    world.until(tab.app.transport.stop().then(() => tab.app.recorder.finish())).then(() => world.run(100));
  return { world, tab, ...tab.app, launcher: tab.app.launcher, track, heard, finish };
}

describe('with Record on', () => {
  test('what is launched becomes clips that export as it was heard, in one undo step', async () => {
    const { world, recorder, launcher, track, heard, finish, current } = await start();
    const before = current.song;
    recorder.toggle();
    await world.run(3000);
    for (const act of [
      () => launcher.launch(track(1), 1),
      () => launcher.toggleMute(track(2)),
      () => launcher.launch(track(1), 'stop'),
      () => (launcher.toggleMute(track(2)), launcher.launchScene(current.song.scenes[0])),
    ]) {
      act();
      await world.run(2000);
    }
    await finish();
    expect([heard(0), heard(1)]).toEqual([
      [10, 10, 11, 11, 10],
      [20, 20, 20, 20],
    ]);
    expect(
      notesOf(renderSong(current.song)).map((notes) => notes.map(([tick, key]) => `${tick / BAR}:${key}`)),
    ).toEqual([
      ['0:10', '1:10', '2:11', '3:11', '5:10'],
      ['0:20', '1:20', '2:20', '5:20'],
    ]);
    current.undo();
    expect(current.song.tracks.map(({ clips }) => clips)).toEqual(before.tracks.map(({ clips }) => clips));
  });

  test('a loop plays on, and is written on, however often another track changes', async () => {
    const { world, recorder, launcher, track, heard, finish, current } = await start();
    recorder.toggle();
    await world.run(2000);
    for (const to of [1, 0, 'arrangement']) await world.run(1900).then(() => launcher.launch(track(1), to));
    await world.run(4000);
    await finish();
    expect(keysOf(renderSong(current.song))).toEqual([[10, 10, 11, 10, 10, 10], Array(6).fill(20)]);
    expect([heard(0), heard(1)]).toEqual(keysOf(renderSong(current.song)));
    expect(track(2).clips).toHaveLength(1);
  });

  test('a track that is brought in by unmuting is silent until then', async () => {
    const { world, recorder, launcher, track, finish, current } = await start(
      withSettings(twoLoops(), 2, { muted: true }),
    );
    recorder.toggle();
    await world.run(3000);
    launcher.toggleMute(track(2));
    await world.run(4000);
    await finish();
    expect(renderSong(current.song).tracks.slice(1).map(struck)).toEqual([
      [0, 1, 2, 3].map((n) => `${n * BAR}:10`),
      [2, 3].map((n) => `${n * BAR}:20`),
    ]);
  });

  test('a scene that starts the transport is written from the first bar', async () => {
    const { world, recorder, launcher, finish, current, transport } = await start();
    launcher.launchScene(current.song.scenes[1]);
    await world.run(500);
    expect(transport.running).toBe(true);
    await world.until(transport.pause());
    transport.seek(0);
    await world.run(100);
    recorder.toggle();
    await world.run(3000);
    await finish();
    expect(keysOf(renderSong(current.song))).toEqual([[11, 11]]);
  });
});

describe('launches that are recorded', () => {
  const arranged = (timeline = []) =>
    withPatterns(songOf([], timeline), 1, [bar(10, 0), bar(11, 0)], [[0, 0, 8 * BAR]]);
  const clipsOf = ({ clips }) =>
    clips.map(({ pattern, start, length }) => [pattern, start / BAR, length / BAR]);

  async function launched(song, millis, prepare = () => undefined) {
    const app = await start(song);
    prepare(app);
    app.recorder.toggle();
    await app.world.run(2500);
    app.launcher.launch(app.track(1), 1);
    await app.world.run(millis);
    return app;
  }

  test('outlast a crash, as one clip', async () => {
    const { world, tab } = await launched(arranged(), 8500);
    tab.kill();
    const { app } = await world.open({ wait: 1000 });
    app.rescue.add(app.rescue.list[0]);
    expect(clipsOf(app.current.song.tracks[1])).toEqual([
      [0, 0, 2],
      [1, 2, 4],
      [0, 6, 2],
    ]);
  });

  test('stay when an edit is undone in mid-take, but for the bar that was heard under it', async () => {
    const { world, current, track, finish } = await launched(arranged(), 5000);
    current.edit('Transpose', (song) => withSettings(song, 1, { transpose: 3 }));
    await world.run(1000).then(() => current.undo());
    await world.run(3400).then(finish);
    expect([track(1).settings.transpose, clipsOf(track(1)).slice(1, 3)]).toEqual([
      undefined,
      [
        [1, 2, 2],
        [1, 5, 1],
      ],
    ]);
    expect(keysOf(current.song)).toEqual([[14]]);
  });

  test('are one undo step, which brings back the notes that a stop replaced', async () => {
    const song = withPatterns(
      songOf(
        [],
        [2, 3, 4].flatMap((at) => note(at * BAR, 99, 50)),
      ),
      1,
      [bar(10, 0)],
    );
    const { world, recorder, launcher, current, track, finish } = await start(song);
    recorder.toggle();
    await world.run(500).then(() => launcher.launch(track(1), 'stop'));
    await world.run(11_000).then(finish);
    expect(keysOf(current.song)).toEqual([]);
    current.undo();
    expect(keysOf(current.song)).toEqual([[50, 50, 50]]);
  });

  test('keep to the punch range', async () => {
    const punch = ({ takeOptions }) =>
      Object.assign(takeOptions, { punch: { start: 2 * BAR, end: 3 * BAR }, punching: true });
    const { track, finish } = await launched(arranged(), 9000, punch);
    await finish();
    expect(clipsOf(track(1))[1]).toEqual([1, 2, 1]);
  });

  test('leave the timeline its modulation', async () => {
    const sweep = [10, 20, 30].map((value, beat) => [2 * BAR + 100 + beat * QUARTER, 0xb0, 1, value]);
    const { track, finish } = await launched(arranged(sweep), 5000);
    await finish();
    expect([...track(1).events.data2]).toEqual([10, 20, 30]);
  });

  test('play back as heard when the take ends with a track muted', async () => {
    const { world, launcher, track, heard, finish, transport } = await launched(twoLoops(), 500);
    launcher.toggleMute(track(2));
    await world.run(4500);
    await finish();
    const first = heard(1);
    world.received.length = 0;
    await world.until(transport.play()).then(() => world.run(7500));
    expect([first, heard(1)]).toEqual(Array(2).fill([20, 20]));
  });
});

describe('an armed track in the launcher', () => {
  const keysIn = (track) => keysOf({ tracks: track.patterns });

  async function armed() {
    const app = await start();
    app.view.editor = 'Launcher';
    app.current.toggleArm(1);
    return app;
  }

  test('records into the pattern that a scene has launched', async () => {
    const { world, tab, launcher, recorder, current, track, heard, finish } = await armed();
    launcher.launchScene(current.song.scenes[1]);
    await world.run(2500);
    recorder.toggle();
    tab.tap(60, world.time + 500);
    await world.run(3000).then(finish);
    expect([keysIn(track(1)), heard(0).includes(10)]).toEqual([[[10], [11, 60]], false]);
  });

  test.each(['Stop', 'a crash'])(
    'follows a launch in mid-take, and keeps both parts through %s',
    async (end) => {
      const { world, tab, launcher, recorder, current, track, finish } = await armed();
      const before = current.song;
      recorder.toggle();
      tab.tap(60, world.time + 500);
      tab.tap(61, world.time + 3000);
      await world.run(1000);
      launcher.launch(track(1), 1);
      if (end === 'a crash') await world.run(10).then(() => tab.page.stall(9000));
      await world.run(2500);
      if (end === 'Stop') await finish();
      else tab.kill();
      const { app } = end === 'Stop' ? tab : await world.open({ wait: 1000 });
      for (const rescued of app.rescue.list) app.rescue.add(rescued);
      expect(keysIn(app.current.song.tracks[1])).toEqual([
        [10, 60],
        [11, 61],
      ]);
      if (end !== 'Stop') return;
      current.undo();
      expect(keysIn(track(1))).toEqual(keysIn(before.tracks[1]));
    },
  );

  test.each([
    ['a note that is early for a launch goes to the new pattern alone', [0x90, 61, 99], 1975, [[10], [61]]],
    ['a key that is held over a launch replaces nothing after it', [0x90, 61, 99], 1500, [[61], [11]]],
    ['nor does a pedal', [0xb0, 64, 127], 1500, [[10], [11]]],
  ])('in Replace, %s', async (_, press, at, expected) => {
    const { world, tab, launcher, recorder, takeOptions, track, finish } = await armed();
    takeOptions.mode.value = 'replace';
    recorder.toggle();
    const downbeat = world.time + 2024;
    tab.send('Keys', press, downbeat + at);
    tab.send('Keys', press.with(2, 0), downbeat + 2200);
    await world.run(3000).then(() => launcher.launch(track(1), 1));
    await world.run(4800).then(finish);
    expect(keysIn(track(1))).toEqual(expected);
  });

  test('records a pedal that goes down after a launch, before any note', async () => {
    const { world, tab, launcher, recorder, track, finish } = await armed();
    recorder.toggle();
    await world.run(1000).then(() => launcher.launch(track(1), 1));
    for (const [at, value] of [
      [1500, 127],
      [2000, 0],
    ])
      tab.send('Keys', [0xb0, 64, value], world.time + at);
    await world.run(2500).then(finish);
    const { status, data2 } = track(1).patterns[1].events;
    expect([...data2.filter((_, row) => status[row] === 0xb0)]).toEqual([127, 0]);
  });

  test('follows its pattern’s length in mid-take', async () => {
    const { world, tab, recorder, current, track, finish } = await armed();
    recorder.toggle();
    tab.tap(60, world.time + 500);
    tab.tap(61, world.time + 3000);
    await world.run(1000);
    current.edit('Length', (song) => setPattern(song, 1, 0, { length: 2 * BAR }));
    await world.run(2500).then(finish);
    const bars = notesOf({ tracks: track(1).patterns })[0].map(
      ([tick, key]) => `${Math.floor(tick / BAR)}:${key}`,
    );
    expect(bars).toEqual(['0:10', '0:60', '1:61']);
  });
});

test('a take into a pattern from mid-song has the sound that earlier clips chose', async () => {
  const clips = [
    [0, 0, BAR],
    [1, BAR, 3 * BAR],
  ];
  const app = await start(withPatterns(songOf([], []), 1, [bar(10, 0, { program: 5 }), bar(11, 0)], clips));
  app.transport.seek(2 * BAR);
  app.current.chooseTrack(1);
  app.current.choosePattern(1, 1);
  app.view.editor = 'Steps';
  await app.world.run(50).then(() => app.recorder.toggle());
  await app.world.run(500);
  expect(app.world.received.slice(0, 2).map(({ bytes }) => bytes)).toEqual([
    [0xc0, 5],
    [0x90, 11, 100],
  ]);
});

test('a clip that is pasted on another track plays on that track’s channel', async () => {
  const { clips, track, current } = await start();
  clips.copy(track(1), track(1).clips[0]);
  clips.paste(track(2), BAR);
  expect([...new Set(renderSong(current.song).tracks[2].events.status)]).toEqual([0x91, 0x81]);
});

describe('a take into a pattern', () => {
  async function recordInto(app, ...times) {
    const { world, tab, current, view, recorder } = app;
    current.chooseTrack(1);
    view.editor = 'Steps';
    recorder.toggle();
    await world.run(200);
    const start = world.received.find(({ bytes }) => bytes[0] === 0x91).time;
    times.forEach((time, i) => tab.tap(60 + i, start + time));
    await world.run(7500);
    await app.finish();
  }

  test('goes round and round it, is heard from the next pass, and leaves the timeline and clips alone', async () => {
    const app = await start();
    await recordInto(app, 510, 2000 + 1030);
    expect(struck(app.track(1).patterns[0])).toEqual(['0:10', '490:60', '989:61']);
    expect([struck(app.track(1)), app.track(1).clips.length, app.track(1).patterns.length]).toEqual([
      [],
      1,
      2,
    ]);
    expect(app.heard(0)).toEqual([10, 10, 60, 10, 60, 61, 10, 60, 61]);
  });

  test('is quantised as it is played, also across the turn and against the pattern’s swing', async () => {
    const app = await start(twoLoops({ swing: 0.75 }));
    app.takeOptions.quantise.value = true;
    await recordInto(app, 480, 690, 1970);
    expect(struck(app.track(1).patterns[0]).sort()).toEqual(['0:10', '0:62', '480:60', '600:61']);
  });

  test('is recovered into its pattern after the browser dies', async () => {
    const { world, tab, current, view, recorder } = await start();
    await world.run(1500);
    current.chooseTrack(1);
    view.editor = 'Steps';
    recorder.toggle();
    tab.tap(60, world.time + 500);
    await world.run(1000);
    tab.kill();
    const { app } = await world.open({ wait: 500 });
    app.notices.list[0].action.run();
    await world.run(500);
    expect(keysOf({ tracks: app.current.song.tracks[1].patterns })).toEqual([[10, 60], [11]]);
  });
});

test('a loop that the app set follows the song, also after a reload, until the user sets one', async () => {
  const { world, tab, transport } = await start();
  const stretch = async ({ clips }, bars) => {
    clips.place('Stretch clip', 1, { pattern: 0, start: 0, length: bars * BAR, offset: 0 });
    await world.run(1500);
  };
  transport.toggleLoop();
  await stretch(tab.app, 4);
  expect(transport.loop.end).toBe(4 * BAR);
  const { app } = await tab.reload();
  await stretch(app, 6);
  expect(app.transport.loop.end).toBe(6 * BAR);
  app.transport.setLoop({ start: 0, end: 6 * BAR });
  await stretch(app, 8);
  expect(app.transport.loop.end).toBe(6 * BAR);
});

test('a song is downloaded and opened again with its patterns, clips and scenes, and exports the same', async () => {
  const song = twoLoops({ program: 5, programLead: QUARTER, follow: { passes: 2, pattern: 1 }, swing: 0.6 });
  const { world, tab, files, current } = await start(song);
  await world.until(files.downloadSong());
  await world.until(files.newSong());
  await world.until(files.open([tab.downloads[0]]));
  expect([current.name, current.song]).toEqual(['Song', song]);
  await world.until(files.exportMidi());
  expect(keysOf(readSmf(new Uint8Array(await tab.downloads[1].arrayBuffer())).song)).toEqual([[10], [20]]);
});
