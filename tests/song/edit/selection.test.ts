// An edit changes only its selection: every other note reaches a synth as before, and finds it in the same state.
import { describe, expect, test } from 'vitest';
import { addTo } from '../../../src/common/collections.ts';
import { isResetSysex, RESETS } from '../../../src/midi/system-exclusive.ts';
import { readSmf } from '../../../src/smf/read.ts';
import {
  copyBars,
  deleteBars,
  insertBars,
  moveBars,
  repeatBars,
  setSongLength,
} from '../../../src/song/edit/bars.ts';
import { copyNotes, duplicateNotes, pasteNotes } from '../../../src/song/edit/clipboard.ts';
import { resized } from '../../../src/song/edit/clips.ts';
import { drawLine, eraseLane, readLane } from '../../../src/song/edit/lanes.ts';
import { deleteNotes, moveNotes, resizeNotes, setVelocities } from '../../../src/song/edit/notes.ts';
import { deleteClip, placeClip } from '../../../src/song/edit/place-clips.ts';
import { humanise, legato, quantise, transpose } from '../../../src/song/edit/tools.ts';
import { addTrack } from '../../../src/song/edit/tracks.ts';
import { payloadOf } from '../../../src/song/events.ts';
import { zoneOf } from '../../../src/song/gear/mpe.ts';
import { portChanges } from '../../../src/song/gear/ports.ts';
import { noteCount, notesOf } from '../../../src/song/notes.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { instantsOf } from '../../../src/song/sending-order.ts';
import { clipEnd, nextTrackId } from '../../../src/song/song.ts';
import { barCount, meterMap } from '../../../src/song/time/meter-map.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { dice } from '../../app/root/musician.ts';
import { ModelSynth, PLAYERS_OWN } from '../../rig/model-synth.ts';
import { BAR, note, QUARTER, songOf, withPatterns } from '../../rig/songs.ts';
import { untidySong } from '../../rig/untidy-songs.ts';
import { hasCorpus, load, rows } from '../../smf/corpus.ts';

/** Banks count through the sound that they chose, and parameter numbers through their values. 84 and 88 act once. */
const CONTROLLERS = [...Array(120).keys()].filter((n) => ![0, 32, 84, 88, 98, 99, 100, 101].includes(n));

/** What a channel has been given. A value that is the player's own cannot be put back, so it is left out. */
function stateOf({ channels, memory }, channel) {
  const { controllers, sound, bend, pressure, parameters } = channels[channel];
  const state = { bend, channelPressure: pressure, ...memory };
  for (const [name, [value]] of Object.entries(parameters)) state[name] = value;
  for (const n of CONTROLLERS) if (controllers[n] !== PLAYERS_OWN) state[`cc${n}`] = controllers[n];
  sound.forEach((value, part) => value !== PLAYERS_OWN && (state[`sound${part}`] = value));
  return state;
}

/** Each note as a synth gets it. */
function heard(song) {
  const ports = new Map();
  for (const { id, events } of renderSong(song).tracks)
    addTo(ports, portChanges(events)[0]?.port, { id, events, struck: 0 });
  return [...ports.values()].flatMap((feeds) => heardOnPort(feeds, tempoMap(song)));
}

function heardOnPort(feeds, tempo) {
  const [synth, notes] = [new ModelSynth({ generalMidi: false }), []];
  const reset = () => {
    synth.channels = new ModelSynth({ generalMidi: false }).channels;
    for (const { controllers } of synth.channels) Object.assign(controllers, { 7: 100, 10: 64, 11: 127 });
  };
  reset();
  let states = [];
  for (const instant of instantsOf(feeds)) {
    const first = notes.length;
    for (const { feed, row } of instant) {
      const { id, events } = feed;
      const [status, key, velocity] = [events.status[row], events.data1[row], events.data2[row]];
      const channel = status & 15;
      if (status >> 4 === 9 && velocity > 0) {
        const index = feed.struck++;
        const { start, end, off } = notesOf(events);
        const state = (states[channel] ??= stateOf(synth, channel));
        const place = { start: start[index], end: off[index] < 0 ? Infinity : end[index] };
        notes.push({ id, index, channel, key, velocity, ...place, state, bpm: tempo.bpmAt(place.start) });
      } else if (status === 0xf0) {
        const message = [status, ...payloadOf(events, row)];
        synth.receive(message);
        if (isResetSysex(message)) reset();
        states = [];
      } else if (status >= 0xb0 && status < 0xf0) {
        synth.receive([status, key, velocity]);
        states[channel] = undefined;
      }
    }
    for (const own of notes.slice(first)) own.settled = states[own.channel] ??= stateOf(synth, own.channel);
  }
  return notes;
}

