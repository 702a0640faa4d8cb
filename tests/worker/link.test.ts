import { expect, test } from 'vitest';
import { withSettings } from '../../src/song/song.ts';
import { ClockOffset } from '../../worker/frame-link.ts';
import { LookAhead } from '../../src/scheduler/time/look-ahead.ts';
import { applyPatch, makePatch } from '../../worker/song-patch.ts';
import { run, songOf } from '../rig/songs.ts';

test('the clock offset trusts the time origins until a round trip proves them wrong', () => {
  const offset = new ClockOffset();
  offset.check(0, 140, 80, 100);
  expect(offset.value).toBe(100);
  offset.check(1000, 6000.1, 1000.2, 100);
  expect(offset.value).toBeCloseTo(5000, 0);
});

test('the look-ahead grows for a shared thread, a hidden tab or a late batch, and shrinks again', () => {
  expect(
    [{}, { isolated: false }, { hidden: true }].map((change) => Object.assign(new LookAhead(), change).at(0)),
  ).toEqual([30, 150, 120]);
  const lookAhead = new LookAhead();
  lookAhead.late(40, 0);
  expect([0, 1000, 9000].map((time) => lookAhead.at(time))).toEqual([70, 60, 30]);
  lookAhead.late(9999, 9000);
  expect(lookAhead.at(9000)).toBe(250);
});

test('a patch carries only the events that changed', () => {
  const before = songOf(run(2), run(3));
  const after = withSettings({ ...before, tracks: [before.tracks[0], songOf([], run(4)).tracks[1]] }, 0, {
    muted: true,
  });
  const patch = makePatch(after, before);
  expect(patch.tracks.map(({ events }) => events?.[0].middle.length)).toEqual([undefined, 2]);
  expect(applyPatch(patch, before)).toEqual(after);
});
