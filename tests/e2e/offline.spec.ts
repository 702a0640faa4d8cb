import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseMidi } from 'midi-file';
import { writeSmf } from '../../src/smf/write.ts';
import { Meta } from '../../src/song/meta.ts';
import { APP_FOLDER, appOn, firstVisit, openApp, serveFolder } from '../rig/app.ts';
import { TAP_AUDIO } from '../rig/audio.ts';
import { heldSong, noteOns, run, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const inFrame = (app, expression) =>
  app.page
    .frames()
    .at(-1)
    .evaluate(expression)
    .catch(() => undefined);

/** A plain static host with the app under a sub-path. Setting `release` changes the service worker, as a new build would. */
async function staticHost() {
  const host = { release: 1, url: '', close: () => void server.close().closeAllConnections() };
  const server = createServer(({ url }, response) => {
    const path = join(APP_FOLDER, url.replace('/music/tickwire/', '') || 'index.html');
    if (!existsSync(path)) return void response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Cache-Control': 'no-store',
    });
    response.end(
      url.endsWith('service-worker.js') ? `${readFileSync(path)}// ${host.release}` : readFileSync(path),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(host, { url: `http://localhost:${server.address().port}/music/tickwire/` });
}

test('from our own server the frame is isolated on every visit, online and offline', async ({ rig }) => {
  const server = await serveFolder();
  const app = await firstVisit(rig, server.url);
  await expect.poll(() => app.page.evaluate('navigator.serviceWorker.controller !== null')).toBe(true);
  for (const visit of ['second', 'third', 'offline']) {
    if (visit === 'offline') server.close();
    await app.page.reload();
    await app.connected();
    expect(await inFrame(app, 'crossOriginIsolated'), `the ${visit} visit`).toBe(true);
  }
});

test('on a static host the frame isolates itself, an update waits for the user, and all works offline', async ({
  rig,
}) => {
  const host = await staticHost();
  await rig.context.addInitScript(TAP_AUDIO);
  const app = await firstVisit(rig, host.url);
  await app.page.evaluate('window.firstLoad = true');
  await expect.poll(() => inFrame(app, 'crossOriginIsolated')).toBe(true);
  await expect.poll(() => app.page.frames().length).toBe(2);
  await app.open(heldSong());
  await app.press('Play');
  await expect.poll(() => noteOns(rig.received('Synth A')).length).toBeGreaterThan(2);

  host.release++;
  // A browser that has just started puts `update()` off for up to a minute. A changed option makes it look at once.
  await app.page.evaluate(
    `navigator.serviceWorker.register('service-worker.js', { updateViaCache: 'none' }).then(() => 0)`,
  );

  await app.press('Update');
  await expect(app.page.getByText('Stop first, then update')).toBeVisible();
  await app.choose('Output', 'Built-in synth');
  await expect.poll(() => inFrame(app, 'audioPeak()'), { timeout: 60_000 }).toBeGreaterThan(0.01);
  expect(await app.page.evaluate('window.firstLoad')).toBe(true);
  await app.press('Stop');
  await app.state('Stopped');
  await Promise.all([app.page.waitForEvent('load'), app.press('Update')]);

  host.close();
  await app.page.reload();
  await app.connected();
  expect(await inFrame(app, 'crossOriginIsolated')).toBe(true);
  const shiftJis = [0x82, 0xb3, 0x82, 0xad, 0x82, 0xe7, 0x82, 0xcc, 0x82, 0xa4, 0x82, 0xbd];
  await app.open(songOf([[0, 0xff, Meta.trackName, ...shiftJis], ...run(64)]), 'Offline');
  await expect(app.control('button', 'さくらのうた')).toBeVisible();
  await app.tab('Devices');
  await expect(app.control('checkbox', 'Send clock to Synth A')).toBeVisible();
  await app.press('Play');
  await expect.poll(() => inFrame(app, 'audioPeak()'), { timeout: 60_000 }).toBeGreaterThan(0.01);
});

test('the first load is under 300 kB of gzipped script, and the manifest claims song and sysex files', async ({
  rig,
}) => {
  const server = await serveFolder();
  const scripts = new Set();
  rig.context.on(
    'request',
    (request) =>
      !request.serviceWorker() && /assets\/.*\.js$/.test(request.url()) && scripts.add(request.url()),
  );
  // The browser's own queue can be filled only by the desktop.
  await rig.context.addInitScript(
    `Object.defineProperty(window, 'launchQueue', { value: { setConsumer: (consume) => (window.launch = consume) } })`,
  );
  const app = await firstVisit(rig, server.url);
  await app.page.waitForLoadState('networkidle');
  const sizes = [...scripts].map(
    (script) => gzipSync(readFileSync(join(APP_FOLDER, new URL(script).pathname))).length,
  );
  const total = sizes.reduce((sum, size) => sum + size);
  console.log(`First load: ${total} bytes of gzipped script`);
  expect([...scripts].join()).toMatch(/scheduler-worker/);
  expect(total).toBeLessThan(300_000);

  const manifest = await (await rig.context.newCDPSession(app.page)).send('Page.getAppManifest');
  expect(manifest.errors).toEqual([]);
  expect(Object.values(JSON.parse(manifest.data).file_handlers[0].accept).flat()).toEqual(
    expect.arrayContaining(['.mid', '.kar', '.syx']),
  );
  await app.page.evaluate(
    `launch({ files: [{ getFile: async () => new File([Uint8Array.of(${writeSmf(songOf(run(1)))})], 'Desk.kar') }] })`,
  );
  await expect(app.page).toHaveTitle('Desk · Tickwire');
  server.close();
});

test.describe('with no service worker', () => {
  test.use({ rigOptions: { serviceWorkers: 'block' } });

  test('an editor that cannot be fetched when it is first needed says so', async ({ rig }) => {
    const server = await serveFolder();
    const app = await firstVisit(rig, server.url);
    server.close();
    await app.tab('Piano roll');
    await expect(app.page.getByText('This part could not be loaded')).toBeVisible();
  });
});

test('with no Web MIDI, as on Safari, a file opens, is edited, plays on the built-in synth and exports', async ({
  rig,
  url,
}) => {
  await rig.context.addInitScript('delete Navigator.prototype.requestMIDIAccess');
  await rig.context.addInitScript(TAP_AUDIO);
  const app = appOn(await rig.context.newPage());
  await app.page.goto(url);
  await expect(app.page.getByText('This browser has no Web MIDI')).toBeVisible();
  await app.open(songOf(run(64)));
  await app.type('Tempo', '150');
  await app.press('Play');
  await expect.poll(() => inFrame(app, 'audioPeak()'), { timeout: 60_000 }).toBeGreaterThan(0.01);
  expect(parseMidi(await app.download()).tracks.flat()).toContainEqual(
    expect.objectContaining({ microsecondsPerBeat: 400_000 }),
  );
});

test('a port that will not open leaves MIDI connected for the others', async ({ rig, url }) => {
  await rig.context.addInitScript(`if (isSecureContext) {
    const { open } = MIDIPort.prototype;
    MIDIPort.prototype.open = function () {
      return this.name === 'Synth B' ? Promise.reject(new DOMException('Busy', 'InvalidAccessError')) : open.call(this);
    };
  }`);
  const app = await openApp(rig, url);
  await app.tab('Devices');
  await expect(app.page.getByText('MIDI is connected, with sysex.')).toBeVisible();
  await app.open(heldSong());
  await app.press('Play');
  await expect.poll(() => noteOns(rig.received('Synth A')).length).toBeGreaterThan(2);
});