/**
 * What an edit did to the notes that it should have left. `to` gives the ticks at which a note should now start, `cuts`
 * whether it may be shorter, `frees` which of its values may differ, and `adds` whether a new note is the edit's own.
 * On the ticks of `joins`, a value may follow its note, if the file had it so.
 */
function faults(before, { song, to = ({ start }) => [start], cuts, frees, adds, joins }) {
  const nameOf = ({ id, channel, key, velocity }, start) => `${id} ${channel} ${key} ${velocity} at ${start}`;
  const now = new Map();
  for (const own of heard(song)) addTo(now, nameOf(own, own.start), own);
  const found = before.flatMap((old) =>
    to(old).flatMap((start) => {
      const [name, length] = [nameOf(old, start), old.end - old.start];
      const twins = now.get(name) ?? [];
      const [own] = twins.splice(
        Math.max(
          0,
          twins.findIndex(({ end }) => end - start === length),
        ),
        1,
      );
      if (!own) return `lost: ${name}`;
      const [was, is] = [old, own].map(({ state, bpm }) => ({ ...state, bpm }));
      const settles = (field) =>
        joins?.includes(start) && field in old.settled && old.settled[field] === own.settled[field];
      const changed = Object.keys(was).filter(
        (field) => was[field] !== is[field] && !settles(field) && !frees?.(old, field),
      );
      const lasts = own.end - start === length || length === Infinity || cuts?.(old);
      return [...changed, ...(lasts ? [] : ['length'])].map(
        (field) => `${field}: ${name}, from ${old.start}: ${was[field]} became ${is[field]}`,
      );
    }),
  );
  return [
    ...found,
    ...[...now].flatMap(([name, left]) => (left.every((own) => adds?.(own)) ? [] : `new: ${name}`)),
  ];
}

/** Fits a seed to a song. */
function choices(song, seed) {
  const { pick, between, chance } = dice(seed);
  const below = (count) => Math.floor(between(0, count));
  const track = pick(song.tracks.filter(({ events }) => noteCount(events) > 0));
  const { length, start, end, on } = notesOf(track.events);
  const first = below(length);
  const notes = [...start.keys()].slice(first, first + 12).filter((own) => own === first || chance(0.5));
  const step = Math.max(1, Math.round(tempoMap(song).tickAtQuarters(0.25)));
  const anyBar = () => (chance(0.2) ? 1 : 1 + below(barCount(song)));
  return {
    pick,
    below,
    track,
    notes,
    step,
    anyBar,
    id: track.id,
    channel: track.events.status[on[first]] & 15,
    range: { start: start[first], end: end[notes.at(-1)] + step },
    shift: (below(17) - 8) * step,
    bar: anyBar(),
    count: 1 + below(3),
    line: (bar) => Math.round(meterMap(song).tickAt(bar)),
  };
}

/** Only the selection changes, and the notes on a key that a placed note needs. */
const ofNotes =
  (edit, { copies = false } = {}) =>
  (song, chosen) => {
    const { id, notes } = chosen;
    const result = edit(song, id, notes, chosen);
    const edited = result.song ?? result;
    const placed = heard(edited).filter((own) => own.id === id && result.notes?.includes(own.index));
    const meets = (old) =>
      placed.filter(
        (own) =>
          old.id === id &&
          old.key === own.key &&
          old.channel === own.channel &&
          old.start <= own.start &&
          own.start <= old.end,
      );
    const gone = (old) =>
      (old.id === id && !copies && notes.includes(old.index)) ||
      meets(old).some(({ start }) => start === old.start);
    return {
      song: edited,
      to: (old) => (gone(old) ? [] : [old.start]),
      cuts: (old) => meets(old).length > 0,
      adds: (own) => meets(own).some(({ start }) => start === own.start),
    };
  };

