import fc from 'fast-check';
import {
  copyBars,
  deleteBars,
  insertBars,
  moveBars,
  repeatBars,
  setSongLength,
} from '../../src/song/edit/bars.ts';
import { resized } from '../../src/song/edit/clips.ts';
import { deleteClip, placeClip, splitClips } from '../../src/song/edit/place-clips.ts';
import { patternFromRange } from '../../src/song/edit/convert-patterns.ts';
import { setFill } from '../../src/song/edit/fills.ts';
import { changeOptions } from '../../src/song/edit/note-options.ts';
import { editInPattern } from '../../src/song/edit/pattern-view.ts';
import * as patterns from '../../src/song/edit/patterns.ts';
import { copyNotes, duplicateNotes, pasteNotes } from '../../src/song/edit/clipboard.ts';
import * as conductor from '../../src/song/edit/conductor.ts';
import { drawLine, eraseLane, type Lane } from '../../src/song/edit/lanes.ts';
import { addNotes, deleteNotes, moveNotes, resizeNotes, setVelocities } from '../../src/song/edit/notes.ts';
import { deleteEvents, insertEvent, replaceEvent } from '../../src/song/edit/raw.ts';
import { setAccent, setGate, setStep } from '../../src/song/edit/steps.ts';
import { legato, quantise, scaleVelocity, transpose } from '../../src/song/edit/tools.ts';
import { repeatPattern } from '../../src/song/edit/repeat-pattern.ts';
import { splitByChannel } from '../../src/song/edit/split-track.ts';
import * as tracks from '../../src/song/edit/tracks.ts';
import { eventAt } from '../../src/song/events.ts';
import { noteValue } from '../../src/song/time/grid.ts';
import { findMeta, Meta } from '../../src/song/meta.ts';
import { notesOf } from '../../src/song/notes.ts';
import type { Song } from '../../src/song/song.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';

/** Fits random numbers to a song. Keys and places are few, so that notes often collide. */
function choices(song: Song, numbers: number[]) {
  let used = 0;
  const below = (count: number) => numbers[used++ % numbers.length] % count;
  const sixteenth = Math.max(1, Math.round(tempoMap(song).tickAtQuarters(0.25)));
  const track = song.tracks[below(song.tracks.length)];
  const channel = tracks.trackChannel(track);
  const every = 1 + below(4);
  const phase = below(every);
  const lanes: Lane[] = [
    { kind: 'bend', channel },
    { kind: 'channelPressure', channel },
    ...[1, 7, 64].map((number) => ({ kind: 'cc' as const, channel, number })),
  ];
  return {
    below,
    track,
    channel,
    sixteenth,
    id: track.id,
    notes: [...notesOf(track.events).on.keys()].filter((note) => note % every === phase),
    tick: () => below(48) * sixteenth + (below(4) ? 0 : below(sixteenth)),
    shift: () => (below(17) - 8) * sixteenth,
    key: () => 60 + below(3),
    lane: lanes[below(lanes.length)],
    page: { start: 0, stepLength: sixteenth, steps: 16, channel },
    cell: { key: 60 + below(3), step: below(16) },
    pattern: track.patterns?.[below(track.patterns.length)],
    clip: track.clips?.[below(track.clips.length)],
  };
}

