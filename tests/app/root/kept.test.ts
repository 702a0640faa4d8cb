// Small cases of the rule that heard.test.ts checks at random: what was heard is what is kept.
import { describe, expect, test } from 'vitest';
import { exportedSong } from '../../../src/app/document/export-song.ts';
import { withEntryChanged } from '../../../src/app/setlist/entries.ts';
import { createPlayer, readSmf, writeSmf } from '../../../src/index.ts';
import { readLane } from '../../../src/song/edit/lanes.ts';
import { deleteTrack, duplicateTrack } from '../../../src/song/edit/tracks.ts';
import { tempoEvent } from '../../../src/song/meta.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { songEnd, withSettings } from '../../../src/song/song.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { BAR, note, noteOns, QUARTER, run, songOf, wireOf, withPatterns } from '../../rig/songs.ts';
import { offsets } from '../../worker/virtual-studio.ts';
import { arpeggiator, backed, bar, loops, start } from './take-rig.ts';
import { fileOf, keysOf, notesOf } from './world.ts';

describe('an arpeggio', () => {
  test.each([
    [5, 0.5],
    [10, 0.5],
    [20, 0.5],
    [30, 0.5],
    [75, 0.67],
  ])('whose chord changes %i ms early, at a swing of %f, is kept', async (early, swing) => {
    const rig = await start(backed({ ...arpeggiator({ latch: true }), swing }));
    rig.begin();
    rig.chord([60, 64, 67], 0);
    rig.chord([62, 65, 69], 1000 - early);
    await rig.until(1900).then(rig.stop);
    expect(rig.played(1)).toEqual(rig.heard());
    if (early >= 10) expect(rig.heard()).toEqual([60, 64, 67, 60, 62, 65, 69, 62]);
  });

  test('in random order is the same from keys and from a pattern', async () => {
    const settings = arpeggiator({ order: 'random' });
    const rig = await start(backed(settings));
    rig.begin(() => rig.transport.play());
    rig.chord([60, 64, 67], -10, 1900);
    await rig.until(2500);
    const held = [60, 64, 67].flatMap((key) => note(0, BAR - 99, key));
    const song = withPatterns(rig.current.song, 1, [[BAR, held]], [[0, 0, BAR]]);
    expect([rig.heard(), new Set(rig.heard()).size]).toEqual([rig.played(1, song), 3]);
  });

  test.each(['Stop', 'a kill', 'Capture', 'Latch off'])('that is latched is whole after %s', async (end) => {
    const rig = await start(backed(arpeggiator({ latch: true, rate: 1 })));
    rig.begin(end === 'Capture' ? () => rig.transport.play() : undefined);
    rig.chord([60, 64, 67], -10);
    await rig.until(5400);
    if (end === 'Latch off') rig.current.edit('', (song) => withSettings(song, 1, arpeggiator({ rate: 1 })));
    if (end === 'a kill') rig.tab.kill();
    else await rig.stop();
    if (end === 'Capture') await rig.world.until(rig.capture.keep());
    const { app } = end === 'a kill' ? await rig.world.open({ wait: 500 }) : rig.tab;
    for (const rescued of app.rescue.list) app.rescue.add(rescued);
    // It also ends there, and not with the song.
    expect([rig.played(1, app.current.song), rig.heard().length]).toEqual([rig.heard(), 11]);
  });
});

describe('a latched chord', () => {
  test('sounds no further when Pause ends its take', async () => {
    const rig = await start(backed(arpeggiator({ latch: true, rate: 1 })));
    rig.begin();
    rig.chord([60, 64], -10);
    await rig.until(2600).then(() => void rig.transport.pause());
    await rig.until(4000);
    expect([rig.played(1), rig.heard().length]).toEqual([rig.heard(), 6]);
  });

  test('is kept in a punch range that comes after it', async () => {
    const rig = await start(backed(arpeggiator({ latch: true, rate: 1 })));
    Object.assign(rig.takeOptions, { punch: { start: BAR, end: 2 * BAR }, punching: true });
    rig.begin();
    rig.chord([60, 64], -10);
    await rig.until(5000).then(rig.stop);
    expect(rig.played(1)).toEqual([60, 64, 60, 64]);
  });
});