/** Only the lane changes, from the range up to its next point. */
const ofLane = (edit) => (song, chosen) => {
  const { pick, track, channel, range } = chosen;
  const lane = {
    channel,
    ...pick([{ kind: 'bend' }, ...[1, 7, 11, 64].map((number) => ({ kind: 'cc', number }))]),
  };
  const next = readLane(track, lane).tick.find((tick) => tick > range.end) ?? Infinity;
  return {
    song: edit(song, track.id, lane, range, chosen),
    frees: (old, field) =>
      old.channel === channel &&
      field === lane.kind + (lane.number ?? '') &&
      old.start >= range.start &&
      old.start <= next,
  };
};

/** `pieces` are the old song's stretches, in bars, in their new order. A number is that many ticks of silence. */
function ofBars(song, { line }, pieces) {
  let at = 0;
  const placed = pieces.flatMap((piece) => {
    const [start, end] = piece.map?.((bar) => (bar === Infinity ? bar : line(bar))) ?? [0, piece];
    const shift = at - start;
    at += end - start;
    return piece.map ? { start, end, shift } : [];
  });
  const holding = (old) => placed.filter(({ start, end }) => start <= old.start && old.start < end);
  return {
    song,
    joins: placed.map(({ start, shift }) => start + shift),
    to: (old) => holding(old).map(({ shift }) => old.start + shift),
    cuts: (old) =>
      holding(old).some(({ end }) => old.end > end || (old.end === end && old.id === song.tracks.at(-1).id)),
  };
}

/** Only the stretches of the clip's track that it leaves or reaches change. */
const ofClip = (change) => (song, chosen) => {
  const { id, clips } = song.tracks.at(-1);
  const clip = chosen.pick(clips);
  const moved = change(clip, chosen);
  const within = ({ id: own, start }, end = start) =>
    own === id && [clip, moved].some((each) => each && start < clipEnd(each) && end >= each.start);
  return {
    song: moved ? placeClip(song, id, moved, clip) : deleteClip(song, id, clip),
    to: (old) => (within(old) ? [] : [old.start]),
    cuts: (old) => within(old, old.end),
    adds: within,
  };
};

const EDITS = {
  move: ofNotes((song, id, notes, { shift, below }) => moveNotes(song, id, notes, shift, below(9) - 4)),
  resize: ofNotes((song, id, notes, { shift, pick }) =>
    resizeNotes(song, id, notes, pick(['start', 'end']), shift),
  ),
  delete: ofNotes(deleteNotes),
  quantise: ofNotes((song, id, notes) => quantise(song, id, notes, { step: 0.5 })),
  transpose: ofNotes((song, id, notes, { pick }) => transpose(song, id, notes, pick([-12, 4, 7]))),
  velocity: ofNotes((song, id, notes) => ({ song: setVelocities(song, id, notes, 33), notes })),
  legato: ofNotes(legato),
  humanise: ofNotes((song, id, notes, { step, below }) =>
    humanise(song, id, notes, { ticks: step, velocity: 9 }, () => below(99) / 99),
  ),
  duplicate: ofNotes((song, id, notes) => duplicateNotes(song, id, notes), { copies: true }),
  paste: ofNotes(
    (song, id, notes, { line, bar }) => pasteNotes(song, id, copyNotes(song, id, notes), line(bar)),
    { copies: true },
  ),
  'draw a lane': ofLane((song, id, lane, { start, end }, { step }) =>
    drawLine(song, id, lane, { tick: start, value: 5 }, { tick: end, value: 90 }, step),
  ),
  'erase a lane': ofLane(eraseLane),
  'insert bars'(song, chosen) {
    const { bar, count } = chosen;
    const edited = insertBars(song, bar, count);
    const gap = Math.round(meterMap(edited).tickAt(bar + count)) - chosen.line(bar);
    return ofBars(edited, chosen, [[1, bar], gap, [bar, Infinity]]);
  },
  'delete bars': (song, { bar, count, ...chosen }) =>
    ofBars(deleteBars(song, bar, count), chosen, [
      [1, bar],
      [bar + count, Infinity],
    ]),
  'repeat bars': (song, { bar, count, ...chosen }) =>
    ofBars(repeatBars(song, bar, count), chosen, [
      [1, bar + count],
      [bar, Infinity],
    ]),
  'copy bars'(song, { bar, count, anyBar, ...chosen }) {
    const to = anyBar();
    return ofBars(copyBars(song, bar, count, to), chosen, [
      [1, to],
      [bar, bar + count],
      [to, Infinity],
    ]);
  },
  'move bars'(song, { bar, count, anyBar, ...chosen }) {
    const to = anyBar();
    const [a, b, c] = to < bar ? [to, bar, bar + count] : [bar, bar + count, Math.max(to, bar + count)];
    return ofBars(moveBars(song, bar, count, to), chosen, [
      [1, a],
      [b, c],
      [a, b],
      [c, Infinity],
    ]);
  },
  shorten: (song, { bar, ...chosen }) =>
    ofBars(setSongLength(song, chosen.line(bar + 1)), chosen, [[1, bar + 1]]),
};