const EDITS: Record<string, (song: Song, pick: ReturnType<typeof choices>) => Song> = {
  addNotes(song, { id, tick, key, channel, below, sixteenth }) {
    const starts = [tick(), tick(), tick()];
    const notes = starts.map((start) => ({
      start,
      end: start + below(20) * sixteenth,
      channel,
      key: key(),
      velocity: 1 + below(127),
    }));
    return addNotes(song, id, notes).song;
  },
  deleteNotes: (song, { id, notes }) => deleteNotes(song, id, notes),
  moveNotes: (song, { id, notes, shift, below }) => moveNotes(song, id, notes, shift(), below(3) - 1).song,
  resizeNotes: (song, { id, notes, shift, below }) =>
    resizeNotes(song, id, notes, below(2) ? 'start' : 'end', shift()).song,
  setVelocities: (song, { id, notes, below }) => setVelocities(song, id, notes, below(200)),
  pasteNotes(song, { id, notes, tick, below }) {
    const clip = copyNotes(song, id, notes);
    return clip ? pasteNotes(song, song.tracks[below(song.tracks.length)].id, clip, tick()).song : song;
  },
  duplicateNotes: (song, { id, notes }) => duplicateNotes(song, id, notes).song,
  quantise(song, { id, notes, below }) {
    const step = noteValue(4 << below(3), !below(3));
    return quantise(song, id, notes, {
      step,
      strength: below(5) / 4,
      swing: 0.5 + below(3) / 10,
      groups: [[1, 0]],
    }).song;
  },
  transpose: (song, { id, notes, below }) => transpose(song, id, notes, below(5) - 2).song,
  scaleVelocity: (song, { id, notes, below }) => scaleVelocity(song, id, notes, below(20) / 10),
  legato: (song, { id, notes }) => legato(song, id, notes).song,
  drawLine: (song, { id, lane, tick, below, sixteenth }) =>
    drawLine(
      song,
      id,
      lane,
      { tick: tick(), value: below(128) },
      { tick: tick(), value: below(128) },
      sixteenth,
    ),
  eraseLane: (song, { id, lane, tick }) => eraseLane(song, id, lane, { start: tick(), end: tick() }),
  setStep: (song, { id, page, cell, below }) => setStep(song, id, page, cell, below(2) === 0),
  setAccent: (song, { id, page, cell }) => setAccent(song, id, page, cell, true),
  setGate: (song, { id, page, cell, below }) => setGate(song, id, page, cell, below(12) / 4),
  insertEvent: (song, { id, tick, channel, key, below, sixteenth }) =>
    insertEvent(
      song,
      id,
      { tick: tick(), status: (below(2) ? 0x90 : 0xc0) | channel, data1: key(), data2: 80 },
      sixteenth,
    ).song,
  replaceEvent(song, { id, track, notes, tick, key }) {
    if (!notes.length) return song;
    const row = notesOf(track.events).on[notes[0]];
    return replaceEvent(song, id, row, { ...eventAt(track.events, row), tick: tick(), data1: key() }).song;
  },
  deleteEvents: (song, { id, track, below }) => deleteEvents(song, id, [below(track.events.length + 1)]),
  addTrack: (song, { below }) => tracks.addTrack(song, 'New', below(16)),
  renameTrack: (song, { id }) => tracks.renameTrack(song, id, 'Renamed'),
  moveTrack: (song, { id, below }) => tracks.moveTrack(song, id, below(song.tracks.length)),
  duplicateTrack: (song, { id }) => tracks.duplicateTrack(song, id),
  deleteTrack: (song, { id }) => tracks.deleteTrack(song, id),
  splitByChannel: (song, { id }) => splitByChannel(song, id),
  insertBars: (song, { below }) => insertBars(song, 1 + below(4), 1 + below(2)),
  deleteBars: (song, { below }) => deleteBars(song, 1 + below(4), 1 + below(2)),
  repeatBars: (song, { below }) => repeatBars(song, 1 + below(4), 1 + below(2), 1 + below(2)),
  copyBars: (song, { below }) => copyBars(song, 1 + below(3), 1 + below(2), 1 + below(4)),
  moveBars: (song, { below }) => moveBars(song, 1 + below(3), 1 + below(2), 1 + below(4)),
  setSongLength: (song, { tick }) => setSongLength(song, 1 + tick() + tick()),
  setTempo: (song, { tick, below }) => conductor.setTempo(song, tick(), 60 + below(140)),
  setTempoAt: (song, { tick, below }) => conductor.setTempoAt(song, tick(), 60 + below(140)),
  removeTempo: (song) =>
    conductor.patchMeta(
      song,
      findMeta(song, Meta.tempo).filter(({ tick }) => tick === 0),
      [],
    ),
  setMeter: (song, { tick, below }) => conductor.setMeter(song, tick(), 2 + below(6), 4 << below(2)),
  setKey: (song, { tick, below }) => conductor.setKey(song, tick(), below(15) - 7, !below(2)),
  addMarkers: (song, { tick }) =>
    conductor.addMarkers(song, [
      { tick: tick(), text: 'A' },
      { tick: tick(), text: 'B' },
    ]),
};

