// Save, back up, restore and reopen lose nothing.
import { describe, expect, test, vi } from 'vitest';
import { emptyInstrument } from '../../../src/instrument/instrument.ts';
import { patchMeta } from '../../../src/song/edit/conductor.ts';
import { patternFromRange } from '../../../src/song/edit/convert-patterns.ts';
import { renameTrack } from '../../../src/song/edit/tracks.ts';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { listEvents } from '../../../src/song/events.ts';
import { Meta, metaEvent, PORT_METAS } from '../../../src/song/meta.ts';
import { hasNotes } from '../../../src/song/notes.ts';
import { updateTrack, withSettings } from '../../../src/song/song.ts';
import { same } from '../../../src/store/same.ts';
import { BAR, songOf, varying, withPatterns } from '../../rig/songs.ts';
import { untidySong } from '../../rig/untidy-songs.ts';
import { hasCorpus, load, NO_CORPUS, rows } from '../../smf/corpus.ts';
import { dice } from './musician.ts';
import { fileOf, World } from './world.ts';

const ALL = process.env.TICKWIRE_SEEDS !== undefined;
const SEEDS = Number(process.env.TICKWIRE_SEEDS ?? 16);
const TEXTS = ['メロディ', 'Dvořák “9”', '🥁 "x"\\', 'שיר'];
/** Shift-JIS, Windows-1252 and UTF-8. */
const BYTES = ['838183938366834283858393', '436166e9', 'c3a9e29da4'].map((hex) => Buffer.from(hex, 'hex'));

/** Edits that a MIDI file can hold. */
const SLIGHT = [
  ({ current }, { id }, { pick }) => current.edit('', (song) => renameTrack(song, id, pick(TEXTS))),
  ({ current }, { id }) => current.edit('', (song) => withSettings(song, id, { device: 'Synth B' })),
  ({ current }, _, { pick }) => current.chooseEncoding(pick(['windows-1251', 'gbk'])),
];

const edit =
  (change) =>
  ({ current }, { id }, random) =>
    current.edit('', (song) => change(song, id, random));
const set = (settings) => edit((song, id) => withSettings(song, id, settings));

const RICH = [
  edit((song, id) => patternFromRange(song, id, { start: 0, end: 4 * song.division }).song),
  edit((song, id, { pick }) =>
    withPatterns(song, id, [
      [BAR, varying(0, 99, 60, { chance: 50 }), { name: pick(TEXTS), swing: 0.6, follow: { passes: 2 } }],
    ]),
  ),
  edit((song, id, { pick }) =>
    updateTrack(song, id, (track) => ({
      ...track,
      takes: [
        { name: pick(TEXTS), start: 0, end: BAR, events: songOf(varying(3, 9, 70, {})).tracks[0].events },
      ],
    })),
  ),
  edit((song, id, { pick }) => ({ ...song, scenes: [{ name: pick(TEXTS), patterns: { [id]: 0 } }] })),
  edit((song) => ({ ...song, transpose: -3, seed: 7, scale: { root: 2, name: 'Dorian' }, lengthSet: true })),
  set({ arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, latch: true, rate: 1 / 3 }, swing: 2 / 3 }),
  set({ armed: true, input: { device: 'Keys', high: 59 }, channel: 0, program: 0, bankMsb: 0 }),
  set({ muted: true, level: 0, channels: { 0: { solo: true } }, transpose: 12, velocityScale: 0.3 }),
  ({ transport }) => transport.setLoop({ start: 0, end: BAR }),
  ({ current }, _, { pick }) => (current.name = `${current.name} ${pick(TEXTS)}`),
];

/** All that the user has of the open song. */
function stateOf({ current, transport, instruments }) {
  const { song, name, encoding, encodingGuessed, warnings } = current;
  const tracks = song.tracks.map((track) => ({
    ...track,
    // A file records which instrument a track had. What counts is the names that it shows.
    settings: { ...track.settings, instruments: undefined },
    shows: hasNotes(track) && instruments.of(track).key(36),
  }));
  const { loop, looping } = transport;
  return { song: { ...song, tracks }, name, encoding, encodingGuessed, warnings, loop, looping };
}

/** A MIDI file holds a track's device as port events. */
const midiStateOf = ({ current: { song, info, nameOf }, current, devices }) => ({
  ...song,
  info,
  tracks: song.tracks.map((track) => ({
    end: track.end,
    name: nameOf.call(current, track),
    device: devices.of(song, track),
    events: listEvents(track.events).filter(
      ({ status, data1 }) => status !== 0xff || !PORT_METAS.includes(data1),
    ),
  })),
  // They are written after the tracks.
  alienChunks: song.alienChunks?.map(({ type, data }) => ({ type, data })),
});

