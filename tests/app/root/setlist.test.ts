import { describe, expect, test } from 'vitest';
import { withEntryChanged, withoutEntry } from '../../../src/app/setlist/entries.ts';
import { checkShow } from '../../../src/app/setlist/show-check.ts';
import { emptyInstrument } from '../../../src/instrument/instrument.ts';
import { RESETS } from '../../../src/midi/system-exclusive.ts';
import { readSmf } from '../../../src/smf/read.ts';
import { Meta, tempoEvent, textEvent } from '../../../src/song/meta.ts';
import { songEnd, withSettings } from '../../../src/song/song.ts';
import { ModelSynth, PLAYERS_OWN } from '../../rig/model-synth.ts';
import { BAR, note, noteOns, QUARTER, songOf, wireOf } from '../../rig/songs.ts';
import { fileOf, World } from './world.ts';

/** One bar of quarter notes on a key. At 240 BPM it lasts a second. */
const bar = (key, rows = [], from = 0) =>
  songOf(
    [tempoEvent(0, 240)],
    [...rows, ...[0, 1, 2, 3].flatMap((beat) => note(from + beat * QUARTER, 200, key))],
  );
const STRAY = [[600 * BAR, 0xb0, 7, 0]];
const marker = (tick, text) => textEvent(tick, Meta.marker, text);

async function start(songs, options = {}, entries = []) {
  const world = new World();
  const tab = await world.open();
  const { app } = tab;
  const { setlist, setlistEditor: editor } = app;
  const files = songs.map((song, index) => fileOf(song, ['One', 'Two', 'Three'][index]));
  await world.until(editor.addFiles(files, () => undefined));
  editor.change((list) => ({ ...list, after: 'play', ...options }));
  const change = (index, fields) => editor.change(withEntryChanged(setlist.entries[index].id, fields));
  entries.forEach((fields, index) => change(index, fields));
  const to = (device = 'Synth A') => world.received.filter((message) => message.device === device);
  const struck = () => noteOns(to());
  return {
    ...{ world, tab, app, editor, setlist, change, to, struck },
    play: (index = 0) => world.until(setlist.cue(setlist.entries[index], true)),
    keys: () => struck().map(({ bytes }) => bytes[1]),
    /** From the first note to the first on a key. */
    timeOf: (key) => struck().find(({ bytes }) => bytes[1] === key).time - struck()[0].time,
  };
}

const four = (...keys) => keys.flatMap((key) => [key, key, key, key]);
const between = (messages) =>
  messages.slice(1).map(({ time }, i) => Number((time - messages[i].time).toFixed(1)));