const PATTERN_EDITS: typeof EDITS = {
  patternFromRange(song, { id, tick, below, sixteenth }) {
    const start = tick();
    return patternFromRange(song, id, { start, end: start + (1 + below(16)) * sixteenth }).song;
  },
  editInPattern: (song, pick) =>
    editInPattern(song, pick.id, pick.pattern?.id, (view) =>
      EDITS[['addNotes', 'drawLine', 'setStep'][pick.below(3)]](view, pick),
    ),
  setPattern: (song, { id, track, pattern, below, sixteenth }) =>
    pattern
      ? patterns.setPattern(song, id, pattern.id, {
          length: (1 + below(20)) * sixteenth,
          swing: 0.5 + below(3) / 10,
          follow: below(2) ? undefined : { passes: 1 + below(2), pattern: track.patterns?.[below(3)]?.id },
        })
      : song,
  varyNotes: (song, { id, pattern, below }) =>
    editInPattern(song, id, pattern?.id, (view) =>
      changeOptions(view, id, [below(4), below(4)], () => ({
        chance: 50 + 50 * below(2),
        condition: [undefined, 'first', 'fill', 'not fill', [2, 3]][below(5)],
        repeats: 1 + below(4),
      })),
    ),
  setFill: (song, { tick }) => setFill(song, { start: tick(), end: tick() + tick() }, true),
  doublePattern: (song, { id, pattern }) => repeatPattern(song, id, pattern?.id, 2),
  rotatePattern: (song, { id, pattern, shift }) => patterns.rotatePattern(song, id, pattern?.id, shift()),
  deletePattern: (song, { id, pattern }) => (pattern ? patterns.deletePattern(song, id, pattern.id) : song),
  placeClip: (song, { id, pattern, clip, tick, below }) =>
    pattern
      ? placeClip(
          song,
          id,
          { pattern: pattern.id, start: tick(), length: 1 + tick(), offset: tick() },
          below(2) ? clip : undefined,
        )
      : song,
  resizeClip(song, { id, clip, tick }) {
    const start = tick();
    return clip ? placeClip(song, id, resized(clip, start, start + 1 + tick()), clip) : song;
  },
  splitClips: (song, { id, tick }) => splitClips(song, id, tick()),
  deleteClip: (song, { id, clip }) => (clip ? deleteClip(song, id, clip) : song),
  makeUnique: (song, { id, clip }) => (clip ? patterns.makeUnique(song, id, clip).song : song),
};

const anyOf = (edits: typeof EDITS): fc.Arbitrary<(song: Song) => Song> =>
  fc
    .tuple(
      fc.noBias(fc.constantFrom(...Object.keys(edits))),
      fc.noBias(fc.array(fc.nat(9999), { minLength: 23, maxLength: 23 })),
    )
    .map(([name, numbers]) => {
      const edit = (song: Song) => edits[name](song, choices(song, numbers));
      return Object.defineProperties(edit, {
        name: { value: name },
        [fc.toStringMethod]: { value: () => `${name}(${numbers})` },
      });
    });

/** Any edit, as a function that suits every song with a track. Its `name` is that of the edit. */
export const randomEdit = anyOf({ ...EDITS, ...PATTERN_EDITS });
export const randomPatternEdit = anyOf(PATTERN_EDITS);