describe('a jam', () => {
  test('under the automatic loop keeps every lap, and the keys where they were played', async () => {
    const rig = await start(withSettings(loops(), 2, { armed: true, channel: 1 }));
    rig.transport.loopSong();
    rig.launcher.launch(rig.track(1), 0);
    await rig.world.run(1900);
    rig.recorder.toggle();
    rig.begin(() => undefined);
    rig.chord([70], 2600);
    rig.chord([72], 9100);
    await rig.until(7500).then(() => rig.launcher.launch(rig.track(1), 1));
    await rig.until(12_000).then(rig.stop);
    const [jam, keys] = notesOf(renderSong(rig.current.song));
    expect(jam.map(([, key]) => key).slice(-6)).toEqual([10, 10, 10, 10, 11, 11]);
    expect(keys.map(([tick]) => Math.floor((tick - jam.at(-6)[0]) / BAR))).toEqual([1, 4]);
  });

  test('under the automatic loop keeps every transposing key', async () => {
    const rig = await start(withSettings(loops(), 2, { armed: true, transposes: [1], input: { high: 71 } }));
    rig.transport.loopSong();
    rig.begin();
    [62, 65, 67].forEach((key, index) => rig.chord([key], 2000 * (index + 1) - 10));
    await rig.until(7900).then(rig.stop);
    expect([rig.played(1), rig.heard()]).toEqual(Array(2).fill([10, 12, 15, 17]));
  });

  test('is the same from a pad that sends a note-off as from the mouse', async () => {
    const timeline = [0, 1, 2].flatMap((at) => note(at * BAR, 99, 50));
    const rig = await start(withPatterns(songOf([], timeline), 1, [bar(10)]));
    rig.learn('scene 0', 0x99, 36);
    rig.begin();
    await rig.until(1000);
    rig.tab.send('Keys', [0x99, 36, 100]);
    rig.tab.send('Keys', [0x89, 36, 0], rig.world.time + 60);
    await rig.until(5900).then(rig.stop);
    expect([rig.played(1), rig.heard()]).toEqual(Array(2).fill([50, 10, 10]));
    expect(rig.tab.notices()).not.toContain('Nothing');
  });

  test.each([
    ['launcher', 'launcher', 100],
    ['launcher', 'launcher', 2000],
    ['M', 'launcher', 2000],
    ['launcher', 'M', 2000],
  ])('keeps a mute from the %s, ended from the %s %i ms later', async (first, second, later) => {
    const rig = await start(songOf([], run(32)));
    const press = (where) =>
      where === 'M'
        ? rig.current.mix(1, { muted: !rig.track(1).settings.muted })
        : rig.launcher.toggleMute(rig.track(1));
    rig.begin();
    await rig.until(6700).then(() => press(first));
    await rig.until(6700 + later).then(() => press(second));
    await rig.until(15_900).then(rig.stop);
    expect(rig.played(1)).toEqual(rig.heard());
    expect(rig.heard().slice(0, 14)).toEqual(keysOf(songOf(run(14)))[0]);
  });

  test('keeps the pattern that an armed track played without a launch', async () => {
    const rig = await start(withSettings(loops(), 1, { armed: true }));
    rig.view.editor = 'Launcher';
    rig.current.choosePattern(1, 1);
    rig.begin();
    await rig.until(3900).then(rig.stop);
    expect([rig.played(1), rig.heard()]).toEqual(Array(2).fill([11, 11]));
  });

  test('starts with its first launch, and ends on a bar line', async () => {
    const rig = await start(withPatterns(loops(), 2, [bar(20, 1)], [[0, 0, BAR]]));
    rig.transport.loopSong();
    rig.begin();
    await rig.until(600).then(() => rig.launcher.launchScene(rig.current.song.scenes[1]));
    await rig.until(3700).then(rig.stop);
    expect([rig.track(1).clips, rig.track(2).clips]).toEqual([
      [{ pattern: 1, start: 0, length: 2 * BAR, offset: 0 }],
      [],
    ]);
  });
});

