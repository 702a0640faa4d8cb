import { songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const message = (length, seed = 0) =>
  Buffer.from([
    0xf0,
    0x43,
    ...Array.from({ length: length - 3 }, (_, i) => (i * 7 + (i >> 7) + seed) & 0x7f),
    0xf7,
  ]);
const bank = (count, length) => Array.from({ length: count }, (_, index) => message(length, index));
const file = (name, buffer) => ({ name, buffer, mimeType: 'application/octet-stream' });
const add = (app, ...files) => app.page.getByLabel('Add sysex files').setInputFiles(files);
const shown = (app, text) => expect(app.page.getByText(text).first()).toBeVisible({ timeout: 40_000 });
const arrived = (rig, device) => rig.received(device).map(({ bytes }) => Buffer.from(bytes));
const size = (rig, device) => rig.received(device).reduce((sum, { bytes }) => sum + bytes.length, 0);

test('the librarian sends, stops, captures and saves dumps', async ({ app, rig }) => {
  const [many, one, slow] = [bank(256, 4096), message(2 ** 20), bank(100, 20)];
  await app.page
    .getByLabel('Open file', { exact: true })
    .setInputFiles(file('Many.syx', Buffer.concat(many)));
  await add(
    app,
    file('Bad.syx', Buffer.from('hello')),
    file('One.syx', one),
    file('<b>Slow.syx', Buffer.concat(slow)),
  );
  await shown(app, '“Bad.syx” could not be opened');
  await shown(app, 'On Windows, Chrome and Edge drop a message over 256 KiB');

  await test.step('1 MB arrives whole, as many messages and as one', async () => {
    await app.type('Gap between messages', '0');
    await app.press('Send Many');
    await app.choose('Send dumps to', 'Synth B');
    await app.press('Send One');
    await app.press('Send anyway');
    await shown(app, 'Sent “Many” to Synth A');
    await expect.poll(() => [size(rig, 'Synth A'), size(rig, 'Synth B')]).toEqual([2 ** 20, 2 ** 20]);
    expect(Buffer.concat(arrived(rig, 'Synth A')).equals(Buffer.concat(many))).toBe(true);
    expect(arrived(rig, 'Synth A')).toHaveLength(256);
    expect(arrived(rig, 'Synth B').map((bytes) => bytes.equals(one))).toEqual([true]);
  });

  await test.step('Stop ends a dump at the next message, and typed hex still goes', async () => {
    rig.clear();
    await app.type('Gap between messages', '5000');
    await app.press('Send <b>Slow');
    await expect(app.control('progressbar', 'Sent to Synth B')).toBeVisible();
    await expect.poll(() => size(rig, 'Synth B')).toBeGreaterThan(0);
    await app.press('Stop');
    const before = arrived(rig, 'Synth B').length;
    await shown(app, `Stopped sending “<b>Slow” after ${20 * before} bytes of 2,000 bytes`);
    await expect(app.page.getByRole('progressbar', { name: 'Sent to' })).toHaveCount(0);
    await app.type('Gap between messages', '20');
    await app.press('Type hex');
    await app.control('textbox', 'Sysex in hex').fill('F0 43 zz');
    await shown(app, 'Line 1: "zz" is not hex');
    await app.control('textbox', 'Sysex in hex').fill('0xF0, 0x41, 10h\nf7');
    await app.press('Send');
    await expect
      .poll(() => arrived(rig, 'Synth B'))
      .toEqual([...slow.slice(0, before), Buffer.from([0xf0, 0x41, 0x10, 0xf7])]);
    await app.press('Type hex');
  });

  await test.step('in mid-dump, a reload is asked about and unplugging is reported', async () => {
    await app.type('Gap between messages', '5000');
    await app.press('Send <b>Slow');
    await expect(app.control('progressbar', 'Sent to Synth B')).toBeVisible();
    const asked = app.page.waitForEvent('dialog');
    void app.page.evaluate(() => location.reload());
    await (await asked).dismiss();
    rig.unplug('Synth B');
    await shown(app, 'Synth B was unplugged while “<b>Slow” was being sent');
    await expect(app.page.locator('b')).toHaveCount(0);
  });

  await test.step('a capture outlasts a change of tab, and is saved byte for byte', async () => {
    const dump = [...bank(3, 300), message(20_000)];
    await app.choose('Capture from', 'Keys');
    await app.press('Capture');
    rig.send('Keys', dump[0]);
    await app.tab('Song');
    rig.send('Synth A', message(9));
    for (const bytes of [[0x90, 60, 1], [0xf8], ...dump.slice(1)]) rig.send('Keys', bytes);
    await app.tab('Sysex');
    await shown(app, '4 messages, 20.9 kB');
    await app.press('Finish');
    await app.type(/^Name of Yamaha/, 'Backup');
    expect((await app.download('Save Backup as .syx')).equals(Buffer.concat(dump))).toBe(true);
  });

  await test.step('the open song’s sysex is on offer', async () => {
    await app.open(songOf([[0, ...slow[1]]]));
    expect(await app.download('Save the song’s sysex as .syx')).toEqual(slow[1]);
  });
});
