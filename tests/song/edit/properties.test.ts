import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inARow } from '../../../src/smf/format-2/in-a-row.ts';
import { isNoteOff, isNoteOn } from '../../../src/midi/messages.ts';
import { keySlot } from '../../../src/midi/sounding.ts';
import { deleteBars, repeatBars } from '../../../src/song/edit/bars.ts';
import { addNotes, moveNotes } from '../../../src/song/edit/notes.ts';
import { lastTick, listEvents } from '../../../src/song/events.ts';
import { record, redo, startHistory, undo, undoLabel } from '../../../src/song/history.ts';
import { tempoEvent } from '../../../src/song/meta.ts';
import { notesOf } from '../../../src/song/notes.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { randomEdit } from '../random-edit.ts';
import { BAR, dump, event, note, songOf, spans, sysex } from './songs.ts';

const check = (property) => fc.assert(property, { seed: 7, numRuns: 300 });

const tick = fc.noBias(fc.nat(24)).map((eighth) => eighth * 48);
const key = fc.integer({ min: 60, max: 62 });
const others = fc.oneof(
  tick.map((at) => sysex(at, 0x41, 0xf7)),
  tick.map((at) => tempoEvent(at, 90)),
  tick.map((at) => event(at, 0xb0, 64, 127)),
);

/** Notes of a key that follow one another, often with no gap. */
const line = fc.tuple(fc.uniqueArray(tick), fc.nat(1)).map(
  ([ticks, channel]) =>
    (pitch) =>
      ticks
        .toSorted((a, b) => a - b)
        .flatMap((end, i, all) => (i % 3 ? note(all[i - 1], end, pitch, channel) : [])),
);
const cleanTrack = fc
  .tuple(fc.array(others, { maxLength: 4 }), line, line)
  .map(([rest, low, high]) => [rest, low(60), high(61)]);

/** Overlaps, notes of no length, stray note-offs and notes that never end. */
const messyTrack = fc.array(
  fc.oneof(
    others,
    ...[
      [0x90, 100],
      [0x90, 100],
      [0x90, 0],
      [0x80, 5],
    ].map(([status, value]) => fc.tuple(tick, key).map(([at, pitch]) => event(at, status, pitch, value))),
  ),
  { maxLength: 40, size: 'max' },
);

const songs = (track) =>
  fc
    .tuple(
      fc.array(track, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(1, 2),
      fc.constantFrom(96, 96, 0xe808),
    )
    .map(([tracks, format, division]) => inARow({ ...songOf(...tracks), format, division }));
const edits = fc.array(randomEdit, { maxLength: 20, size: 'max' });

/** Everything wrong with a track, found without `notesOf`. */
function faults({ events, end }) {
  const found = end < lastTick(events) ? ['ends early'] : [];
  const sounding = new Set();
  let previous = 0;
  for (const { tick, status, data1, data2 } of listEvents(events)) {
    if (!Number.isInteger(tick) || tick < previous || data1 > 127 || data2 > 127)
      found.push(`bad event at ${tick}`);
    previous = tick;
    const slot = keySlot(status, data1);
    if (isNoteOff(status, data2) && !sounding.delete(slot)) found.push(`stray note-off at ${tick}`);
    if (!isNoteOn(status, data2)) continue;
    if (sounding.has(slot)) found.push(`struck while sounding at ${tick}`);
    sounding.add(slot);
  }
  return sounding.size ? [...found, 'never ends'] : found;
}

/** A timeline and a clip may sound one key at once, but each note still ends. */
function unpaired({ events }) {
  const count = (is) => listEvents(events).filter(({ status, data2 }) => is(status, data2)).length;
  return count(isNoteOn) === count(isNoteOff) ? [] : ['unpaired'];
}

const clipFaults = ({ clips = [], patterns, end }) =>
  clips.filter(
    ({ pattern, start, length, offset }, i) =>
      ![start, length - 1, offset].every((ticks) => Number.isInteger(ticks) && ticks >= 0) ||
      start + length > (clips[i + 1]?.start ?? end) ||
      !patterns.some(({ id }) => id === pattern),
  );

test('any run of edits, undone, restores the song, and redone, the result', () => {
  check(
    fc.property(songs(messyTrack), edits, (song, run) => {
      const original = JSON.stringify(song);
      let history = run.reduce(
        (past, edit) => record(past, edit.name, edit(past.present)),
        startHistory(song),
      );
      const result = history.present;
      while (undoLabel(history)) history = undo(history);
      expect(JSON.stringify(history.present)).toBe(original);
      expect(run.reduce(redo, history).present).toBe(result);
    }),
  );
});

test('every edit keeps events in order, and each note ended before its key is struck again', () => {
  check(
    fc.property(songs(cleanTrack), edits, (song, run) => {
      for (const edit of run) {
        song = edit(song);
        expect(song.tracks.flatMap(faults), edit.name).toEqual([]);
        expect(renderSong(song).tracks.flatMap(unpaired), edit.name).toEqual([]);
        expect(song.tracks.flatMap(clipFaults), edit.name).toEqual([]);
        expect(new Set(song.tracks.map(({ id }) => id)).size).toBe(song.tracks.length);
      }
    }),
  );
});

test('a note added to any track shortens only what it meets, and swaps no lengths', () => {
  check(
    fc.property(messyTrack, tick, tick, (events, start, length) => {
      const before = songOf(events);
      const { off } = notesOf(before.tracks[0].events);
      const end = start + length + 1;
      const { song, notes } = addNotes(before, 0, [{ start, end, key: 60, channel: 0, velocity: 1 }]);
      const old = spans(before).map(([from, to, pitch], i) => [from, off[i] < 0 ? Infinity : to, pitch]);
      const later = old.filter(([from, , pitch]) => pitch === 60 && from > start).map(([from]) => from);
      const expected = old
        .filter(([from, , pitch]) => pitch !== 60 || from !== start)
        .map(([from, to, pitch]) => [from, pitch === 60 && from < start ? Math.min(to, start) : to, pitch])
        .map(([from, to, pitch]) => [from, Math.min(to, lastTick(song.tracks[0].events)), pitch]);
      expect(spans(song)).toEqual(expected.toSpliced(notes[0], 0, [start, Math.min(end, ...later), 60]));
    }),
  );
});

test('moving the notes of one key leaves every other event as it came', () => {
  const rest = (song) => dump(song).filter((text) => !text.includes('0 3C '));
  check(
    fc.property(messyTrack, tick, (events, shift) => {
      const song = songOf(events);
      const chosen = spans(song).flatMap(([, , pitch], index) => (pitch === 60 && index % 2 ? [index] : []));
      expect(rest(moveNotes(song, 0, chosen, shift - 480, 0).song)).toEqual(rest(song));
    }),
  );
});

test('repeating a bar and deleting its first pass leaves the notes that start from there on', () => {
  const fromSecondBar = (song) => spans(song).filter(([start]) => start >= BAR);
  check(
    fc.property(messyTrack, (events) => {
      const song = songOf(events);
      expect(fromSecondBar(deleteBars(repeatBars(song, 2, 1), 2, 1))).toEqual(fromSecondBar(song));
    }),
  );
});