const CLIP_EDITS = {
  'move a clip': ofClip((clip, { line, bar }) => ({ ...clip, start: line(bar) })),
  'stretch a clip': ofClip((clip, { count }) => resized(clip, clip.start, clip.start + count * BAR)),
  'delete a clip': ofClip(() => undefined),
};

/** With a last track of clips, whose pattern has a note across its bar line, a wheel and a pedal. */
function withClips(song) {
  const controls = [
    [QUARTER, 0xe7, 0, 90],
    [3 * QUARTER, 0xb7, 64, 127],
    [6 * QUARTER, 0xb7, 64, 0],
  ];
  const pattern = [
    ...controls,
    ...[0, 3, 5, 7].flatMap((beat) => note(beat * QUARTER, 1.5 * QUARTER, 60 + beat, 7)),
  ];
  const clips = [
    [0, 0, 3 * BAR],
    [0, 4 * BAR, 4 * BAR, BAR],
  ];
  return withPatterns(addTrack(song, 'Clips', 7), nextTrackId(song), [[2 * BAR, pattern]], clips);
}

/** The first fault of each edit that has any. */
function check(song, seed, edits) {
  const before = heard(song);
  return Object.entries(edits).flatMap(([name, edit], index) =>
    faults(before, edit(song, choices(song, 100 * seed + index)))
      .slice(0, 1)
      .map((fault) => `${seed} ${name}: ${fault}`),
  );
}

/** Set, it also takes every real file. */
const SEEDS = Number(process.env.TICKWIRE_SEEDS ?? 0);

test.each([...Array(SEEDS || 40).keys()])(
  'in untidy song %i, each edit changes only its selection',
  (seed) => {
    expect(check(withClips(untidySong(seed)), seed, { ...EDITS, ...CLIP_EDITS })).toEqual([]);
  },
);

test('set-up that follows a reset on a later track outlasts a cut of their bar', () => {
  const song = songOf([[9, 0xb0, 91, 105], ...note(BAR, 99, 60)], [[5, ...RESETS.GM]]);
  expect(heard(deleteBars(song, 1, 1)).map(({ state }) => state.cc91)).toEqual([105]);
});

describe.skipIf(!hasCorpus)('in real files, each edit changes only its selection', () => {
  const files = rows.filter(
    ({ rejected, facts, traits }) => !rejected && facts[3] > 0 && !traits.includes('large'),
  );
  const few = files.filter(({ facts }) => facts[3] < 2000).filter((_, index) => index % 20 === 0);
  test.for(SEEDS ? files : few)('$path', { timeout: 300_000 }, ({ path }, { skip }) => {
    const { song } = readSmf(load(path));
    skip(
      song.tracks.some((track) => zoneOf(song, track).members),
      'in MPE, controllers are part of their note',
    );
    expect(check(song, path.length, EDITS)).toEqual([]);
  });
});
