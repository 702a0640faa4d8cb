import { expect, test, vi } from 'vitest';
import { SynthUnits } from '../../../src/app/sysex/units.ts';
import { readDump } from '../../../src/patches/read.ts';
import { STORED } from '../../patches/dumps.ts';
import { note, songOf } from '../../rig/songs.ts';
import { fileOf, World } from './world.ts';

const patchOf = (model) => readDump(STORED[model]('A')).patches[0];

async function start() {
  vi.stubGlobal('window', new EventTarget());
  const world = new World();
  const tab = await world.open();
  return { world, tab, units: tab.app.own(() => new SynthUnits(tab.app)) };
}

test.each([
  ['Yamaha DX7', 2, 0x02],
  ['Korg M1', 2, 0x32],
  ['Korg minilogue xd', 2, 0x32],
  ['Roland D-50', 2, 0x02],
  ['Roland JV-1080', 2, 0x12],
  ['Behringer DeepMind 12', 5, 0x02],
])('an audition goes to the number that a %s has dumped with', async (model, at, byte) => {
  const { world, tab, units } = await start();
  tab.app.dumpCapture.device = 'Synth B';
  tab.app.dumpCapture.start();
  for (const message of STORED[model]('OWN')) tab.send('Synth B', message.with(at, byte));
  await world.run(50);
  await world.until(tab.app.dumpCapture.finish());
  const patch = patchOf(model);
  const sent = units.audition(patch, 'Synth B');
  expect(sent).toEqual(patch.audition().map((message) => message.with(at, byte)));
  expect(readDump(sent).damage).toBeUndefined();
  expect(units.audition(patch, 'Keys')).toEqual(patch.audition());
});

test('a synth that has not been heard is auditioned on its track’s channel, until its number is given', async () => {
  const { world, tab, units } = await start();
  await world.until(tab.app.files.open([fileOf(songOf(note(0, 240, 60, 2)), 'Tune')]));
  const numberFor = (model) => units.audition(patchOf(model), tab.app.devices.output)[0][2];
  // A JV-1080's unit number has nothing to do with its channels.
  expect(['Yamaha DX7', 'Korg M1', 'Roland JV-1080'].map(numberFor)).toEqual([0x02, 0x32, 0x10]);
  units.remember(patchOf('Korg M1').model, 7, 'Keys', tab.app.devices.output);
  expect(['Yamaha DX7', 'Korg M1'].map(numberFor)).toEqual([0x02, 0x37]);
});
