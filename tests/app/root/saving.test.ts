import { describe, expect, test } from 'vitest';
import { emptyInstrument } from '../../../src/instrument/instrument.ts';
import { readSmf } from '../../../src/smf/read.ts';
import { updateTrack, withSettings } from '../../../src/song/song.ts';
import { findBank, keepBanks, USER_BANK } from '../../../src/sound/bank-store.ts';
import { readSongFile } from '../../../src/store/song-file.ts';
import { BAR, note, songOf } from '../../rig/songs.ts';
import { fileOf, fillDisk, keysOf, World } from './world.ts';

const tune = (name, key = 60) => fileOf(songOf(note(0, 240, key), note(0, 240, key + 1)), name);
const events = songOf(note(0, 99, 72)).tracks[0].events;
const withPattern = (song) =>
  updateTrack(song, 0, (track) => ({ ...track, patterns: [{ id: 0, name: 'A', events, length: BAR }] }));

/** With `picks`, the browser can write files, and the user takes the name that is suggested. */
async function start({ picks = false } = {}) {
  const world = new World();
  const [disk, asked] = [new Map(), []];
  async function pickFile(title, [extension]) {
    const name = `${title}.${extension}`;
    asked.push(name);
    const write = async (bytes) => void disk.set(name, new File([bytes], name));
    return { name, createWritable: async () => ({ write, close: async () => undefined }) };
  }
  const tab = await world.open({ pickFile: picks ? pickFile : undefined });
  await world.until(tab.app.files.open([tune('Tune')]));
  await world.run(300);
  const save = () => world.until(tab.app.files.saveInPlace());
  return { world, tab, app: tab.app, disk, asked, save };
}

const midiIn = async (file) => readSmf(new Uint8Array(await file.arrayBuffer())).song;
const songIn = async (file) => (await readSongFile(file)).document.song;

describe('Ctrl+S', () => {
  test('downloads the whole song where the browser cannot write files', async () => {
    const { tab, app, save } = await start();
    app.current.edit('Pattern', withPattern);
    await save();
    expect(tab.downloads[0].name).toBe('Tune.tickwire');
    expect(await songIn(tab.downloads[0])).toEqual(app.current.song);
  });

  test('writes a MIDI file back while it holds everything, whatever the export options', async () => {
    const { app, disk, asked, save } = await start({ picks: true });
    app.files.exportOptions.value = { format: 0 };
    app.current.edit('Route', (song) => withSettings(song, 0, { device: 'Synth B', muted: false }));
    await save();
    await save();
    expect([asked, keysOf(await midiIn(disk.get('Tune.mid')))]).toEqual([['Tune.mid'], [[60], [61]]]);
  });

  test.each([
    ['a pattern with no clip', withPattern],
    [
      'an alternate take',
      (song) =>
        updateTrack(song, 0, (track) => ({ ...track, takes: [{ name: '1', start: 0, end: 99, events }] })),
    ],
    ['a scene', (song) => ({ ...song, scenes: [{ name: 'Verse', patterns: {} }] })],
    ['a mute', (song) => withSettings(song, 0, { muted: true })],
    ['program 0', (song) => withSettings(song, 0, { program: 0 })],
    ['a transposition', (song) => ({ ...song, transpose: 2 })],
  ])('leaves the MIDI file alone once the song has %s, and saves it whole', async (_, change) => {
    const { app, disk, asked, save } = await start({ picks: true });
    await save();
    const midi = disk.get('Tune.mid');
    app.current.edit('Change', change);
    await save();
    expect(await songIn(disk.get('Tune.tickwire'))).toEqual(app.current.song);
    app.current.undo();
    await save();
    expect(keysOf(await songIn(disk.get('Tune.tickwire')))).toEqual([[60], [61]]);
    expect(asked).toEqual(['Tune.mid', 'Tune.tickwire']);
    expect(disk.get('Tune.mid')).toBe(midi);
  });

  test('saves a song that was made here as a Tickwire file', async () => {
    const { world, app, asked, save } = await start({ picks: true });
    await world.until(app.files.newSong());
    await save();
    expect(asked).toEqual(['Untitled.tickwire']);
  });
});

