import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { parseMidi } from 'midi-file';
import { exportedSong } from '../../src/app/document/export-song.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { readBackup } from '../../src/store/backup-file.ts';
import { FORMAT_VERSION } from '../../src/store/format.ts';
import { migrate } from '../../src/store/migrate.ts';
import { unpackSong } from '../../src/store/song-document.ts';
import { appOn } from '../rig/app.ts';
import { note, run, songOf } from '../rig/songs.ts';
import { DUMP, SETLIST, SETTINGS, SONGS } from '../store/version-1/expected.ts';
import { expect, test } from './fixtures.ts';
import { expectListed, expectSong, notice, storedRows } from './storage-helpers.ts';

const fixture = (name, version = 1) =>
  readFileSync(new URL(`../store/version-${version}/${name}`, import.meta.url));
const duet = songOf(run(4), note(0, 100, 90, 1));
const expectPressed = (app, name, pressed = true) =>
  expect(app.control('button', name)).toHaveAttribute('aria-pressed', `${pressed}`);
const backUp = async (app) => readBackup(new Blob([await app.download('Back up everything')]));
const restore = (app, buffer) =>
  app.page
    .getByLabel('Restore a backup')
    .setInputFiles({ name: 'old.tickwire', mimeType: 'application/octet-stream', buffer });

/** Opens the app on a database that is written without any of the app's code. */
async function openOnFixture(rig, url, version) {
  const page = await rig.context.newPage();
  await page.goto(`${url}icon.svg`);
  await page.evaluate(
    ([json, version]) =>
      new Promise((resolve) => {
        const stores = JSON.parse(json, (_, value) =>
          value?.$base64 ? Uint8Array.fromBase64(value.$base64) : value,
        );
        indexedDB.deleteDatabase('tickwire');
        const request = indexedDB.open('tickwire', version);
        request.onupgradeneeded = () => {
          for (const [name, { keyPath, rows }] of Object.entries(stores)) {
            const store = request.result.createObjectStore(name, { keyPath });
            for (const { key, value } of rows) store.put(value, key);
          }
        };
        request.onsuccess = () => resolve(request.result.close());
      }),
    [fixture('database.json', Math.min(version, 2)).toString(), version],
  );
  await page.goto(url);
  return appOn(page);
}

test('a library of version 1 opens whole, and its backup merges into a changed one', async ({ rig, url }) => {
  const app = await openOnFixture(rig, url, 1);
  await expectSong(app, 'さくら');
  await app.connected();
  await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'light');
  await expect(app.control('combobox', 'Output')).toHaveValue('Synth B');
  await expect(app.control('button', '1 repair')).toBeVisible();
  const eventsIn = (file) => parseMidi(file).tracks.map((track) => track.slice(0, -1));
  expect(eventsIn(await app.download())).toEqual(
    eventsIn(writeSmf(exportedSong(migrate(SONGS.routed), SETTINGS[1].value))),
  );
  await app.tab('Library');
  const { songs, ...rest } = await backUp(app);
  expect(Object.fromEntries(songs.map((packed) => [packed.song.id, unpackSong(packed)]))).toEqual(SONGS);
  expect(rest).toEqual({ setlists: [SETLIST], dumps: [DUMP], settings: expect.arrayContaining(SETTINGS) });

  await app.choose('Order of the songs', 'By name');
  await app.press('Mute Bass');
  await app.press('Delete Patterns');
  await expectListed(app, ['さくら']);
  await restore(app, fixture('backup.tickwire').subarray(0, -20));
  await expect(notice(app, 'damaged or cut short. The library is unchanged')).toBeVisible();
  await restore(app, fixture('backup.tickwire'));
  await expect(notice(app, 'Restored 2 songs and 1 setlist.')).toBeVisible();
  await restore(app, fixture('backup.tickwire'));
  await expect(notice(app, 'is here already')).toBeVisible();
  await expectListed(app, ['Patterns', 'さくら', 'さくら (from backup)']);
  expect(
    (await new AxeBuilder({ page: app.page }).include('header').include('[role=tabpanel]').analyze())
      .violations,
  ).toEqual([]);

  await app.tab('Setlist');
  await app.choose('Chosen setlist', 'Friday (from backup)');
  await app.press('Next song');
  await expectSong(app, 'さくら (from backup)');
  await expectPressed(app, 'Mute Bass', false);
});

