// An edit changes what was asked, and nothing else.
import { describe, expect, test } from 'vitest';
import { nudgeBars } from '../../../src/app/editors/bar-commands.ts';
import { lostAfter } from '../../../src/app/editors/lost-after.ts';
import { moveBars } from '../../../src/song/edit/bars.ts';
import { setVelocities } from '../../../src/song/edit/notes.ts';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, note, QUARTER, run, songOf, withPatterns } from '../../rig/songs.ts';
import { rowsOf } from '../../song/take/takes.ts';
import { start } from './take-rig.ts';

describe('Replace', () => {
  async function replace(song, keys) {
    const rig = await start(song);
    const before = rig.current.song;
    rig.takeOptions.mode.value = 'replace';
    rig.begin();
    rig.chord(keys, 250);
    await rig.until(300);
    rig.tab.send('Keys', [0xb0, 64, 127], rig.world.time + 200);
    rig.tab.send('Keys', [0xb0, 64, 0], rig.world.time + 700);
    await rig.until(3900).then(rig.stop);
    return { ...rig, before };
  }
  const controls = (track) =>
    rowsOf(track).flatMap(([, status, ...data]) => (status >> 4 === 0xb ? data.join() : []));

  test('of the right hand of a split, with the pedal, leaves the bass as it was', async () => {
    const hands = songOf([], note(0, BAR, 72), run(8, QUARTER, 1));
    const right = withSettings(hands, 1, { armed: true, input: { low: 60 } });
    const rig = await replace(withSettings(right, 2, { armed: true, input: { high: 59 } }), [70]);
    expect([rig.played(1), controls(rig.track(1))]).toEqual([[70], ['64,127', '64,0']]);
    expect(rowsOf(rig.track(2))).toEqual(rowsOf(rig.before.tracks[2]));
  });

  test('with the pedal alone replaces the pedalling alone', async () => {
    const moves = [
      [10, 0xb0, 64, 100],
      [20, 0xb0, 1, 50],
      [30, 0xb0, 64, 1],
    ];
    const rig = await replace(withSettings(songOf([], [...run(8), ...moves]), 1, { armed: true }), []);
    expect([rig.played(1).length, controls(rig.track(1))]).toEqual([8, ['1,50', '64,127', '64,0']]);
  });
});

test('a mixer channel of a one-track file stays muted through Undo and Redo', async () => {
  const rig = await start({ ...songOf([...run(4), ...run(4, QUARTER, 1)]), format: 0 });
  const { current, mixer } = rig;
  current.edit('Velocity', (song) => setVelocities(song, 0, [0], 1));
  mixer.toggle(mixer.strips[1], 'muted');
  for (const step of ['undo', 'redo', 'undo']) {
    current[step]();
    await rig.world.run(100);
    expect(mixer.strips.map((strip) => mixer.isOn(strip, 'muted'))).toEqual([false, true]);
  }
  rig.begin(() => rig.transport.play());
  await rig.until(2100);
  expect([rig.heard(0).length, rig.heard(1)]).toEqual([4, []]);
});

describe('in the arrangement', () => {
  const loop = (key, channel) => [BAR, note(0, 99, key, channel)];
  /** Track 1 plays the key 10 in bar 1, and 11 in bar 2. Track 2 plays 20 in bar 3, on another channel. */
  const clipped = () =>
    withPatterns(
      withPatterns(
        songOf([], [], []),
        1,
        [loop(10, 0), loop(11, 0)],
        [
          [0, 0, BAR],
          [1, BAR, BAR],
        ],
      ),
      2,
      [loop(20, 1)],
      [[0, 2 * BAR, BAR]],
    );

  test('a clip moves to another track, on its channel, and there and back makes no more patterns', async () => {
    const { clips, tracks, current, track, played } = await start(clipped());
    function drag(from, to, start) {
      const [clip] = track(from).clips;
      tracks.pick(to);
      clips.placeOn('Move clip', track(from), track(to), { ...clip, start }, clip);
    }
    drag(1, 2, BAR);
    expect([played(1), played(2), clips.clip.start]).toEqual([[11], [10, 20], BAR]);
    expect(rowsOf(track(2).patterns[1])[0]).toEqual([0, 0x91, 10, 100]);
    drag(2, 1, 0);
    expect([played(1), played(2), track(1).patterns.length]).toEqual([[10, 11], [20], 2]);
    current.undo();
    expect([played(1), played(2)]).toEqual([[11], [10, 20]]);
  });

  test('a clip that is moved by key goes past its neighbour', async () => {
    const { clips, tracks, track, played } = await start(clipped());
    tracks.pick(1);
    clips.select(1, track(1).clips[0]);
    for (const bar of [1, 2]) clips.nudge('Move clip', track(1), { ...clips.clip, start: bar * BAR });
    expect(played(1)).toEqual([11, 10]);
  });

  test('bars that are moved by key cut no note that they pass', async () => {
    const rig = await start(songOf([...note(0, 99, 50), ...note(BAR, 3 * BAR, 60)]));
    const { clips, current, track } = rig;
    const before = current.song;
    clips.selectBars({ first: 1, count: 1 });
    for (const by of [1, 1, 1, 1, -1]) nudgeBars(rig, clips.bars, by);
    expect(rowsOf(track(0))).toEqual(rowsOf(moveBars(before, 1, 1, 5).tracks[0]));
    expect(clips.bars).toEqual({ first: 4, count: 1 });
  });

  test('shortening a song names all that it cuts', () => {
    expect([1, 2, 3].map((bars) => lostAfter(clipped(), bars * BAR))).toEqual([['2 clips'], ['1 clip'], []]);
    const held = songOf([...note(0, BAR, 50), ...note(0, 2 * BAR, 60), [BAR, 0xb0, 7, 0]]);
    expect(lostAfter(held, BAR)).toEqual(['1 note', '1 event']);
  });
});

test('a key that follows a seek at once finds the playhead there', async () => {
  const { transport, engine, world } = await start(songOf(run(32)));
  transport.seek(BAR);
  transport.seek(engine.status.tick + BAR);
  expect(engine.status.tick).toBe(2 * BAR);
  await world.run(50);
  expect(engine.status.tick).toBe(2 * BAR);
});
