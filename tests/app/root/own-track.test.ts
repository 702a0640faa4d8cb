// A fader, knob or patch acts on its own track, and a new track gets a channel of its own.
import { describe, expect, test } from 'vitest';
import { exportedSong } from '../../../src/app/document/export-song.ts';
import { placeNewTracks } from '../../../src/app/editors/new-track-place.ts';
import { addNamedTrack } from '../../../src/app/editors/track-commands.ts';
import { choosePatch } from '../../../src/app/instruments/choose-patch.ts';
import { addTranscription } from '../../../src/listen/singing/tracks.ts';
import { RESETS } from '../../../src/midi/system-exclusive.ts';
import { readLane } from '../../../src/song/edit/lanes.ts';
import { openingOf, setOpening, valueAt } from '../../../src/song/edit/opening.ts';
import { withSettings } from '../../../src/song/song.ts';
import { ModelSynth } from '../../rig/model-synth.ts';
import { BAR, note, QUARTER, run, songOf, wireOf, withPatterns } from '../../rig/songs.ts';
import { gs } from '../../rig/sysex.ts';
import { virtualStudio } from '../../worker/virtual-studio.ts';
import { fileOf, World } from './world.ts';

const PAN = { kind: 'cc', number: 10, name: 'Pan' };

async function start(song) {
  const world = new World();
  const tab = await world.open();
  const { app } = tab;
  await world.until(app.files.open([fileOf(song, 'Song')]));
  const play = async (millis, { transport } = app) => {
    await world.until(transport.play());
    await world.run(millis);
    return ModelSynth.after(world.received).channels;
  };
  const lane = (parameter, id = 0) => readLane(app.current.song.tracks[id], { ...parameter, channel: 0 });
  return { world, tab, app, mixer: app.mixer, play, lane };
}

describe('a chosen patch is not sent again after an NRPN', () => {
  const nrpn = [99, 98, 6].map((controller) => [QUARTER, 0xb0, controller, 1]);
  const late = note(2 * BAR, 99, 60);
  const order = (messages) =>
    messages.flatMap(([status, data]) =>
      status === 0xc0 ? `program ${data}` : status === 0xb0 && data === 6 ? 'NRPN' : [],
    );

  test.each([
    ['before a late first note', songOf([], [...nrpn, ...late]), 1],
    ['in the place of the file’s own', songOf([], [...nrpn, [BAR, 0xc0, 3], ...late]), 1],
    ['in the place of a set-up track’s', songOf([[BAR, 0xc0, 3]], [...nrpn, ...late]), 1],
    ['in a pattern', withPatterns(songOf([], []), 1, [[3 * BAR, [...nrpn, ...late]]], [[0, 0, 3 * BAR]]), 1],
    ['but before it, after a reset', songOf([[10, ...RESETS.GM]], [...nrpn, ...late]), 2],
    [
      'but before it, after sysex that sets the part',
      songOf([[10, ...gs(0x40, 0x11, 0x15, 0)]], [...nrpn, ...late]),
      2,
    ],
  ])('%s', (_, written, times) => {
    const song = withSettings(written, 1, { program: 7 });
    const right = [...Array(times).fill('program 7'), 'NRPN'];
    const [file] = exportedSong({ song }, { format: 0 }).tracks;
    expect(order(wireOf(song, file).map(({ bytes }) => bytes))).toEqual(right);
    expect(order(virtualStudio(song).do('play').run(4500).bytes())).toEqual(right);
    expect(
      order(
        virtualStudio(song)
          .do('seek', 2 * BAR + 9)
          .do('play')
          .run(300)
          .bytes(),
      ).slice(-2),
    ).toEqual(right.slice(-2));
  });
});

