import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findSongOrnaments } from '../../../src/listen/ornaments/from-notes.ts';
import { removeOrnaments } from '../../../src/listen/ornaments/remove.ts';
import { deleteBars, insertBars, repeatBars, setSongLength } from '../../../src/song/edit/bars.ts';
import { copyNotes, duplicateNotes, pasteNotes } from '../../../src/song/edit/clipboard.ts';
import { addNotes, deleteNotes, moveNotes, resizeNotes } from '../../../src/song/edit/notes.ts';
import { deleteEvents, replaceEvent } from '../../../src/song/edit/raw.ts';
import { legato, quantise, transpose } from '../../../src/song/edit/tools.ts';
import { eventAt, listEvents } from '../../../src/song/events.ts';
import { migrateSong } from '../../../src/store/migrate.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { zoneOf } from '../../../src/song/gear/mpe.ts';
import { notesOf } from '../../../src/song/notes.ts';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, dump, event, note, songOf, spans } from './songs.ts';

const zone = (count = 15, manager = 0) =>
  [
    [101, 0],
    [100, 6],
    [6, count],
  ].map(([number, value]) => event(0, 0xb0 | manager, number, value));
const bend = (tick, channel, value) => event(tick, 0xe0 | channel, 0, value);
/** A note that starts in tune and slides up. */
const slide = (start, end, channel, key = 60) => [
  bend(start - 1, channel, 64),
  ...note(start, end, key, channel),
  bend(start + 10, channel, 80),
];
const fine = (song) => ({ ...song, division: 480 });

test('quantise takes the centre bend along, and a move takes the slide', () => {
  const song = fine(songOf([slide(480, 900, 1), slide(1010, 1400, 1)], zone()));
  expect(dump(quantise(song, 0, [1], { step: 1 }).song).slice(4)).toEqual([
    '959 E1 00 40',
    '960 91 3C 64',
    '970 E1 00 50',
    '1350 81 3C 40',
  ]);
  expect(dump(moveNotes(song, 0, [0], 1920, 0).song)).toEqual([
    ...dump(song).slice(4),
    ...['2399 E1 00 40', '2400 91 3C 64', '2410 E1 00 50', '2820 81 3C 40'],
  ]);
});

test('a note that lands on a busy member channel takes a free one, or shares if there is none', () => {
  const moved = (members) =>
    dump(moveNotes(songOf([slide(10, 100, 1), slide(200, 250, 1, 64)], zone(members)), 0, [1], -150, 0).song);
  expect(moved(2).slice(3, -1)).toEqual(['49 E2 00 40', '50 92 40 64', '60 E2 00 50', '100 81 3C 40']);
  expect(moved(1).slice(3, -2)).toEqual(['50 E1 00 40', '50 91 40 64', '60 E1 00 50']);
});

test('a resized note keeps its curve in place, and its set-up and tail at its ends', () => {
  const song = songOf([slide(50, 100, 1), bend(90, 1, 90), bend(105, 1, 70)], zone());
  expect(dump(resizeNotes(song, 0, [0], 'end', -20).song).slice(2)).toEqual([
    '60 E1 00 50',
    '80 81 3C 40',
    '85 E1 00 46',
  ]);
  expect(dump(resizeNotes(song, 0, [0], 'start', -20).song)).toEqual([
    '29 E1 00 40',
    '30 91 3C 64',
    ...dump(song).slice(2),
  ]);
});

test('a new note starts at rest, and a note with no set-up keeps what it started with', () => {
  const song = songOf([slide(10, 50, 1), note(600, 650, 62, 1)], zone());
  const added = addNotes(song, 0, [{ start: 500, end: 550, channel: 1, key: 70, velocity: 100 }]).song;
  expect(
    dump(added)
      .filter((text) => text.includes('E1'))
      .slice(2),
  ).toEqual(['500 E1 00 40', '600 E1 00 50']);
});

test('key pressure follows its key in any track, and bend stays', () => {
  const song = songOf([
    note(0, 50),
    note(0, 50, 64),
    event(10, 0xa0, 60, 9),
    event(10, 0xa0, 64, 7),
    bend(20, 0, 70),
  ]);
  const rest = (edited) => dump(edited).filter((text) => / [AE]0 /.test(text));
  expect(rest(moveNotes(song, 0, [0], 100, 2).song)).toEqual(['10 A0 40 07', '20 E0 00 46', '110 A0 3E 09']);
  expect(rest(deleteNotes(song, 0, [1]))).toEqual(['10 A0 3C 09', '20 E0 00 46']);
});

