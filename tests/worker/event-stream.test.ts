import { expect, test } from 'vitest';
import { BAR, note, QUARTER, songOf } from '../rig/songs.ts';
import { virtualStudio } from './virtual-studio.ts';

test('starts, turns, jumps and stops are reported in their place among input that comes late', () => {
  const studio = virtualStudio(songOf(note(0, 99 * BAR, 60)));
  const events = [];
  studio.onEvent = ({ kind, position, loop, to, tick }) =>
    events.push([kind, position ? [position.pass, Math.round(position.tick)] : (loop?.end ?? to ?? tick)]);
  studio.heldUp = [1000, 2500];
  // The first note sounds 24 ms after Play, and a quarter note lasts 500.
  for (const time of [1274, 1774, 2149, 2400]) studio.arrive(time, [0x90, 60, 1]);
  studio.do('setRange', { start: 0, end: QUARTER }).do('play').run(700).do('jumpAtNextBar', BAR);
  studio.run(574).do('pause').run(500);
  expect(events.filter(([kind]) => kind !== 'moment' && kind !== 'played')).toEqual([
    ['start', 0],
    ['input', [0, 240]],
    ['turn', QUARTER],
    ['input', [1, 240]],
    ['jump', BAR],
    ['input', [0, BAR + 120]],
    ['stop', BAR + 240],
    ['input', undefined],
  ]);
});
