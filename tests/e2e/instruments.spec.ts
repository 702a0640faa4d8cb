import { readInstruments } from '../../src/instrument/read.ts';
import { HAPAX, MIDNAM } from '../instrument/fixtures.ts';
import { STORED } from '../patches/dumps.ts';
import { BAR, bytesOf, note, run, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const drop = (app, name, content) =>
  app.page
    .getByLabel('Open file', { exact: true })
    .setInputFiles({ name, buffer: Buffer.from(content), mimeType: 'application/octet-stream' });
const controls = (rig, ...numbers) =>
  bytesOf(rig.received('Synth A')).filter(([status, number]) => status === 0xb0 && numbers.includes(number));

test('an instrument’s names pick a patch, draw an NRPN, and show in the steps, events and monitor', async ({
  app,
  rig,
}) => {
  const { page } = app;
  await app.open(songOf(run(4), note(0, 120, 30, 2)));
  await drop(app, 'wren.midnam', MIDNAM);
  await app.press('Use for Synth A');
  await drop(app, 'drums.txt', HAPAX);
  await app.press('Edit Acme Wren');
  await app.press('Add a knob');
  rig.send('Keys', [0xb0, 85, 3]);
  await app.type('Name of CC 85', 'Grit');
  const [saved] = readInstruments(await app.download('Save Acme Wren as MIDNAM'), '').instruments;
  expect(saved.controls.map(({ name }) => name)).toEqual(['Grit', 'Cutoff', 'Shape', 'Drift']);
  await page.reload();
  await app.connected();

  await test.step('each patch that is stepped to is sent, with its bank', async () => {
    await app.tab('Track');
    await app.press('Find a patch');
    await app.control('combobox', 'Patch name').fill('glass');
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await expect
      .poll(() => bytesOf(rig.received('Synth A')))
      .toEqual(
        [0, 2].flatMap((program) => [
          [0xb0, 0, 85],
          [0xb0, 32, 1],
          [0xc0, program],
        ]),
      );
  });

  await test.step('an NRPN lane goes out as whole values, within its range', async () => {
    await app.tab('Piano roll');
    await app.choose('Lane', 'NRPN 1:2 Drift');
    const { x, y, height } = await page.getByLabel('Drift lane').boundingBox();
    await page.mouse.move(x + 20, y + height - 2);
    await page.mouse.down();
    await page.mouse.move(x + 120, y + 1, { steps: 5 });
    await page.mouse.up();
    await app.tab('Monitor');
    await app.press('Play');
    await expect
      .poll(() => controls(rig, 6, 38).slice(-2))
      .toEqual([
        [0xb0, 6, 7],
        [0xb0, 38, 127],
      ]);
    expect(
      controls(rig, 6, 38, 98, 99)
        .map(([, number, value]) => (number < 98 ? number : `${number}=${value}`))
        .join(' '),
    ).toMatch(/^(99=1 98=2 6 38 ?){5,}$/);
    await app.press('Stop');
    await page.getByLabel('Messages, newest first').evaluate((list) => list.scrollTo(0, 0));
    await expect(page.getByText('(Data entry: Drift)').first()).toBeVisible();
    await app.tab('Events');
    await expect(app.control('listbox', 'Events of Track 1')).toContainText('(Data entry: Drift)');
  });

  await test.step('a drum machine on its own channel has its own rows, which are renamed in place', async () => {
    await app.press('Track 2');
    await app.tab('Track');
    await app.choose('Instrument on this channel', 'Wren drums');
    await app.tab('Steps');
    await expect(page.getByRole('rowheader')).toHaveText(['Thud', 'Tom C#']);
    await app.press('Rename the selected row');
    await app.type('Name of key 30', '<b>Kick');
    await expect(app.control('button', '<b>Kick, step 1')).toHaveAttribute('aria-pressed', 'true');
  });
});

test('a fader scales a file’s own fade, a knob is heard at once, and a device takes its channel', async ({
  app,
  rig,
}) => {
  const fade = [100, 80, 60, 40].map((value, beat) => [(beat * BAR) / 4, 0xb0, 7, value]);
  await app.open({ ...songOf([...fade, ...note(0, BAR, 60), ...note(0, 120, 36, 9)]), format: 0 });
  await app.tab('Devices');
  await app.press('More for Synth B');
  await app.press('Channel 10 to Synth B');
  await app.tab('Mixer');
  await app.control('slider', 'Level of Channel 1').fill('50');
  await app.control('slider', 'Pan of Channel 1').fill('20');
  await app.type('Transpose the song in semitones', '2');
  await expect
    .poll(() => controls(rig, 7, 10))
    .toEqual([
      [0xb0, 7, 50],
      [0xb0, 10, 20],
    ]);
  rig.clear();
  await app.press('Play');
  await expect.poll(() => controls(rig, 7).map(([, , value]) => value)).toEqual([50, 40, 30, 20]);
  const struck = (device) =>
    bytesOf(rig.received(device))
      .filter(([status]) => status >> 4 === 9)
      .map(([, key]) => key);
  expect([struck('Synth A'), struck('Synth B')]).toEqual([[62], [36]]);
});

test('a request is answered by a synth, and its patch is found and auditioned', async ({ app, rig }) => {
  const [stored] = STORED['Sequential OB-6']('Warm brass');
  const editBuffer = [0xf0, 1, 0x2e, 3, ...stored.subarray(6)];
  await drop(app, 'Bank.syx', Buffer.concat(STORED['Sequential OB-6']('Cold brass')));
  await expect(app.page.getByText('Sending it overwrites 1 patch in the synth’s memory.')).toBeVisible();
  await app.press('Request a dump');
  await app.choose('Model of synth', 'Sequential OB-6');
  await app.press('Request and capture');
  await expect.poll(() => bytesOf(rig.received('Synth A'))).toEqual([[0xf0, 1, 0x2e, 6, 0xf7]]);
  rig.send('Synth A', editBuffer);
  await expect(app.control('textbox', /^Name of Sequential OB-6: Warm brass \d{4}-/)).toBeVisible();
  rig.clear();
  await app.control('searchbox', 'Find a patch in all dumps').fill('BRASS');
  await expect(app.control('list', 'Patches found').getByRole('listitem')).toHaveText([
    /Warm brass/,
    /Cold brass/,
  ]);
  await app.press('Audition Cold brass');
  await expect
    .poll(() => bytesOf(rig.received('Synth A')))
    .toEqual([[0xf0, 1, 0x2e, 3, ...STORED['Sequential OB-6']('Cold brass')[0].subarray(6)]]);
});

test('a request can be cancelled, and an audition goes to the channel that it named', async ({
  app,
  rig,
}) => {
  await drop(app, 'Bank.syx', Buffer.concat(STORED['Yamaha DX7']('Bell')));
  await app.press('Request a dump');
  await app.choose('What to request', 'All patches');
  await app.type('MIDI channel', '3');
  await app.press('Request and capture');
  await expect.poll(() => bytesOf(rig.received('Synth A'))).toEqual([[0xf0, 0x43, 0x22, 9, 0xf7]]);
  await app.press('Cancel request');
  await expect(app.page.getByText('Capturing from')).toHaveCount(0);
  rig.clear();
  await app.press('Patches of Bank');
  await app.press('Audition Bell');
  await expect.poll(() => bytesOf(rig.received('Synth A'))[0]?.slice(0, 4)).toEqual([0xf0, 0x43, 2, 0]);
});
