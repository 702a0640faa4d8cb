import { parseMidi } from 'midi-file';
import { writeSmf } from '../../src/smf/write.ts';
import { tempoEvent } from '../../src/song/meta.ts';
import { readSongFile } from '../../src/store/song-file.ts';
import { openApp, serveFolder } from '../rig/app.ts';
import { audioPeak, TAP_AUDIO } from '../rig/audio.ts';
import { BAR, note, QUARTER, songOf } from '../rig/songs.ts';
import { hzOf, leftOf, peakOf, rmidOf, sineBank } from '../sound/banks.ts';
import { expect, test } from './fixtures.ts';
import { notice } from './storage-helpers.ts';

const keysIn = (bytes) =>
  parseMidi(bytes)
    .tracks.flat()
    .flatMap(({ type, noteNumber }) => (type === 'noteOn' ? noteNumber : []));

test('an export keeps the routing, follows the options, and can be saved in place', async ({ app, rig }) => {
  const { page } = app;
  const song = songOf([tempoEvent(0, 200)], note(0, 99, 60), note(0, 99, 70));
  await app.open(song);
  expect(await app.download()).toEqual(Buffer.from(writeSmf(song)));

  await app.choose('Device for Track 3', 'Synth B');
  await app.press('File options');
  await page.getByRole('radio', { name: 'Format 0' }).check();
  const merged = await app.download();
  expect(parseMidi(merged).header).toMatchObject({ format: 0, numTracks: 1 });
  await app.press('File options');
  const map = parseMidi(await app.download('Tempo map alone')).tracks[0];
  expect(map.map(({ type }) => type)).toEqual(['timeSignature', 'setTempo', 'endOfTrack']);
  await expect(app.control('checkbox', 'Leave out muted tracks')).toBeChecked();

  // The system's dialog cannot be driven, so the picker answers with a real file of the page's private file system.
  await page.evaluate(`window.picks = 0; window.showSaveFilePicker = async ({ suggestedName }) => {
    window.picks++;
    return (window.file = await (await navigator.storage.getDirectory()).getFileHandle(suggestedName, { create: true }));
  }; 0`);
  const inFile = async () =>
    keysIn(await page.evaluate('file.getFile().then(async (file) => [...(await file.bytes())])'));
  await app.press('Save in place');
  await expect(notice(app, 'Saved to Test song.mid')).toBeVisible();
  expect(await inFile()).toEqual([60, 70]);
  await page.keyboard.press('Escape');
  await page.evaluate('file.createWritable().then((empty) => empty.close())');
  await page.keyboard.press('Control+s');
  await expect.poll(() => inFile().catch(() => [])).toEqual([60, 70]);
  expect(await page.evaluate('picks')).toBe(1);
  await app.press('Mute Track 2');
  expect(keysIn(await app.download())).toEqual([70]);
  // A MIDI file has no place for a mute.
  await page.keyboard.press('Control+s');
  await expect(notice(app, 'Saved to Test song.tickwire')).toBeVisible();
  const saved = await page.evaluate('file.getFile().then(async (file) => [...(await file.bytes())])');
  const { tracks } = (await readSongFile(new Blob([Uint8Array.from(saved)]))).document.song;
  expect(tracks.map(({ settings }) => settings)).toEqual([{}, { muted: true }, { device: 'Synth B' }]);

  await app.open(merged, 'Reopened');
  await app.press('Play');
  const struck = () =>
    rig.received().flatMap(({ device, bytes }) => (bytes[0] === 0x90 ? `${device} ${bytes[1]}` : []));
  await expect.poll(() => struck().sort()).toEqual(['Synth A 60', 'Synth B 70']);
});

test('offline, the built-in synth and its WAV export play a kept SoundFont, and the bank of an RMID file', async ({
  rig,
}) => {
  await rig.context.addInitScript(TAP_AUDIO);
  const server = await serveFolder();
  const app = await openApp(rig, server.url);
  const { page } = app;
  const beats = Array.from({ length: 32 }, (_, beat) => note(beat * QUARTER, QUARTER, 69)).flat();
  const song = songOf([[0, 0xb0, 91, 0], ...beats, [4000 * BAR, 0xb0, 7, 100]]);
  const open = (name, buffer) =>
    page.getByLabel('Open file', { exact: true }).setInputFiles({ name, mimeType: '', buffer });
  const sounding = async () => {
    const { samples, rate } = await page.frames()[1].evaluate('latestAudio()');
    return 100 * Math.round(hzOf(samples, rate) / 100);
  };
  const hears = (hz) => expect.poll(sounding, { intervals: [100] }).toBe(hz);

  await open('Mine.sf2', sineBank(1000));
  await expect(notice(app, 'now plays “Mine.sf2”')).toBeVisible();
  await open('Cut.sf2', sineBank(440).subarray(0, 5000));
  await expect(notice(app, 'The sound bank is cut short')).toBeVisible();
  await app.open(rmidOf(song, sineBank(700).subarray(0, 5000)), 'Damaged');
  await expect(notice(app, 'The sounds in this RMID file are not used')).toBeVisible();
  await app.open(rmidOf(song, sineBank(700)), 'Banked');
  await app.choose('Output', 'Built-in synth');
  await app.tab('Library');
  await expect(page.getByRole('row', { name: /Banked/ })).toBeVisible();

  server.close();
  await page.reload();
  await expect(page).toHaveTitle(/Banked/);
  await app.press('Play');
  await hears(700);
  await app.press('Stop');
  await app.within('File options', async () => {
    const wav = await app.download('Export WAV');
    expect(hzOf(leftOf(wav, 0.1, 0.4))).toBe(700);
    expect(Math.round(leftOf(wav).length / 44_100), 'seconds, without the silence').toBe(16);
  });
  await app.open(song, 'Plain');
  await app.press('Play');
  await hears(1000);
  await open('Other.sf2', sineBank(500));
  await hears(500);

  await app.open(songOf(note(0, 1700 * BAR, 69)), 'Long');
  await app.press('File options');
  await app.press('Export WAV');
  await expect(app.control('progressbar', 'Exporting WAV')).toHaveAttribute('value', /[1-9]/);
  await app.press('Cancel export');
  await expect(notice(app, 'Exporting “Long”')).toHaveCount(0);
  await expect(app.control('button', 'Export WAV')).toBeVisible();
});

test('once the built-in synth has played, its standard sounds export a WAV offline', async ({ rig }) => {
  await rig.context.addInitScript(TAP_AUDIO);
  const server = await serveFolder();
  const app = await openApp(rig, server.url);
  await app.open(songOf(Array.from({ length: 32 }, (_, beat) => note(beat * QUARTER, QUARTER, 69)).flat()));
  await app.choose('Output', 'Built-in synth');
  await app.press('Play');
  await expect.poll(() => audioPeak(app), { intervals: [100] }).toBeGreaterThan(0.01);
  await app.press('Stop');

  server.close();
  await app.press('File options');
  expect(peakOf(leftOf(await app.download('Export WAV')))).toBeGreaterThan(0.01);
});
