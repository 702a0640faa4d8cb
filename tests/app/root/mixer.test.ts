import { describe, expect, test } from 'vitest';
import { choosePatch } from '../../../src/app/instruments/choose-patch.ts';
import { openInstrumentFiles } from '../../../src/app/instruments/files.ts';
import { emptyInstrument } from '../../../src/instrument/instrument.ts';
import { RESETS } from '../../../src/midi/system-exclusive.ts';
import { readSmf } from '../../../src/smf/read.ts';
import { readLane } from '../../../src/song/edit/lanes.ts';
import { Meta, textEvent } from '../../../src/song/meta.ts';
import { withSettings } from '../../../src/song/song.ts';
import { GUIDE, HAPAX, MIDNAM, TRIGGERS } from '../../instrument/fixtures.ts';
import { ModelSynth } from '../../rig/model-synth.ts';
import { BAR, note, noteOns, run, songOf, withPatterns } from '../../rig/songs.ts';
import { fileOf, World } from './world.ts';

async function start(song) {
  const world = new World();
  const tab = await world.open();
  const { app } = tab;
  await world.until(app.files.open([fileOf(song, 'Song')]));
  const to = (device = 'Synth A') => world.received.filter((message) => message.device === device);
  return {
    world,
    tab,
    app,
    mixer: app.mixer,
    to,
    values: (controller, channel = 0) =>
      to().flatMap(({ bytes }) => (bytes[0] === 0xb0 + channel && bytes[1] === controller ? bytes[2] : [])),
    struck: (device) =>
      [...new Set(noteOns(to(device)).map(({ bytes }) => `${bytes[0] & 15}/${bytes[1]}`))].sort(),
    async play(millis) {
      await world.until(app.transport.play());
      await world.run(millis);
    },
    async again(millis) {
      await world.until(app.transport.stop());
      await world.run(200);
      world.received.length = 0;
      await this.play(millis);
    },
  };
}

const fade = [100, 80, 60, 40].map((value, beat) => [(beat * BAR) / 2, 0xb0, 7, value]);
const PAN = { kind: 'cc', number: 10, name: 'Pan' };
const lane = (track, number) => readLane(track, { kind: 'cc', number, channel: 0 });
const fileWith = (text) => new File([text], 'Wren.txt');