describe('with no gap', () => {
  test('a song starts on the bar line that ends the last, with the page frozen and the clock running on', async () => {
    const { world, tab, app, setlist, play, keys, timeOf, to } = await start([
      bar(61, STRAY),
      bar(62),
      bar(63),
    ]);
    app.devices.configure('Synth B', { sendClock: true });
    await play();
    await world.run(300);
    tab.page.stall(1200);
    await world.run(1100);
    expect([app.current.name, timeOf(62)]).toEqual(['One', expect.closeTo(1000, 3)]);
    await world.run(3000);
    expect([keys(), timeOf(63)]).toEqual([four(61, 62, 63), expect.closeTo(2000, 3)]);
    expect([app.current.name, setlist.position, tab.notices()]).toEqual([
      'Three',
      2,
      expect.stringContaining('last song'),
    ]);
    const clock = to('Synth B').filter(({ bytes }) => bytes[0] === 0xf8);
    expect(new Set(between(clock))).toEqual(new Set([10.4]));
    expect(clock.length).toBeGreaterThan(2 * 96 + 72);
    expect(to('Synth B').flatMap(({ bytes }) => (bytes[0] === 0xf8 ? [] : bytes))).toEqual([0xfa, 0xfc]);
    expect(ModelSynth.after(to()).down).toEqual([]);
  });

  test('gear that takes Song Select is stopped and started between two pulses', async () => {
    const { world, app, play, to } = await start([bar(61), bar(62)]);
    app.devices.configure('Synth B', { sendClock: true, songSelect: true });
    await play();
    await world.run(1500);
    expect(to().filter(({ bytes }) => bytes[0] === 0xf3)).toEqual([]);
    const isPulse = ({ bytes }) => bytes[0] === 0xf8;
    expect(to('Synth B').flatMap((it) => (isPulse(it) ? [] : it.bytes))).toEqual([
      0xf3, 0, 0xfa, 0xfc, 0xf3, 1, 0xfa,
    ]);
    expect(new Set(between(to('Synth B').filter(isPulse)))).toEqual(new Set([10.4]));
  });

  test.each([false, true])(
    'a reset and a long set-up do not delay the downbeat (five-pin cable: %s)',
    async (dinSpeed) => {
      const setUp = [...Array(16).keys()].flatMap((channel) => [
        [0, 0xc0 | channel, 20 + channel],
        ...[7, 10, 11, 91, 93].map((controller) => [0, 0xb0 | channel, controller, 90]),
      ]);
      const { world, app, play, to, struck, timeOf } = await start([
        bar(61),
        bar(62, [[0, ...RESETS.GM], ...setUp]),
      ]);
      app.devices.configure('Synth A', { dinSpeed });
      await play();
      await world.run(1500);
      expect(timeOf(62)).toBeCloseTo(1000, 1);
      const early = to().slice(to().indexOf(struck()[3]) + 1, to().indexOf(struck()[4]));
      expect(early.filter(({ bytes }) => bytes[0] >> 4 !== 8)).toHaveLength(1 + setUp.length);
      expect(to().filter(({ bytes }) => bytes[0] >> 4 === 0xc || bytes[0] === 0xf0)).toHaveLength(17);
    },
  );

  test('a note that is held to the bar line keeps its sound, and one that hangs over it adds no bar', async () => {
    const held = songOf([tempoEvent(0, 240)], note(0, BAR + 10, 61));
    const { world, play, to, timeOf } = await start([held, bar(62, [[0, 0xc0, 9]])]);
    await play();
    await world.run(1100);
    expect(timeOf(62)).toBeCloseTo(1000, 0);
    expect(
      to()
        .slice(0, 4)
        .map(({ bytes }) => bytes.slice(0, 2)),
    ).toEqual([
      [0x90, 61],
      [0x80, 61],
      [0xc0, 9],
      [0x90, 62],
    ]);
  });

  test('songs join on a followed clock', async () => {
    const { world, tab, app, setlist, keys, timeOf } = await start([bar(61), bar(62)]);
    app.devices.sync.value = { kind: 'clock', device: 'Keys' };
    await world.until(setlist.next());
    await world.run(100);
    tab.send('Keys', [0xfa]);
    for (let pulse = 0; pulse < 180; pulse++) tab.send('Keys', [0xf8], world.time + 5 + 20 * pulse);
    await world.run(3600);
    expect([keys(), timeOf(62)]).toEqual([four(61, 62), expect.closeTo(96 * 20, -0.5)]);
  });

  test('a song can follow itself, and an entry that is taken off meanwhile is not played', async () => {
    const { world, editor, setlist, play, keys, struck } = await start([bar(61), bar(62)]);
    editor.add(setlist.entries[0].songId);
    await play();
    await world.run(300);
    editor.change(withoutEntry(setlist.entries[1].id));
    await world.run(2500);
    expect([keys(), setlist.position]).toEqual([four(61, 61), 1]);
    expect(new Set(between(struck()))).toEqual(new Set([250]));
  });

  test.each([-60, -30, -5, 5, 60])(
    'a command %i ms from the join leaves page and worker on one song',
    async (offset) => {
      for (const command of ['edit', 'seek', 'stop', 'open', 'record']) {
        const { world, tab, app, play, struck, to } = await start([bar(61), bar(62)]);
        world.delay = () => 15;
        await play();
        await world.run(300);
        await world.run(struck()[0].time + 1000 + offset - world.time);
        tab.page.stall(20);
        const commands = {
          edit: () => app.current.edit('Edit', (song) => withSettings(song, 1, { velocityScale: 0.5 })),
          seek: () => app.transport.seek(QUARTER),
          stop: () => app.transport.stop(),
          open: () => app.files.open([fileOf(bar(70), 'Other')]),
          record: () => app.recorder.toggle(),
        };
        void commands[command]();
        await world.run(300);
        await world.until(app.transport.stop());
        await world.run(300);
        expect(ModelSynth.after(to()).down, command).toEqual([]);
        const before = struck().length;
        await world.until(app.transport.play());
        await world.run(200);
        expect(struck()[before].bytes[1], command).toBe({ One: 61, Two: 62, Other: 70 }[app.current.name]);
        world.end();
      }
    },
  );
});

