import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import midiFile from 'midi-file';
import { aacInCaf, encodeAll } from '../listen/audio/files.ts';
import { plucked, repeat, run } from '../listen/ornaments/fixtures.ts';
import { audioOf, compose, songOf } from '../listen/sections/fixtures.ts';
import { melody, sing } from '../listen/singing/singer.ts';
import { TAP_AUDIO } from '../rig/audio.ts';
import { wavOf } from '../listen/wav.ts';
import { keysOf, readBack } from '../rig/performance.ts';
import { expect, test } from './fixtures.ts';

const open = (app, name, buffer, label = 'Open audio') =>
  app.page.getByLabel(label, { exact: true }).setInputFiles({ name, mimeType: '', buffer });

const markersIn = async (app) =>
  midiFile
    .parseMidi(await app.download())
    .tracks.flat()
    .flatMap((event) => (event.type === 'marker' ? event.text : []));

test('a sung file becomes tracks in one step, and a file that is refused loses nothing', async ({
  app,
}, testInfo) => {
  const panel = app.control('region', 'Audio file');
  const status = panel.getByRole('status');
  await open(app, '<b>duet.wav', wavOf(sing([melody([67, 69, 71]), melody([52, 53, 55])])), 'Open file');
  await expect(panel).toContainText('<b>duet.wav');
  await app.choose('Voices', 'Duet');
  await expect(status).toHaveText('6 notes');
  await app.tab('Song');
  await app.tab('Listen');

  await open(app, 'text.mp3', Buffer.from('Not a sound'));
  await expect(app.page.getByText('“text.mp3” could not be opened. It cannot be decoded')).toBeVisible();
  // No browser decodes this rate, so only the header can have given the length away.
  await open(app, 'long.wav', wavOf({ samples: new Float32Array(31 * 600), sampleRate: 10 }));
  await expect(app.page.getByText('longer than the limit of 30 minutes')).toBeVisible();
  await expect(status).toHaveText('6 notes');

  await app.check('Bend');
  await app.press('Add to song');
  const { tracks, messages } = readBack(await app.download());
  expect(tracks.map(keysOf).filter((keys) => keys.length)).toEqual([
    [67, 69, 71],
    [52, 53, 55],
  ]);
  expect(messages.some(({ bytes }) => bytes[0] >> 4 === 0xe)).toBe(true);
  await app.press('Undo');
  await expect(app.control('button', 'Undo')).toBeDisabled();

  await app.choose('Voices', 'Solo');
  for (const name of ['a3.flac', 'a3.mp3', 'a3.ogg']) {
    await open(app, name, readFileSync(new URL(`../cli/audio/${name}`, import.meta.url)));
    await expect(panel).toContainText(name);
    await expect(status).toHaveText('1 note');
  }
  // Chromium decodes the first, and a library the second.
  for (const path of encodeAll(testInfo.outputPath(), {
    memo: '-f ipod',
    'lossless.mid': '-f aiff',
  })) {
    await app.page.getByLabel('Open file', { exact: true }).setInputFiles(path);
    await expect(panel.getByTitle(basename(path))).toBeVisible();
    await expect(status).toHaveText('1 note');
  }
});

test('every format in the guide opens', async ({ app }, testInfo) => {
  const panel = app.control('region', 'Audio file');
  const paths = encodeAll(testInfo.outputPath(), {
    ...Object.fromEntries(
      ['aac', 'wav', 'w64', 'aiff', 'caf', 'flac', 'mp3', 'm4a', 'ogg', 'opus', 'webm'].map((name) => [
        `a.${name}`,
        '',
      ]),
    ),
    'rf64.wav': '-rf64 always',
    'ima.wav': '-c:a adpcm_ima_wav',
    'ima.aiff': '-c:a adpcm_ima_qt',
    'opus.caf': '-c:a libopus',
  });
  for (const path of [...paths, aacInCaf(paths[0])]) {
    await app.page.getByLabel('Open file', { exact: true }).setInputFiles(path);
    await expect(panel.getByTitle(basename(path))).toBeVisible();
    await expect(panel.getByRole('status')).toHaveText('1 note');
  }

  const [mp3, ...lossless] = encodeAll(testInfo.outputPath(), {
    'bare.mp3': '-id3v2_version 0',
    'alac.m4a': '-c:a alac',
    'alac.caf': '-c:a alac',
  });
  await open(app, 'cut', readFileSync(mp3).subarray(500), 'Open file');
  await expect(panel.getByTitle('cut', { exact: true })).toBeVisible();
  for (const path of lossless) {
    await app.page.getByLabel('Open file', { exact: true }).setInputFiles(path);
    await expect(
      app.page.getByText(`“${basename(path)}” could not be opened. It is Apple Lossless`),
    ).toBeVisible();
  }
});

test('sections and ornaments are found, heard, cancelled and made markers', async ({ app }) => {
  const { page } = app;
  const onRuler = page.getByRole('button', { name: /^Marker / });
  const panel = app.control('region', 'Audio file');
  await app.open(songOf(compose('ABAB')));
  await app.tab('Listen');
  await app.press('Find sections');
  await expect(onRuler).toHaveText([...'ABAB']);
  await app.control('slider', 'Detail of the song’s sections').fill('2');
  await expect.poll(() => onRuler.count()).toBeGreaterThan(4);
  await app.control('slider', 'Detail of the song’s sections').fill('0');
  await expect(onRuler).toHaveCount(4);
  expect(await markersIn(app)).toEqual([]);
  await app.press('Accept');
  expect(await markersIn(app)).toEqual([...'ABAB']);
  await app.press('Undo');
  await expect(onRuler).toHaveCount(0);
  await app.press('Find sections');
  await expect(onRuler).toHaveCount(4);
  await app.press('New');
  await expect(onRuler).toHaveCount(0);

  await open(app, 'song.wav', wavOf(audioOf(compose('ABAB'))));
  await app.choose('Voices', 'Trio');
  await expect(app.control('progressbar', 'Analysing')).toBeVisible();
  await app.press('Cancel');
  await expect(app.control('button', 'Analyse')).toBeVisible();
  // Only the scheduler's is left.
  await expect.poll(() => page.workers().length).toBe(1);

  await panel.getByRole('tab', { name: 'Sections' }).click();
  const second = panel.getByRole('button', { name: /^Hear B/ }).first();
  await expect(panel.getByRole('status')).toHaveText('4 sections', { timeout: 40_000 });
  await page.evaluate(readFileSync(TAP_AUDIO.path, 'utf8'));
  await second.click();
  await expect.poll(() => page.evaluate('audioPeak()')).toBeGreaterThan(0.01);
  await second.click();
  await expect.poll(() => page.evaluate('audioPeak()')).toBe(0);
  await app.press('Import as markers');
  expect(await markersIn(app)).toEqual([...'ABAB']);
  expect((await new AxeBuilder({ page }).include('[role=tabpanel]').analyze()).violations).toEqual([]);
  await app.press('Undo');
  await expect(app.control('button', 'Undo')).toBeDisabled();

  await open(app, 'trill.wav', wavOf(plucked(run(1, 0.075, [...repeat([72, 74], 4), 72], 0.5), 3)));
  await expect(panel).toContainText('trill.wav');
  await panel.getByRole('tab', { name: 'Ornaments' }).click();
  await expect(panel.getByRole('button', { name: /^Hear trill at 0:0[01].*9 notes/ })).toBeVisible();
});
