import { expect, test } from 'vitest';
import { quarterFrame } from '../../../src/midi/timecode.ts';
import { findMeta, Meta } from '../../../src/song/meta.ts';
import { BAR, note, run, songOf } from '../../rig/songs.ts';
import { start } from './take-rig.ts';

test('time code from 01:00:00:00 is offered as the start time, which plays the song and stays with it', async () => {
  const { world, tab, devices, notices, heard, exported } = await start(songOf([], run(16)));
  const offsets = (song) => findMeta(song, Meta.smpteOffset).map(({ payload }) => [...payload]);
  devices.sync.value = { kind: 'timecode', device: 'Keys' };
  for (let i = 0; i < 190; i++) tab.send('Keys', quarterFrame(100 * 3600 + i, 25), world.time + 100 + 10 * i);
  await world.run(800);
  const { action } = notices.list.at(-1);
  expect([action.label, heard()]).toEqual(['Start the song at 01:00:00:00', []]);
  action.run();
  await world.run(1200);
  expect([heard(), tab.notices()]).toEqual([[38, 39], '']);
  expect(offsets(await exported())).toEqual([[0x21, 0, 0, 0, 0]]);
  await world.run(2000);
  expect(offsets((await tab.reload()).app.current.song)).toEqual([[0x21, 0, 0, 0, 0]]);
});

test.each([
  ['clock', 'stop', 0x80],
  ['timecode', 'panic', 0xbf],
])('straight after %s is chosen as the source, %s does not wait', async (kind, command, status) => {
  const { world, tab, devices, transport } = await start(songOf([], note(0, 8 * BAR, 60)));
  await world.until(transport.play());
  await world.run(500);
  devices.sync.value = { kind, device: 'Keys' };
  void transport[command]();
  // Nothing that has to be fetched can arrive without a turn of the real event loop.
  for (const end = world.time + 1; ;) {
    const [task] = world.tasks.sort((a, b) => a.time - b.time);
    if (task.time > end) break;
    world.time = Math.max(world.time, world.tasks.shift().time);
    task.run();
  }
  expect(world.received.some(({ bytes }) => bytes[0] === status)).toBe(true);
  expect(tab.app.engine.status).toMatchObject({ state: 'stopped', lock: 'waiting' });
  if (command === 'stop') expect(tab.app.engine.status.tick).toBe(0);
});
