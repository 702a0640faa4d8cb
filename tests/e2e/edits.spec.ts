// An edit changes what was asked, and nothing else.
import { tempoEvent } from '../../src/song/meta.ts';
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
