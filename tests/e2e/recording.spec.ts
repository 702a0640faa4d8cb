import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { machineControl } from '../../src/midi/system-exclusive.ts';
import { quarterFrame } from '../../src/midi/timecode.ts';
import { openApp, returnTo } from '../rig/app.ts';
import { keysOf, killerOf, performanceOf, readBack } from '../rig/performance.ts';
import { launchRig, now } from '../rig/rig.ts';
import { BAR, bytesOf, note, songOf } from '../rig/songs.ts';
import { tempoEvent } from '../../src/song/meta.ts';
import { expect, test } from './fixtures.ts';

const exported = async (app) => readBack(await app.download());
const heard = (rig, key) => keysOf(rig.received('Synth A')).filter((other) => other === key).length;
const tap = (rig, key) => rig.send('Keys', [0x90, key, 100, 0x80, key, 0]);
const until = (read) => expect.poll(read, { intervals: [20] });

test('a performance on a blocked page is exported exactly; an empty take leaves nothing; the past can be captured', async ({
  app,
  rig,
}) => {
  await app.choose('Input', 'Keys');
  await app.record();
  await app.press('Stop');
  await app.state('Stopped');
  await expect(app.page.getByRole('button', { name: /^Undo/ })).toBeDisabled();

  await app.record();
  await app.page.evaluate(
    'setTimeout(() => { for (const end = performance.now() + 600; performance.now() < end; ); })',
  );
  const played = [...performanceOf(2000), [0xb0, 64, 127], [0x90, 21, 99]];
  const start = now() + 50;
  played.forEach((bytes, i) => {
    rig.send('Keys', bytes, start + i / 2);
    if (i % 50 === 0) rig.send('Keys', [0xf8], start + i / 2);
  });
  rig.send('Synth B', [0x90, 22, 1]);
  await until(() => heard(rig, 21)).toBe(1);
  await expect(app.page.locator('.live-notes canvas')).toBeInViewport();
  // Both presses are in one task, so no report can come between them.
  const [download] = await Promise.all([
    app.page.waitForEvent('download'),
    app.page.evaluate(`for (const name of ['Stop', 'Export MIDI'])
      [...document.querySelectorAll('button')].find((b) => (b.ariaLabel ?? b.textContent.trim()) === name).click()`),
  ]);
  const file = readBack(Buffer.concat(await (await download.createReadStream()).toArray()));
  expect(file.division).toBe(960);
  expect(bytesOf(file.messages)).toEqual([...played, [0x80, 21, 64], [0xb0, 64, 0]]);

  // The key is still down on the synth, and comes up with the player's own release.
  await app.state('Stopped');
  rig.send('Keys', [0x80, 21, 7]);
  await until(() =>
    bytesOf(rig.received('Synth A')).filter((bytes) => bytes[0] >> 5 === 4 && bytes[1] === 21),
  ).toEqual([
    [0x90, 21, 99],
    [0x80, 21, 7],
  ]);

  await app.page.getByRole('button', { name: /^Undo/ }).click();
  await expect(app.page.getByRole('button', { name: /^Undo/ })).toBeDisabled();
  await app.tab('Takes');
  await app.press('Capture');
  expect(bytesOf((await exported(app)).messages)).toEqual([...played, [0x80, 21, 7], [0xb0, 64, 0]]);
});

test('loop passes are heard, kept and chosen from, and a punch replaces only its range', async ({
  app,
  rig,
}) => {
  // Bars of half a second.
  await app.open(
    songOf(
      [tempoEvent(0, 480)],
      [0, 1, 2].flatMap((bar) => note(bar * BAR, 240, 40 + bar, 3)),
    ),
  );
  await app.page.getByRole('button', { name: /^Arm/ }).last().click();
  await app.tab('Takes');
  await app.press('Loop');
  await app.press('Play');
  await app.state('Playing');
  await app.record();
  tap(rig, 60);
  // Once through thru, and again from the track on the next pass.
  await until(() => heard(rig, 60)).toBe(2);
  tap(rig, 62);
  await until(() => heard(rig, 62)).toBe(1);
  await app.press('Stop');
  const stacked = await exported(app);
  expect(stacked.tracks.map((track) => keysOf(track).sort())).toEqual([[], [40, 41, 42, 60, 62]]);
  expect(stacked.messages.filter(({ bytes }) => (bytes[0] & 15) !== 3)).toEqual([]);
  await app.page.getByRole('button', { name: /^Hear .*pass 2$/ }).click();
  rig.clear();
  await app.press('Play');
  await until(() => heard(rig, 62) > 1 && heard(rig, 42) > 1).toBe(true);
  await app.press('Stop');
  expect(heard(rig, 60)).toBe(0);
  expect(keysOf((await exported(app)).messages).sort()).toEqual([40, 41, 42, 60, 62]);
  await app.page.getByRole('button', { name: /^Use .*pass 2$/ }).click();
  expect(keysOf((await exported(app)).messages).sort()).toEqual([40, 41, 42, 62]);
  for (let step = 0; step < 2; step++) await app.page.getByRole('button', { name: /^Undo/ }).click();

  await app.press('Loop');
  await app.press('Replace');
  await app.type('Punch in', '2');
  await app.type('Punch out', '3');
  await app.press('Click and count-in settings');
  await app.choose('Count-in', '1 bar');
  await app.choose('Click sound', 'Synth B');
  rig.clear();
  await app.press('Record');
  // The key goes down again and again, before, in and after the range.
  await until(() => (tap(rig, 70), heard(rig, 42))).toBe(1);
  await app.press('Pause');
  const strikes = (await exported(app)).messages.filter(({ bytes }) => bytes[0] === 0x93);
  expect([...new Set(keysOf(strikes))]).toEqual([40, 70, 42]);
  expect(strikes.filter(({ tick, bytes }) => bytes[1] === 70 && (tick < BAR || tick > 2 * BAR))).toEqual([]);
  expect([heard(rig, 40), heard(rig, 41)]).toEqual([1, 0]);
  expect(keysOf(rig.received('Synth B'))).toEqual([76, 77, 77, 77]);
});

