import { expect, test, vi } from 'vitest';
import { MODELS } from '../../../src/patches/models.ts';
import { readDump } from '../../../src/patches/read.ts';
import { data, dx7Bank, m1Bank, roland, STORED } from '../../patches/dumps.ts';
import { World } from './world.ts';

const PROPHET = 'Sequential Prophet-5 rev 4';
const DATE = String.raw`\d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d`;
const [WHOLE, INCOMPLETE] = [new RegExp(` ${DATE}$`), new RegExp(` ${DATE} \\(incomplete\\)$`)];
const cut = (message, bytes) => Uint8Array.from([...message.subarray(0, -1 - bytes), 0xf7]);
const prophet = ([, , , , bank, program]) => STORED[PROPHET](`Patch ${program}`, bank, program);

/** Makes a request of a synth that gives `answer` to each message, until it ends or `until` holds. */
async function request(name, index, answer, until = () => false) {
  vi.stubGlobal('window', new EventTarget());
  const world = new World();
  const tab = await world.open();
  const { dumpRequester: requester } = tab.app;
  const model = MODELS.find((model) => model.name === name);
  requester.start(model, model.requests[index], 0, 'Synth A');
  for (let heard = 0; requester.asking && !until(requester.asking);) {
    for (const { bytes } of world.received.slice(heard))
      for (const message of answer(bytes, heard++)) tab.send('Synth A', message);
    await world.run(20);
  }
  const kept = () => tab.app.dumps.list.map(({ name, messages }) => [name, messages.length]);
  return { world, tab, kept };
}

test('answers that come twice, among echoes, are kept once, and the bank is asked for to its end', async () => {
  const { tab, kept } = await request(PROPHET, 1, (asked) => [asked, ...prophet(asked), ...prophet(asked)]);
  expect(kept()).toEqual([[expect.stringMatching(WHOLE), 40]]);
  const { patches } = readDump(tab.app.dumps.list[0].messages);
  expect(patches.map(({ slot }) => slot.program)).toEqual([...Array(40).keys()]);
});

test('a patch from another slot is no answer', async () => {
  const { kept } = await request(PROPHET, 1, (_, count) => STORED[PROPHET](`Patch ${count}`, 0, 0));
  expect(kept()).toEqual([[expect.stringMatching(INCOMPLETE), 2]]);
});

test('an answer that is cut short makes the bank incomplete', async () => {
  const answer = (asked, count) => [count === 39 ? cut(prophet(asked)[0], 20) : prophet(asked)[0]];
  const { tab, kept } = await request(PROPHET, 1, answer);
  expect(kept()).toEqual([[expect.stringMatching(INCOMPLETE), 40]]);
  expect(tab.notices()).toContain('cut short');
});

test.each(MODELS.filter(({ requests }) => requests.length > 0).map(({ name }) => name))(
  'the current patch of a %s is taken whole and once, and not when it lacks two bytes',
  async (name) => {
    const patch = readDump(STORED[name]('PAD')).patches[0].audition();
    const twice = await request(name, 0, () => patch.flatMap((message) => [message, message]));
    expect(twice.kept()).toEqual([[expect.stringMatching(`^${name}: PAD ${DATE}$`), patch.length]]);
    const at = patch.length >> 1;
    const short = await request(name, 0, () => patch.with(at, cut(patch[at], 2)));
    expect(short.kept()).toEqual([[expect.stringMatching(INCOMPLETE), patch.length]]);
  },
);

test.each([
  [50, WHOLE],
  [61, INCOMPLETE],
  [100, WHOLE],
])('an M1’s bank of %i patches is named %s', async (count, name) => {
  const { kept } = await request('Korg M1', 1, () => [m1Bank('PAD', count)]);
  expect(kept()).toEqual([[expect.stringMatching(name), 1]]);
});

test('a DX7II’s bank keeps the message that selects its block', async () => {
  const select = [0xf0, 0x43, 0x10, 0x19, 0x4d, 1, 0xf7];
  const { kept } = await request('Yamaha DX7', 1, () => [select, dx7Bank([])]);
  expect(kept()).toEqual([[expect.stringMatching(WHOLE), 2]]);
});

test('Finish in mid-bank marks it incomplete', async () => {
  const answer = (asked) => [
    roland(0x10, 0x6a, [...asked.slice(5, 9), ...data(asked[7] ? 129 : 72, 0, '', 0)]),
  ];
  const { world, tab, kept } = await request('Roland JV-1080', 1, answer, ({ step }) => step === 3);
  await world.until(tab.app.dumpCapture.finish());
  expect(kept()).toEqual([[expect.stringMatching(INCOMPLETE), 15]]);
  expect(tab.notices()).toContain('incomplete');
});

test('a request that only echoes is not answered', async () => {
  const { tab, kept } = await request(PROPHET, 1, (asked) => [asked]);
  expect([kept(), tab.notices()]).toEqual([[], expect.stringContaining('Synth A did not answer')]);
});

test('a cancelled request asks no more and keeps nothing', async () => {
  const { world, tab, kept } = await request(PROPHET, 1, prophet, ({ step }) => step === 3);
  tab.app.dumpCapture.cancel();
  const asked = world.received.length;
  await world.run(4000);
  expect([kept(), tab.notices(), tab.app.dumpCapture.progress]).toEqual([[], '', undefined]);
  expect(world.received).toHaveLength(asked);
});