describe('keys', () => {
  test.each([
    ['another track is armed', true, ({ current }) => current.toggleArm(2), [[60], [40, 61]]],
    [
      'a range is widened',
      true,
      ({ current }) => current.edit('', (song) => withSettings(song, 1, { input: {} })),
      [[60, 40, 61], []],
    ],
    ['another track is selected', false, ({ current }) => current.chooseTrack(2), [[60], [40, 61]]],
  ])('are kept where they sounded after %s', async (name, armed, act, expected) => {
    const song = withSettings(withSettings(songOf([], [], [], run(16, QUARTER, 9)), 2, { channel: 1 }), 1, {
      armed,
      channel: 0,
      input: { low: 50, high: 60 },
    });
    const rig = await start(song);
    rig.current.chooseTrack(1);
    rig.begin();
    [60, 40, 61].forEach((key, index) => rig.chord([key], 500 + 1000 * index));
    await rig.until(1000).then(() => act(rig));
    await rig.until(3000).then(rig.stop);
    expect([rig.played(1), rig.played(2)]).toEqual(expected);
    expect([rig.heard(0), rig.heard(1)]).toEqual(expected);
  });

  test('do not sound on the copy of an armed track', async () => {
    const rig = await start(duplicateTrack(backed(), 1));
    rig.chord([60], 100);
    await rig.until(500);
    expect(rig.heard()).toEqual([60]);
  });

  test('are captured once by two presses, and again after Undo', async () => {
    const rig = await start(backed());
    const capture = () => rig.world.until(rig.capture.keep()).then(() => rig.played(1));
    rig.begin(() => rig.transport.play());
    rig.chord([60], 500);
    rig.chord([62], 2000);
    await rig.until(1000);
    expect([await capture(), await capture()]).toEqual([[60], [60]]);
    expect(await rig.until(2500).then(capture)).toEqual([60, 62]);
    for (const steps of [1, 2]) {
      for (let step = 0; step < steps; step++) rig.current.undo();
      expect(await capture()).toEqual([60, 62]);
    }
  });

  test('are captured on their beats after a false start', async () => {
    const rig = await start(backed());
    rig.begin(() => rig.transport.play());
    rig.chord([50], 300);
    await rig.until(900).then(rig.stop);
    rig.begin(() => rig.transport.play());
    rig.chord([60], 1000);
    rig.chord([62], 2500);
    await rig.until(3000).then(() => rig.world.until(rig.capture.keep()));
    expect(notesOf(rig.current.song)[0].map(([tick]) => Math.round(tick / 10) / 48)).toEqual([2, 5]);
  });

  test('on a transposed track play back at the pitch that was heard', async () => {
    const song = withSettings(songOf([], [], note(0, 4 * BAR, 65)), 2, {
      transposes: [1],
      input: { high: 71 },
    });
    const rig = await start(withSettings(song, 1, { armed: true, channel: 0, transpose: 2 }));
    rig.begin();
    rig.chord([72], 500);
    await rig.until(1000).then(rig.stop);
    expect([rig.played(1), rig.heard().length]).toEqual([rig.heard(), 1]);
  });
});