describe.each([
  ['a join', {}],
  ['a gap', { gapSeconds: 1 }],
  ['a wait', { after: 'wait' }],
])('after %s, on a synth that is not General MIDI', (_, options) => {
  /** Plays both songs, and gives the first channel as it is at the second's last note. */
  async function through({ world, app, play, to, struck }, before = () => undefined) {
    await play().then(before);
    await world.run(1500);
    if (options.after) await world.until(app.transport.play());
    await world.run(2500);
    expect(struck()).toHaveLength(8);
    return ModelSynth.after(to().slice(0, to().indexOf(struck()[7])), { generalMidi: false }).channels[0];
  }

  test.each([
    ['the device’s reset', [], { reset: 'GM' }],
    ['the song’s reset', [[0, ...RESETS.GM]], {}],
    [
      'the song’s own',
      [
        [0, 0xb0, 0, 3],
        [0, 0xc0, 5],
        [QUARTER, 0xc0, 6],
      ],
      {},
    ],
  ])('an entry’s program wins over %s', async (_, rows, settings) => {
    const programs = [{ device: 'Synth A', channel: 0, program: 40 }];
    const show = await start([bar(61), bar(62, rows)], options, [{}, { programs }]);
    show.app.devices.configure('Synth A', settings);
    expect((await through(show)).sound).toEqual([PLAYERS_OWN, PLAYERS_OWN, 40]);
  });

  test('the last song’s fader has no say', async () => {
    const show = await start([bar(61), bar(62)], options);
    const { mixer } = show.app;
    expect((await through(show, () => mixer.setLevel(mixer.strips[0], 0.1))).controllers[7]).toBe(100);
  });

  test('a patch that the last song edited is loaded again', async () => {
    const opening = [0, 0xc0, 5];
    const songs = [bar(61, [opening, [1000, 0xb0, 74, 0]]), bar(62, [opening], BAR)];
    const show = await start(songs, options, [{}, { skipLeadIn: true }]);
    await through(show);
    expect(show.to().filter(({ bytes }) => bytes[0] === 0xc0)).toHaveLength(2);
  });

  test('an entry’s transposition spares a drum machine', async () => {
    const show = await start([bar(36), bar(38)], options, [{ transpose: 1 }, { transpose: 2 }]);
    const { instruments } = show.app;
    instruments.assign('Synth A', instruments.add({ ...emptyInstrument('Box'), drums: true }));
    await through(show);
    expect(show.keys()).toEqual(four(36, 38));
  });
});

describe('in a song’s last moment', () => {
  const OPENING = [
    [0, ...RESETS.GS],
    [0, 0xc0, 5],
  ];

  test('a fade gives way to the next song’s set-up, and neither delays nor reaches that song', async () => {
    const fade = Array.from({ length: 96 }, (_, i) => [20 * i + 18, 0xb0, 11, 95 - i]);
    const songs = [songOf([tempoEvent(0, 240)], [...note(0, BAR, 61), ...fade]), bar(62, OPENING)];
    const { world, play, timeOf, to } = await start(songs);
    await play().then(() => world.run(2500));
    const reset = to().findIndex(({ bytes }) => bytes[0] === 0xf0);
    expect(timeOf(62)).toBeCloseTo(1000, 0);
    expect(ModelSynth.after(to().slice(0, reset)).down).toEqual([]);
    expect(
      to()
        .slice(reset)
        .filter(({ bytes }) => bytes[0] === 0xb0 && bytes[1] === 11 && bytes[2] < 127),
    ).toEqual([]);
  });

  test.each([
    ['is too late once the synth has the next song’s sounds', OPENING, 62],
    ['is in time if it has had none', [], 61],
  ])('Loop section %s', async (_, rows, key) => {
    const { world, app, play, struck, keys } = await start([bar(61, [marker(0, 'A')]), bar(62, rows)]);
    const { stage } = app;
    await play().then(() => world.run(100));
    await world.run(struck()[0].time + 880 - world.time);
    stage.toggleLoop();
    await world.run(1000);
    expect(keys()).toEqual(four(61, key));
  });
});

