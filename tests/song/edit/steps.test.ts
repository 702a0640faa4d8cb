import { expect, test } from 'vitest';
import {
  copySteps,
  pageOfBar,
  pasteSteps,
  readSteps,
  setAccent,
  setGate,
  setStep,
} from '../../../src/song/edit/steps.ts';
import { swingOf } from '../../../src/song/effects/swing.ts';
import { meterEvent } from '../../../src/song/meta.ts';
import { withSettings } from '../../../src/song/song.ts';
import { note, songOf, spans } from './songs.ts';

const page = { start: 384, stepLength: 24, steps: 16, channel: 9 };
const cell = { key: 36, step: 2 };

test('played notes show on their nearest steps, on the channel of the page', () => {
  const song = songOf([
    note(380, 392, 36, 9),
    note(393, 399, 36, 9),
    note(400, 410, 38),
    note(760, 770, 40, 9),
  ]);
  const rows = readSteps(song.tracks[0], page);
  expect([...rows.keys()]).toEqual([36]);
  expect(rows.get(36)[0]).toMatchObject({ notes: [0, 1], velocity: 100, accent: false, gate: 0.5 });
});

test('a step is switched on, accented, tied and switched off', () => {
  const on = setStep(songOf([]), 0, page, cell, true);
  expect(spans(on)).toEqual([[432, 444, 36]]);
  const shaped = setGate(setAccent(on, 0, page, cell, true), 0, page, cell, 2);
  expect(readSteps(shaped.tracks[0], page).get(36)[2]).toMatchObject({ accent: true, gate: 2 });
  expect(spans(setStep(shaped, 0, page, cell, false))).toEqual([]);
});

test('painting over a step that is on leaves it alone', () => {
  const on = setStep(songOf([]), 0, page, cell, true);
  expect(setStep(on, 0, page, cell, true)).toBe(on);
  expect(spans(setStep(on, 0, page, cell, false))).toEqual([]);
});

test('a page is one bar in any meter', () => {
  const song = songOf([meterEvent(384, 7, 8)]);
  expect(pageOfBar(song, song.tracks[0], 3, 9)).toMatchObject({
    start: 720,
    stepLength: 24,
    steps: 14,
    channel: 9,
  });
});

test('the running light follows a track through its swing', () => {
  const { written } = swingOf(songOf([]), { swing: 0.75, stepLength: 24 });
  expect([0, 35, 36, 48, 83, 84].map((tick) => Math.floor(written(tick) / 24))).toEqual([0, 0, 1, 2, 2, 3]);
});

test('a bar of steps is pasted over another with its feel, and one step onto any row', () => {
  const song = songOf([note(386, 398, 36, 9), note(432, 480, 38, 9), note(800, 810, 42, 9)]);
  const bar = pasteSteps(song, 0, { ...page, start: 768 }, copySteps(song.tracks[0], page));
  expect(spans(bar).slice(2)).toEqual([
    [770, 782, 36],
    [816, 864, 38],
  ]);
  const one = pasteSteps(song, 0, page, copySteps(song.tracks[0], page, { key: 38, step: 2 }), {
    key: 40,
    step: 8,
  });
  expect(spans(one)[2]).toEqual([576, 624, 40]);
});

/** For each note, the pads that show it, as `bar.step`. */
function padsOf(rows, stepLength, cycle, bars = 1) {
  const song = { ...withSettings(songOf(rows), 0, { stepLength }), cycle };
  const pads = spans(song).map(() => []);
  for (let bar = 1; bar <= bars; bar++)
    for (const row of readSteps(song.tracks[0], pageOfBar(song, song.tracks[0], bar, 9)).values())
      row.forEach((step, index) => step?.notes.forEach((own) => pads[own].push(`${bar}.${index + 1}`)));
  return pads.map(String);
}
const hits = (...ticks) => ticks.map((tick) => note(tick, tick + 1, 36, 9));

test('on a coarser grid, each note that plays is on one pad that can be pressed', () => {
  const sixteenth = 15 * 24;
  expect(padsOf(hits(24, sixteenth), 48, 384)).toEqual(['1.1', '1.8']);
  expect(padsOf(hits(sixteenth), 48, undefined, 2)).toEqual(['1.8']);
  expect(padsOf(hits(sixteenth, 383), 96, 384)).toEqual(['1.4', '1.4']);
  expect(padsOf(hits(11 * 24), 96, 12 * 24)).toEqual(['1.3']);
  expect(padsOf(hits(380, 764), 24, 768, 2)).toEqual(['2.1', '2.16']);
  expect(padsOf([meterEvent(0, 13, 16), ...hits(288, 312)], 96, undefined, 2)).toEqual(['1.4', '2.1']);
});
