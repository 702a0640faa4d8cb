// The property: a fader, knob or patch changes the notes of its own track, and no others but those on its channel.
import { describe, expect, test } from 'vitest';
import { exportedSong } from '../../src/app/document/export-song.ts';
import { stripsOf } from '../../src/app/mixer/strips.ts';
import { readSmf } from '../../src/smf/read.ts';
import { levelChanges } from '../../src/song/edit/mix.ts';
import { setOpening } from '../../src/song/edit/opening.ts';
import { trackChannel } from '../../src/song/edit/tracks.ts';
import { listEvents, payloadOf } from '../../src/song/events.ts';
import { zoneOf } from '../../src/song/gear/mpe.ts';
import { outputOf, portAt } from '../../src/song/gear/ports.ts';
import { withSound } from '../../src/song/gear/sound.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { instantsOf } from '../../src/song/sending-order.ts';
import { songEnd, withSettings } from '../../src/song/song.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { untidySong } from '../rig/untidy-songs.ts';
import { hasCorpus, load, NO_CORPUS, rows } from '../smf/corpus.ts';
import { virtualStudio } from '../worker/virtual-studio.ts';

const SEEDS = Number(process.env.TICKWIRE_SEEDS ?? 60);
const [PROGRAM, VALUE, LEVEL] = [111, 17, 0.5];

const isNoteOn = (status, velocity) => status >> 4 === 9 && velocity > 0;

const stateOf = ({ controllers, sound, ...rest }) => ({
  controllers: String.fromCharCode(...controllers),
  sound,
  rest: JSON.stringify(rest),
});

/** Each note, with what its channel holds once its tick is over. Each port has a synth. */
function notesHeard(song) {
  const feeds = renderSong(song).tracks;
  const synths = {};
  const notes = [];
  /** By port and channel, until a message other than a note comes. */
  let held = {};
  for (const instant of instantsOf(feeds)) {
    const struck = [];
    for (const { feed, row } of instant) {
      const { tick, status, data1, data2 } = feed.events;
      if (status[row] > 0xf0) continue;
      const { port } = outputOf(song, feed, portAt(feed.events, row));
      const synth = (synths[port] ??= new ModelSynth());
      if (status[row] >= 0xb0) held = {};
      synth.receive([
        status[row],
        ...(status[row] < 0xf0 ? [data1[row], data2[row]] : payloadOf(feed.events, row)),
      ]);
      if (isNoteOn(status[row], data2[row]))
        struck.push({ id: feed.id, tick: tick[row], port, channel: status[row] & 15 });
    }
    for (const note of struck.sort((a, b) => a.id - b.id)) {
      notes.push(
        Object.assign(note, (held[placeOf(note)] ??= stateOf(synths[note.port].channels[note.channel]))),
      );
    }
  }
  return notes;
}

const valueOf = (note, controller) => note.controllers.charCodeAt(controller);
const placeOf = ({ port, channel }) => `${port}/${channel}`;

/** The notes before the song can be said to move a controller: all of them, if it has one value from their first bar. */
function openingNotes(song, own, controller) {
  const points = song.tracks
    .flatMap(({ events }) => listEvents(events))
    .filter(({ status, data1 }) => status === (0xb0 | own[0].channel) && data1 === controller);
  const bar = own[0].tick + tempoMap(song).tickAtQuarters(4);
  const isSteady =
    points.every(({ data2 }) => data2 === points[0].data2) &&
    (points.length === 0 || points.some(({ tick }) => tick <= bar));
  return isSteady ? own : own.slice(0, 1);
}

const knob = (number) => ({
  apply: (song, { track, channels }) =>
    channels.reduce(
      (turned, channel) =>
        setOpening(
          turned,
          turned.tracks[song.tracks.indexOf(track)],
          channel,
          { kind: 'cc', number },
          VALUE,
          0,
        ),
      song,
    ),
  holds: (song, own) => openingNotes(song, own, number).every((note) => valueOf(note, number) === VALUE),
});

