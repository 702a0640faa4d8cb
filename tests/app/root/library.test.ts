import { describe, expect, test, vi } from 'vitest';
import { sortFiles } from '../../../src/app/document/sort-files.ts';
import { addNotes } from '../../../src/song/edit/notes.ts';
import { openDatabase } from '../../../src/store/database.ts';
import { BAR, note, songOf } from '../../rig/songs.ts';
import { fileOf, fillDisk, keysOf, World } from './world.ts';

const tune = (name, key = 60) => fileOf(songOf(note(0, 240, key)), name);
const names = ({ app }) => app.library.songs.map(({ name }) => name).sort();
const addNote = ({ app }, key) =>
  app.current.edit(
    'Add',
    (song) => addNotes(song, 0, [{ start: BAR, end: BAR + 9, key, velocity: 9, channel: 0 }]).song,
  );

async function start(...files) {
  const world = new World();
  const tab = await world.open();
  for (const file of files) await world.until(tab.app.files.open([file]));
  await world.run(300);
  return { world, tab, app: tab.app };
}

describe('opening a song', () => {
  test('saves it at once, however lately another was saved, so that a reload finds its twin', async () => {
    const { world, tab, app } = await start(tune('First'), tune('Second'));
    addNote(tab, 70);
    await world.run(50);
    await world.until(app.files.open([tune('First')]));
    await world.run(100);
    addNote(tab, 71);
    expect(names(await tab.reload())).toEqual(['First', 'Second']);
  });

  test('finds its twin among the songs that an earlier version stored', async () => {
    const { world, tab, app } = await start(tune('First'), tune('Second', 62));
    const database = await openDatabase(vi.fn(), vi.fn());
    for (const row of await database.getAll('songs'))
      await database.put('songs', { ...row, version: undefined });
    await world.until(app.files.open([tune('First')]));
    await world.run(3000);
    expect(names(tab)).toEqual(['First', 'Second']);
  });

  test('does not take a compressed song for audio, whatever its bytes look like', async () => {
    const frames = Array(5)
      .fill([0xff, 0xfb, ...Array(20).fill(1)])
      .flat();
    const files = [
      [0x1f, 0x8b],
      [1, 2],
    ].map((head) => new File([Uint8Array.of(...head, ...frames)], 'Song'));
    expect(await sortFiles(files)).toMatchObject({ song: { length: 1 }, audio: { length: 1 } });
  });

  test('first puts the take, with its last notes, into the song that closes, and saves that', async () => {
    const { world, tab, app } = await start(tune('First'));
    const { id } = app.current;
    app.recorder.toggle();
    await world.run(100);
    tab.frame.stall(500);
    tab.tap(70, world.time + 10);
    await world.run(100);
    await world.until(app.files.open([tune('Second', 62)]));
    await world.run(100);
    expect([keysOf(app.current.song), app.transport.running]).toEqual([[[62]], false]);
    const next = await tab.reload();
    await world.until(next.app.library.open(id));
    expect([keysOf(next.app.current.song), next.app.rescue.list]).toEqual([[[60], [70]], []]);
  });

  test('brings its own loop, and leaves the other song its loop', async () => {
    const { world, app } = await start(tune('First'));
    const { id } = app.current;
    app.transport.setLoop({ start: 0, end: BAR });
    await world.until(app.files.openDemo());
    expect(app.transport.loop).toBeUndefined();
    await world.until(app.library.open(id));
    await world.until(app.transport.play());
    await world.run(2500);
    expect(world.received.filter(({ bytes }) => bytes[0] === 0x90)).toHaveLength(2);
  });

  test('takes the last file chosen, and nothing from one that cannot be read', async () => {
    const { world, tab, app } = await start();
    await world.until(Promise.all(['First', 'Second'].map((name) => app.files.open([tune(name)]))));
    await world.until(app.files.open([new File(['Buy strings.'], 'notes.txt')]));
    expect([app.current.name, tab.notices()]).toEqual([
      'Second',
      expect.stringContaining('“notes.txt” could not'),
    ]);
  });

  test.each([
    ['is back', 1000, 'Tune'],
    ['has kept them waiting for three seconds', 60_000, 'Untitled'],
  ])('from the last visit comes first: the devices are offered when it %s', async (_, delay, name) => {
    const { world, tab } = await start(tune('Tune'));
    tab.kill();
    const open = (...args) =>
      new Promise((resolve) => world.tabs[0].page.clock.after(delay, resolve)).then(() =>
        openDatabase(...args),
      );
    const { app } = await world.open({ wait: 0, open });
    await world.run(900);
    expect(app.devices.outputs).not.toContain('Synth A');
    while (!app.devices.outputs.includes('Synth A') && world.time < 10_000) await world.run(1);
    expect([app.devices.outputs[0], app.current.name]).toEqual(['Synth A', name]);
  });

  test('before the last one is back is not undone by it', async () => {
    const { world, tab } = await start(tune('Old'));
    tab.kill();
    const next = await world.open({ wait: 0 });
    addNote(next, 70);
    await world.run(500);
    expect([keysOf(next.app.current.song), names(next)]).toEqual([[[70]], ['Old', 'Untitled']]);
  });
});

