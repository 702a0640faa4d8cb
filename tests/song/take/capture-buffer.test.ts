import { expect, test } from 'vitest';
import { CAPTURE_LENGTH, CaptureBuffer, CapturedRun } from '../../../src/song/take/capture-buffer.ts';
import { capturedRecordings } from '../../../src/song/take/captured.ts';
import { passesOf } from '../../../src/song/take/passes.ts';
import { note, songOf } from '../../rig/songs.ts';
import { rowsOf, struck } from './takes.ts';

/** At 0.96 ticks a millisecond. */
function capturedTake(past, from, now, tick) {
  const route = () => [{ target: { name: 'Keys' } }];
  return capturedRecordings(past, from, songOf([]), tick, now, route)[0]?.takes.get(0);
}

function pastOf(rows) {
  const past = new CaptureBuffer();
  for (const [time, ...bytes] of rows) past.add({ time, bytes });
  return past;
}

test('the last phrase starts at the playhead and keeps its timing, even if a wheel was touched since', () => {
  const past = pastOf([
    ...note(0, 500, 50),
    ...note(20_000, 500, 60),
    ...note(21_000, 250, 62),
    [40_000, 0xb0, 1, 0],
  ]);
  const [pass] = passesOf(capturedTake(past, past.phraseStart(), 50_000, 1000));
  expect(rowsOf(pass).slice(0, 4)).toEqual([...note(1000, 480, 60), ...note(1960, 240, 62)]);
});

test('a long held note does not end a phrase', () => {
  expect(pastOf([...note(5, 20_000, 50), ...note(20_100, 9, 60)]).phraseStart()).toBe(5);
});

test('playing along lands where it was played, pass by pass, until another song is opened', () => {
  const past = new CaptureBuffer();
  const run = Object.assign(new CapturedRun(), { turnedAt: { start: 0, end: 960 } });
  past.add({ time: 500, bytes: [0x90, 60, 9], run, place: { tick: 480, pass: 7 } });
  past.add({ time: 600, bytes: [0x80, 60, 0], run, place: { tick: 576, pass: 7 } });
  past.add({ time: 1250, bytes: [0x90, 62, 9], run, place: { tick: 240, pass: 8 } });
  past.add({ time: 1500, bytes: [0x80, 62, 0] });
  const passes = passesOf(capturedTake(past, 0, 9000, 0));
  expect(passes.map(struck)).toEqual([['480:60'], ['240:62']]);
  expect(rowsOf(passes[1]).at(-1)).toEqual([480, 0x80, 62, 0]);
  past.unplace();
  expect(passesOf(capturedTake(past, 0, 9000, 0)).map(struck)).toEqual([['0:60', '720:62']]);
});

test('thirty minutes are always held, and what is much older is let go', () => {
  const end = 3 * CAPTURE_LENGTH;
  const past = pastOf(Array.from({ length: end / 50 }, (_, i) => [i * 50, 0xb0, 1, i % 128]));
  const held = (from) => capturedTake(past, from, end, 0)?.log.tick.length;
  expect(held(end - CAPTURE_LENGTH)).toBe(CAPTURE_LENGTH / 50);
  expect(held(-Infinity)).toBeLessThan(CAPTURE_LENGTH / 50 + 2 * 4096);
  expect(held(end)).toBeUndefined();
});