/** `toEqual` is slow on long columns, so it only explains a difference. */
function expectSame(actual, expected, what) {
  const plain = (value) =>
    ArrayBuffer.isView(value)
      ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
      : Array.isArray(value)
        ? value.map(plain)
        : value instanceof Object
          ? Object.fromEntries(Object.entries(value).map(([key, own]) => [key, plain(own)]))
          : value;
  if (!same(plain(actual), plain(expected))) expect(actual, what).toEqual(expected);
}

/** Opens and edits each file, and takes it by every way to another profile. Returns how many went back to MIDI. */
async function roundTrip(files) {
  // The notice about a long sysex message asks which system this is.
  vi.stubGlobal('navigator', { userAgent: '' });
  let written;
  const pickFile = async (title, [extension]) => {
    const name = `${title}.${extension}`;
    const write = async (bytes) => void (written = new File([bytes], name));
    return { name, createWritable: async () => ({ write, close: async () => undefined }) };
  };
  const world = new World();
  const tab = await world.open({ pickFile });
  const { app } = tab;
  const notes = [{ key: 36, name: TEXTS[0] }];
  app.instruments.assign('Synth B', app.instruments.add({ ...emptyInstrument('Wren'), notes }));
  const kept = [];
  for (const [seed, file] of files.entries()) {
    const random = dice(seed);
    await world.until(app.files.open([file]));
    expect(app.current.opened, file.name).toBe(seed + 1);
    const change = (edits, share) =>
      edits.forEach((one) => {
        const { tracks } = app.current.song;
        if (random.chance(share)) one(app, random.pick(tracks.filter(hasNotes)) ?? tracks[0], random);
      });
    const save = () => world.until(app.files.saveInPlace({ ask: true })).then(() => written);
    change(SLIGHT, 0.25);
    const first = { file: await save(), state: stateOf(app), midi: midiStateOf(app) };
    change(RICH, 0.5);
    const last = { file: await save(), state: stateOf(app), midi: midiStateOf(app) };
    await world.until(app.autosave.saveOpenSong());
    kept.push({ id: app.current.id, saves: [first, last], state: last.state, name: file.name });
  }
  expect(app.notices.list.filter(({ level }) => level === 'error')).toEqual([]);

  async function expectLibrary(own, { app }, way) {
    for (const { id, state, name } of kept) {
      await own.until(app.library.open(id));
      expectSame(stateOf(app), state, `${name} ${way}`);
    }
  }
  const reloaded = await tab.reload();
  await expectLibrary(world, reloaded, 'in the library');
  await world.until(reloaded.app.library.backUp());
  reloaded.kill();

  const restored = new World();
  const second = await restored.open();
  await restored.until(second.app.library.restoreBackup(reloaded.downloads[0]));
  await expectLibrary(restored, second, 'from a backup');
  second.kill();

  const fresh = new World();
  const third = (await fresh.open()).app;
  const saves = kept.flatMap(({ saves }) => saves);
  for (const { file, state, midi } of saves) {
    await fresh.until(third.files.newSong());
    await fresh.until(third.files.open([file]));
    if (file.name.endsWith('.mid')) expectSame(midiStateOf(third), midi, file.name);
    else expectSame(stateOf(third), state, file.name);
  }
  return saves.filter(({ file }) => file.name.endsWith('.mid')).length;
}

const inBatches = (list, size) =>
  Array.from({ length: Math.ceil(list.length / size) }, (_, index) => [
    index,
    list.slice(index * size, (index + 1) * size),
  ]);

test.each(inBatches([...Array(SEEDS).keys()], 24))(
  'generated songs lose nothing, batch %i',
  async (_, seeds) => {
    const files = seeds.map((seed) => {
      const marker = metaEvent(seed, Meta.marker, dice(seed).pick(BYTES));
      return fileOf(patchMeta(untidySong(seed), [], [marker]), `Song ${seed}`);
    });
    expect(await roundTrip(files)).toBeGreaterThan(0);
  },
);

describe.skipIf(!hasCorpus)(
  `real files (${hasCorpus ? 'a share, or all with TICKWIRE_SEEDS' : NO_CORPUS})`,
  () => {
    const chosen = rows.filter(
      ({ rejected, facts, traits }, index) =>
        !rejected && facts[1] > 0 && (ALL || (index % 30 === 0 && !traits.includes('large'))),
    );
    test.each(inBatches(chosen, 10))('lose nothing, batch %i', { timeout: 300_000 }, async (_, batch) => {
      const midi = await roundTrip(
        batch.map(({ path }) => new File([load(path)], path.replaceAll('/', ' '))),
      );
      expect(midi).toBeGreaterThan(0);
    });
  },
);