test.each([
  ['a launch', (app) => app.engine.call('launch', [{ trackId: 1, to: 'stop' }], 'bar')],
  ['a loop', (app) => app.transport.setLoop({ start: 0, end: BAR })],
  ['a mute', (app) => app.current.mix(0, { muted: true })],
])('%s after the next song’s set-up has gone neither holds that song up nor repeats it', async (_, act) => {
  const { world, app, play, struck, keys, to } = await start([bar(61), bar(62, [[0, 0xc0, 5]])]);
  await play().then(() => world.run(100));
  await world.run(struck()[0].time + 880 - world.time).then(() => void act(app));
  await world.run(1000);
  expect([keys(), to().filter(({ bytes }) => bytes[0] === 0xc0).length]).toEqual([four(61, 62), 1]);
});

describe('the entry that is cued', () => {
  const programs = [{ device: 'Synth B', channel: 0, program: 10 }];
  const sentTo = (to) => to('Synth B').map(({ bytes }) => bytes);

  test('sends a program as it is added', async () => {
    const { world, play, change, to } = await start([bar(61)]);
    await play().then(() => change(0, { programs }));
    await world.run(2000);
    expect(sentTo(to)).toEqual([[0xc0, 10]]);
  });

  test('sends its program to a synth that is plugged in late', async () => {
    const { world, tab, play, to } = await start([bar(61)], {}, [{ programs }]);
    tab.plug(['Synth A']);
    await play().then(() => world.run(300));
    expect(sentTo(to)).toEqual([]);
    tab.plug(['Synth A', 'Synth B']);
    await world.run(2000);
    expect(sentTo(to)).toEqual([[0xc0, 10]]);
  });

  test('sends its program again after a power cycle, and never the song’s own', async () => {
    const later = [[BAR - 9, 0xc0, 5]];
    const entry = { programs: [{ device: 'Synth A', channel: 0, program: 40 }] };
    const { world, tab, app, setlist, to } = await start([bar(61, later)], {}, [entry]);
    await world.until(setlist.cue(setlist.entries[0]));
    for (const names of [[], ['Synth A']]) await world.run(200).then(() => tab.plug(names));
    for (const millis of [1500, 200]) await world.until(app.transport.play()).then(() => world.run(millis));
    expect(to().flatMap(({ bytes }) => (bytes[0] === 0xc0 ? bytes[1] : []))).toEqual([40, 40]);
  });

  test.each([
    ['a reload', (tab) => tab.reload()],
    ['the worker’s restart', (tab) => ((tab.worker.dead = true), tab.world.run(3500).then(() => tab))],
    ['the frame’s restart', (tab) => (tab.app.portFrame.start(), tab.world.run(200).then(() => tab))],
  ])('sends its program again after %s', async (_, end) => {
    const entry = { programs: [{ device: 'Synth A', channel: 0, program: 40 }] };
    const { world, tab, setlist, to } = await start([bar(61, [[0, 0xc0, 5]])], {}, [entry]);
    await world.until(setlist.cue(setlist.entries[0])).then(() => world.run(1000));
    world.received.length = 0;
    const { app } = await end(tab);
    await world.until(app.transport.play()).then(() => world.run(200));
    expect(to().flatMap(({ bytes }) => (bytes[0] >= 0x90 ? [bytes.slice(0, 2)] : []))).toEqual([
      [0xc0, 40],
      [0x90, 61],
    ]);
  });

  test('leaves no program for the next song on a General MIDI synth', async () => {
    const entry = { programs: [{ device: 'Synth A', channel: 0, program: 40 }] };
    const { world, app, play, to } = await start([bar(61), bar(62)], {}, [entry]);
    app.devices.configure('Synth A', { generalMidi: 'yes' });
    await play().then(() => world.run(1500));
    expect(to().flatMap(({ bytes }) => (bytes[0] === 0xc0 ? bytes[1] : []))).toEqual([40, 0]);
  });

  test('sends its program between a late reset and the first note', async () => {
    const entry = { programs: [{ device: 'Synth A', channel: 0, program: 40 }] };
    const { world, play, to, struck } = await start(
      [bar(61, [[2 * QUARTER, ...RESETS.GM]], 2 * QUARTER + 290)],
      {},
      [entry],
    );
    await play().then(() => world.run(1000));
    expect(ModelSynth.after(to().slice(0, to().indexOf(struck()[0]))).channels[0].sound[2]).toBe(40);
  });

  test('leaves no transposition behind when it is taken off', async () => {
    const { world, app, editor, setlist, keys } = await start([bar(61)], {}, [{ transpose: 5 }]);
    await world.until(setlist.cue(setlist.entries[0]));
    editor.change(withoutEntry(setlist.entries[0].id));
    await world.run(50).then(() => world.until(app.transport.play()));
    await world.run(100);
    expect(keys()).toEqual([61]);
  });

  test('needs the device of its count-in', async () => {
    const { world, app, setlist } = await start([bar(61)], {}, [{ countIn: 1 }]);
    app.devices.click.value = { ...app.devices.click.value, device: 'Drummer' };
    await world.until(setlist.cue(setlist.entries[0]));
    expect(app.stage.alerts).toEqual([expect.stringContaining('Drummer')]);
  });
});