describe('a level', () => {
  test('scales the song’s fade from the moment it moves, even on another track, and in the export', async () => {
    const desk = await start(songOf(run(8), fade));
    const { world, tab, app, mixer, values } = desk;
    await desk.play(1500);
    const movedAt = world.time;
    mixer.setLevel(mixer.strips[0], 0.5);
    await world.run(2500);
    expect(values(7)).toEqual([100, 80, 40, 30, 20]);
    expect(desk.to().find(({ bytes }) => bytes[2] === 40 && bytes[1] === 7).time - movedAt).toBeLessThan(50);
    expect(mixer.strips.map((strip) => mixer.level(strip))).toEqual([0.5, 0.5]);
    await world.until(app.files.exportMidi());
    const { song } = readSmf(new Uint8Array(await tab.downloads[0].arrayBuffer()));
    expect(lane(song.tracks[1], 7).value).toEqual([50, 40, 30, 20]);
    expect((await tab.reload()).app.current.song.tracks[0].settings.level).toBe(0.5);
  });

  test('sends nothing until it is moved, is heard while stopped, and outlasts the song’s reset', async () => {
    const desk = await start(songOf([[10, ...RESETS.GM], ...note(480, 100, 60)]));
    await desk.play(700);
    expect(desk.values(7)).toEqual([]);
    await desk.world.run(500);
    desk.mixer.setLevel(desk.mixer.strips[0], 0.6);
    await desk.world.run(100);
    expect(desk.values(7)).toEqual([60]);
    await desk.again(520);
    expect(
      desk
        .to()
        .slice(-2)
        .map(({ bytes }) => bytes.slice(0, 3)),
    ).toEqual([
      [0xb0, 7, 60],
      [0x90, 60, 100],
    ]);
  });

  test('is no edit to undo, and touches no other device', async () => {
    const desk = await start(songOf([...note(0, 100, 60), ...note(0, 100, 36, 9)]));
    desk.app.devices.configure('Synth B', { channels: [9] });
    desk.mixer.transpose(2);
    desk.mixer.setLevel(desk.mixer.strips[0], 0.2);
    await desk.world.run(100);
    desk.app.current.undo();
    await desk.world.run(100);
    expect([desk.values(7), desk.to('Synth B'), desk.app.current.song.transpose]).toEqual([
      [20],
      [],
      undefined,
    ]);
  });

  test.each([
    [
      'after the volume, before the first note',
      [[0, 0xb0, 7, 90], [100, ...RESETS.GM], ...note(480, 100, 60)],
    ],
    ['in mid-song', [...run(6), [BAR - 100, ...RESETS.GM]]],
  ])('outlasts a reset %s', async (_, rows) => {
    const { mixer, play, to } = await start(songOf(rows));
    mixer.setLevel(mixer.strips[0], 0);
    await play(3000);
    const upToLastNote = to().slice(0, to().indexOf(noteOns(to()).at(-1)));
    expect(ModelSynth.after(upToLastNote).channels[0].controllers[7]).toBe(0);
  });

  test('does not stay on a channel that its track has left', async () => {
    const { app, mixer, play, values } = await start(songOf(run(8), run(8, 480, 1)));
    mixer.setLevel(mixer.strips[0], 0.1);
    app.current.edit('Channel', (song) =>
      withSettings(withSettings(song, 0, { channel: 5 }), 1, { channel: 0 }),
    );
    await play(200);
    expect(values(7)).toEqual([10, 100]);
  });

  test('that is recorded in a loop’s second pass gives what it shows', async () => {
    const { world, app, mixer } = await start(songOf([[0, 0xb0, 7, 100], ...run(16)]));
    app.transport.setLoop({ start: 0, end: BAR });
    app.recorder.toggle();
    for (const level of [0.5, 0.8]) await world.run(1200).then(() => mixer.setLevel(mixer.strips[0], level));
    await world.run(200).then(() => world.until(app.transport.stop()));
    await world.run(200);
    expect(lane(app.current.song.tracks[0], 7).value).toEqual([100, 80]);
  });

  test('that is recorded in a take that replaces keeps the volume that the keyboard sends later', async () => {
    const { world, tab, app, mixer } = await start(songOf(run(16)));
    app.current.toggleArm(0);
    app.takeOptions.mode.value = 'replace';
    app.recorder.toggle();
    await world.run(600).then(() => mixer.setLevel(mixer.strips[0], 0.5));
    tab.send('Keys', [0xb0, 7, 55], world.time + 400);
    await world.run(800).then(() => world.until(app.transport.stop()));
    await world.run(500);
    expect(lane(app.current.song.tracks[0], 7).value.slice(0, 3)).toEqual([100, 50, 28]);
  });

  test('is heard on a launched track', async () => {
    const desk = await start(songOf([]));
    desk.app.current.edit('', (song) => withPatterns(song, 0, [[BAR, run(4)]]));
    await desk.world.until(desk.app.engine.tell('launch', [{ trackId: 0, to: 0 }], 'bar'));
    await desk.play(3000);
    expect(desk.struck()).toHaveLength(4);
    desk.mixer.setLevel(desk.mixer.strips[0], 0.3);
    await desk.world.run(100);
    expect(desk.values(7)).toEqual([30]);
  });

  test('that is recorded multiplies the rest of the fade, as one undo step, and the fader springs back', async () => {
    const { world, app, mixer, values } = await start(songOf([...fade, ...run(8)]));
    app.recorder.toggle();
    await world.run(1500);
    for (const level of [0, 0.75, 0.5]) {
      mixer.setLevel(mixer.strips[0], level);
      await world.run(100);
    }
    expect(mixer.level(mixer.strips[0])).toBe(0.5);
    await world.run(1800);
    await world.until(app.transport.stop());
    await world.run(200);
    const { tick, value } = lane(app.current.song.tracks[0], 7);
    expect([value, values(7).slice(0, 7)]).toEqual(Array(2).fill([100, 80, 0, 60, 40, 30, 20]));
    expect(Math.abs(tick[2] - 1440)).toBeLessThan(60);
    expect(mixer.level(mixer.strips[0])).toBe(1);
    app.current.undo();
    expect(lane(app.current.song.tracks[0], 7).value).toEqual([100, 80, 60, 40]);
  });
});

test('a track of words has no strip', async () => {
  const { mixer } = await start(songOf([], [textEvent(10, Meta.text, 'la')], run(8)));
  expect(mixer.strips.map(({ track }) => track.id)).toEqual([2]);
});