test('a library of version 2 opens whole', async ({ rig, url }) => {
  const app = await openOnFixture(rig, url, 2);
  await expectSong(app, 'さくら');
  await app.tab('Library');
  const { songs, dumps, setlists } = await backUp(app);
  expect(Object.fromEntries(songs.map((packed) => [packed.song.id, unpackSong(packed)]))).toEqual(SONGS);
  expect([dumps, setlists]).toEqual([[{ ...DUMP, device: 'Synth A' }], [SETLIST]]);
});

test('a library of a newer version is left as it is, and the app works without it', async ({ rig, url }) => {
  const app = await openOnFixture(rig, url, FORMAT_VERSION + 1);
  await expect(notice(app, 'newer version of Tickwire')).toBeVisible();
  await app.open(duet, 'Duet');
  await app.press('New');
  await app.tab('Library');
  await app.press('Duet');
  await expectSong(app, 'Duet');
  expect((await backUp(app)).songs.map(({ song }) => song.name)).toEqual(['Duet']);
  expect((await storedRows(app.page, 'songs')).map(({ name }) => name)).toEqual(['Patterns', 'さくら']);
});

test('a reload in the instant of an edit loses nothing, and the library stays tidy', async ({ app }) => {
  const { page } = app;
  await app.press('New');
  await app.open(duet, 'Duet');
  await app.press('New');
  await app.open(duet, 'Duet');
  await app.choose('Device for Track 2', 'Synth B');
  await app.tab('Library');
  await expectListed(app, ['Duet']);
  const keys = await storedRows(page, 'events', 'getAllKeys');

  // A transaction that never ends keeps the last changes from reaching the database before the page goes.
  await page.evaluate(`indexedDB.open('tickwire').onsuccess = ({ target }) => {
    const store = target.result.transaction(['songs', 'settings'], 'readwrite').objectStore('songs');
    (function again() { store.count().onsuccess = again; })();
    for (const name of ['Mute Track 1', 'Loop', 'Light theme']) document.querySelector('[aria-label="' + name + '"]').click();
    window.edited = true;
  }`);
  await page.waitForFunction(() => window.edited);
  await page.reload();
  await expectSong(app, 'Duet');
  await expectPressed(app, 'Mute Track 1');
  await expectPressed(app, 'Loop');
  await expect(app.control('button', 'Dark theme')).toBeVisible();
  await expect(app.control('combobox', 'Device for Track 2')).toHaveValue('Synth B');
  expect(await storedRows(page, 'events', 'getAllKeys')).toEqual(keys);

  await app.tab('Library');
  await app.choose('Order of the songs', 'By name');
  await app.press('Duplicate Duet');
  await app.press('Rename Duet copy');
  await app.type('New name', ' <b>Trio</b> ');
  await expectListed(app, ['<b>Trio</b>', 'Duet']);
  await app.press('Delete Duet');
  await expectSong(app, 'Untitled');
  await notice(app, 'Deleted “Duet”').getByRole('button', { name: 'Undo' }).click();
  await expectSong(app, 'Duet');
  await expectPressed(app, 'Loop');
  await app.press('Delete <b>Trio</b>');
  for (const name of ['Recently deleted (1)', 'Empty now…', 'Delete them for good']) await app.press(name);
  await expectListed(app, ['Duet']);
  expect(await storedRows(page, 'events', 'getAllKeys')).toEqual(keys);
});

test('site data that is cleared under an open tab is noticed, and the open song is saved again', async ({
  app,
  rig,
}) => {
  const { page } = app;
  await app.open(songOf(run(2)), 'Closed');
  await app.open(duet, 'Duet');
  await app.tab('Library');
  await app.choose('Order of the songs', 'By name');
  await expectListed(app, ['Closed', 'Duet']);
  const session = await rig.context.newCDPSession(page);
  const { origin } = new URL(page.url());
  await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,local_storage' });
  await expect(notice(app, 'storage was cleared')).toContainText(
    'saved again. Only a backup can bring back “Closed”.',
  );
  await expectListed(app, ['Duet']);
  await page.reload();
  await expectSong(app, 'Duet');
});
