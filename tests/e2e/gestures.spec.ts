import AxeBuilder from '@axe-core/playwright';
import { parseMidi } from 'midi-file';
import { Meta, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { keysOf, readBack } from '../rig/performance.ts';
import { BAR, note, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const SONG = songOf(
  [
    tempoEvent(0, 100),
    textEvent(0, Meta.marker, 'Intro'),
    textEvent(2 * BAR, Meta.marker, 'Verse'),
    tempoEvent(4 * BAR, 80),
  ],
  ...[60, 62, 64].map((key, channel) => note(0, 8 * BAR, key, channel)),
);

const keys = async (app) => keysOf(readBack(await app.download()).messages);

async function violations({ page }) {
  const results = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
  return results.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

test('several tracks are routed, muted and deleted together', async ({ app, rig }) => {
  const { page, control } = app;
  await app.open(SONG);
  await app.press('Track 2');
  await control('button', 'Track 4').click({ modifiers: ['Control'] });
  await control('button', 'Track 4').click({ button: 'right' });
  await expect(control('menu', '2 tracks')).toBeVisible();
  expect(await violations(app)).toEqual([]);
  await app.pick('Device', 'Synth B');
  await app.press('Play');
  await expect
    .poll(() => [keysOf(rig.received('Synth A')), keysOf(rig.received('Synth B'))])
    .toEqual([[62], [60, 64]]);
  await page.keyboard.press('m');
  await expect(page.getByRole('button', { name: /^Mute/, pressed: true })).toHaveCount(2);
  await page.keyboard.press('Delete');
  expect(await keys(app)).toEqual([62]);
  await app.press('Undo');
  for (const track of [2, 4]) await app.press(`Mute Track ${track}`);
  expect(await keys(app)).toEqual([60, 62, 64]);
});

test('markers and tempo changes drag, and the ruler’s menu adds them', async ({ app }) => {
  const { page, control } = app;
  await app.open(SONG);
  const ruler = await control('slider', 'Ruler').boundingBox();
  const x = (bar) => ruler.x + ((bar - 1) * ruler.width) / (8 * 1.02);
  const [markers, bars, tempo] = [ruler.y - 8, ruler.y + 8, ruler.y + ruler.height + 8];
  async function drag(y, from, to, key = undefined) {
    await page.mouse.move(x(from) + 12, y);
    await page.mouse.down();
    await page.mouse.move(x(to) + 15, y, { steps: 3 });
    if (key) await page.keyboard.press(key);
    await page.mouse.up();
  }
  await drag(markers, 3, 6, 'Escape');
  await drag(markers, 3, 4);
  await drag(tempo, 5, 7);
  await drag(tempo, 1, 2);
  await expect(control('textbox', 'Position')).toHaveValue('1.1.000');

  await page.mouse.click(x(6), bars, { button: 'right' });
  await app.pick('Add tempo change');
  await app.type('Beats per minute', 'slow');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('“slow” is not a tempo');
  expect(await violations(app)).toEqual([]);
  await app.type('Beats per minute', '60');
  await control('button', 'Marker Intro').click({ button: 'right' });
  await app.pick('Rename marker');
  await app.type('Marker name', '<b>Start</b>');
  // By keys, a marker steps over another and keeps the focus.
  await control('button', 'Marker <b>Start</b>').focus();
  for (const key of ['Right', 'Right', 'Right', 'Right', 'Left'])
    await page.keyboard.press(`Shift+Arrow${key}`);

  let tick = 0;
  const found = parseMidi(await app.download()).tracks[0].map((event) => [
    (tick += event.deltaTime) / BAR + 1,
    event.text ?? Math.round(60e6 / event.microsecondsPerBeat),
  ]);
  expect(found.slice(0, -1)).toEqual([
    [1, 100],
    [4, 'Verse'],
    [5, '<b>Start</b>'],
    [6, 60],
    [7, 80],
  ]);
});

test('keys act on the selection in view, after a click on Play or on a device list', async ({ app }) => {
  const { page, control } = app;
  const press = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await app.open(SONG);
  await press('2');
  await expect(control('application', 'Notes')).toBeFocused();
  await press('n');
  await app.press('Play');
  await press('ArrowUp');
  await control('combobox', 'Output').click();
  await press('Escape', 'n', 'Shift+ArrowUp');
  await expect(control('combobox', 'Output')).toHaveValue('Synth A');
  await app.press('Stop');
  expect(await keys(app)).toEqual([73, 62, 64]);

  await press('3');
  await expect(page.getByRole('grid').locator(':focus')).toHaveCount(1);
  await press('4');
  await expect(page.getByRole('listbox')).toBeFocused();
  await press('1');
  await expect(control('application', 'Timeline')).toBeFocused();
  await press('ArrowDown', 'Shift+F10');
  await expect(control('menu', 'Track 3')).toBeFocused();
  await press('Escape');
  await expect(control('application', 'Timeline')).toBeFocused();

  // The track list is one tab stop, and the arrows reach all of its controls.
  await control('button', 'Add drum track').focus();
  await press('Tab');
  await expect(control('button', 'Track 3')).toBeFocused();
  await press('ArrowRight', 'ArrowDown');
  await expect(control('button', 'Mute Track 4')).toBeFocused();
  await press('Tab');
  await expect(control('separator', 'Width of the track list')).toBeFocused();
});

test('overlapping notes are no repair, and a track without notes names no instrument', async ({ app }) => {
  await app.open(songOf([], [[0, 0xc0, 40], ...note(0, 200, 60), ...note(100, 200, 60)], [[0, 0xc1, 73]]));
  await app.tab('Song');
  await expect(app.control('list', 'Overlapping notes')).toContainText('struck again');
  await expect(app.page.getByRole('button', { name: /repair/ })).toHaveCount(0);
  await expect(app.control('region', 'Tracks')).toContainText('Violin');
  await expect(app.control('region', 'Tracks')).not.toContainText('Flute');
});