describe('a knob', () => {
  test.each([
    ['Expression', [0, 127]],
    ['Osc 2 detune', [0]],
  ])(
    'for controller 11 that is undone is put back only if it has the standard meaning: %s',
    async (name, sent) => {
      const desk = await start(songOf(run(8)));
      const { app, mixer, world } = desk;
      const control = { kind: 'cc', number: 11, name };
      const instrument = app.instruments.add({ ...emptyInstrument('Wren'), controls: [control] });
      app.devices.configure('Synth A', { instrument });
      mixer.turn(mixer.strips[0], control, 0);
      await world.run(200);
      app.current.undo();
      await desk.play(300);
      expect(desk.values(11)).toEqual(sent);
    },
  );

  test.each(['on the screen', 'of a keyboard'])(
    '%s that the song does not keep stays through an edit, but not a jump',
    async (where) => {
      const { world, tab, app, mixer, play, values } = await start(
        songOf([...run(24), [0, 0xb0, 10, 64], [240, 0xb0, 10, 40]]),
      );
      app.current.toggleArm(0);
      await play(1000);
      if (where === 'on the screen') mixer.turn(mixer.strips[0], PAN, 120);
      else tab.send('Keys', [0xb0, 10, 120]);
      await world.run(300);
      world.received.length = 0;
      mixer.setLevel(mixer.strips[0], 0.9);
      await world.run(300);
      expect(values(10)).toEqual([]);
      app.transport.seek(BAR);
      await world.run(300);
      expect(values(10)).toEqual([40]);
    },
  );

  test('for an NRPN does not catch the song’s data entry', async () => {
    const enter = (tick, lsb) => [
      [tick, 0xb0, 99, 1],
      [tick, 0xb0, 98, lsb],
      [tick, 0xb0, 6, 2],
    ];
    const song = songOf([...run(8), ...enter(100, 2), ...enter(200, 1), [BAR, 0xb0, 6, 15]]);
    const { world, mixer, play, to } = await start(song);
    await play(1000);
    mixer.turn(mixer.strips[0], { kind: 'nrpn', number: 130, name: 'Drive' }, 99);
    await world.run(1500);
    expect(ModelSynth.after(to()).channels[0].parameters).toEqual({
      'nrpn 1 2': [99, 0],
      'nrpn 1 1': [15, 0],
    });
  });

  test('that is recorded in a take that replaces is kept, in the same undo step', async () => {
    const { world, tab, app, mixer } = await start(songOf(run(16)));
    app.current.toggleArm(0);
    const before = app.current.song;
    app.takeOptions.mode.value = 'replace';
    app.recorder.toggle();
    for (const value of [20, 30]) {
      await world.run(600).then(() => tab.tap(90));
      mixer.turn(mixer.strips[0], PAN, value);
    }
    await world.run(600);
    await world.until(app.transport.stop()).then(() => world.run(500));
    const kept = lane(app.current.song.tracks[0], 10);
    expect([kept.tick.map((tick) => Math.round(tick / 50)), kept.value]).toEqual([
      [11, 23],
      [20, 30],
    ]);
    app.current.undo();
    expect(app.current.song.tracks).toEqual(before.tracks);
  });

  test('is heard once, and sets the value with which the track comes in, but leaves a later move of the song’s alone', async () => {
    const desk = await start(songOf([[5, 0xb0, 10, 20], ...note(10, 2 * BAR, 60), [BAR, 0xb0, 10, 90]]));
    const { mixer, world, app, values } = desk;
    await desk.play(500);
    mixer.turn(mixer.strips[0], PAN, 30);
    await world.run(2000);
    mixer.turn(mixer.strips[0], PAN, 100);
    await world.run(200);
    expect(values(10)).toEqual([20, 30, 90, 100]);
    expect(lane(app.current.song.tracks[0], 10)).toMatchObject({ tick: [5, BAR], value: [30, 90] });
  });

  test('for an NRPN is recorded whole, over what the song had there', async () => {
    const { world, app, mixer } = await start(songOf(run(8)));
    const drift = { kind: 'nrpn14', number: 130, name: 'Drift' };
    app.recorder.toggle();
    for (const value of [200, 300]) {
      await world.run(500);
      mixer.turn(mixer.strips[0], drift, value);
    }
    await world.run(200).then(() => world.until(app.transport.stop()));
    await world.run(200);
    expect(readLane(app.current.song.tracks[0], { ...drift, channel: 0 }).value).toEqual([200, 300]);
    expect(
      world.received
        .filter(({ bytes }) => bytes[0] === 0xb0)
        .map(({ bytes }) => bytes.slice(1))
        .flat(),
    ).toEqual([99, 1, 98, 2, 6, 1, 38, 72, 99, 1, 98, 2, 6, 2, 38, 44]);
  });
});

