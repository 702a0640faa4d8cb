import { describe, expect, test } from 'vitest';
import { listEvents } from '../../../src/song/events.ts';
import { backed, start } from './take-rig.ts';

const controls = (text) => text.split(' ').map((pair) => [0xb0, ...pair.split('=').map(Number)]);
const values = (list, controller = 16) => list.map((value) => `${controller}=${value}`).join(' ');
const nrpn = (number, data) => `99=1 98=${number} ${data}`;

async function studio() {
  const app = await start(backed());
  const { world, tab, remote } = app;
  async function send(text, gap = 2) {
    const messages = controls(text);
    messages.forEach((bytes, i) => tab.send('Keys', bytes, world.time + gap * i));
    await world.run(gap * messages.length + 100);
  }
  return {
    ...app,
    send,
    async teach(action, text, gap) {
      remote.learning = action;
      await world.run(50);
      await send(text, gap);
    },
    level: () => Math.round(100 * (app.track(1).settings.level ?? 1)),
    passed: () => world.passed.map(({ bytes }) => `${bytes[1]}=${bytes[2]}`).join(' '),
  };
}

describe('a knob is all of its messages:', () => {
  test.each([
    ['an NRPN', (value) => nrpn(8, `6=${value}`)],
    ['a 14-bit NRPN that is closed', (value) => nrpn(8, `6=${value} 38=${127 - value} 101=127 100=127`)],
    ['an NRPN with its value in the second half', (value) => nrpn(8, `6=0 38=${value}`)],
    ['an RPN', (value) => `101=0 100=2 6=${value}`],
    ['a 14-bit pair', (value) => `16=${value} 48=${127 - value}`],
    ['a pair in the other order', (value) => `48=${127 - value} 16=${value}`],
    ['a plain knob on a selector', (value) => `99=${value}`],
    ['a plain knob on data entry', (value) => `6=${value}`],
  ])('%s', async (_, turn) => {
    const { teach, send, level, passed } = await studio();
    await teach('level 0', [90, 90, 91].map(turn).join(' '));
    await send([95, 101, 80].map(turn).join(' '));
    expect([level(), passed()]).toEqual([80, '']);
  });

  test('other NRPNs reach the synth and the take whole', async () => {
    const app = await studio();
    const other = nrpn(9, '6=5 38=6 101=127 100=127');
    await app.teach('level 0', nrpn(8, '6=100'));
    app.begin();
    await app.until(300);
    await app.send(`${nrpn(8, '6=100 6=99 96=0 97=0 97=0')} ${other} ${nrpn(8, '')}`.trim() + ' 98=7 6=1');
    expect(app.level()).toBe(98);
    await app.stop();
    const kept = listEvents(app.track(1).events).filter(
      ({ status, data1 }) => status === 0xb0 && data1 !== 7,
    );
    const expected = `${other} ${nrpn(7, '6=1')}`;
    expect(app.passed()).toBe(expected);
    expect(kept.map(({ data1, data2 }) => `${data1}=${data2}`).join(' ')).toBe(expected);
  });
});

describe('an endless knob', () => {
  test.each([
    ['Mackie, learnt to the right', [1, 1, 1], [[65], [1], [67], [5]], [99, 100, 97, 102]],
    ['Mackie, learnt to the left', [65, 65, 65], [[1], [65], [65]], [101, 100, 99]],
    ['two’s complement, learnt with a spin', [1, 2, 4, 2, 1, 1, 1], [[127], [125], [1]], [99, 96, 97]],
    ['Arturia, with its zeros', [65, 0, 65], [[0, 63], [0], [0, 67]], [99, 99, 102]],
    ['Arturia, around 16', [0, 17, 0, 17, 0, 17], [[0, 15], [18]], [99, 101]],
    ['two to a click', [66, 66, 66], [[62], [66], [66]], [99, 100, 101]],
    ['learnt to and fro', [66, 62, 66], [[62], [66]], [99, 100]],
    ['learnt in a hurry', [67, 67, 67], [[63], [61]], [99, 96]],
  ])('moves a step for a click: %s', async (_, learnt, turns, levels) => {
    const { teach, send, level } = await studio();
    await teach('level 0', values(learnt), 30);
    const seen = [];
    for (const turn of turns) seen.push(await send(values(turn)).then(level));
    expect(seen).toEqual(levels);
  });

  test.each([
    [[0, 1, 2, 3]],
    [[62, 63, 64, 65, 66]],
    [[65, 65, 66, 66, 67, 67]],
    [[62, 64, 66, 68, 66, 64, 62, 60, 62, 64, 66, 68, 66]],
    [[62, 63, 64, 65, 66, 65, 64, 63, 62, 63]],
    [[2, 1, 0, 1, 2, 3, 2, 1, 0, 1, 2]],
    [[127, 127, 127, 126, 125, 124, 123, 122]],
  ])('is not found in a plain one that sends %j', async (sent) => {
    const { teach, remote } = await studio();
    await teach('level 0', values(sent));
    expect(remote.controlFor('level 0').mode).toBeUndefined();
  });

  test('of an earlier release works, its code is corrected, and the user’s choice stands', async () => {
    const { remote, send, level, world } = await studio();
    const binding = { device: 'Keys', status: 0xb0, data1: 16, action: 'level 0', mode: 'twos-complement' };
    remote.bind(binding);
    await world.run(50);
    await send(values([127, 65]));
    expect([level(), remote.controlFor('level 0').mode]).toEqual([98, 'sign-bit']);
    remote.bind({ ...binding, mode: 'offset' });
    await world.run(50);
    expect(await send(values([65])).then(level)).toBe(99);
  });
});

