// What a song leaves on a synth is put back, whatever becomes of the page in between.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { RESETS } from '../../../src/midi/system-exclusive.ts';
import { ModelSynth } from '../../rig/model-synth.ts';
import { QUARTER, run, songOf } from '../../rig/songs.ts';
import { gs } from '../../rig/sysex.ts';
import { fileOf, World } from './world.ts';

const FADE = [[0xb0, 7, 0], [0xb0, 11, 0], gs(0x40, 0, 5, 61)].map((message) => [QUARTER / 4, ...message]);
const EXPRESSION = { kind: 'cc', number: 11, name: 'Expression' };

async function start(rows) {
  const world = new World();
  const tab = await world.open();
  await world.until(tab.app.files.open([fileOf(songOf([...rows, ...run(16)]), 'Song')]));
  async function heard() {
    await world.run(150);
    const { channels, memory } = ModelSynth.after(world.received);
    return [channels[0].controllers[7], channels[0].controllers[11], memory['64,0,5']];
  }
  return { world, tab, app: tab.app, heard };
}

describe('a fade is undone before Play, to the player’s own volume, after', () => {
  test.each([
    ['a reload', (tab) => tab.reload()],
    ['a browser that was killed', (tab) => (tab.kill(), tab.world.open())],
    [
      'a worker that failed',
      (tab) => ((tab.worker.dead = true), tab.world.run(3500).then(() => tab.app.transport.seek(0))),
    ],
  ])('%s', async (_, end) => {
    const { world, tab, app, heard } = await start(FADE);
    app.current.chooseTrack(app.current.selectedTrackId);
    await world.run(50);
    tab.send('Keys', [0xb0, 7, 80]);
    await world.until(app.transport.play()).then(() => world.run(600));
    expect(await heard()).toEqual([0, 0, 61]);
    await end(tab);
    expect(await heard()).toEqual([80, 127, 64]);
    expect(world.received.filter(({ device, bytes }) => device !== 'Synth A' || bytes[0] === 0xb1)).toEqual(
      [],
    );
  });
});

test('days later a fade is still undone, but the player’s old values and the patch are not sent', async () => {
  const { world, tab, app, heard } = await start([[0, ...RESETS.GM], [9, 0xc0, 5], ...FADE]);
  app.current.chooseTrack(app.current.selectedTrackId);
  await world.run(50);
  tab.send('Keys', [0xb0, 11, 3]);
  tab.send('Keys', [0xc0, 19]);
  await world.until(app.transport.play()).then(() => world.run(600));
  await world.until(app.files.open([fileOf(songOf(run(16)), 'Plain')])).then(() => world.run(200));
  tab.kill();
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3 * 24 * 3600_000);
  onTestFinished(() => later.mockRestore());
  world.received.length = 0;
  const next = (await world.open()).app;
  await world.until(next.files.open([fileOf(songOf(run(16)), 'Other')]));
  await world.until(next.transport.play());
  expect(await heard()).toEqual([100, 127, 64]);
  expect(world.received.filter(({ bytes }) => bytes[0] === 0xc0)).toEqual([]);
});

test.each([false, true])(
  'Undo puts Expression back at once, and Redo turns it again (playing: %s)',
  async (playing) => {
    const { world, app, heard } = await start([]);
    if (playing) await world.until(app.transport.play());
    const values = [];
    const turn = () => app.mixer.turn(app.mixer.strips[0], EXPRESSION, 0);
    for (const act of [turn, () => app.current.undo(), () => app.current.redo()]) {
      act();
      values.push((await heard())[1]);
    }
    expect(values).toEqual([0, 127, 0]);
  },
);

test('a knob that the song does not keep stays through an edit, and is put back by Stop', async () => {
  const { world, app, heard } = await start([
    [0, 0xb0, 11, 127],
    [QUARTER / 2, 0xb0, 11, 50],
  ]);
  await world.until(app.transport.play()).then(() => world.run(400));
  await world.until(app.transport.pause());
  app.mixer.turn(app.mixer.strips[0], EXPRESSION, 0);
  app.mixer.transpose(1);
  expect((await heard())[1]).toBe(0);
  await world.until(app.transport.stop()).then(() => world.run(1000));
  expect((await heard())[1]).toBe(127);
});