test('Download gives the whole song, in the storage-full notice and in the library', async () => {
  const { world, tab, app } = await start();
  fillDisk();
  app.current.edit('Pattern', withPattern);
  await world.run(600);
  await world.until(app.notices.list.find(({ action }) => action).action.run());
  await world.until(app.library.download(app.current.id));
  expect(await Promise.all(tab.downloads.map(songIn))).toEqual([app.current.song, app.current.song]);
});

describe('a saved song', () => {
  const shown = ({ current, instruments, mixer }) => {
    const names = instruments.of(current.song.tracks[0]);
    const knobs = mixer.knobs(mixer.strips[0]).map(({ name }) => name);
    return [names.key(60), names.control({ kind: 'cc', number: 20 }).name, knobs];
  };
  const NAMES = ['Klöppel', 'Bite', ['Bite']];

  async function saved() {
    const { world, tab, app, save } = await start();
    const { current, instruments, mixer } = app;
    const bank = (text) => ({ name: text, file: new Blob([text]), bankOffset: 1 });
    await keepBanks({ own: bank('own'), other: bank('other'), [USER_BANK]: bank('user') });
    current.edit('Bank', (song) => ({ ...song, soundBank: 'own' }));
    instruments.add(emptyInstrument('Unused'));
    const place = instruments.channelOf(current.song.tracks[0]);
    instruments.assign(place.device, instruments.add(emptyInstrument('Wren')));
    instruments.nameKey(place, instruments.on(place), 60, 'Klöppel');
    instruments.nameControl(place, { kind: 'cc', number: 19, name: 'No knob' });
    instruments.nameControl(place, { kind: 'cc', number: 20, name: 'Bite' });
    mixer.removeKnob(mixer.strips[0], 0);
    await save();
    await world.run(300);
    return { world, tab, app, file: tab.downloads[0] };
  }

  const listed = ({ instruments }) => [...instruments.all.values()].map(({ name }) => name);

  test('brings its bank and its names to another browser and device, and renames no other song', async () => {
    const { file, tab: first } = await saved();
    first.kill();
    const { world, tab, app } = await start();
    app.devices.output = 'Synth B';
    const other = [app.current.id, shown(app)];
    await world.until(app.files.open([file]));
    await world.until(app.files.open([file]));
    const next = (await tab.reload()).app;
    expect([shown(next), listed(next), next.soundBanks.song]).toEqual([NAMES, ['Wren'], 'used']);
    const [own, ...others] = await Promise.all(['own', 'other', USER_BANK].map(findBank));
    expect([await own.file.text(), own.bankOffset, others]).toEqual(['own', 1, [undefined, undefined]]);
    await world.until(next.library.open(other[0]));
    expect(shown(next)).toEqual(other[1]);
  });

  test('is the same song in the library that it came from, and leaves later names as they are', async () => {
    const { world, app, file } = await saved();
    const [{ id }, [wren]] = [app.current, [...app.instruments.all.keys()].slice(1)];
    await world.until(app.files.open([file]));
    await world.run(300);
    expect([app.current.id, listed(app)]).toEqual([id, ['Unused', 'Wren']]);
    app.instruments.update(wren, (own) => ({ ...own, notes: [{ key: 60, name: 'Later' }] }));
    await world.until(app.files.open([file]));
    expect([shown(app)[0], listed(app)]).toEqual(['Later', ['Unused', 'Wren', 'Wren (from Tune)']]);
  });
});

test('a split is still armed after a reload, and both parts play', async () => {
  const { world, tab, app } = await start();
  app.current.edit('Split', (song) =>
    withSettings(withSettings(song, 0, { channel: 2, input: { high: 59 } }), 1, {
      channel: 3,
      input: { low: 60 },
    }),
  );
  await world.run(300);
  for (const id of [0, 1]) app.current.toggleArm(id);
  const next = await tab.reload();
  for (const key of [40, 70]) next.tap(key);
  await world.run(20);
  expect(world.passed.map(({ bytes }) => bytes)).toEqual([
    [0x92, 40, 100],
    [0x93, 70, 100],
  ]);
});
