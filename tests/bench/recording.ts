// Recording on the rig: time error, overdubbing, thru beside a bare page, a killed browser, and a very long take.
import { expect } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Run } from '../../src/scheduler/live/event-stream.ts';
import { STRAIGHT } from '../../src/song/effects/swing.ts';
import { emptySong } from '../../src/song/song.ts';
import { CaptureBuffer } from '../../src/song/take/capture-buffer.ts';
import { commitTake } from '../../src/song/take/commit.ts';
import { LiveNotes } from '../../src/song/take/live-notes.ts';
import { TakeLog } from '../../src/song/take/log.ts';
import { passesOf } from '../../src/song/take/passes.ts';
import { journalChunk } from '../../src/store/journal-format.ts';
import { TakeCutter } from '../../worker/recording/take-cutter.ts';
import { appOn, openApp, serveFolder } from '../rig/app.ts';
import { killerOf, performanceOf, readBack } from '../rig/performance.ts';
import { launchRig, now } from '../rig/rig.ts';
import { bytesOf, QUARTER, run as notes, songOf } from '../rig/songs.ts';
import { errors, median, quantile, round, sleep } from './stats.ts';

const BARE_THRU = `navigator.requestMIDIAccess().then(({ inputs, outputs }) => {
  const named = (ports, name) => [...ports.values()].find((port) => port.name === name);
  const [input, output] = (window.ports = [named(inputs, 'Keys'), named(outputs, 'Synth A')]);
  input.onmidimessage = ({ data }) => output.send(data);
  return Promise.all([input.open(), output.open()]).then(() => true);
})`;

/** Keeps Web MIDI's timestamps and does nothing else, which is the best that the browser can do. */
const KEEP_STAMPS = `navigator.requestMIDIAccess({ sysex: true }).then(({ inputs }) => {
  window.stamps = [];
  window.keys = [...inputs.values()].find(({ name }) => name === 'Keys');
  keys.onmidimessage = ({ timeStamp }) => stamps.push(timeStamp);
  return keys.open().then(() => true);
})`;

const strikes = (messages) => messages.filter(({ bytes }) => bytes[0] >> 4 === 9);

async function play(rig, messages, step, start = now() + 200) {
  messages.forEach((bytes, i) => rig.send('Keys', bytes, start + i * step));
  await expect.poll(() => rig.sent('Keys').length, { timeout: 30_000 }).toBe(messages.length);
  await sleep(150);
}

async function stopAndExport(app) {
  await app.press('Stop');
  return readBack(await app.download());
}

const TAKES = 3;
const PLAYED = performanceOf(2000);
const STEP = 2.3;

/** Each take's errors against the times sent, as one row. */
const errorRow = (takes) => ({
  'median ms': round(median(takes.flat())),
  'p99 ms': round(quantile(takes.flat(), 0.99)),
  'p99 of each take': takes.map((take) => round(quantile(take, 0.99), 2)).join(', '),
});

async function capture(rig, app) {
  const takes = [];
  let exact = true;
  while (takes.length < TAKES) {
    // Played again in time with its own playback, the same performance would be taken for an echo.
    await app.press('New');
    rig.clear();
    await app.record();
    await play(rig, PLAYED, STEP);
    const messages = (await stopAndExport(app)).tracks.at(-1);
    takes.push(errors(rig.sent('Keys').map(({ time }, i) => messages[i]?.time - time)));
    exact &&= isDeepStrictEqual(bytesOf(messages), PLAYED);
  }
  return { ...errorRow(takes), 'all in order': exact };
}

async function captureBare(rig, page) {
  const takes = [];
  while (takes.length < TAKES) {
    rig.clear();
    await page.evaluate(KEEP_STAMPS);
    await play(rig, PLAYED, STEP);
    const stamps = await page.evaluate('keys.close().then(() => stamps)');
    takes.push(errors(rig.sent('Keys').map(({ time }, i) => stamps[i] - time)));
  }
  return errorRow(takes);
}

/** How far each note is from the song's in the file, less how far the key was from that note on the wire. */
async function overdub(rig, app) {
  const [count, step] = [32, 125];
  await app.open(songOf([], notes(count + 8, QUARTER / 4)));
  rig.clear();
  await app.press('Record');
  await expect.poll(() => strikes(rig.received('Synth A')).length, { intervals: [10] }).toBeGreaterThan(0);
  const first = strikes(rig.received('Synth A'))[0].time;
  const skipped = Math.ceil((now() + 200 - first) / step);
  const taps = Array.from({ length: count }, (_, i) => [
    [0x91, 40 + i, 99],
    [0x81, 40 + i, 0],
  ]).flat();
  await play(rig, taps, step / 2, first + skipped * step);
  const [, song, take] = (await stopAndExport(app)).tracks.map(strikes);
  const heard = strikes(rig.received('Synth A')).filter(({ bytes }) => bytes[0] === 0x90);
  const off = strikes(rig.sent('Keys'))
    .slice(0, song.length - skipped)
    .map(({ time }, i) => Math.abs(take[i].time - song[i + skipped].time - (time - heard[i + skipped].time)));
  return { notes: off.length, 'median ms': round(median(off)), 'worst ms': round(Math.max(...off)) };
}