describe('under the automatic loop, a take', () => {
  const twoBars = (conductor = [], timeline = []) =>
    withSettings(withPatterns(songOf(conductor, timeline, []), 1, [bar(10)], [[0, 0, 2 * BAR]]), 2, {
      armed: true,
      channel: 1,
    });

  async function looping(song, prepare = () => undefined) {
    const rig = await start(song);
    rig.transport.loopSong();
    prepare(rig);
    rig.begin();
    return rig;
  }

  test('has each lap’s tempo changes, however long it lasts', async () => {
    const rig = await looping(twoBars([tempoEvent(0, 240), tempoEvent(BAR, 120)]));
    rig.chord([60], 30_500);
    await rig.until(32_900).then(rig.stop);
    const times = offsets(noteOns(rig.world.received)).map(Math.round);
    expect(times).toEqual(Array.from({ length: 22 }, (_, i) => 3000 * (i >> 1) + 1000 * (i & 1)));
    expect(tempoMap(rig.current.song).millisAt(notesOf(rig.current.song)[0][0][0])).toBeCloseTo(30_500, -1);
  });

  test('has the timeline’s notes and pedal in every lap', async () => {
    const timeline = [[0, 0xb0, 64, 127], ...note(BAR, BAR, 50), [2 * BAR, 0xb0, 64, 0]];
    const rig = await looping(twoBars([], timeline));
    rig.chord([60], 39_000);
    await rig.until(39_900).then(rig.stop);
    const pedal = (list) => list.flatMap(({ bytes }) => (bytes[1] === 64 ? bytes[2] : []));
    const song = renderSong(rig.current.song);
    expect([pedal(rig.world.received), pedal(wireOf(song, song.tracks[1]))]).toEqual(
      Array(2).fill(Array(10).fill([127, 0]).flat()),
    );
    expect(rig.played(1)).toEqual(rig.heard());
  });

  test.each([
    ['a key that hangs over the end adds nothing', 3500, 2],
    ['a last note on the next downbeat adds a bar', 3985, 3],
  ])('%s', async (_, time, bars) => {
    const rig = await looping(twoBars([], note(QUARTER, 99, 50)));
    rig.chord([60], time, 4300 - time);
    await rig.until(4400).then(rig.stop);
    expect(songEnd(rig.current.song)).toBe(bars * BAR);
  });

  test('that is latched ends on the bar line just past', async () => {
    const rig = await looping(withSettings(twoBars(), 2, arpeggiator({ latch: true })));
    rig.chord([60, 64], 500);
    await rig.until(8150).then(rig.stop);
    expect([songEnd(rig.current.song), rig.played(2).length]).toEqual([4 * BAR, 30]);
  });

  test('ends without the chord that its backing plays early for the next bar', async () => {
    const rig = await looping(twoBars([], note(BAR - 20, QUARTER, 50)));
    rig.chord([60], 5000);
    await rig.until(5900).then(rig.stop);
    expect([songEnd(rig.current.song), rig.played(1)]).toEqual([3 * BAR, [10, 50, 10, 10]]);
  });

  test('is punched in on any lap', async () => {
    const punch = { punch: { start: BAR, end: 2 * BAR }, punching: true };
    const rig = await looping(twoBars(), ({ takeOptions }) => Object.assign(takeOptions, punch));
    rig.chord([60], 6500);
    await rig.until(7500).then(rig.stop);
    expect(notesOf(rig.current.song)).toEqual([[[BAR + QUARTER, 60]]]);
  });

  test('keeps its backing when a loop range is set meanwhile', async () => {
    const rig = await looping(twoBars());
    rig.chord([60], 500);
    await rig.until(5000).then(() => rig.transport.setLoop({ start: 2 * BAR, end: 3 * BAR }));
    expect(rig.tab.notices()).toContain('The loop begins when it ends');
    await rig.until(11_900).then(rig.stop);
    expect([rig.played(1), rig.heard()]).toEqual(Array(2).fill(Array(6).fill(10)));
  });
});

describe('in a loop range', () => {
  test('the last pass’s mutes and launches are kept', async () => {
    const rig = await start(withPatterns(backed({ armed: false }), 1, [bar(10), bar(11)], [[0, 0, BAR]]));
    rig.transport.setLoop({ start: 0, end: BAR });
    rig.begin();
    for (const [time, to] of [
      [1000, 1],
      [3000, 'arrangement'],
    ]) {
      await rig.until(time).then(() => rig.launcher.toggleMute(rig.track(2)));
      rig.launcher.launch(rig.track(1), to);
    }
    await rig.until(5900).then(rig.stop);
    expect([rig.heard(), rig.played(1), rig.played(2).length]).toEqual([[10, 11, 10], [10], 16]);
  });

  test('a take whose track is deleted comes back once', async () => {
    const rig = await start(backed());
    rig.transport.setLoop({ start: 0, end: BAR });
    rig.begin();
    [60, 62, 64].forEach((key, pass) => rig.chord([key], 500 + 2100 * pass));
    await rig.until(1000).then(() => rig.current.edit('', (song) => deleteTrack(song, 1)));
    await rig.until(5900).then(rig.stop);
    const keys = keysOf(rig.current.song).slice(1).flat();
    expect(keys.sort()).toEqual([60, 62, 64]);
  });
});

