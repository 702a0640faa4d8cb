// One tab at a time has the devices.
import { expect, test } from 'vitest';
import { checkShow } from '../../../src/app/setlist/show-check.ts';
import { noteOns, run, songOf } from '../../rig/songs.ts';
import { fileOf, keysOf, World } from './world.ts';

/** The first tab sends clock at rest, 48 pulses a second. */
async function twoTabs() {
  const world = new World();
  const first = await world.open();
  first.app.devices.configure('Synth A', { sendClock: true, clockWhileStopped: true });
  await world.until(first.app.files.open([fileOf(songOf(run(64)), 'Song')]));
  await world.run(1500);
  const second = await world.open();
  const pulses = () => world.received.filter(({ bytes }) => bytes[0] === 0xf8).map(({ time }) => time);
  return {
    world,
    first,
    second,
    access: () => world.tabs.map(({ app }) => app.devices.access),
    /** Lets a second pass, and says how many clocks ran in it. */
    async clocks() {
      const before = pulses().length;
      await world.run(1000);
      return Math.round((pulses().length - before) / 48);
    },
    closestPulses: () => Math.min(...pulses().map((time, i, all) => time - (all[i - 1] ?? 0))),
  };
}

test('a second tab sends nothing, says why, and can edit', async () => {
  const { world, second, access, clocks } = await twoTabs();
  second.app.current.edit('Empty', (song) => ({ ...song, tracks: [] }));
  second.app.portFrame.requestMidi();
  expect([await clocks(), access()]).toEqual([1, ['granted', 'elsewhere']]);
  expect([second.app.devices.settled, keysOf(second.app.current.song), second.notices()]).toEqual([
    true,
    [],
    '',
  ]);
  expect(noteOns(world.received)).toEqual([]);
});

test('Stage and Check say so too, although no output was ever chosen', async () => {
  const { second } = await twoTabs();
  expect(second.app.stage.alerts).toEqual(['Another Tickwire tab has the MIDI devices']);
  expect(checkShow(second.app, { app: true, sounds: true })).toContainEqual({
    level: 'fault',
    text: expect.stringContaining('Another Tickwire tab'),
  });
});

test('taking over from a tab that records keeps its take, and leaves no note on and no second clock', async () => {
  const { world, first, second, access, clocks, closestPulses } = await twoTabs();
  first.app.recorder.toggle();
  await world.run(600);
  first.send('Keys', [0x90, 100, 100]);
  await world.run(100);
  second.app.deviceOwner.takeOver();
  await world.run(1000);
  expect([await clocks(), access()]).toEqual([1, ['elsewhere', 'granted']]);
  expect(keysOf(first.app.current.song).flat()).toContain(100);
  expect(first.notices()).toMatch(/^Playing stopped, because another tab took over/);
  expect(first.notices()).not.toContain('unplugged');
  const count = (status) => world.received.filter(({ bytes }) => bytes[0] === status).length;
  expect([count(0x90), count(0x80), count(0xfc)]).toEqual([2, 2, 1]);
  expect(closestPulses()).toBeGreaterThan(10);

  first.app.deviceOwner.takeOver();
  await world.run(1000);
  expect([await clocks(), access()]).toEqual([1, ['granted', 'elsewhere']]);
});

const DUMP = Array.from({ length: 20 }, (_, i) => Uint8Array.of(0xf0, 0x7d, i, ...Array(200).fill(0), 0xf7));

test('a dump is sent whole before the devices are handed over', async () => {
  const { world, first, second, access } = await twoTabs();
  void first.app.engine.call('sendDump', 'Synth B', DUMP, 100);
  await world.run(200);
  second.app.deviceOwner.takeOver();
  await world.run(1000);
  expect(access()).toEqual(['granted', 'handing-over']);
  await world.run(3000);
  expect(access()).toEqual(['elsewhere', 'granted']);
  expect(world.received.filter(({ device }) => device === 'Synth B')).toHaveLength(DUMP.length);
});

test('a tab that closes while it waits for the devices leaves them where they were', async () => {
  const { world, first, second, access, clocks } = await twoTabs();
  void first.app.engine.call('sendDump', 'Synth B', DUMP, 100);
  await world.until(first.app.transport.play());
  second.app.deviceOwner.takeOver();
  await world.run(500);
  second.kill();
  await world.run(3000);
  expect([await clocks(), access(), first.app.transport.running]).toEqual([1, ['granted'], true]);
});

test('when the tab that has the devices ends, just one of the others gets them', async () => {
  const { world, first, access, clocks } = await twoTabs();
  await world.open();
  first.kill();
  await world.run(100);
  expect([await clocks(), access()]).toEqual([1, ['granted', 'elsewhere']]);
});

test('the last tab to ask gets them, not the next in line', async () => {
  const { world, second, access, clocks } = await twoTabs();
  const [third, fourth] = [await world.open(), await world.open()];
  for (const { app } of [fourth, second, third]) {
    app.deviceOwner.takeOver();
    await world.run(50);
  }
  await world.run(1000);
  expect([await clocks(), access()]).toEqual([1, ['elsewhere', 'elsewhere', 'granted', 'elsewhere']]);
});

test('a reload changes nothing, in either tab', async () => {
  const { world, first, second, clocks } = await twoTabs();
  const states = (...tabs) => tabs.map(({ app }) => app.devices.access);
  const again = await first.reload();
  await world.run(1000);
  expect([await clocks(), states(again, second)]).toEqual([1, ['granted', 'elsewhere']]);
  const other = await second.reload();
  expect([await clocks(), states(again, other)]).toEqual([1, ['granted', 'elsewhere']]);
});

test('a duplicate of a reloaded tab, which has a copy of its session, does not take the devices', async () => {
  const world = new World();
  const first = await (await world.open()).reload();
  const copy = await world.open({ session: first.session, wait: 1000 });
  expect([first.app.devices.access, copy.app.devices.access]).toEqual(['granted', 'elsewhere']);
});
