import { machineControl } from '../../src/midi/system-exclusive.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { BAR, bytesOf, note, noteOns, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

test('each port of a file reaches its own device, under the settings of its track', async ({ app, rig }) => {
  const onPort = (port, key) => [[0, 0xff, Meta.port, port], [0, 0xc0, 5], ...note(0, 120, key)];
  await app.open(songOf([], onPort(0, 60), onPort(1, 72)));
  await expect(app.control('button', 'Mute Conductor')).toHaveCount(0);
  await app.press('Map 2 ports');
  await app.choose('Device for Port 1', 'Synth B');
  await app.choose('Device for Port 2', 'Synth A');
  await app.choose('Track channel', 'Ch 3');
  await app.choose('Program', '41 Violin');
  await app.type('Bank MSB', '8');
  await app.type('Transpose in semitones', '-12');
  await app.type('Velocity in percent', '50');
  await app.press('Play');

  const received = (device) => rig.received(device).map(({ bytes }) => bytes);
  await expect
    .poll(() => received('Synth A'))
    .toEqual([
      [0xc0, 5],
      [0x90, 72, 100],
      [0x80, 72, 0],
    ]);
  await expect
    .poll(() => received('Synth B').slice(-4))
    .toEqual([
      [0xb2, 0, 8],
      [0xc2, 40],
      [0x92, 48, 50],
      [0x82, 48, 0],
    ]);
});

test('a locate is chased on each device, at its latency and pace, and the screen stays awake', async ({
  app,
  rig,
}) => {
  const part = (device) => [
    textEvent(0, Meta.deviceName, device),
    [0, 0xc0, 5],
    [0, 0xb0, 7, 90],
    [BAR, 0xb0, 7, 40],
    ...Array.from({ length: 30 }, (_, i) => note(2 * BAR, 99 * BAR, 40 + i)).flat(),
  ];
  await app.open(songOf([], part('Synth A'), part('Synth B')));
  await app.tab('Devices');
  await app.type('Latency of Synth B', '200');
  await app.check('DIN speed for Synth B');
  await app.press('More for Synth A');
  await app.check('Machine control for Synth A');
  // A headless browser has no screen to keep on, so this notes the request.
  await app.page.evaluate(`navigator.wakeLock.request = async (type) => {
    window.awake = type;
    return { release: () => (window.awake = 'released') };
  }; 0`);

  const locate = machineControl({
    kind: 'locate',
    to: { hours: 0, minutes: 0, seconds: 4, frames: 0, rate: 25 },
  });
  rig.send('Keys', [...locate, ...machineControl({ kind: 'play' })]);
  await expect.poll(() => noteOns(rig.received()).length).toBe(60);
  const [a, b] = ['Synth A', 'Synth B'].map((device) => rig.received(device));
  for (const sent of [a, b])
    expect(
      bytesOf(sent)
        .filter(([status]) => status < 0xf0)
        .slice(0, 3),
    ).toEqual([
      [0xc0, 5],
      [0xb0, 7, 40],
      [0x90, 40, 100],
    ]);
  expect(bytesOf(a)).toEqual(expect.arrayContaining([locate, machineControl({ kind: 'play' })]));
  // The bounds are one-sided, since a busy machine only adds delay. A start takes 24 ms, and 29 notes 28 on a cable.
  const [struck] = rig.sent('Keys');
  expect(noteOns(b)[0].time - struck.time).toBeGreaterThan(200);
  expect(noteOns(b)[29].time - struck.time).toBeGreaterThan(200 + 24 + 27);

  await expect.poll(() => app.page.evaluate('window.awake')).toBe('screen');
  await app.press('Stop');
  await expect.poll(() => app.page.evaluate('window.awake')).toBe('released');
});
