import { forceCloseDatabase, IDBFactory } from 'fake-indexeddb';
import { deleteDB, unwrap } from 'idb';
import { expect, test, vi } from 'vitest';
import { findBank, keepBanks, USER_BANK } from '../../../src/sound/bank-store.ts';
import { readBackup } from '../../../src/store/backup-file.ts';
import { openDatabase } from '../../../src/store/database.ts';
import { note, songOf } from '../../rig/songs.ts';
import { fileOf, keysOf, World } from './world.ts';

const tune = (name, key) => fileOf(songOf(note(0, 240, key)), name);
const names = ({ app }) => app.library.songs.map(({ name }) => name).sort();

/** An idle app has few timers, and the database takes its turns between those. */
async function settle(world) {
  for (let step = 0; step < 1000; step++) await world.run(1);
}

async function start() {
  const world = new World();
  const connections = [];
  let aborts = 0;
  async function open(onClosed) {
    if (aborts-- > 0) throw new DOMException('The connection was closed.', 'AbortError');
    connections.push(await openDatabase(onClosed));
    return connections.at(-1);
  }
  const disconnect = () => connections.splice(0).forEach((database) => forceCloseDatabase(unwrap(database)));
  /** As Chromium does it: the data goes, every connection is closed by force, and the next opening is aborted. */
  function clear() {
    vi.stubGlobal('indexedDB', new IDBFactory());
    aborts = 1;
    disconnect();
  }
  async function openTab(...files) {
    const tab = await world.open({ open });
    for (const file of files) await world.until(tab.app.files.open([file]));
    await world.run(600);
    return tab;
  }
  return { world, openTab, clear, disconnect };
}

test.each(['site data is cleared', 'the database is deleted'])(
  'when %s, the tab says so and saves again all that it holds',
  async (how) => {
    const { world, openTab, clear } = await start();
    const tab = await openTab(tune('Closed', 50), tune('Open', 60));
    const { app } = tab;
    await world.until(app.setlistEditor.addOpenSong());
    app.dumps.keep('Bank', [Uint8Array.of(0xf0, 0x7d, 0xf7)]);
    app.devices.configure('Synth B', { latency: -3 });
    await world.run(600);

    if (how === 'site data is cleared') clear();
    else void deleteDB('tickwire');
    await settle(world);
    expect(tab.notices()).toMatch(/storage was cleared.* saved again.*“Closed”/);
    expect(names(tab)).toEqual(['Open']);
    await world.until(app.library.backUp());
    expect((await readBackup(tab.downloads[0])).songs).toHaveLength(1);

    tab.kill();
    const { current, storedSetlists, dumps, devices } = (await openTab()).app;
    expect(keysOf(current.song)).toEqual([[60]]);
    expect(storedSetlists.list[0].entries[0].songId).toBe(current.id);
    expect([dumps.list.length, devices.settings('Synth B').latency]).toEqual([1, -3]);
  },
);

test('an unsaved take is in a backup, restored once, and saved as a song when storage is cleared', async () => {
  const { world, openTab, clear } = await start();
  const first = await openTab(tune('Tune', 50));
  first.app.recorder.toggle();
  first.tap(64, world.time + 100);
  await world.run(600);
  first.kill();
  const tab = await openTab();
  const { library } = tab.app;
  async function takes() {
    await world.until(library.load());
    const songs = library.songs.filter(({ name }) => name.startsWith('Tune take'));
    const drafts = await world.until(Promise.all(songs.map(({ id }) => library.read(id))));
    return drafts.map(({ document }) => keysOf(document.song).flat());
  }
  await world.until(library.backUp());
  for (const file of [tab.downloads[0], tab.downloads[0]]) await world.until(library.restoreBackup(file));
  expect(await takes()).toEqual([[64]]);
  clear();
  await settle(world);
  expect(await takes()).toEqual([[64]]);
});

test('each tab notices, and a song that two have open is saved once', async () => {
  const { world, openTab, clear } = await start();
  const tabs = [await openTab(tune('One', 50)), await openTab(), await openTab(tune('Two', 60))];
  clear();
  await settle(world);
  for (const tab of tabs) {
    expect(names(tab)).toEqual(['One', 'Two']);
    expect(tab.notices()).toMatch(/storage was cleared.* saved again\.$/);
  }
});

test('a song that was read ahead, as a setlist’s next one is, is saved again when it opens', async () => {
  const { world, openTab, clear } = await start();
  const tab = await openTab(tune('Next', 50), tune('Open', 60));
  const { library, opener } = tab.app;
  const next = await world.until(library.read(library.songs.find(({ name }) => name === 'Next').id));
  clear();
  await settle(world);
  await world.until(opener.open(next));
  await world.run(600);
  expect(names(await tab.reload())).toEqual(['Next', 'Open']);
});

test('a connection that ends with the data still there is not called a clearing', async () => {
  const { world, openTab, disconnect } = await start();
  const tab = await openTab(tune('Closed', 50), tune('Open', 60));
  disconnect();
  await settle(world);
  expect([tab.notices(), names(tab)]).toEqual(['', ['Closed', 'Open']]);
});

test.each([
  [true, /saved again\.$/, 'Mine.sf2'],
  [false, /saved again\. Only a backup can bring back the SoundFont “Mine.sf2”\.$/, undefined],
])(
  'the song’s bank is saved again, and the SoundFont too or else named (readable: %s)',
  async (readable, text, font) => {
    const { world, openTab, clear } = await start();
    const bank = (name) => ({ name, file: new Blob([name]), bankOffset: 0 });
    await keepBanks({ [USER_BANK]: bank('Mine.sf2'), own: bank('own') });
    const tab = await openTab();
    await world.until(tab.app.opener.open({ song: { ...songOf([]), soundBank: 'own' }, name: 'Tune' }));
    await settle(world);
    // The files of a database go with it.
    if (!readable)
      tab.app.soundBanks.user.file.slice = () => ({ arrayBuffer: () => Promise.reject(new Error()) });
    clear();
    await settle(world);
    expect(tab.notices()).toMatch(text);
    expect([(await findBank('own')).name, (await findBank(USER_BANK))?.name]).toEqual(['own', font]);
  },
);