async function thruDelay(rig) {
  rig.clear();
  await play(
    rig,
    performanceOf(330).filter(([status]) => status < 0xf0),
    10,
  );
  await expect.poll(() => rig.received('Synth A').length).toBe(rig.sent('Keys').length);
  const sent = rig.sent('Keys');
  const delays = rig.received('Synth A').map(({ time }, i) => time - sent[i].time);
  return { 'median ms': round(median(delays)), 'p99 ms': round(quantile(delays, 0.99)) };
}

async function onTheRig(url) {
  const rig = await launchRig();
  try {
    const page = await rig.context.newPage();
    await page.route('**/bare', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
    await page.goto(`${url}bare`);
    const takes = { 'bare page': await captureBare(rig, page) };
    await page.evaluate(BARE_THRU);
    const thru = { 'bare page': await thruDelay(rig) };
    await appOn(page).block();
    thru['bare page, blocked'] = await thruDelay(rig);
    await page.reload();
    await appOn(page).block();
    takes['bare page, blocked'] = await captureBare(rig, page);
    await page.close();

    const app = await openApp(rig, url);
    await app.choose('Input', 'Keys');
    takes.Tickwire = await capture(rig, app);
    thru.Tickwire = await thruDelay(rig);
    await app.block();
    thru['Tickwire, blocked'] = await thruDelay(rig);
    takes['Tickwire, blocked'] = await capture(rig, app);
    for (const row of Object.values(thru))
      row['added ms'] = round(row['median ms'] - thru['bare page']['median ms']);

    console.log(
      'Three takes of 2,000 events, exported and read by midi-file, against the times sent (target: p99 at most 1 ms)',
    );
    console.table(takes);
    console.log('An overdub against our own playback, page blocked (target: within 2 ms)');
    console.table([await overdub(rig, app)]);
    console.log('Thru, input to output (target: at most 0.5 ms added to the bare page’s median)');
    console.table(thru);
  } finally {
    await rig.close();
  }
}

async function killed(url) {
  const profile = mkdtempSync(join(tmpdir(), 'tickwire-profile-'));
  let rig = await launchRig({ profile });
  try {
    await (await openApp(rig, url)).record();
    const kill = await killerOf(rig);
    const start = now();
    performanceOf(1000).forEach((bytes, i) => rig.send('Keys', bytes, start + i * 5));
    await sleep(2500);
    const killedAt = now();
    kill();
    const sent = rig.sent('Keys');
    await rig.close();
    rig = await launchRig({ profile });
    const app = await openApp(rig, url);
    await app.press('Recover the take');
    const { messages } = readBack(await app.download());
    const lost = sent.findIndex(({ bytes }, i) => !isDeepStrictEqual(bytes, messages[i]?.bytes));
    console.log('SIGKILL in mid-take (target: at most 1000 ms missing)');
    console.table([
      {
        sent: sent.length,
        recovered: lost < 0 ? sent.length : lost,
        'missing ms': lost < 0 ? 0 : round(killedAt - sent[lost].time, 0),
      },
    ]);
  } finally {
    await rig.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

function cpuMicros(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

/** All that the worker and the page do for an event, at 100 a second, but for IndexedDB's own write and the painting. */
function threeHours() {
  const [plan, target, player] = [{ mode: 'overdub', start: 0, quarter: 960 }, { name: 'Take' }, {}];
  const cutter = new TakeCutter({
    players: () => [player],
    partOf: () => ({ swing: STRAIGHT, describe: () => ({ plan, target }) }),
  });
  const run = new Run(0, 0, { shifts: [0], playedAt: (time) => ({ tick: time * 1.92, pass: 0 }) });
  const [log, live, buffer] = [new TakeLog(), new LiveNotes(), new CaptureBuffer()];
  const phrase = performanceOf(2000);
  const perHalfHour = 180_000;
  let count = 0;
  let reached;
  function report() {
    for (let i = 0; i < 20; i++, count++) {
      const [time, bytes] = [10 * count, Uint8Array.from(phrase[count % phrase.length])];
      const position = { tick: time * 1.92, pass: 0 };
      cutter.apply({ kind: 'played', player, device: 'Keys', bytes, playedAt: time, position }, run);
      buffer.add({ time, bytes, place: position });
    }
    const [update] = cutter.updates();
    ({ reached } = update);
    for (const played of update.played) {
      log.add(played);
      live.add(played);
    }
    journalChunk({ takes: [update], spans: [], moves: [] });
    live.notesIn(reached.tick - 30_720, reached.tick, reached.tick);
  }
  cutter.apply({ kind: 'record', id: 'take', since: 0 }, run);
  const costs = Array.from(
    { length: 6 },
    () =>
      cpuMicros(() => {
        for (let i = 0; i < perHalfHour; i += 20) report();
      }) / perHalfHour,
  );
  const stop = cpuMicros(() => commitTake(emptySong(), target, passesOf({ log, plan, reached }), plan));
  console.log(
    `A simulated three-hour take of ${count} events (target: a flat cost). Stop takes ${round(stop / 1000, 0)} ms of CPU.`,
  );
  console.table(
    costs.map((cost, i) => ({
      'up to hour': (i + 1) / 2,
      'CPU µs an event': round(cost, 2),
      'to the first': round(cost / costs[0], 2),
    })),
  );
}

export async function run() {
  const server = await serveFolder();
  try {
    await onTheRig(server.url);
    await killed(server.url);
  } finally {
    server.close();
  }
  threeHours();
}