describe('the mix', () => {
  test('that is changed after the last key is no part of a captured phrase', async () => {
    const rig = await start(backed());
    rig.begin(() => rig.transport.play());
    rig.chord([60], 500);
    await rig.until(1500).then(() => rig.current.mix(1, { solo: true }));
    await rig.until(6000).then(rig.stop);
    await rig.world.until(rig.capture.keep());
    expect([rig.played(1), rig.played(2).length, rig.track(1).settings.solo]).toEqual([[60], 16, true]);
  });

  test('that is changed after a take outlasts Stop', async () => {
    const rig = await start(backed());
    rig.begin();
    rig.chord([60], 500);
    await rig.until(1000).then(() => rig.recorder.toggle());
    await rig.until(1500).then(() => rig.current.mix(2, { muted: true }));
    await rig.until(2000).then(rig.stop);
    expect(rig.track(2).settings.muted).toBe(true);
  });

  test('takes a new track into a solo', async () => {
    const rig = await start(withSettings(backed({ armed: false }), 2, { solo: true }));
    rig.begin();
    rig.chord([60], 500);
    await rig.until(2000).then(rig.stop);
    const states = rig.current.song.tracks.map(({ settings }) => [!!settings.solo, !!settings.muted]);
    expect(states.slice(1).flat()).toEqual([false, false, true, false, true, false]);
  });

  test.each([0.5, undefined])(
    'has its fader back at %s when a take that moved it is undone',
    async (level) => {
      const rig = await start(withSettings(songOf([], run(16)), 1, { level }));
      const { mixer } = rig.tab.app;
      rig.begin();
      await rig.until(500).then(() => mixer.setLevel(mixer.strips[0], 0.6));
      await rig.until(1000).then(rig.stop);
      expect(rig.track(1).settings.level).toBe(1);
      rig.current.undo();
      expect(rig.track(1).settings.level).toBe(level);
    },
  );
});

test('a learnt fader’s move is recorded', async () => {
  const rig = await start(songOf([], [[0, 0xb0, 7, 100], ...run(16)]));
  rig.learn('level 0', 0xb0, 21);
  rig.begin();
  for (const value of [127, 100, 64, 30])
    await rig.world.run(300).then(() => rig.tab.send('Keys', [0xb0, 21, value]));
  await rig.until(2000);
  const sent = rig.world.received.flatMap(({ bytes }) =>
    bytes[0] === 0xb0 && bytes[1] === 7 ? bytes[2] : [],
  );
  await rig.stop();
  const { value } = readLane(renderSong(rig.current.song).tracks[1], { kind: 'cc', number: 7, channel: 0 });
  expect([value, sent.length > 2]).toEqual([sent, true]);
});

describe('an export', () => {
  const band = songOf([], note(0, 99, 60), note(0, 99, 40, 1));

  test('leaves out a muted track, unless it is asked for', async () => {
    const rig = await start(withSettings(band, 2, { muted: true }));
    expect(keysOf(await rig.exported())).toEqual([[60]]);
    expect(keysOf(exportedSong(rig.current, { format: 'tracks', keepMuted: true }))).toEqual([[60], [40]]);
  });

  test('of a setlist’s entry is in the entry’s key', async () => {
    const { world, setlist, setlistEditor: editor, exported } = await start(band);
    await world.until(editor.addFiles([fileOf(band, 'One')], () => undefined));
    editor.change(withEntryChanged(setlist.entries[0].id, { transpose: -3 }));
    await world.until(setlist.cue(setlist.entries[0]));
    expect(keysOf(await exported())).toEqual([[57], [37]]);
  });

  test('by the library has what its player plays', () => {
    const song = withSettings(loops(), 1, { transpose: 2, ...arpeggiator({ latch: true, rate: 1 }) });
    const keys = [];
    let time = 0;
    const sink = { send: (bytes) => bytes.forEach((byte, at) => byte === 0x90 && keys.push(bytes[at + 1])) };
    const player = createPlayer(song, { clock: { now: () => time }, sink });
    for (player.play(); player.playing; time += 5) player.pump();
    expect([keys, keysOf(readSmf(writeSmf(song)).song)[0]]).toEqual(Array(2).fill([12, 12, 12, 12]));
  });
});