test('under time code a take lands at its time, less the input’s delay, and Machine Control ends a take', async ({
  app,
  rig,
}) => {
  await app.tab('Devices');
  await app.press('More for Keys');
  await app.type('Incoming delay of Keys', '200');
  await app.choose('Sync source', 'Time code from Synth B');
  await app.record(/Waiting/);
  // The code runs from 20 s for a second, and the key goes down 700 ms into it.
  const from = now() + 100;
  for (let i = 0; i <= 100; i++) rig.send('Synth B', quarterFrame(4 * 25 * 20 + i, 25), from + 10 * i);
  rig.send('Keys', [0x90, 60, 100], from + 700);
  await app.state('Paused');
  const [strike] = (await exported(app)).messages;
  expect([strike.bytes, Math.round(strike.time / 100) * 100]).toEqual([[0x90, 60, 100], 20_500]);

  await app.choose('Sync source', 'Internal');
  await app.record();
  rig.send('Synth B', [0x90, 62, 100, ...machineControl({ kind: 'stop' }), 0x90, 64, 100]);
  await expect(app.control('button', 'Record')).toHaveAttribute('aria-pressed', 'false');
  expect(keysOf((await exported(app)).messages)).toEqual([60, 62]);
});

test('a feedback loop is broken and named, and a take goes on when storage fails', async ({ app, rig }) => {
  for (const thread of [app.page, app.page.workers().at(-1)])
    await thread.evaluate(
      "IDBObjectStore.prototype.put = () => { throw new DOMException('Full', 'QuotaExceededError'); }; 0",
    );
  await app.choose('Input', 'Keys');
  await app.record();
  tap(rig, 60);
  await expect(app.page.getByText('this take is held only in memory')).toBeVisible();
  await app.press('Stop');
  expect(keysOf(readBack(await app.download('Download the take')).messages)).toEqual([60]);

  // What a cable from the synth back to the input would bring.
  const start = now() + 50;
  for (let i = 0; i < 60; i++) rig.send('Keys', [0x90, 64, 100], start + i);
  await expect(app.page.getByText('MIDI feedback loop: Keys')).toBeVisible();
  expect(heard(rig, 64)).toBeLessThan(60);
});

test('a take outlives a browser that is killed after a 5 s freeze, and is not offered while its tab lives', async ({
  url,
}) => {
  const profile = mkdtempSync(join(tmpdir(), 'tickwire-profile-'));
  let rig = await launchRig({ profile });
  try {
    const first = await openApp(rig, url);
    await first.record();
    const played = performanceOf(6000);
    const start = now();
    played.forEach((bytes, i) => rig.send('Keys', bytes, start + i * 10));
    await expect(first.page.getByText('Take 1').first()).toBeVisible();
    const second = await returnTo(rig, url);
    const queued =
      "navigator.locks.query().then(({ pending }) => pending.some(({ name }) => name.includes('take')))";
    await until(() => second.page.evaluate(queued)).toBe(true);
    await expect(second.control('button', 'Recover the take')).toBeHidden();
    await second.page.close();
    const kill = await killerOf(rig);
    await first.page.evaluate('void setTimeout(() => { for (;;); })');
    const frozenAt = rig.sent().length;
    await until(() => rig.sent().length).toBeGreaterThan(frozenAt + 500);
    const killedAt = now();
    kill();
    const due = rig.sent().filter(({ time }) => time < killedAt - 1000).length;
    await rig.close();

    rig = await launchRig({ profile });
    const app = await openApp(rig, url);
    await app.press('Recover the take');
    const { messages, tracks } = await exported(app);
    expect(due).toBeGreaterThan(frozenAt + 300);
    expect(bytesOf(messages.slice(0, due))).toEqual(played.slice(0, due));
    expect(tracks).toHaveLength(2);
    // Once its song is saved, the take leaves the journal and is let go.
    const held = "navigator.locks.query().then(({ held }) => held.some(({ name }) => name.includes('take')))";
    await until(() => app.page.evaluate(held)).toBe(false);
  } finally {
    await rig.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
});
