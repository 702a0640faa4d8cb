import { expect, test } from 'vitest';
import { emptyInstrument } from '../../../src/instrument/instrument.ts';
import { withSettings } from '../../../src/song/song.ts';
import { findBank, keepBanks, USER_BANK } from '../../../src/sound/bank-store.ts';
import { openDatabase } from '../../../src/store/database.ts';
import { note, songOf } from '../../rig/songs.ts';
import { fileOf, World } from './world.ts';

async function start() {
  const world = new World();
  const tab = await world.open();
  const backUp = () => world.until(tab.app.library.backUp()).then(() => tab.downloads.at(-1));
  const restore = (file) =>
    world.until(tab.app.library.restoreBackup(file)).then(() => tab.notices().split('\n').at(-1));
  return { world, tab, app: tab.app, backUp, restore };
}

const named = (count) => Array.from({ length: count }, (_, key) => ({ key, name: `Drum ${key}` }));

test('an instrument that differs is kept both ways, once, and the backup’s devices get the backup’s', async () => {
  const { app, backUp, restore } = await start();
  const { instruments, devices } = app;
  const id = instruments.add({ ...emptyInstrument('Wren'), notes: named(40) });
  instruments.assign('Synth A', id);
  instruments.assign('Synth B', id);
  instruments.assign('Synth B', id, 9);
  const backup = await backUp();
  instruments.update(id, (own) => ({ ...own, notes: named(1) }));
  devices.forget('Synth B');

  expect(await restore(backup)).toBe('Restored 1 instrument and 1 setting.');
  expect(await restore(backup)).toContain('here already');
  expect([...instruments.all.values()].map(({ name, notes }) => [name, notes.length])).toEqual([
    ['Wren', 1],
    ['Wren (from backup)', 40],
  ]);
  const copy = [...instruments.all.keys()][1];
  expect(devices.settings('Synth A').instrument).toBe(id);
  expect(devices.settings('Synth B')).toMatchObject({ instrument: copy, channelInstruments: { 9: copy } });
});

test('a device’s settings and the learnt controls merge one by one, and those chosen here stand', async () => {
  const pad = (data1, action) => ({ device: 'Keys', status: 0x90, data1, action });
  const first = await start();
  first.app.devices.configure('Synth A', {
    latency: -12,
    sendClock: false,
    channelInstruments: { 0: 'GS', 1: 'GS' },
  });
  first.app.remote.bindings.value = [pad(1, 'play'), pad(2, 'stop'), pad(3, 'record')];
  first.app.remote.cueSource.value = { device: 'Pads', channel: 3 };
  const backup = await first.backUp();
  first.tab.kill();

  const { tab, app, restore } = await start();
  app.devices.configure('Synth A', { sendClock: true, channelInstruments: { 1: 'XG' } });
  app.remote.bindings.value = [pad(2, 'play')];
  app.remote.cueSource.value = { device: 'Keys' };
  await restore(backup);
  expect(await restore(backup)).toContain('here already');
  const { devices, remote } = (await tab.reload()).app;
  expect(devices.settings('Synth A')).toMatchObject({
    latency: -12,
    sendClock: true,
    channelInstruments: { 0: 'GS', 1: 'XG' },
  });
  expect(remote.bindings.value).toEqual([pad(2, 'play'), pad(3, 'record')]);
  expect(remote.cueSource.value).toEqual({ device: 'Keys' });
});

test('what an earlier release took in unchecked neither stops the app nor spoils its backups', async () => {
  const { world, tab, app } = await start();
  await world.until(app.files.open([fileOf(songOf(note(0, 99, 60), note(0, 99, 62)), 'Tune')]));
  await world.run(300);
  const database = await openDatabase(() => undefined);
  const [song] = await database.getAll('songs');
  await database.put('songs', { ...song, tracks: song.tracks.map((track) => ({ ...track, id: 0 })) });
  await database.put('settings', { key: 'remote', value: {} });

  const next = await tab.reload();
  expect([next.app.current.song.tracks.map(({ id }) => id), next.app.remote.controls]).toEqual([[0, 1], []]);
  await world.until(next.app.library.backUp());
  next.kill();
  expect(await (await start()).restore(next.downloads[0])).toContain('Restored 1 song');
});

test('a backup holds the SoundFont and its songs’ banks, and a SoundFont that is here stands', async () => {
  const bank = (name) => ({ name, file: new Blob([name]), bankOffset: 0, complete: true });
  const stored = () =>
    Promise.all([USER_BANK, 'own', 'unused'].map(async (key) => (await findBank(key))?.file.text()));
  const first = await start();
  await keepBanks({ [USER_BANK]: bank('Mine.sf2'), own: bank('own'), unused: bank('unused') });
  await first.world.until(first.app.opener.open({ song: { ...songOf([]), soundBank: 'own' }, name: 'Tune' }));
  await first.world.until(first.app.files.newSong());
  const backup = await first.backUp();
  first.tab.kill();

  const { world, app, restore } = await start();
  expect(await restore(backup)).toBe('Restored 1 song and 2 sound banks.');
  expect(await restore(backup)).toContain('here already');
  expect([await stored(), app.soundBanks.user.complete]).toEqual([['Mine.sf2', 'own', undefined], true]);
  await world.until(app.soundBanks.use(bank('Other.sf2')));
  expect(await restore(backup)).toBe('The built-in synth keeps “Other.sf2”. The backup has “Mine.sf2”.');
  expect(await stored()).toEqual(['Other.sf2', 'own', undefined]);
});

test('a restored song follows the instrument that it brought to its id here', async () => {
  const wren = { ...emptyInstrument('Wren'), notes: named(61) };
  const first = await start();
  const instruments = { 0: first.app.instruments.add(wren) };
  const song = withSettings(songOf(note(0, 99, 60)), 0, { instruments });
  await first.world.until(first.app.opener.open({ song, name: 'Tune' }));
  const backup = await first.backUp();
  first.tab.kill();
  const { world, app, restore } = await start();
  app.instruments.add(wren);
  await restore(backup);
  expect(await restore(backup)).toContain('here already');
  await world.until(app.library.open(first.app.current.id));
  expect(app.instruments.of(app.current.song.tracks[0]).key(60)).toBe('Drum 60');
});
