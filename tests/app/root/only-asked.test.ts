// An edit changes what was asked, and nothing else.
import { describe, expect, test } from 'vitest';
import { setVelocities } from '../../../src/song/edit/notes.ts';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, note, QUARTER, run, songOf } from '../../rig/songs.ts';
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