describe('a setlist', () => {
  test('plays on after Next in a gap', async () => {
    const { world, setlist, play, keys } = await start([bar(61), bar(62), bar(63)], { gapSeconds: 3 });
    await play().then(() => world.run(1500));
    await world.until(setlist.next()).then(() => world.run(1200));
    expect(keys()).toEqual(four(61, 63));
  });

  test('plays on after its gap with the page frozen, waits where it is told to, and keeps its place through a reload', async () => {
    const { world, tab, play, keys, timeOf } = await start([bar(61), bar(62), bar(63)], { gapSeconds: 1 }, [
      {},
      { after: 'wait' },
    ]);
    await play();
    await world.run(300);
    tab.page.stall(2000);
    await world.run(4000);
    expect([keys(), timeOf(62)]).toEqual([
      four(61, 62),
      expect.closeTo((1000 * (3 * QUARTER + 200)) / BAR + 1000, 3),
    ]);
    const { app } = await tab.reload();
    const { setlist } = app;
    await world.run(10);
    expect([app.current.name, setlist.position]).toEqual(['Three', 2]);
  });

  test('stays stopped after a Stop in the gap, and skips a deleted song', async () => {
    const { world, app, setlist, play, keys } = await start([bar(61), bar(62), bar(63)], { gapSeconds: 1 });
    await play();
    await world.run(1100);
    app.transport.stop();
    await world.run(2000);
    expect([keys(), app.current.name]).toEqual([four(61), 'Two']);
    await world.until(setlist.previous());
    await world.until(app.libraryEditor.remove(setlist.entries[1].songId));
    await world.run(50);
    await world.until(setlist.next());
    expect(app.current.name).toBe('Three');
  });

  test.each(['play', 'wait'])(
    'gives an entry its own key, speed, count-in, start and programs (%s)',
    async (after) => {
      const programs = [
        { device: 'Synth B', channel: 3, bankMsb: 1, program: 7 },
        { device: 'Synth B', channel: 0 },
      ];
      const own = { transpose: 2, speed: 0.5, countIn: 1, skipLeadIn: true, programs };
      const late = bar(62, [[QUARTER, 0xc0, 5]], 3 * BAR);
      const { world, app, play, keys, to, struck } = await start([bar(61), late, bar(63)], {}, [
        { after },
        own,
      ]);
      app.devices.click.value = { device: 'Keys', channel: 9, key: 77, accentKey: 76 };
      await play();
      await world.run(1200);
      if (after === 'wait') await world.until(app.transport.play());
      await world.run(6000);
      expect(keys()).toEqual(four(61, 64, 63));
      expect(between(struck().slice(4))).toEqual([500, 500, 500, 500, 250, 250, 250]);
      expect(between([...noteOns(to('Keys')), struck()[4]])).toEqual([500, 500, 500, 500]);
      expect(to('Synth B').map(({ bytes }) => bytes)).toEqual([
        [0xb3, 0, 1],
        [0xc3, 7],
      ]);
      expect(to().find(({ bytes }) => bytes[0] === 0xc0).time).toBeLessThan(struck()[4].time);
      expect(
        (await world.until(app.library.read(app.setlist.entries[1].songId))).document.song.transpose,
      ).toBeUndefined();
    },
  );

  test('adds up to the time that it takes to play', async () => {
    const own = { speed: 0.5, countIn: 1, skipLeadIn: true };
    const { world, app, play, to, struck } = await start(
      [bar(61, STRAY), bar(62, [], 3 * BAR), bar(63)],
      {},
      [{}, own],
    );
    const { outlines } = app;
    outlines.start();
    await play();
    await world.run(7000);
    expect(outlines.total).toBeCloseTo(
      to().findLast(({ bytes }) => bytes[0] === 0x80).time - struck()[0].time,
      1,
    );
  });

  test('is cued by a program change or Song Select from the chosen input, and by no other', async () => {
    const { world, tab, app } = await start([bar(61), bar(62), bar(63)]);
    app.remote.cueSource.value = { device: 'Keys', channel: 15 };
    const after = async (device, bytes) => {
      tab.send(device, bytes, world.time + 10);
      await world.run(200);
      return app.current.name;
    };
    expect(await after('Keys', [0xcf, 2])).toBe('Three');
    expect(await after('Keys', [0xf3, 1])).toBe('Two');
    expect([
      await after('Keys', [0xc0, 0]),
      await after('Synth B', [0xcf, 0]),
      await after('Keys', [0xcf, 9]),
    ]).toEqual(['Two', 'Two', 'Two']);
    expect(tab.notices()).toContain('Song 10 was asked for, but is not in this setlist of 3 songs.');
  });

  test('is checked for the sysex that a device’s settings send', async () => {
    const { world, app } = await start([bar(61)]);
    app.outlines.start();
    app.devices.configure('Synth A', { reset: 'GS', blockSysex: true });
    app.devices.configure('Synth B', { reset: 'XG', sendMachineControl: true });
    await world.run(100);
    expect(checkShow(app, { app: true, sounds: true }).map(({ text }) => text)).toEqual([
      expect.stringContaining('Synth A will be sent the GS reset before “One”.'),
      expect.stringContaining('Synth B will be sent sysex that tells it where to play from'),
    ]);
  });

  test('is checked for devices, deleted songs, sysex and sounds that are not kept', async () => {
    const named = (device) => bar(61, [textEvent(0, Meta.deviceName, device)]);
    const { world, app, setlist, change } = await start([
      named('Juno'),
      bar(62, [[0, 0xf0, 0x7d, 1, 0xf7]]),
      named('Built-in synth'),
    ]);
    app.outlines.start();
    const found = async (kept) => (await world.run(100), checkShow(app, { app: true, sounds: kept }));
    const texts = async (kept = true) => (await found(kept)).map(({ text }) => text);
    expect(await texts()).toEqual(['Synth A will be sent sysex by “Two”. That can overwrite its sounds.']);
    (await found(true))[0].action.run();
    expect(await texts()).toEqual([]);

    app.devices.configure('Juno', { latency: 1 });
    app.devices.output = 'Prophet';
    change(0, { programs: [{ device: 'Moog', channel: 0, program: 1 }] });
    await world.until(app.libraryEditor.remove(setlist.entries[1].songId));
    expect(await texts(false)).toEqual([
      'Song 2, “Two”, has been deleted, and will be skipped.',
      'Juno is not plugged in. It is needed by “One”.',
      'Moog is not plugged in. It is needed by “One”.',
      'The built-in synth’s sounds are not kept for offline use yet. They are needed by “One” and “Three”.',
    ]);
    expect(checkShow(app, { app: true, sounds: false, soundFont: 'Piano.sf2' }).at(-1)).toMatchObject({
      level: 'caution',
      text: expect.stringContaining('“Piano.sf2” will play offline'),
    });
  });
});

