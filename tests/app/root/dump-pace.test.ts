import { expect, test, vi } from 'vitest';
import { STORED } from '../../patches/dumps.ts';
import { World } from './world.ts';

const onWire = ({ length }) => length * 0.32;
const unknown = (length) => Uint8Array.from([0xf0, 0x7d, ...Array(length - 3).fill(1), 0xf7]);
const thrice = (model) => ['A', 'B', 'C'].flatMap((name) => STORED[model](name));

async function start() {
  vi.stubGlobal('navigator', { userAgent: '' });
  const world = new World();
  const tab = await world.open();
  const sender = tab.app.dumpSender;
  /** Returns once the screen says how it ended. */
  async function send(messages, device = 'Synth A') {
    await world.until(sender.send('Bank', messages, device));
    while (sender.names.size > 0) await world.run(5);
  }
  /** The silences that a five-pin cable would have between the messages. */
  const gaps = () =>
    world.received
      .slice(1)
      .map(({ time }, i) => time - world.received[i].time - onWire(world.received[i].bytes));
  return { world, tab, sender, send, gaps };
}

test.each([
  ['Roland D-50', 20, thrice('Roland D-50')],
  ['Roland JV-1080', 20, thrice('Roland JV-1080')],
  ['Waldorf Blofeld', 100, thrice('Waldorf Blofeld')],
  ['Novation Bass Station II', 100, thrice('Novation Bass Station II')],
  ['Korg M1 with no patch in it', 200, Array(3).fill(Uint8Array.of(0xf0, 0x42, 0x32, 0x19, 0x51, 0, 0xf7))],
  ['synth that is not known', 20, Array(3).fill(unknown(1000))],
])('a dump for a %s leaves %i ms of silence on the wire', async (_, gap, messages) => {
  const { world, send, gaps } = await start();
  await send(messages);
  expect(world.received).toHaveLength(messages.length);
  expect(Math.min(...gaps())).toBeGreaterThanOrEqual(gap);
  expect(Math.max(...gaps())).toBeLessThan(gap + 20);
});

test('a dump is called sent when its last byte has left the wire', async () => {
  const { world, tab, send } = await start();
  await send([unknown(4000)]);
  expect(tab.notices()).toContain('Sent “Bank”');
  expect(world.time - world.received[0].time).toBeGreaterThanOrEqual(1280);
  expect(world.time - world.received[0].time).toBeLessThan(1400);
});

test('the gap holds from one dump to the next, even if the first was cancelled', async () => {
  const { world, tab, sender, send, gaps } = await start();
  await send(STORED['Waldorf Blofeld']('A'));
  await world.until(sender.send('Bank', thrice('Waldorf Blofeld'), 'Synth A'));
  while (world.received.length < 2) await world.run(1);
  await world.until(tab.app.engine.call('cancelDumps'));
  while (sender.names.size > 0) await world.run(1);
  await send(STORED['Waldorf Blofeld']('D'));
  expect(gaps().map((gap) => gap >= 100)).toEqual([true, true]);
});

test('a Gap of 0 lifts five-pin speed, but not a model’s own pace', async () => {
  const { world, sender, send, gaps } = await start();
  sender.pause.value = 0;
  await send(Array(3).fill(unknown(1000)));
  expect(world.received[2].time - world.received[0].time).toBeLessThan(60);
  world.received = [];
  await send(thrice('Roland D-50'));
  expect(Math.min(...gaps())).toBeGreaterThanOrEqual(20);
});

test('progress follows the wire through one long message', async () => {
  const { world, tab, sender } = await start();
  await world.until(sender.send('Bank', [unknown(16_000)], 'Synth A'));
  await world.run(2560);
  expect(tab.app.engine.status.dumps[0].sentBytes / 16_000).toBeCloseTo(0.5, 1);
});