describe('autosave', () => {
  test('keeps a run of edits through a crash, and stores no blank song and no file twice', async () => {
    const { world, tab, app } = await start(tune('Tune'));
    await world.until(app.files.newSong());
    await world.until(app.files.open([tune('Tune')]));
    for (const key of [70, 71, 72]) await world.run(40).then(() => addNote(tab, key));
    await world.run(600);
    tab.kill();
    const next = await world.open();
    expect([keysOf(next.app.current.song), names(next)]).toEqual([[[60, 70, 71, 72]], ['Tune']]);
  });

  test('loses neither an edit nor a setting to a reload in the same instant', async () => {
    const { tab, app } = await start(tune('Tune'));
    app.storage.run(() => new Promise(() => undefined));
    addNote(tab, 70);
    app.devices.output = 'Synth B';
    const { app: next } = await tab.reload();
    expect([keysOf(next.current.song), next.devices.output]).toEqual([[[60, 70]], 'Synth B']);
  });

  test('holds a song that a full disk refuses, and saves it once there is room', async () => {
    const { world, tab, app } = await start();
    const makeRoom = fillDisk();
    await world.until(app.files.open([tune('Tune')]));
    await world.until(app.files.newSong());
    await world.run(300);
    expect([tab.notices(), app.persistence.canUnload()]).toEqual([
      expect.stringContaining('storage is full'),
      false,
    ]);
    await world.until(app.notices.list[0].action.run());
    expect(tab.downloads.map(({ name }) => name)).toEqual(['Tune.tickwire']);
    makeRoom();
    await world.until(app.autosave.saveAll());
    expect([tab.notices(), app.persistence.canUnload()]).toEqual(['', true]);
    expect(names(await tab.reload())).toEqual(['Tune']);
  });

  test('a deleted song comes back by Undo, open as it was', async () => {
    const { world, tab, app } = await start(tune('Tune'));
    await world.until(app.libraryEditor.remove(app.current.id));
    await world.run(50);
    expect([names(tab), app.current.name]).toEqual([[], 'Untitled']);
    await world.until(app.notices.list[0].action.run());
    expect([names(tab), app.current.name]).toEqual([['Tune'], 'Tune']);
  });
});

