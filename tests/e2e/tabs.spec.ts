import { openApp, returnTo } from '../rig/app.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { heldSong } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const ELSEWHERE = 'Another Tickwire tab has the MIDI devices';

test('one tab has the devices, another takes over, and they come back when it closes', async ({
  rig,
  url,
}) => {
  const down = () => ModelSynth.after(rig.received('Synth A')).down;
  const first = await openApp(rig, url);
  await first.open(heldSong());
  await first.choose('Input', 'Keys');
  await first.press('Play');
  rig.send('Keys', [0x95, 70, 90]);
  const second = await returnTo(rig, url);
  await expect(second.page.getByText(ELSEWHERE)).toBeVisible();
  await expect(second.control('combobox', 'Output')).toHaveValue('Built-in synth');
  await expect.poll(down).toEqual(expect.arrayContaining(['0/pedal 64', '5/70']));

  await second.press('Take over');
  await second.connected();
  await expect(first.page.getByText(ELSEWHERE)).toBeVisible();
  await first.state('Paused');
  expect(down()).toEqual([]);

  await second.page.reload();
  await second.connected();
  await expect(first.page.getByText(ELSEWHERE)).toBeVisible();

  await second.page.close();
  await expect(first.page.getByText(ELSEWHERE)).toBeHidden();
  await expect(first.control('combobox', 'Output').locator(':checked')).toHaveText('Synth A');
});
