// An edit changes what was asked, and nothing else.
import { Meta, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { BAR, note, run, songOf, withPatterns } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const STEP = BAR / 16;

async function openSteps(app) {
  const rows = [2, 6].flatMap((step) => note(step * STEP, 60, 36, 9));
  await app.openWithPatterns(withPatterns(songOf([]), 0, [[BAR, rows]], [[0, 0, BAR]]));
  await app.tab('Steps');
  return (step) => app.control('button', `Bass Drum 1, step ${step}`).click({ button: 'right' });
}

test('a value typed without Enter goes to the step that it was typed for', async ({ app }) => {
  const select = await openSteps(app);
  const chance = app.control('textbox', 'Chance in percent');
  await select(3);
  await chance.fill('50');
  await select(7);
  await expect(chance).toHaveValue('100');
  await select(3);
  await expect(chance).toHaveValue('50');
});

test('a tempo that is moved past another stays under the keys', async ({ app }) => {
  const { page, control } = app;
  await app.open(songOf([tempoEvent(2 * BAR, 100), tempoEvent(4 * BAR, 150)], run(32)));
  await app.press('Tempo, meter, key, markers');
  await control('textbox', 'Tempo at 3.1.000: bar').fill('6');
  await page.keyboard.press('Tab');
  await page.keyboard.type('77');
  await page.keyboard.press('Enter');
  await expect(control('textbox', 'Tempo at 6.1.000')).toHaveValue('77');
  await expect(control('textbox', 'Tempo at 5.1.000')).toHaveValue('150');
  await control('textbox', 'New tempo').click();
  await expect(page.getByRole('textbox', { name: /^Tempo at .*: bar/ }).first()).toHaveValue('5.1.000');
});

test('Ctrl+Z in a box undoes the value that was entered, but only the text while it is being typed', async ({
  app,
}) => {
  const { page, control } = app;
  const select = await openSteps(app);
  const chance = control('textbox', 'Chance in percent');
  await select(3);
  await app.type('Chance in percent', '50');
  await page.keyboard.press('Control+z');
  await expect(control('button', 'Undo')).toBeDisabled();
  await expect(chance).toHaveValue('100');
  await page.keyboard.press('Control+y');
  await expect(chance).toHaveValue('50');
  await page.keyboard.type('7');
  await page.keyboard.press('Control+z');
  await expect(chance).toHaveValue('50');
  await expect(control('button', 'Redo')).toBeDisabled();
});

test('a double click removes one tempo, and exports a WAV', async ({ app }) => {
  const { page, control } = app;
  await app.open(
    songOf(
      [90, 100, 110].map((bpm, bar) => tempoEvent(bar * BAR, bpm)),
      run(2),
    ),
  );
  const tempi = page.getByRole('button', { name: /^Remove tempo/ });
  await app.within('Tempo, meter, key, markers', async () => {
    await tempi.first().dblclick();
    await expect(tempi).toHaveCount(2);
    await tempi.first().click();
    await expect(tempi).toHaveCount(1);
  });
  await app.press('File options');
  await Promise.all([page.waitForEvent('download'), control('button', 'Export WAV').dblclick()]);
});

test('a double click captures once, sends once and closes one notice', async ({ app, rig }) => {
  const { page, control } = app;
  rig.send('Keys', [0x90, 60, 99]);
  rig.send('Keys', [0x80, 60, 0]);
  await app.tab('Takes');
  await control('button', 'Capture').dblclick();
  await expect(page.getByText('What you played is now')).toBeVisible();
  await app.press('Undo');
  await expect(control('button', 'Undo')).toBeDisabled();

  const file = (name, ...bytes) => ({
    name,
    buffer: Buffer.from(bytes),
    mimeType: 'application/octet-stream',
  });
  await page.getByLabel('Open file', { exact: true }).setInputFiles(file('One.syx', 0xf0, 0x7d, 1, 0xf7));
  await control('button', 'Send One').dblclick({ delay: 100 });
  await expect(page.getByText('Sent “One”')).toBeVisible();
  expect(rig.received('Synth A').filter(({ bytes }) => bytes[1] === 0x7d)).toHaveLength(1);

  await page.getByLabel('Add sysex files').setInputFiles(file('Bad.syx', 1));
  await app.type('Gap between messages', 'x');
  const alerts = page.locator('.notices').getByRole('alert');
  await expect(alerts).toHaveCount(2);
  await alerts.last().getByRole('button', { name: 'Dismiss' }).dblclick();
  await expect(alerts).toHaveCount(1);
});

test('a second Delete, quick or slow, does not take a track', async ({ app }) => {
  const { page, control } = app;
  await app.open(songOf([textEvent(BAR, Meta.marker, 'Verse')], run(16), run(16), run(16)));
  const tracks = page.getByRole('button', { name: /^Actions for Track/ });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await control('button', 'Marker Verse').focus();
  await press('Delete', 'Shift', 'Delete');
  await expect(tracks).toHaveCount(3);
  await control('button', 'Track 2').click();
  await press('b', 'Delete', 'Shift', 'Delete');
  await expect(tracks).toHaveCount(3);
  await control('button', 'Track 2').click();
  await press('Delete', 'Delete');
  await expect(tracks).toHaveCount(2);
  // Choosing in between makes it two commands, however quick.
  await press('Control+z', 'ArrowUp', 'Delete', 'ArrowUp', 'Delete');
  await expect(tracks).toHaveCount(1);
});

test('any button or menu item acts once on a double press, but Undo and a switch act twice', async ({
  app,
}) => {
  const { page, control } = app;
  const tracks = page.getByRole('button', { name: /^Actions for / });
  await app.open(songOf([], run(16)));
  await control('button', 'Add drum track').dblclick();
  await control('button', 'Add instrument track').press('Enter');
  await page.keyboard.press('Enter');
  await expect(tracks).toHaveCount(3);
  await control('button', 'Undo').dblclick();
  await expect(tracks).toHaveCount(1);
  await control('button', 'Mute Track 2').dblclick();
  await expect(control('button', 'Mute Track 2')).toHaveAttribute('aria-pressed', 'false');

  // The browser counts quick taps on two neighbours as a double tap.
  await app.press('Pause');
  await control('button', 'Play').dispatchEvent('click', { detail: 2 });
  await app.state('Playing');
  await app.press('Stop');

  // The second half must not draw a note under the menu.
  await app.press('Track 2');
  await app.tab('Piano roll');
  await page.keyboard.press('Control+a');
  await control('application', 'Notes').click({ button: 'right' });
  await control('menuitem', 'Copy').dblclick({ delay: 50 });
  await expect(page.getByRole('menu')).toHaveCount(0);
  await expect(control('button', 'Undo')).toBeDisabled();

  await test.step('a search box keeps the keys when its list is clicked', async () => {
    await app.tab('Track');
    await app.press('Find a patch');
    await control('combobox', 'Patch name').fill('piano');
    await control('listbox', 'Patches').getByRole('option').nth(1).click();
    await expect(control('combobox', 'Patch name')).toBeFocused();
  });
});

test('a sweep drawn to the end line of a pattern leaves its length', async ({ app }) => {
  const { page, control } = app;
  await openSteps(app);
  await app.tab('Piano roll');
  await app.choose('Lane', 'Pitch bend');
  const { x, y, width, height } = await page.getByRole('application').last().boundingBox();
  const bar = width / 1.25;
  for (const straight of [true, false]) {
    await page.mouse.move(x + 2, y + height - 8);
    if (straight) await page.keyboard.down('Shift');
    await page.mouse.down();
    await page.mouse.move(x + bar + 2, y + 8, { steps: 4 });
    await page.mouse.up();
    await page.keyboard.up('Shift');
  }
  await expect(control('button', 'Undo')).toBeEnabled();
  await app.tab('Steps');
  await expect(control('textbox', 'Loop steps')).toHaveValue('16');
});

test('Bars offers the bars that are selected', async ({ app }) => {
  await app.open(songOf([], run(64)));
  await app.type('Position', '9');
  await expect(app.control('textbox', 'Position')).toHaveValue(/^9/);
  for (const key of ['b', ...Array(3).fill('Shift+ArrowRight'), 'Home']) await app.page.keyboard.press(key);
  await app.press('Bars and length');
  await expect(app.control('button', 'Delete bars 9–12')).toBeVisible();
});
