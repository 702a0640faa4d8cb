import { expect, test, vi } from 'vitest';
import { contentsOf, effectOf, useAsPatchNames } from '../../../src/app/sysex/librarian.ts';
import { MODELS } from '../../../src/patches/models.ts';
import { dx7Bank, reface, roland, STORED } from '../../patches/dumps.ts';
import { World } from './world.ts';

const PROPHET = 'Sequential Prophet-5 rev 4';

const effect = (messages) => effectOf(contentsOf(messages));

async function start() {
  vi.stubGlobal('window', new EventTarget());
  vi.stubGlobal('navigator', { userAgent: '' });
  const world = new World();
  return { world, tab: await world.open() };
}

/** Asks for the second bank, of a synth that answers so many requests. */
async function request(answers) {
  const { world, tab } = await start();
  const model = MODELS.find(({ name }) => name === PROPHET);
  tab.app.dumpRequester.start(model, model.requests[2], 0, 'Synth A');
  for (let answered = 0; tab.app.dumpRequester.asking;) {
    await world.run(50);
    expect(world.received.length).toBeLessThanOrEqual(answered + 1);
    const [, , , , bank, program] = world.received[answered]?.bytes ?? [];
    if (program !== undefined && answered < answers)
      tab.send('Synth A', STORED[PROPHET](`Patch ${++answered}`, bank, program)[0]);
  }
  return { tab, dumps: tab.app.dumps.list };
}

test('a bank is asked for patch by patch, ends by itself, and can name the device’s patches', async () => {
  const { tab, dumps } = await request(40);
  expect(dumps.map(({ name, messages, device }) => [name, messages.length, device])).toEqual([
    [expect.stringMatching(`^${PROPHET}: bank 2 [-\\d]+ [.\\d]+$`), 40, 'Synth A'],
  ]);
  useAsPatchNames(tab.app, contentsOf(dumps[0].messages).patches, 'Synth A');
  expect(tab.app.instruments.on({ device: 'Synth A', channel: 3 }).patches[39]).toEqual({
    name: 'Patch 40',
    program: 39,
    bank: 'Bank 2',
  });
  expect(tab.notices()).toContain('does not know which bank select');
});

test('a synth that falls silent leaves what it sent, marked as incomplete', async () => {
  const { tab, dumps } = await request(3);
  expect(dumps.map(({ name, messages }) => [name, messages.length])).toEqual([
    [expect.stringMatching(/: bank 2 .+ \(incomplete\)$/), 3],
  ]);
  expect(tab.notices()).toContain('Synth A stopped answering after 3 requests');
});

test('a synth that never answers leaves no dump, and advice', async () => {
  const { tab, dumps } = await request(0);
  expect([dumps, tab.notices()]).toEqual([[], expect.stringContaining('Synth A did not answer')]);
});

test('a dump that fails its checksum is sent only when the user insists', async () => {
  const { world, tab } = await start();
  const damaged = dx7Bank([]).with(9, 5);
  await world.until(tab.app.dumpSender.send('Bank', [damaged]));
  await world.run(300);
  expect([world.received, tab.notices()]).toEqual([[], expect.stringContaining('fails its checksum')]);
  tab.app.notices.list[0].action.run();
  await world.run(300);
  expect(world.received.map(({ bytes }) => bytes)).toEqual([[...damaged]]);
});

test('a dump is said to spare the synth’s memory only if it has nothing but a patch for the edit buffer', () => {
  for (const make of Object.values(STORED)) {
    const messages = contentsOf(make('WARM PAD')).patches[0].audition?.();
    if (!messages) continue;
    expect(effect(messages)).toContain('not to the synth’s memory');
    expect(effect([...messages, Uint8Array.of(0xf0, 0x7d, 1, 0xf7)])).toContain('may overwrite');
  }
});

test('whatever is not part of a patch makes a dump unsafe, however the patch is parted', () => {
  const d50 = (address, length) => roland(0, 0x14, [...address, ...Array(length).fill(1)]);
  const patch = [d50([0, 0, 0], 256), d50([0, 2, 0], 192)];
  const voice = contentsOf(STORED['Yamaha reface DX']('A')).patches[0].audition();
  expect(effect(patch)).toContain('not to the synth’s memory');
  for (const messages of [
    [...patch, d50([3, 0x60, 0], 8), d50([3, 0x60, 8], 8)],
    // Part of a stored patch.
    [...patch, d50([2, 0, 0], 64)],
    // A message that runs on past the edit buffer.
    [patch[0], d50([0, 2, 0], 256)],
    // A footer that names a stored voice.
    voice.with(6, reface([0x0f, 0, 2])),
    [...STORED['Roland D-50']('A'), d50([3, 0x60, 0], 8)],
  ])
    expect(effect(messages)).toContain('may overwrite');
  // System settings in the place of an operator must not go out with an audition.
  expect(contentsOf(voice.with(3, reface([0, 0, 0], [1, 2]))).patches).toEqual([]);
});
