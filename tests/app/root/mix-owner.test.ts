import { expect, test } from 'vitest';
import { withSettings } from '../../../src/song/song.ts';
import { QUARTER, run, songOf } from '../../rig/songs.ts';
import { start } from './take-rig.ts';
import { fileOf, World } from './world.ts';

const volumes = ({ world }) =>
  world.received.flatMap(({ bytes }) => (bytes[0] === 0xb0 && bytes[1] === 7 ? bytes[2] : []));

/** A learnt knob pulls the level to nothing while the page is frozen. The page then acts before it has heard of that. */
async function crossing(act) {
  const rig = await start(songOf(run(16, QUARTER)));
  rig.learn('level 0', 0xb0, 21);
  rig.begin(() => rig.transport.play());
  await rig.until(500);
  rig.tab.page.stall(400);
  for (let value = 127; value >= 0; value--)
    rig.tab.send('Keys', [0xb0, 21, value], rig.world.time + 128 - value);
  await rig.until(850);
  expect([volumes(rig).at(-1), rig.track(0).settings.level]).toEqual([0, undefined]);
  act(rig);
  await rig.until(1500);
  return [volumes(rig).at(-1), rig.track(0).settings.level];
}

test('of a knob and the screen, the later move holds', async () => {
  expect(await crossing(({ current }) => current.mix(0, { level: 0.5 }))).toEqual([50, 0.5]);
});

test('an edit from a page that is behind leaves the mix alone', async () => {
  const edit = ({ current }) => current.edit('Set', (song) => withSettings(song, 0, { transpose: 2 }));
  expect(await crossing(edit)).toEqual([0, 0]);
});

test('a request that crosses a setlist’s join does not hide the next song’s mix', async () => {
  const world = new World();
  const tab = await world.open();
  const { setlistEditor, setlist, remote, current } = tab.app;
  const files = [fileOf(songOf([], run(4, QUARTER)), 'One'), fileOf(songOf([], run(32, QUARTER)), 'Two')];
  await world.until(setlistEditor.addFiles(files, () => undefined));
  setlistEditor.change((list) => ({ ...list, after: 'play' }));
  remote.bind({ device: 'Keys', status: 0xb0, data1: 21, action: 'level 0' });
  await world.until(setlist.cue(setlist.entries[0], true));
  await world.run(1800);
  tab.page.stall(600);
  for (let value = 127; value >= 0; value--) tab.send('Keys', [0xb0, 21, value], world.time + 450 - value);
  await world.run(550).then(() => current.mix(1, { level: 0.5 }));
  await world.run(1000);
  expect([current.name, current.song.tracks[1].settings.level, volumes({ world }).at(-1)]).toEqual([
    'Two',
    0,
    0,
  ]);
});