const CONTROLS = {
  fader: {
    apply: (song, { track, channel }) =>
      [...levelChanges(song, track, channel, LEVEL)].reduce(
        (set, change) => withSettings(set, ...change),
        song,
      ),
    holds: (_, own) => own.every((note) => valueOf(note, 7) === Math.round(valueOf(note.was, 7) * LEVEL)),
  },
  pan: knob(10),
  expression: knob(11),
  patch: {
    apply: (song, { track, channel = trackChannel(track) }) =>
      withSound(song, track, channel, { program: PROGRAM }),
    /** A track with many parts has its patch on the first. */
    channelOf: ({ track, channel }) => channel ?? trackChannel(track),
    holds: (_, own, isShared) => isShared || own.every((note) => note.sound[2] === PROGRAM),
  },
};

function faultsOf(song, most = Infinity) {
  const before = notesHeard(song);
  // A track with no notes is another's controller lane, and an MPE zone shares its manager's channel.
  const strips = stripsOf(song).filter(
    ({ track }) => before.some(({ id }) => id === track.id) && !zoneOf(song, track).members,
  );
  return strips.slice(-most).flatMap((strip) =>
    Object.entries(CONTROLS).flatMap(([name, { apply, holds, channelOf = () => strip.channel }]) => {
      const after = notesHeard(apply(song, strip));
      after.forEach((note, index) => (note.was = before[index]));
      const only = channelOf(strip);
      const own = after.filter(({ id, channel }) => id === strip.track.id && channel === (only ?? channel));
      const places = new Set(own.map(placeOf));
      const strays = after.some(
        (note) =>
          !places.has(placeOf(note)) &&
          ['controllers', 'rest', 'sound'].some((part) => `${note[part]}` !== `${note.was[part]}`),
      );
      const misses = [...places].some((place) => {
        const there = after.filter((note) => placeOf(note) === place);
        const mine = there.filter(({ id }) => id === strip.track.id);
        return !holds(song, mine, mine.length < there.length);
      });
      return [strays && 'changes other notes', misses && 'misses its own']
        .filter(Boolean)
        .map((fault) => `the ${name} of ${strip.key} ${fault}`);
    }),
  );
}

describe('a fader, knob or patch changes only its own track’s notes', () => {
  test('in generated songs', () => {
    for (let seed = 1; seed <= SEEDS; seed++) expect(faultsOf(untidySong(seed)), `seed ${seed}`).toEqual([]);
  });

  const all = process.env.TICKWIRE_SEEDS !== undefined;
  const files = rows.filter(
    ({ rejected, facts }) => !rejected && facts[0] !== 2 && facts[3] > 0 && facts[3] < (all ? 3e4 : 3000),
  );
  test.skipIf(!hasCorpus)(
    hasCorpus ? 'in real files' : NO_CORPUS,
    () => {
      const faults = files
        .filter(({ path }, index) => all || index % 12 === 0 || /ahardday|1myheart|windbene/.test(path))
        .flatMap(({ path }) =>
          faultsOf(readSmf(load(path)).song, all ? Infinity : 2).map((fault) => `${path}: ${fault}`),
        );
      expect(faults).toEqual([]);
    },
    all ? 0 : undefined,
  );
});

test('an export sends the program changes that playback does', () => {
  const programs = (messages) =>
    messages
      .filter(([status]) => status >> 4 === 12)
      .map(String)
      .sort();
  for (let seed = 1; seed <= SEEDS / 3; seed++) {
    const written = untidySong(seed, { bars: 2 });
    const song = CONTROLS.patch.apply(written, stripsOf(written).at(-1));
    const played = virtualStudio(song, {}, 20)
      .do('play')
      .run(tempoMap(song).millisAt(songEnd(song)) + 500);
    const chosen = ([, program]) => program === PROGRAM;
    const exported = exportedSong({ song }).tracks.flatMap(({ events }) => listEvents(events));
    expect(
      programs(exported.map(({ status, data1 }) => [status, data1]).filter(chosen)),
      `seed ${seed}`,
    ).toEqual(programs(played.bytes().filter(chosen)));
  }
});