test('a stray event on another channel does not join two tracks', async () => {
  const part = (channel) => [
    [0, 0xb0, 32, 0],
    [0, 0xb0 | channel, 10, 30 + channel],
    ...run(2, 480, channel),
  ];
  const { app, mixer, play } = await start(songOf(part(1), part(0), part(2)));
  const shown = () =>
    mixer.strips.map(({ track, channels }) =>
      valueAt(openingOf(app.current.song, track, channels[0], PAN), 0),
    );
  expect(shown()).toEqual([31, 30, 32]);
  mixer.setLevel(mixer.strips[0], 0.5);
  mixer.turn(mixer.strips[0], PAN, 99);
  choosePatch(app, app.current.song.tracks[0], { program: 7 });
  const heard = (await play(300))
    .slice(0, 3)
    .map(({ controllers, sound }) => [controllers[7], controllers[10], sound[2]]);
  expect(heard).toEqual([
    [100, 30, 0],
    [50, 99, 7],
    [100, 32, 0],
  ]);
  expect([shown(), mixer.strips.map((strip) => mixer.level(strip))]).toEqual([
    [99, 30, 32],
    [0.5, 1, 1],
  ]);
});

test('a fader leaves alone the other channels of a track that shares its own', async () => {
  const { mixer, play } = await start(songOf([...run(2), ...run(2, 480, 1)], run(2, 480, 1)));
  mixer.setLevel(mixer.strips[0], 0.8);
  mixer.setLevel(mixer.strips[1], 0.3);
  expect((await play(300)).slice(0, 2).map(({ controllers }) => controllers[7])).toEqual([80, 30]);
});

test('a track that only sets up many channels has no strip', async () => {
  const { mixer } = await start(
    songOf(
      [0xb0, 0xb1].map((status) => [0, status, 7, 90]),
      run(2),
      run(2, 480, 1),
    ),
  );
  expect(mixer.strips.map(({ track }) => track.id)).toEqual([1, 2]);
});

describe('a knob', () => {
  const pans = (...points) => points.map(([tick, value]) => [tick, 0xb0, 10, value]);
  const panned = (song) => setOpening(song, song.tracks[0], 0, PAN, 5, 0);

  test.each([
    ['holds over set-up just after the first note', pans([2, 64]), [5, 5]],
    ['holds over set-up that is said again', pans([0, 30], [BAR, 30], [2 * BAR, 90]), [5, 5, 90]],
    ['holds over a second value just after the first note', pans([0, 64], [2, 30]), [5, 5]],
    ['holds over a reset', [...pans([0, 30]), [BAR - 99, ...RESETS.GM]], [5, 5]],
    ['leaves a sweep from the first note', pans([0, 30], [20, 40], [40, 50]), [5, 40, 50]],
    ['leaves a later move', pans([2 * BAR, 90]), [5, 90]],
  ])('%s', (_, rows, values) => {
    expect(readLane(panned(songOf([...rows, ...run(12)])).tracks[0], { ...PAN, channel: 0 }).value).toEqual(
      values,
    );
  });

  test.each([
    ['just after it', songOf([...run(2), [0, 0xb0, 121, 0]])],
    ['in a later track', songOf(run(2), [[0, 0xb0, 121, 0]])],
  ])('holds over Reset All Controllers on the first note’s tick: %s', (_, song) => {
    const turned = setOpening(song, song.tracks[0], 0, { kind: 'cc', number: 11 }, 5, 0);
    expect(virtualStudio(turned).do('play').run(300).synth().channels[0].controllers[11]).toBe(5);
  });

  test('holds over a pattern that starts with the set-up', () => {
    const song = withPatterns(songOf([]), 0, [[BAR, [...pans([0, 30]), ...run(4)]]], [[0, 0, 2 * BAR]]);
    expect(virtualStudio(panned(song)).do('play').run(2500).synth().channels[0].controllers[10]).toBe(5);
  });

  test('is kept when it is turned in mid-song, after late set-up', async () => {
    const { mixer, play, lane } = await start(songOf([...pans([2, 64]), ...run(8)]));
    await play(1000);
    mixer.turn(mixer.strips[0], PAN, 5);
    expect(lane(PAN).value).toEqual([5, 5]);
  });

  test('that is dragged past the value of a later move leaves that move', async () => {
    const { mixer, lane } = await start(songOf([...pans([0, 30], [BAR, 60]), ...run(8)]));
    for (const value of [50, 60, 70]) mixer.turn(mixer.strips[0], PAN, value);
    expect(lane(PAN).value).toEqual([70, 60]);
  });

  const CUTOFF = { kind: 'cc', number: 74, name: 'Cutoff' };
  test.each([
    ['General MIDI’s default', [[0, ...RESETS.GM]], [], [64, 20, 30]],
    ['what the player had set', [], [[0xb0, 74, 90]], [90, 20, 30]],
    ['the song’s own value', [[0, 0xb0, 74, 9]], [], [9, 20, 30]],
    ['nothing, if the value is the synth’s own', [], [], [20, 30]],
  ])('that is recorded opens with %s', async (_, rows, sent, values) => {
    const { world, tab, app, mixer, lane } = await start(songOf([...rows, ...run(12)]));
    app.current.toggleArm(0);
    await world.run(200);
    for (const message of sent) tab.send('Keys', message);
    await world.run(200);
    app.recorder.toggle();
    for (const value of [20, 30]) await world.run(900).then(() => mixer.turn(mixer.strips[0], CUTOFF, value));
    await world.run(200).then(() => world.until(app.transport.stop()));
    await world.run(200);
    expect([lane(CUTOFF).value, lane(CUTOFF).tick[0] === 0]).toEqual([values, values.length === 3]);
  });
});