test('cut notes are pasted with their expression, into a song of any division', () => {
  const song = songOf([slide(10, 50, 1), slide(30, 70, 2, 64)]);
  const clip = copyNotes(song, 0, [0, 1]);
  const empty = deleteNotes(song, 0, [0, 1]);
  expect(dump(empty)).toEqual([]);
  expect(dump(pasteNotes(empty, 0, clip, 10).song)).toEqual(dump(song));
  expect(dump(pasteNotes(fine(empty), 0, clip, 100).song).slice(0, 3)).toEqual([
    '95 E1 00 40',
    '100 91 3C 64',
    '150 E1 00 50',
  ]);
  // On one channel, each note's bend would bend them all.
  expect(
    dump(pasteNotes(songOf(note(0, 5)), 0, clip, 10).song).filter((text) => text.includes(' E')),
  ).toEqual([]);
});

test('a zone is one melodic part, for transposition, legato and ornaments', () => {
  const song = songOf(
    [0, 1, 2, 3, 4, 5, 6, 7].map((i) => slide(14 * i + 14, 14 * i + 26, 4 + i, 62 - 2 * (i % 2))),
  );
  expect(spans(renderSong(withSettings(song, 0, { transpose: 1 })))[5]).toEqual([84, 96, 61]);
  expect(spans(legato(song, 0, [0, 1]).song)[0]).toEqual([14, 28, 62]);
  expect(dump(removeOrnaments(song, findSongOrnaments(song))).map((text) => text.split(' ')[1][0])).toEqual([
    'E',
    '9',
    'E',
    '8',
  ]);
});

test.each([
  ['an upper zone', [zone(2, 15), slide(10, 50, 14)], 0x6000],
  ['a recording', [slide(10, 50, 1), slide(20, 60, 2), slide(70, 90, 3)], 0b1110],
  ['one bent line', [slide(10, 50, 1), slide(70, 90, 1)], 0],
  ['a bent duet', [slide(10, 50, 0), slide(20, 60, 1)], 0],
  ['two sounds', [event(0, 0xc1, 5), event(0, 0xc2, 6), slide(10, 50, 1), slide(20, 60, 2)], 0],
  ['chords', [slide(10, 50, 1), note(10, 50, 64, 1), slide(20, 60, 2)], 0],
  [
    'parts that are set up once',
    [1, 2].map((channel) =>
      [slide(10, 50, channel), note(60, 70, 60, channel), note(80, 90, 60, channel)].flat(),
    ),
    0,
  ],
])('the member channels of %s', (_, events, members) => {
  const song = songOf(events);
  expect(zoneOf(song, song.tracks[0]).members).toBe(members);
});

/** What a synth gives each note, which is known by its velocity: its first values, and all that change while it sounds. */
function played(song) {
  const state = Array.from({ length: 16 }, () => ({}));
  const sounding = new Map();
  const notes = [];
  for (const { tick, status, data1, data2 } of listEvents(song.tracks[0].events)) {
    const [kind, channel] = [status >> 4, status & 15];
    const held = sounding.get(channel);
    if (kind === 9) {
      expect(held, 'a shared channel').toBeUndefined();
      sounding.set(channel, {
        id: data2,
        key: data1,
        start: tick,
        first: { ...state[channel] },
        changes: [],
      });
      notes.push(sounding.get(channel));
    } else if (kind === 8) sounding.delete(channel);
    else {
      const value = kind === 0xd ? data1 : data2;
      if (kind !== 0xa) state[channel][kind] = value;
      if (held && tick > held.start) held.changes.push([kind, value, kind !== 0xa || data1 === held.key]);
    }
  }
  return notes;
}

/** Every value in a note, its set-up and its tail is the note's velocity, or that plus 32 or 64. */
const performances = fc
  .array(fc.tuple(fc.integer({ min: 0, max: 90 }), fc.integer({ min: 20, max: 150 }), fc.nat(3)), {
    minLength: 2,
    maxLength: 8,
  })
  .map((notes) => {
    const free = [5, 5, 5];
    return songOf(
      notes.map(([gap, length, lead], i) => {
        const [id, channel] = [i + 1, 1 + (i % 3)];
        const start = free[i % 3] + gap + lead;
        free[i % 3] = start + length + 12;
        const values = (tick, value) => [
          bend(tick, channel, value),
          event(tick, 0xd0 | channel, value),
          event(tick, 0xb0 | channel, 74, value),
        ];
        return [
          ...values(start - lead, id),
          event(start, 0x90 | channel, 40 + 5 * i, id),
          ...values(start + 7, id + 32),
          event(start + 9, 0xa0 | channel, 40 + 5 * i, id + 32),
          event(start + length, 0x80 | channel, 40 + 5 * i, 64),
          ...values(start + length + 3, id + 64),
        ];
      }),
      zone(),
    );
  });