test.each([
  ['momentary', 64, [127, 0], [127, 0, 127, 0], [true, true, false, false]],
  ['inverted', 64, [0, 127], [0, 127, 0, 127], [true, true, false, false]],
  ['down already', 64, [0, 127, 0], [127, 0, 127], [true, true, false]],
  ['latching', 64, [127], [0, 127, 0], [true, false, true]],
  ['with no release', 64, [127], [127, 127], [true, false]],
  ['on a selector', 98, [127, 0], [127, 0, 127], [true, true, false]],
])('a pedal that is %s acts once as it goes down', async (_, controller, learnt, sent, expected) => {
  const { teach, send, world, track } = await studio();
  await teach('mute 0', values(learnt, controller), 200);
  await world.run(3000);
  const muted = [];
  for (const value of sent)
    muted.push(await send(`${controller}=${value}`, 200).then(() => !!track(1).settings.muted));
  expect(muted).toEqual(expected);
});

test('a pedal that was played just before it is learnt is not taken for an inverted one', async () => {
  const { teach, send, world, remote } = await studio();
  await send('64=127 64=0', 200);
  await world.run(1000);
  await teach('mute 0', '64=127 64=0', 600);
  expect(remote.controlFor('mute 0')).toEqual({ device: 'Keys', status: 0xb0, data1: 64, action: 'mute 0' });
});

test('a keyboard whose keys work the transport is sent no notes, which it might sound', async () => {
  const { learn, world, transport, recorder, remote, devices } = await studio();
  ['toggle', 'record', 'loop'].forEach((action, key) => learn(action, 0x90, 21 + key));
  learn('level 0', 0xb0, 7);
  transport.toggleLoop();
  void recorder.toggle();
  await world.run(300);
  expect(world.received.filter(({ device }) => device === 'Keys')).toEqual([]);
  const ports = ['APC MINI', 'Synth A'];
  devices.update({ access: 'granted', inputs: ports, outputs: ports, busy: [] });
  expect(remote.lightsFor('APC MINI')).toBe('APC MINI');
});

test('pads show Play, Record and Loop, and stay lit through Panic', async () => {
  const { learn, world, transport, recorder, stop, devices } = await studio();
  devices.configure('Keys', { padLights: true });
  ['toggle', 'record', 'loop'].forEach((action, key) => learn(action, 0x9f, key));
  const lit = async (after) => {
    await world.run(after);
    const pads = [0, 0, 0];
    for (const { device, bytes } of world.received) {
      if (device !== 'Keys' || (bytes[0] & 15) !== 15) continue;
      if (bytes[0] === 0xbf && bytes[1] === 123) pads.fill(0);
      else if (bytes[0] < 0xa0 && bytes[1] < 3) pads[bytes[1]] = bytes[0] === 0x9f ? bytes[2] : 0;
    }
    return pads;
  };
  void transport.play();
  expect(await lit(200)).toEqual([127, 0, 0]);
  void recorder.toggle();
  expect(await lit(200)).toEqual([127, 127, 0]);
  await stop();
  transport.toggleLoop();
  expect(await lit(200)).toEqual([0, 0, 127]);
  void transport.panic();
  expect([await lit(100), await lit(2500)]).toEqual([
    [0, 0, 127],
    [0, 0, 127],
  ]);
});