test('a patch in a format 0 file goes to one channel, is kept, and can be undone', async () => {
  const parts = [1, 0, 2].flatMap((channel) => [[0, 0xc0 | channel, 20 + channel], ...run(2, 480, channel)]);
  const { tab, app, play } = await start({ ...songOf(parts), format: 0 });
  const programs = async (own) => (await play(1500, own)).slice(0, 3).map(({ sound }) => sound[2]);
  choosePatch(app, app.current.song.tracks[0], { program: 7 });
  choosePatch(app, app.current.song.tracks[0], { program: 8 }, 2);
  expect(await programs(app)).toEqual([20, 7, 8]);
  app.current.undo();
  expect(await programs(app)).toEqual([20, 7, 22]);
  expect(await programs((await tab.reload()).app)).toEqual([20, 7, 22]);
});

describe('a new track', () => {
  const band = (count) => songOf(...Array.from({ length: count }, (_, channel) => run(1, 480, channel)));
  const question = (app) => app.notices.list.find(({ answers }) => answers);
  const answer = (app, text) =>
    question(app)
      .answers.find(({ label }) => label === text)
      .run();
  const added = (app, from) => app.current.song.tracks.slice(from).map(({ settings }) => settings);

  test.each([
    ['Instrument', 'Share channel 1', { channel: 0 }],
    ['Instrument', 'Add on Synth B', { channel: 0, device: 'Synth B' }],
    ['Drums', 'Share channel 10', { channel: 9 }],
  ])('of a song that uses 16 channels waits for an answer: %s, %s', async (kind, text, settings) => {
    const { app } = await start(band(16));
    addNamedTrack(app, kind);
    expect(added(app, 16)).toEqual([]);
    answer(app, text);
    expect(added(app, 16)).toEqual([settings]);
  });

  test('takes without asking a channel that is only set up, or that plays on another device', async () => {
    const { app } = await start(
      songOf(...Array.from({ length: 16 }, (_, own) => (own === 3 ? [[0, 0xb3, 7, 99]] : run(1, 480, own)))),
    );
    app.current.edit('Route', (song) => withSettings(song, 5, { device: 'Synth B' }));
    for (const kind of ['Instrument', 'Instrument']) addNamedTrack(app, kind);
    expect([added(app, 16), question(app)]).toEqual([[{ channel: 3 }, { channel: 5 }], undefined]);
  });

  test('for each of two sung voices needs two free channels', async () => {
    const { app } = await start(band(15));
    const voice = { notes: [{ start: 0, end: 1, key: 60, velocity: 90, bend: [0] }] };
    placeNewTracks(app, { count: 2 }, (places) =>
      app.current.edit('Sing', (song) => addTranscription(song, { voices: [voice, voice] }, {}, places)),
    );
    answer(app, 'Add on Synth B');
    expect(added(app, 15).map(({ device, channel }) => `${device} ${channel}`)).toEqual([
      'Synth B 15',
      'Synth B 0',
    ]);
  });
});