describe('setlists and dumps', () => {
  const SYSEX = [Uint8Array.of(0xf0, 0x7d, 0xf7)];
  const listed = ({ list }) => list.map(({ name }) => name);
  const stallStorage = ({ storage }) => storage.run(() => new Promise(() => undefined));
  const rename = ({ storedSetlists }, name) =>
    storedSetlists.update(storedSetlists.list[0].id, (setlist) => ({ ...setlist, name }));

  async function withSetlist() {
    const started = await start(tune('Tune'));
    await started.world.until(started.app.setlistEditor.addOpenSong());
    started.app.dumps.keep('Old', SYSEX);
    await started.world.run(100);
    return started;
  }

  test('lose no change, addition or deletion to a reload in the same instant', async () => {
    const { tab, app } = await withSetlist();
    stallStorage(app);
    rename(app, 'Fri');
    rename(app, 'Friday');
    app.dumps.keep('New', SYSEX);
    app.dumps.remove(app.dumps.list[0].id);
    expect(app.persistence.canUnload()).toBe(true);
    const { app: next } = await tab.reload();
    expect([listed(next.storedSetlists), listed(next.dumps), next.dumps.list[0].messages]).toEqual([
      ['Friday'],
      ['New'],
      SYSEX,
    ]);
    expect(Object.keys(localStorage)).toEqual([]);
  });

  test('are not doubled when some or all of the writes got through after all', async () => {
    for (const stalls of [false, true]) {
      const { world, tab, app } = await withSetlist();
      rename(app, 'Fri');
      if (stalls) stallStorage(app);
      rename(app, 'Friday');
      app.persistence.unload();
      await world.run(100);
      tab.kill();
      expect(listed((await world.open()).app.storedSetlists)).toEqual(['Friday']);
    }
  });

  test('that a closed tab left unsaved do not write over another tab’s later work', async () => {
    const { world, tab, app } = await withSetlist();
    const other = await world.open();
    stallStorage(app);
    rename(app, 'Friday');
    app.persistence.unload();
    tab.kill();
    rename(other.app, 'Saturday');
    await world.run(100);
    await world.open();
    expect(listed(other.app.storedSetlists).sort()).toEqual(['Friday (copy)', 'Saturday']);
  });

  test('ask before leaving when a dump does not fit, and still keep the rest', async () => {
    const { tab, app } = await withSetlist();
    const { setItem } = localStorage;
    vi.spyOn(Object.getPrototypeOf(localStorage), 'setItem').mockImplementation((key, value) => {
      if (value.length > 10_000) throw new DOMException('Full', 'QuotaExceededError');
      setItem(key, value);
    });
    stallStorage(app);
    app.dumps.keep('Large', [new Uint8Array(20_000)]);
    rename(app, 'Friday');
    addNote(tab, 70);
    expect(app.persistence.canUnload()).toBe(false);
    const { app: next } = await tab.reload();
    expect([listed(next.storedSetlists), keysOf(next.current.song)]).toEqual([['Friday'], [[60, 70]]]);
  });
});

describe('two tabs', () => {
  test('that edit one song keep both versions, and each reloads its own', async () => {
    const { world, tab } = await start(tune('Tune'));
    const other = await world.open();
    addNote(tab, 70);
    await world.run(500);
    addNote(other, 71);
    await world.run(500);
    expect([names(tab), other.notices()]).toEqual([
      ['Tune', 'Tune (copy)'],
      expect.stringContaining('another tab'),
    ]);
    const reloaded = [await tab.reload(), await other.reload()];
    expect(reloaded.map(({ app }) => keysOf(app.current.song))).toEqual([[[60, 70]], [[60, 71]]]);
  });

  test('keep each other’s device settings, without taking them up in mid-show', async () => {
    const { world, app } = await start();
    const other = await world.open();
    app.devices.configure('Synth A', { latency: 5 });
    other.app.devices.configure('Synth B', { latency: 7 });
    await world.run(100);
    const latencies = ({ devices }) => ['Synth A', 'Synth B'].map((name) => devices.settings(name).latency);
    expect([latencies(app), latencies((await world.open()).app)]).toEqual([
      [5, 0],
      [5, 7],
    ]);
  });
});

test('a backup brings everything to another browser, once, and a damaged one changes nothing', async () => {
  const { world, tab, app } = await start(tune('Tune'));
  await world.until(app.setlistEditor.addOpenSong());
  app.dumps.keep('Bank', [Uint8Array.of(0xf0, 0x7d, 0xf7)], 'Synth B');
  app.devices.configure('Synth B', { latency: -3 });
  addNote(tab, 70);
  await world.until(app.library.backUp());
  const [backup] = tab.downloads;
  tab.kill();

  const other = await start();
  const restore = (file) => other.world.until(other.app.library.restoreBackup(file)).then(other.tab.notices);
  expect(await restore(new File([backup.slice(0, -9)], 'cut'))).toContain('damaged or cut short');
  expect(await restore(backup)).toBe('Restored 1 song, 1 setlist, 1 sysex dump and 2 settings.');
  expect(await restore(backup)).toContain('here already');
  const { setlist, dumps, devices, current } = other.app;
  await other.world.until(setlist.next());
  expect([keysOf(current.song), dumps.list[0].device, devices.settings('Synth B').latency]).toEqual([
    [[60, 70]],
    'Synth B',
    -3,
  ]);
});

test('once disposed, an app leaves no timer, worker or frame running', async () => {
  const { world, tab, app } = await start(tune('Tune'));
  app.dispose();
  await world.run(100);
  expect([world.tasks.length, tab.worker.dead, tab.frame.dead]).toEqual([0, true, true]);
});