describe('a file with one track', () => {
  const band = () =>
    songOf([
      [0, ...RESETS.GM],
      ...note(0, 4 * BAR, 40, 0),
      ...note(0, 4 * BAR, 60, 1),
      ...note(0, 4 * BAR, 36, 9),
    ]);

  test('has a strip for each channel, whose mute ends only its own notes', async () => {
    const desk = await start(band());
    const { mixer, world } = desk;
    await desk.play(500);
    mixer.toggle(mixer.strips[1], 'muted');
    mixer.setLevel(mixer.strips[2], 0.5);
    await world.run(200);
    expect([ModelSynth.after(desk.to()).down, desk.values(7, 9), desk.values(7)]).toEqual([
      ['0/40', '9/36'],
      [50],
      [],
    ]);
    mixer.toggle(mixer.strips[2], 'solo');
    await desk.again(200);
    expect(desk.struck()).toEqual(['9/36']);
  });

  test('sends a channel to the device that takes it, and is transposed but for its drums', async () => {
    const desk = await start(band());
    desk.app.devices.configure('Synth B', { channels: [9] });
    desk.app.devices.configure('Absent', { channels: [1] });
    desk.mixer.transpose(2);
    await desk.play(300);
    expect([desk.struck(), desk.struck('Synth B'), desk.to('Synth B').length]).toEqual([
      ['0/42', '1/62'],
      ['9/36'],
      1,
    ]);
    desk.app.devices.configure('Synth B', { channels: [] });
    await desk.world.run(200);
    expect(ModelSynth.after(desk.to('Synth B')).down).toEqual([]);
  });
});

describe('an instrument', () => {
  test('that is a drum machine keeps its keys when the song is transposed, on any channel', async () => {
    const desk = await start(songOf(note(0, 100, 30, 2), note(0, 100, 60)));
    await desk.world.until(openInstrumentFiles(desk.app, [fileWith(HAPAX)]));
    const { instruments } = desk.app;
    instruments.assign('Synth A', [...instruments.all.keys()][0], 2);
    desk.mixer.transpose(-3);
    await desk.play(300);
    expect(desk.struck()).toEqual(['0/57', '2/30']);
    expect(desk.mixer.knobs(desk.mixer.strips[0]).map(({ name }) => name)).toEqual([
      'Cutoff',
      'Shape',
      'Drift',
    ]);
  });

  test('that is a drum machine keeps its channel’s keys in a file with one track, also after a reload', async () => {
    const { world, tab, app, mixer, struck } = await start(
      songOf([...note(0, 99, 36, 10), ...note(0, 99, 60)]),
    );
    const { instruments } = app;
    instruments.assign('Synth A', instruments.add({ ...emptyInstrument('Box'), drums: true }), 10);
    mixer.transpose(2);
    await world.until((await tab.reload()).app.transport.play()).then(() => world.run(200));
    expect(struck()).toEqual(['0/62', '10/36']);
  });

  test('sends a picked patch once, stopped or playing', async () => {
    const desk = await start(songOf(run(16)));
    const pick = (program) =>
      choosePatch(desk.app, desk.app.current.song.tracks[0], { program, bankMsb: 85, bankLsb: 1 });
    pick(1);
    await desk.play(500);
    pick(2);
    await desk.world.run(500);
    const programs = desk
      .to()
      .filter(({ bytes }) => bytes[0] === 0xc0)
      .map(({ bytes }) => bytes[1]);
    expect([
      desk
        .to()
        .slice(0, 3)
        .map(({ bytes }) => bytes),
      programs.filter((program) => program === 2),
    ]).toEqual([
      [
        [0xb0, 0, 85],
        [0xb0, 32, 1],
        [0xc0, 1],
      ],
      [2],
    ]);
  });

  test('from two files is one, and with its renames outlasts a reload and comes back from a backup', async () => {
    const { world, tab, app } = await start(songOf(note(0, 100, 36, 9)));
    await world.until(openInstrumentFiles(app, [GUIDE, TRIGGERS, GUIDE, MIDNAM].map(fileWith)));
    const { instruments } = app;
    const [track] = app.current.song.tracks;
    instruments.nameKey(instruments.channelOf(track), instruments.of(track), 36, 'Boom');
    const seen = ({ instruments }) => [
      [...instruments.all.values()].map(({ name, notes }) => [name, notes.length]),
      instruments.of(track).key(36),
      instruments.of(track).key(38),
      instruments.on({ device: 'Synth A', channel: 0 }).key(36),
    ];
    const expected = [
      [
        ['Acme Wren', 2],
        ['Acme Wren 2', 1],
        ['Synth A', 1],
      ],
      'Boom',
      'Acoustic Snare',
      'C2',
    ];
    await world.run(300);
    await world.until(app.library.backUp());
    expect(tab.notices()).toContain('3 instruments');
    expect(seen((await tab.reload()).app)).toEqual(expected);
    world.end();
    const other = new World();
    const fresh = await other.open();
    await other.until(fresh.app.library.restoreBackup(tab.downloads[0]));
    expect(seen(fresh.app)).toEqual(expected);
  });
});
