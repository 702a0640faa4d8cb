import AxeBuilder from '@axe-core/playwright';
import { parseMidi } from 'midi-file';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { BAR, note, run, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const struck = (rig, device) =>
  rig
    .received(device)
    .map(({ bytes }) => bytes)
    .filter(([status, , velocity]) => status >> 4 === 9 && velocity > 0);

/** The export as another parser reads it: each track's events, timed in sixteenths. */
async function exported(app) {
  const { header, tracks } = parseMidi(await app.download());
  return tracks.map((events) => {
    let tick = 0;
    return events.map((event) => ({ ...event, step: (4 * (tick += event.deltaTime)) / header.ticksPerBeat }));
  });
}
const only = (events, type) => events.filter((event) => event.type === type);
const violations = async ({ page }) =>
  (await new AxeBuilder({ page }).analyze()).violations.map(({ id }) => id);

test('a two-track pattern is built from an empty song, heard on two devices and exported', async ({
  app,
  rig,
}) => {
  const { page, control } = app;
  await app.press('Add drum track');
  await app.choose('Device for Drums', 'Synth A');
  await app.press('Bass Drum 1, step 1');
  await page.keyboard.press('a');
  await control('button', 'Closed Hi-Hat, step 13').dragTo(control('button', 'Closed Hi-Hat, step 16'));
  // A drag is one step of undo.
  await app.press('Undo');
  await expect(page.getByRole('grid').getByRole('button', { pressed: true })).toHaveCount(1);
  await app.press('Redo');

  await app.press('Add instrument track');
  await control('button', 'Instrument').dblclick();
  await app.type('Rename track', 'Bass');
  await app.choose('Device for Bass', 'Synth B');
  await app.press('C2, step 1');
  await app.type('Gate in percent', '100');
  await control('button', 'C2, step 1').focus();
  for (const key of ['ArrowRight', 'ArrowUp', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
  await app.type('Loop steps', '12');
  await app.type('Swing in percent', '75');
  await expect(control('button', 'C2, step 13')).toBeDisabled();
  await app.type('Tempo', '480');
  // Each step was heard as it was entered.
  await expect.poll(() => struck(rig, 'Synth B').map(([, key]) => key)).toEqual([36, 38]);

  const [, drums, bass] = await exported(app);
  expect(only(drums, 'noteOn').map(({ step, noteNumber, velocity }) => [step, noteNumber, velocity])).toEqual(
    [0, 16, 32].flatMap((bar) => [[bar, 36, 127], ...[12, 13, 14, 15].map((step) => [bar + step, 42, 96])]),
  );
  expect(only(bass, 'noteOn').map(({ step }) => step)).toEqual([0, 1.5, 12, 13.5, 24, 25.5, 36, 37.5]);
  expect([only(bass, 'noteOff')[0].step, bass.at(-1).step]).toEqual([1.5, 48]);

  rig.clear();
  await app.press('Play');
  await expect(page.locator('[role=columnheader].lit')).toHaveCount(1);
  await expect.poll(() => struck(rig, 'Synth B').length).toBeGreaterThan(16);
  await app.press('Stop');
  await app.state('Stopped');
  for (const [device, events] of [
    ['Synth A', drums],
    ['Synth B', bass],
  ]) {
    const cycle = only(events, 'noteOn').map(({ channel, noteNumber, velocity }) => [
      0x90 | channel,
      noteNumber,
      velocity,
    ]);
    expect(struck(rig, device).slice(0, 2 * cycle.length)).toEqual([...cycle, ...cycle]);
    await expect.poll(() => ModelSynth.after(rig.received(device)).down).toEqual([]);
  }

  // The transport's loop follows the cycle back to one bar, and plays on from beyond its new end.
  await app.type('Tempo', '120');
  await app.type('Position', '2');
  await app.press('Play');
  await app.state('Playing');
  await app.type('Loop steps', '8');
  const loopEndsAt = (bar) =>
    app.within('Loop and marker settings', () =>
      expect(control('textbox', 'Last bar of the loop')).toHaveValue(bar),
    );
  await loopEndsAt('1');
  rig.clear();
  await expect.poll(() => struck(rig, 'Synth B').length).toBeGreaterThan(2);
  await app.press('Undo');
  await loopEndsAt('3');
});

test('bars, conductor changes, tracks and single events are edited on screen', async ({ app }) => {
  const { page, control } = app;
  await app.open(songOf([], [...note(0, 240, 60), ...note(BAR, 240, 62, 1)]));
  await app.press('Bars and length');
  await app.press('Repeat bar 1');
  await app.press('Insert an empty bar before bar 1');
  await app.press('Tempo, meter, key, markers');
  await app.type('New tempo', 'fast');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('“fast” is not a tempo');
  await app.type('New tempo', '90');
  await app.type('Tempo at 1.1.000: bar', '3');
  await app.tab('Meter');
  await control('textbox', 'New meter: bar').fill('4');
  await app.type('New meter', '7/8');
  await page.keyboard.press('Escape');
  await app.press('Actions for Track 2');
  await app.pick('Split track by channel');

  await app.tab('Events');
  await app.type('Note', 'G4');
  await app.type('Length in ticks', '120');
  await app.press('New event');
  await app.choose('Event type', 'Sysex');
  await app.type('Bytes in hex', 'F0 43 90 F7');
  await expect(page.getByRole('alert').filter({ hasText: '90 cannot be in it' })).toBeVisible();
  await app.type('Bytes in hex', '0xF0, 0x43, 0x10, 0xF7');
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toContainText(
    'F0 43 10 F7',
  );
  await page.keyboard.press('End');
  await page.keyboard.press('Delete');
  expect(await violations(app)).toEqual([]);

  const [conductor, first, second] = await exported(app);
  expect(only(conductor, 'setTempo')).toMatchObject([{ step: 32, microsecondsPerBeat: 666_667 }]);
  expect(only(conductor, 'timeSignature')).toMatchObject([{ step: 48, numerator: 7, denominator: 8 }]);
  expect(first.slice(0, -1)).toMatchObject([
    { type: 'sysEx', step: 0 },
    { type: 'noteOn', step: 16, noteNumber: 67 },
    { type: 'noteOff', step: 17 },
  ]);
  expect(only(second, 'noteOn')).toMatchObject([{ step: 48, channel: 1 }]);

  await page.keyboard.press('?');
  await expect(control('dialog', 'Keyboard shortcuts')).toContainText('Shorter or longer gate');
  await page.keyboard.press('Escape');
  await expect(page.locator('dialog')).toHaveCount(0);
});

test('the patterns of a format 2 file are played singly, looped and queued', async ({ app, rig }) => {
  const pattern = (name, channel) => [
    textEvent(0, Meta.trackName, name),
    ...run(4, BAR / 4, channel, BAR / 4),
  ];
  const channels = () =>
    struck(rig)
      .map(([status]) => status & 15)
      .join('');
  await app.open({ ...songOf(pattern('A', 0), pattern('B', 1), pattern('C', 2)), format: 2 });
  await app.type('Speed in percent', '400');
  async function choose(marker, item) {
    await app.control('button', `Marker ${marker}`).click({ button: 'right' });
    await app.control('menuitem', item).click();
  }
  await choose('B', 'Play this section once');
  await expect.poll(channels).toBe('1111');
  await app.state('Stopped');
  await choose('A', 'Loop this section');
  await app.press('Play');
  await expect.poll(channels).toMatch(/^11110{5}/);
  await choose('C', 'Jump here at the next bar');
  await app.press('Loop');
  await app.state('Stopped');
  expect(channels()).toMatch(/^1111(0000){2,}2222$/);
  expect(parseMidi(await app.download()).header).toMatchObject({ format: 2, numTracks: 3 });
  await app.tab('Launcher');
  await expect(app.control('button', 'Launch scene C')).toBeVisible();
});