describe('a file', () => {
  async function open(song) {
    const made = await start([]);
    await made.world.until(made.app.files.open([fileOf(song, 'File')]));
    const play = async (millis) => (
      await made.world.until(made.app.transport.play()),
      made.world.run(millis)
    );
    const press = (label) => made.app.notices.list.find(({ action }) => action?.label === label).action.run();
    return { ...made, play, press };
  }

  test('ends with its music and says so, until the user sets its length, which outlasts a reload', async () => {
    const { world, tab, app, play, press } = await open(bar(61, STRAY));
    await play(1200);
    expect([app.transport.running, app.current.end, songEnd(app.current.song)]).toEqual([
      false,
      BAR,
      600 * BAR,
    ]);
    expect(tab.notices()).toContain('ends with its music, at 0:01. The file runs on in silence for 9:59.');
    press('Play it all');
    await play(1200);
    expect(app.transport.running).toBe(true);
    await world.run(500);
    expect((await tab.reload()).app.current.end).toBe(600 * BAR);
  });

  test('offers to skip a silent lead-in, whose set-up is still sent, also after Stop', async () => {
    const { world, app, play, press, to } = await open(
      bar(
        61,
        [
          [BAR, 0xc0, 5],
          [2 * BAR, 0xb0, 7, 80],
        ],
        8 * BAR,
      ),
    );
    press('Skip the lead-in');
    await play(100);
    expect(
      to()
        .map(({ bytes }) => bytes)
        .slice(0, 3),
    ).toEqual([
      [0xc0, 5],
      [0xb0, 7, 80],
      [0x90, 61, 100],
    ]);
    await world.until(app.transport.stop());
    expect(app.engine.status.tick).toBe(8 * BAR);
  });

  const rising = (rows) =>
    songOf([tempoEvent(0, 480)], [...rows, ...[0, 1, 2].flatMap((i) => note(i * BAR, BAR, 60 + i))]);

  test.each([
    [
      [marker(BAR, 'loopStart'), marker(2 * BAR, 'loopEnd')],
      [60, 61, 61, 61, 61],
    ],
    [[[BAR, 0xb0, 111, 0]], [60, 61, 62, 61, 62]],
    [
      [
        [0, 0xb0, 110, 0],
        [BAR, 0xb0, 111, 0],
      ],
      [60, 61, 62, 60, 61],
    ],
  ])('loops at its own points, with the introduction once: %#', async (rows, expected) => {
    const { world, app, play, keys } = await open(rising(rows));
    app.transport.toggleLoop();
    await play(2300);
    expect(keys()).toEqual(expected);
    await world.until(app.transport.stop());
    expect(app.engine.status.tick).toBe(0);
    app.transport.setLoop({ start: 0, end: BAR });
    await play(800);
    expect(keys().slice(5)).toEqual([60, 60]);
  });

  test('has a section looped and left from Stage, which changes nothing that is kept', async () => {
    const { world, app, play, keys } = await open(
      rising([marker(0, 'Intro'), marker(BAR, 'Vamp'), marker(2 * BAR, 'Out')]),
    );
    const { stage } = app;
    const shown = () => [stage.section.name, stage.coming.section?.name, stage.coming.bars];
    await play(850);
    expect(shown()).toEqual(['Vamp', 'Out', 1]);
    stage.toggleLoop();
    await world.run(1000);
    expect([shown(), app.transport.loop]).toEqual([['Vamp', 'Vamp', 1], undefined]);
    stage.toggleLoop();
    await world.run(1000);
    expect([keys(), app.transport.running]).toEqual([[60, 61, 61, 61, 62], false]);
  });

  test('leaves its own loop at the end with one press, and loops again next time', async () => {
    const { world, app, play, keys } = await open(
      rising([marker(BAR, 'loopStart'), marker(2 * BAR, 'loopEnd')]),
    );
    app.transport.toggleLoop();
    await play(1200);
    app.stage.toggleLoop();
    await world.run(1200);
    await play(1200);
    expect(keys()).toEqual([60, 61, 61, 62, 60, 61, 61]);
  });
});

test('an export has the entry’s programs in the place of the song’s, as they are heard', async () => {
  const own = [
    [0, ...RESETS.GM],
    [9, 0xb0, 0, 8],
    [9, 0xc0, 5],
    [9, 0xc1, 6],
    [3 * QUARTER, 0xc0, 7],
    ...note(QUARTER, 99, 50, 1),
  ];
  const programs = [
    { device: 'Synth A', channel: 0, program: 20 },
    { device: 'Synth B', channel: 1, program: 30 },
  ];
  const { world, tab, app, play, to } = await start([bar(61, own, QUARTER)], {}, [{ programs }]);
  await play().then(() => world.run(1100));
  await world.until(app.files.exportMidi());
  const { song } = readSmf(new Uint8Array(await tab.downloads[0].arrayBuffer()));
  const sounds = (wire) =>
    ModelSynth.after(wire)
      .channels.slice(0, 2)
      .map(({ sound }) => [sound[0], sound[2]]);
  const written = song.tracks.flatMap((track) => wireOf(song, track));
  expect([sounds(written), sounds(to())]).toEqual(
    Array(2).fill([
      [0, 20],
      [0, 6],
    ]),
  );
});
