// A song's opening reaches the gear whatever is still being connected or loaded.
import { describe, expect, test } from 'vitest';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, note, noteOns, QUARTER, run, songOf, withPatterns } from '../../rig/songs.ts';
import { fileOf, keysOf, World } from './world.ts';

const KEYS = [36, 37, 38, 39];

async function start(song = songOf(run(4))) {
  const world = new World();
  const tab = await world.open();
  await world.until(tab.app.files.open([fileOf(song, 'Song')]));
  tab.app.devices.configure('Synth A', { sendClock: true });
  await world.run(100);
  const keys = () => noteOns(world.received).map(({ bytes }) => bytes[1]);
  const transportBytes = () => world.received.flatMap(({ bytes }) => (bytes[0] > 0xf8 ? bytes : []));
  return { world, tab, app: tab.app, keys, transportBytes };
}

/** Reloads on a system that is slow to list its devices. */
async function reload({ world, tab }, connectTime = 2000) {
  world.connectTime = connectTime;
  await world.until(tab.app.autosave.saveOpenSong());
  const again = await tab.reload();
  world.received.length = 0;
  return again;
}

describe('while the devices are connecting', () => {
  test('Play waits for them, says so, and loads no stand-in', async () => {
    const first = await start();
    const { app, loaded } = await reload(first);
    void app.transport.play();
    await first.world.run(1000);
    expect([app.transport.preparing, app.transport.running]).toEqual(['Connecting', false]);
    await first.world.run(4000);
    expect([first.keys(), first.transportBytes(), loaded]).toEqual([KEYS, [0xfa, 0xfc], []]);
    expect(app.transport.preparing).toBeUndefined();
  });

  test('so does a launch', async () => {
    const first = await start();
    const { id } = first.app.current.song.tracks[0];
    first.app.current.edit('Pattern', (song) => withPatterns(song, id, [[4 * BAR, note(0, QUARTER, 70)]]));
    const { app } = await reload(first);
    const [track] = app.current.song.tracks;
    app.launcher.launch(track, track.patterns[0].id);
    await first.world.run(3000);
    expect([first.keys(), first.transportBytes()]).toEqual([[70], [0xfa]]);
  });

  test('so does Record, which calls no keyboard missing', async () => {
    const first = await start();
    const tab = await reload(first);
    tab.app.recorder.toggle();
    await first.world.run(3000);
    tab.tap(80);
    await first.world.run(1500);
    await first.world.until(tab.app.recorder.finish());
    expect([first.keys(), tab.notices()]).toEqual([KEYS, '']);
    expect(keysOf(tab.app.current.song).flat()).toContain(80);
  });

  test.each([
    ['Stop', (app) => app.transport.play(), (app) => app.transport.stop()],
    ['a second Space', (app) => app.transport.toggle(), (app) => app.transport.toggle()],
    ['a second Record', (app) => app.recorder.toggle(), (app) => app.recorder.toggle()],
  ])('%s takes the start back', async (_, press, takeBack) => {
    const first = await start();
    const { app } = await reload(first);
    void press(app);
    await first.world.run(500);
    void takeBack(app);
    await first.world.run(4000);
    const { preparing, running, recording } = app.transport;
    expect([first.keys(), preparing, running, recording]).toEqual([[], undefined, false, false]);
  });

  test('a system that never answers holds Play up for eight seconds at most', async () => {
    const first = await start();
    const { app, loaded } = await reload(first, Infinity);
    void app.transport.play();
    await first.world.run(7000);
    expect(app.transport.preparing).toBe('Connecting');
    await first.world.run(2500);
    expect([app.transport.running, loaded]).toEqual([true, ['synth']]);
  });

  test('Play waits for a frame that is being replaced too', async () => {
    const { world, app, keys } = await start();
    world.connectTime = 700;
    app.portFrame.start();
    void app.transport.play();
    await world.run(4000);
    expect(keys()).toEqual(KEYS);
  });

  test('a setlist loads no stand-in for its next song, and Stage calls no device missing', async () => {
    const first = await start();
    const { world, app } = first;
    const { setlistEditor: editor } = app;
    const files = ['One', 'Two'].map((name) => fileOf(songOf(run(4)), name));
    app.devices.output = 'Synth A';
    await world.until(editor.addFiles(files, () => undefined));
    editor.change((list) => ({ ...list, after: 'play' }));
    await world.until(app.setlist.next());
    const tab = await reload(first);
    const { setlist, stage } = tab.app;
    await world.run(1000);
    expect([setlist.playsOn, stage.alerts]).toEqual([true, []]);
    void tab.app.transport.play();
    await world.run(6000);
    expect([first.keys(), first.transportBytes(), tab.loaded]).toEqual([
      [...KEYS, ...KEYS],
      [0xfa, 0xfc],
      [],
    ]);
  });
});

describe('while built-in sound is loading, hardware is sent nothing late', () => {
  test('in mid-song, and Stop is quick again afterwards', async () => {
    const { world, tab, app, keys } = await start(songOf(run(40, QUARTER / 4)));
    await world.until(app.transport.play());
    await world.run(1000);
    void app.portFrame.loadSynth();
    await world.run(5000);
    expect([tab.loaded, keys().length, app.engine.lookAhead]).toEqual([['synth'], 40, 30]);
    expect(world.lateBy).toBeLessThan(1);
  });

  test.each([0, 5, 330, 700])('in a song that starts %i ms into that', async (wait) => {
    const { world, app, keys } = await start();
    void app.portFrame.loadSynth();
    await world.run(wait);
    void app.transport.play();
    await world.run(3000);
    expect(keys()).toEqual(KEYS);
    expect(world.lateBy).toBeLessThan(1);
  });

  test('when the next song of a setlist needs the synth', async () => {
    const { world, tab, app, keys } = await start();
    const { setlist, setlistEditor: editor } = app;
    app.current.edit('Route', (song) => withSettings(song, song.tracks[0].id, { device: 'Built-in synth' }));
    await world.until(
      editor.addFiles(
        ['One', 'Two'].map((name) => fileOf(songOf(run(4)), name)),
        () => undefined,
      ),
    );
    await world.until(editor.addOpenSong());
    editor.change((list) => ({ ...list, after: 'play' }));
    await world.until(setlist.cue(setlist.entries[0], true));
    await world.run(1500);
    expect(tab.loaded).toEqual([]);
    await world.run(2400);
    expect([keys(), tab.loaded]).toEqual([[...KEYS, ...KEYS], ['synth']]);
    expect(world.lateBy).toBeLessThan(1);
  });

  test('with the click, whose output Play waits for only once', async () => {
    const { world, app, keys } = await start();
    app.devices.metronome.value = true;
    void app.transport.play();
    await world.run(100);
    expect([app.transport.preparing, app.transport.running]).toEqual(['Starting', false]);
    await world.run(3000);
    void app.transport.play();
    expect(app.transport.preparing).toBeUndefined();
    await world.run(3000);
    expect(keys()).toEqual([...KEYS, ...KEYS]);
    expect(world.lateBy).toBeLessThan(1);
  });
});
