import AxeBuilder from '@axe-core/playwright';
import { parseMidi } from 'midi-file';
import { ModelSynth } from '../rig/model-synth.ts';
import { BAR, note, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const STEP = BAR / 16;

/** An exported track as another parser reads it. Notes are `[start, length, key]`, in sixteenths. */
async function exported(app, index = 1) {
  const { header, tracks } = parseMidi(await app.download());
  let ticks = 0;
  const events = tracks[index].map((event) => ({ ...event, at: (ticks += event.deltaTime) }));
  const steps = (span) => Number(((span * 4) / header.ticksPerBeat).toFixed(2));
  const ons = events.filter(({ type }) => type === 'noteOn');
  const notes = ons.map((on) => {
    const off = events
      .slice(events.indexOf(on))
      .find((e) => e.type === 'noteOff' && e.noteNumber === on.noteNumber);
    return [steps(on.at), steps(off.at - on.at), on.noteNumber];
  });
  return { events, notes, velocities: ons.map(({ velocity }) => velocity) };
}

/** The roll opens on four bars, with the middle note of the track, or else key 60, in the middle. */
async function rollOf(app, row = 16) {
  const { page } = app;
  const area = app.control('application', 'Notes');
  const { x, y, width, height } = await area.boundingBox();
  const at = (step, key) => [x + (step * width) / 64, y + height / 2 + (60 - key) * row];
  async function hold(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
  }
  return {
    area,
    at,
    hold,
    drag: (from, to) => hold(from, to).then(() => page.mouse.up()),
    async keys(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    says: (text) => expect(app.control('status', 'Selection')).toContainText(text),
    has: async (notes, index?) => expect((await exported(app, index)).notes).toEqual(notes),
  };
}

const struck = (rig) => rig.received('Synth A').flatMap(({ bytes }) => (bytes[0] === 0x90 ? [bytes[1]] : []));

test('the mouse draws, moves, resizes, copies and erases notes, and draws in the lanes', async ({
  app,
  rig,
}) => {
  const { page } = app;
  await app.tab('Piano roll');
  await app.press('Start an instrument track');
  const { at, drag, hold, has, keys, says } = await rollOf(app);
  await page.mouse.click(...at(0.5, 60));
  await drag(at(4.5, 64), at(7.5, 64));
  await expect.poll(() => struck(rig)).toEqual([60, 64]);
  await drag(at(6, 64), at(10, 65));
  await drag(at(11.9, 65), at(13.9, 65));
  await has([
    [0, 1, 60],
    [8, 6, 65],
  ]);

  // A drag is one step. It spares a note that it passes over, and a mute that comes in its middle.
  await hold(at(9.5, 65), at(1.5, 60));
  await page.getByRole('button', { name: /^Mute Instrument/ }).dispatchEvent('click');
  await page.mouse.move(...at(17.5, 62));
  await page.mouse.up();
  await page.getByRole('button', { name: /^Mute Instrument/, pressed: true }).click();
  await has([
    [0, 1, 60],
    [16, 6, 62],
  ]);
  await keys('Control+z');
  await says('Selected F4 at 1.3.000');
  await hold(at(9.5, 65), at(30, 70));
  await keys('Escape');
  await page.mouse.up();
  await expect(app.control('button', 'Redo')).toBeDisabled();

  await app.press('Select');
  await drag(at(20, 68), at(0.2, 58));
  await says('2 notes selected');
  await page.keyboard.down('Control');
  await drag(at(10, 65), at(26, 65));
  await page.keyboard.up('Control');
  await says('2 notes selected, from 2.1.000');
  await page.mouse.click(...at(0.5, 60), { button: 'right' });
  await app.pick('Delete');
  await says('Cursor on C4');
  await has([
    [8, 6, 65],
    [16, 1, 60],
    [24, 6, 65],
  ]);

  const lane = await app.control('application', 'Velocity lane').boundingBox();
  const inLane = (step, share) => [at(step, 0)[0], lane.y + 1 + (lane.height - 2) * (1 - share)];
  await drag(inLane(2, 1), inLane(30, 1));
  await app.choose('Lane', 'Pitch bend');
  await drag(inLane(4, 1), inLane(8, 0.5));
  await app.choose('Lane', 'CC 74 Brightness');
  await page.mouse.click(...inLane(4.2, 1));
  const { events, velocities } = await exported(app);
  const bends = events.filter(({ type }) => type === 'pitchBend').map(({ value }) => value);
  expect(velocities).toEqual([127, 127, 127]);
  expect([bends[0], bends.at(-1), bends.length]).toEqual([8191, 0, 33]);
  expect(events.filter(({ type }) => type === 'controller')).toMatchObject([
    { at: 960, controllerType: 74, value: 127 },
  ]);
  await expect.poll(() => ModelSynth.after(rig.received()).down).toEqual([]);
});

test('the keys and a MIDI keyboard write a second track', async ({ app, rig }) => {
  await app.open(songOf(note(0, BAR, 40), note(BAR - STEP, STEP, 60)));
  await app.tab('Piano roll');
  await app.press('Track 2');
  const { area, has, keys, says } = await rollOf(app);
  await area.focus();
  await keys(
    'Enter',
    'ArrowRight',
    'ArrowUp',
    'Enter',
    'Enter',
    'Shift+ArrowRight',
    'Shift+ArrowUp',
    'Control+ArrowUp',
  );
  await says('Selected C#5 at 1.1.120, 0.5 quarters, velocity 108');
  await keys('Shift+P', 'Control+d', 'Control+x', 'Control+v', 'Control+v', 'n', 'Delete');
  const pair = (start) => [
    [start, 1, 60],
    [start + 1, 2, 73],
  ];
  await has([...pair(0), ...pair(4), ...pair(7)]);

  await area.focus();
  await keys('Control+a', 'Delete');
  await app.choose('Grid', '1/8 triplet');
  await app.press('Step entry');
  await expect(app.page.getByRole('button', { name: /^Arm /, pressed: true })).toBeVisible();
  rig.send('Keys', [0xd3, 1]);
  await expect.poll(() => rig.received('Synth A').map(({ bytes }) => bytes)).toContainEqual([0xd3, 1]);
  const [down, up] = [(key) => [0x93, key, key], (key) => [0x83, key, 0]];
  for (const bytes of [down(48), down(52), up(48), down(55), up(52), up(55), down(50), up(50)])
    rig.send('Keys', bytes);
  await says('1.1.320');
  await has([
    [0, 1.33, 48],
    [0, 1.33, 52],
    [0, 1.33, 55],
    [1.33, 1.33, 50],
  ]);
  const { events, velocities } = await exported(app);
  expect(velocities).toEqual([48, 52, 55, 50]);
  expect(events.flatMap(({ type, channel }) => (type === 'noteOn' ? [channel] : []))).toEqual([3, 3, 3, 3]);
  const heard = () => rig.received('Synth A').flatMap(({ bytes }) => (bytes[0] === 0x93 ? [bytes[1]] : []));
  await expect.poll(heard).toEqual([48, 52, 55, 50]);

  await keys('Control+z', 'Control+z');
  await has([]);
  await has([[0, 16, 40]], 0);
});

test('quantise keeps a trill whole without being asked, and ornaments are named and removed', async ({
  app,
}) => {
  const trill = Array.from({ length: 9 }, (_, i) =>
    note(BAR + 24 + i * 60, i < 8 ? 60 : 480, i % 2 ? 74 : 72),
  );
  const melody = [note(12, 480, 67), note(948, 480, 69), ...trill, note(2 * BAR + 12, 480, 67)];
  await app.open(songOf([], melody.flat()));
  await app.tab('Piano roll');
  await app.press('Tools');
  const { has, says, keys } = await rollOf(app);
  const starts = async () => (await exported(app)).notes.map(([start]) => start);
  await app.press('Quantise to 1/16');
  await expect(app.control('button', 'Undo')).toBeEnabled();
  expect(await starts()).toEqual([0, 8, ...trill.map((_, i) => 16 + i / 2), 32]);

  await app.press('Find ornaments');
  await expect(app.control('status', 'Ornaments found')).toHaveText('1 trill');
  await app.press('Next ornament');
  await says('Trill · 9 notes · 16.0/s · 500 ms, at 2.1.000');
  const { violations } = await new AxeBuilder({ page: app.page }).include('[aria-label=Editor]').analyze();
  expect(violations).toEqual([]);
  await app.press('Remove ornaments');
  await expect(app.control('status', 'Ornaments found')).toHaveText('None in this track');
  await keys('Escape');
  for (const tool of ['Legato', 'Transpose', 'Scale velocity']) await app.press(tool);
  await has([
    [0, 8, 79],
    [8, 8, 81],
    [16, 16, 84],
    [32, 4, 79],
  ]);
  expect((await exported(app)).velocities).toEqual([90, 90, 90, 90]);

  await keys(...Array(5).fill('Control+z'));
  await app.check('Keep ornaments', false);
  await app.press('Quantise to 1/16');
  expect((await starts()).filter((start) => !Number.isInteger(start))).toEqual([]);
});

test.describe('on a touch screen', () => {
  test.use({ rigOptions: { hasTouch: true } });

  test('one finger draws and moves, and a second cancels its drag', async ({ app, rig }) => {
    await app.open(songOf([], note(0, 4 * STEP, 60)));
    await app.tab('Piano roll');
    const { at, has, says } = await rollOf(app, 24);
    const session = await rig.context.newCDPSession(app.page);
    const touch = (type, ...points) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    await app.page.touchscreen.tap(...at(8.5, 62));
    await touch('touchStart', at(2, 60));
    await touch('touchMove', at(18, 61));
    await touch('touchEnd');
    await says('C#4 at 2.1.000');

    await touch('touchStart', at(18, 61));
    await touch('touchMove', at(34, 63));
    await says('D#4 at 3.1.000');
    await touch('touchStart', at(34, 63), at(50, 58));
    await touch('touchEnd');
    await touch('touchStart', at(40, 60));
    await touch('touchStart', at(40, 60), at(50, 58));
    await touch('touchEnd');
    await has([
      [8, 1, 62],
      [16, 4, 61],
    ]);
  });
});

test('folded to a scale, a chord keeps to it though the track has other notes', async ({ app }) => {
  await app.open(
    songOf([], [...[60, 64, 67].flatMap((key) => note(0, 480, key)), ...note(4 * BAR, 480, 61)]),
  );
  await app.tab('Piano roll');
  await app.within('Scale', async () => {
    await app.choose('Kind of scale', 'Major');
    await app.check('Fold to the scale');
  });
  for (const key of ['2', 'n', 'Shift+N', 'Shift+N', 'ArrowUp']) await app.page.keyboard.press(key);
  expect((await exported(app)).notes.map(([, , key]) => key)).toEqual([62, 65, 69, 61]);
});