const onRow = (song, index) => notesOf(song.tracks[0].events).on[index];
/** Each takes a song, some of its notes and an amount. Those marked true keep every curve whole. */
const EDITS = [
  [true, (song, notes, n) => moveNotes(song, 0, notes, n - 200, n % 3).song],
  [true, (song, notes, n) => moveNotes(song, 0, notes, n, 0, { copy: true }).song],
  [true, (song, notes, n) => quantise(song, 0, notes, { step: 0.5, swing: 0.5 + n / 2000 }).song],
  [true, (song, notes) => transpose(song, 0, notes, 7).song],
  [true, (song, notes) => deleteNotes(song, 0, notes)],
  [true, (song, notes) => duplicateNotes(song, 0, notes).song],
  [true, (song, notes, n) => pasteNotes(song, 0, copyNotes(song, 0, notes), n).song],
  [true, (song, [first]) => deleteEvents(song, 0, [onRow(song, first)])],
  [
    true,
    (song, [first], tick) =>
      replaceEvent(song, 0, onRow(song, first), {
        ...eventAt(song.tracks[0].events, onRow(song, first)),
        tick,
      }).song,
  ],
  [true, (song, notes, n) => resizeNotes(song, 0, notes, 'end', n).song],
  [true, (song, notes, n) => resizeNotes(song, 0, notes, 'start', -n).song],
  [false, (song, notes, n) => resizeNotes(song, 0, notes, 'end', -n).song],
  [false, (song, notes) => legato(song, 0, notes).song],
  [false, (song, _, n) => insertBars(song, 1 + (n % 2), 1)],
  [false, (song, _, n) => deleteBars(song, 1 + (n % 2), 1)],
  [false, (song, _, n) => repeatBars(song, 1 + (n % 2), 1, 2)],
  [false, (song, _, n) => setSongLength(song, 1 + n)],
  [false, (song, _, n) => renderSong(withSettings(song, 0, { swing: 0.5 + n / 2000, transpose: 3 }))],
];

test('through any edit, each note starts with its own values and gets no others', () => {
  const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 3 });
  const steps = fc.array(fc.tuple(fc.nat(EDITS.length - 1), picks, fc.nat(400)), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(performances, steps, (song, run) => {
    let whole = true;
    for (const [which, chosen, amount] of run) {
      const { length } = notesOf(song.tracks[0].events);
      if (length === 0) break;
      const [keepsCurves, edit] = EDITS[which];
      song = edit(
        song,
        chosen.map((index) => index % length),
        amount,
      );
      whole &&= keepsCurves;
      for (const { id, first, changes } of played(song)) {
        const curve = [0xe, 0xd, 0xb, 0xa].map((kind) => [kind, id + 32, true]);
        expect(first).toEqual({ 0xe: id, 0xd: id, 0xb: id });
        if (whole) expect(changes).toEqual(curve);
        else expect(changes.filter(([, value, onKey]) => value % 32 !== id || !onKey)).toEqual([]);
      }
    }
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test('each pass of a track loop has the expression of its own notes', () => {
  const events = [slide(1, 50, 1), slide(BAR - 5, BAR + 30, 2, 64), slide(BAR, BAR + 50, 3)];
  const song = withSettings(setSongLength(songOf(events, zone()), 3 * BAR), 0, { loopLength: BAR });
  const bends = dump(renderSong(migrateSong(song))).filter((text) => text.includes(' E'));
  expect(bends.slice(0, 6)).toEqual([
    '0 E1 00 40',
    '11 E1 00 50',
    '378 E2 00 40',
    '384 E1 00 40',
    '389 E2 00 50',
    '395 E1 00 50',
  ]);
  const ringing = songOf([slide(5, 50, 1), slide(BAR - 40, BAR - 5, 1), bend(BAR + 8, 1, 99)], zone());
  const tails = dump(
    renderSong(migrateSong(withSettings(setSongLength(ringing, 2 * BAR), 0, { loopLength: BAR }))),
  );
  expect(tails.filter((text) => text.endsWith('E1 00 63'))).toEqual([]);
});
