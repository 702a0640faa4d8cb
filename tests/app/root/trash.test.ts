import { expect, test, vi } from 'vitest';
import { withEntryChanged } from '../../../src/app/setlist/entries.ts';
import { emptyInstrument } from '../../../src/instrument/instrument.ts';
import { findBank, USER_BANK, withBanks } from '../../../src/sound/bank-store.ts';
import { Journal } from '../../../src/store/journal.ts';
import { note, songOf } from '../../rig/songs.ts';
import { fileOf, World } from './world.ts';

const pad = (data1, action) => ({ device: 'Keys', status: 0x90, data1, action });
const font = (name) => ({ name, file: new Blob([name]), bankOffset: 0 });
const controls = [20, 21, 22].map((number) => ({ kind: 'cc', number, name: `Knob ${number}` }));
const patches = ['Bell', 'Pad'].map((name, program) => ({ name, program }));
const programs = [1, 2].map((program) => ({ device: 'Synth B', channel: program, program }));
const setlistOf = (app) => app.storedSetlists.list[0];
const instrumentOf = (app) => [...app.instruments.all.keys()][0];

/** A profile with something of every kind. */
async function start() {
  const world = new World();
  const first = await world.open();
  await world.until(first.app.files.open([fileOf(songOf(note(0, 9600, 60)), 'Tune')]));
  await world.run(50);
  first.app.recorder.toggle();
  first.tap(64, world.time + 100);
  await world.run(600);
  first.kill();
  const tab = await world.open({ wait: 300 });
  const { app } = tab;
  for (let count = 0; count < 3; count++) await world.until(app.setlistEditor.addOpenSong());
  app.setlistEditor.change(withEntryChanged(setlistOf(app).entries[1].id, { programs, notes: 'Capo 2' }));
  app.dumps.keep('Bank', [Uint8Array.of(0xf0, 0x7d, 0xf7)], 'Synth B');
  app.instruments.assign('Synth A', app.instruments.add({ ...emptyInstrument('Wren'), controls, patches }));
  app.devices.configure('Gone', { latency: -7 });
  app.remote.bindings.value = [pad(1, 'play'), pad(2, 'stop')];
  app.transport.setLoop({ start: 480, end: 960 });
  await world.until(app.soundBanks.use(font('Mine.sf2')));
  await world.run(300);
  return { world, tab, app };
}

const stateOf = async (app) => ({
  setlists: app.storedSetlists.list,
  dumps: app.dumps.list,
  instruments: app.instruments.all,
  latency: app.devices.settings('Gone').latency,
  learnt: app.remote.bindings.value,
  knobs: app.mixer.knobs(app.mixer.strips[0]),
  loop: app.transport.loop,
  takes: app.rescue.list.map(({ notes }) => notes),
  font: await (await findBank(USER_BANK))?.file.text(),
});

/** In an order in which all can be deleted. */
const DELETE = {
  'Setlist program': (app) => app.setlistEditor.removeProgram(setlistOf(app).entries[1], 0),
  'Setlist entry': (app) => app.setlistEditor.removeEntry(setlistOf(app), setlistOf(app).entries[1]),
  Setlist: (app) => app.storedSetlists.remove(setlistOf(app).id),
  'Sysex dump': (app) => app.dumps.remove(app.dumps.list[0].id),
  'Mixer knob': (app) => app.mixer.removeKnob(app.mixer.strips[0], 1),
  'Controller name': (app) => app.instruments.removeControl(instrumentOf(app), 1),
  Instrument: (app) => app.instruments.remove(instrumentOf(app)),
  'Device settings': (app) => app.devices.forget('Gone'),
  'Learnt control': (app) => app.remote.forget('stop'),
  Loop: (app) => app.libraryEditor.removeLoop(),
  'Unsaved take': (app) => app.rescue.remove(app.rescue.list[0]),
  SoundFont: (app) => app.soundBanks.remove(),
};

async function deleteAll({ world, app }) {
  for (const remove of Object.values(DELETE)) await world.until(Promise.resolve(remove(app)));
}

const itemOf = (app, kind) => app.trash.list.find((item) => item.kind === kind);

test('each kind of thing comes back by the Undo in its notice, once', async () => {
  const { world, app } = await start();
  const before = await stateOf(app);
  for (const [kind, remove] of Object.entries(DELETE)) {
    await world.until(Promise.resolve(remove(app)));
    expect(await stateOf(app), kind).not.toEqual(before);
    const { label, run } = app.notices.list.at(-1).action;
    await world.until(Promise.all([run(), run()]));
    expect([label, await stateOf(app), app.trash.list], kind).toEqual(['Undo', before, []]);
  }
});

test('all of them come back after a reload', async () => {
  const { world, tab, app } = await start();
  const before = await stateOf(app);
  await deleteAll({ world, app });
  const next = await tab.reload();
  await world.run(300);
  expect([next.app.rescue.list, next.notices()]).toEqual([[], '']);
  for (const kind of Object.keys(DELETE).reverse())
    await world.until(next.app.trash.bringBack(itemOf(next.app, kind).key));
  const last = (await next.reload()).app;
  await world.run(300);
  expect([await stateOf(last), last.trash.list]).toEqual([before, []]);
});

test('a part of something deleted says what it needs, and stays', async () => {
  const { world, tab, app } = await start();
  await deleteAll({ world, app });
  await world.until(app.files.newSong());
  for (const kind of ['Setlist program', 'Setlist entry', 'Controller name', 'Loop']) {
    await app.trash.bringBack(itemOf(app, kind).key);
    expect(tab.notices()).toMatch(/could not be brought back.* first\.$/);
  }
  expect(app.trash.list).toHaveLength(Object.keys(DELETE).length);
});

test('bringing back loses nothing that was chosen since', async () => {
  const { world, app } = await start();
  app.devices.forget('Gone');
  app.remote.forget('stop');
  await world.until(app.soundBanks.use(font('Other.sf2')));
  app.devices.configure('Gone', { sendClock: true });
  app.remote.bind(pad(2, 'record'));
  for (const { key } of app.trash.list) await world.until(app.trash.bringBack(key));
  expect(app.devices.settings('Gone')).toMatchObject({ latency: -7, sendClock: true });
  expect(await stateOf(app)).toMatchObject({ learnt: [pad(1, 'play'), pad(2, 'stop')], font: 'Mine.sf2' });
  expect(app.trash.list.map(({ name }) => name)).toEqual(['Record', 'Other.sf2']);
});

test('patch names that others replace come back', async () => {
  const { app } = await start();
  app.instruments.namePatches(instrumentOf(app), [{ name: 'Brass', program: 1 }]);
  await app.trash.bringBack(itemOf(app, 'Patch names').key);
  expect(app.instruments.all.get(instrumentOf(app)).patches).toEqual(patches);
});

test.each(['30 days', 'Empty now'])('%s frees all of it', async (how) => {
  const { world, tab, app } = await start();
  await deleteAll({ world, app });
  await world.run(300);
  const later = async (days, from) => {
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + days * 24 * 3600 * 1000);
    return from.reload();
  };
  let next = await later(29, tab);
  await world.run(300);
  expect(next.app.trash.list).toHaveLength(Object.keys(DELETE).length);
  if (how === '30 days') next = await later(2, next);
  else await world.until(next.app.libraryEditor.emptyDeleted());
  await world.run(300);
  const banks = await withBanks((database) => database.getAllKeys('banks'));
  expect([next.app.trash.list, next.app.rescue.list, await new Journal().ids(), banks]).toEqual([
    [],
    [],
    [],
    [],
  ]);
});
