// Every edit that only reshapes leaves the sound the same.
import { describe, expect, test } from 'vitest';
import { readSmf } from '../../../src/smf/read.ts';
import { clipsIn, resized } from '../../../src/song/edit/clips.ts';
import { patternFromRange } from '../../../src/song/edit/convert-patterns.ts';
import { duplicatePattern, makeUnique, setPattern, unheardNotes } from '../../../src/song/edit/patterns.ts';
import { placeClip, splitClips } from '../../../src/song/edit/place-clips.ts';
import { repeatPattern, setPatternLength } from '../../../src/song/edit/repeat-pattern.ts';
import { splitByChannel } from '../../../src/song/edit/split-track.ts';
import { duplicateTrack } from '../../../src/song/edit/tracks.ts';
import { writeOutArpeggio, writeOutClips } from '../../../src/song/edit/write-out.ts';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { listEvents } from '../../../src/song/events.ts';
import { hasNotes, notesOf, outputChannels } from '../../../src/song/notes.ts';
import { wholePass } from '../../../src/song/patterns/clips.ts';
import { optionsOf } from '../../../src/song/patterns/variation.ts';
import { findTrack, makeTrack, nextTrackId, songEnd, withSettings } from '../../../src/song/song.ts';
import { meterMap } from '../../../src/song/time/meter-map.ts';
import { dice } from '../../app/root/musician.ts';
import { BAR, note, QUARTER, songOf, varying, withPatterns } from '../../rig/songs.ts';
import { soundOf, soundOfSong } from '../../rig/sound-of.ts';
import { untidySong } from '../../rig/untidy-songs.ts';
import { hasCorpus, load, NO_CORPUS, rows } from '../../smf/corpus.ts';
import { virtualStudio } from '../../worker/virtual-studio.ts';

const SEEDS = Number(process.env.TICKWIRE_SEEDS ?? 120);

const bars = (song, first, count) => {
  const [start, end] = [first, first + count].map((bar) => Math.round(meterMap(song).tickAt(bar)));
  return { start, end };
};
const anyBars = (song, { pick }) => bars(song, pick([1, 2, 3, 5]), pick([1, 2, 4]));

/** Two kinds of pattern have no exact repeat: one that strikes a key which rings out of its clip, and one whose latched keys vary. */
const repeatable = ({ patterns = [], clips = [], settings }) =>
  patterns.filter(({ events, length }) => {
    const isCut = `${wholePass(events, length).tick}` !== `${wholePass(events, length, true).tick}`;
    return !(isCut && clips.some(({ tail }) => tail)) && !(settings.arpeggiator?.latch && optionsOf(events));
  });

/** Each is given a song, one of its tracks and dice. */
const EDITS = {
  'make a pattern of bars': (song, { id }, random) => patternFromRange(song, id, anyBars(song, random)).song,
  'make a pattern of some notes'(song, { id, events }, { chance }) {
    const { start, end } = notesOf(events);
    const only = [...start.keys()].filter(() => chance(0.5));
    const last = meterMap(song).positionAt(only.reduce((max, own) => Math.max(max, end[own]), 0)).bar;
    return patternFromRange(song, id, bars(song, 1, last), only).song;
  },
  'split a clip'(song, { id, clips = [] }, { pick }) {
    const { start = 0, length = 0 } = pick(clips) ?? {};
    return splitClips(song, id, start + Math.round(length * pick([0.25, 0.5, 0.37])));
  },
  'make a variation'(song, track, random) {
    const [part] = clipsIn(track, anyBars(song, random));
    return part ? makeUnique(song, track.id, part).song : song;
  },
  'duplicate a pattern': (song, { id, patterns }) =>
    patterns ? duplicatePattern(song, id, patterns[0]).song : song,
  'double a pattern': (song, track, { pick }) =>
    repeatPattern(song, track.id, pick(repeatable(track))?.id, 2),
  'lengthen a pattern'(song, track, { pick }) {
    // Lengthening is also how notes past the end are brought back.
    const pattern = pick(repeatable(track).filter((own) => unheardNotes(own) === 0));
    return pattern ? setPatternLength(song, track.id, pattern.id, pattern.length * pick([2, 3])) : song;
  },
  'write out the loop': (song, { id }) => writeOutClips(song, id),
  'write out the arpeggio': (song, { id }) => writeOutArpeggio(song, id),
  'split by channel': (song, { id }) => splitByChannel(song, id),
  'duplicate a track, and empty the original'(song, track) {
    const copied = duplicateTrack(song, track.id);
    return { ...copied, tracks: copied.tracks.map((own) => (own.id === track.id ? conductorOf(own) : own)) };
  },
};

const conductorOf = (track) => ({
  ...songOf(listEvents(track.events).filter(({ status }) => status === 0xff)).tracks[0],
  id: track.id,
});

const OPTIONS = [
  {},
  { chance: 50 },
  { condition: [2, 3] },
  { condition: [1, 2] },
  { condition: 'first' },
  { repeats: 3 },
  { locks: [{ kind: 'cc', number: 74, value: 9, rest: 64 }] },
];

const varyingSteps = ({ pick }, length) =>
  Array.from({ length: length / 120 }, (_, step) =>
    varying(step * 120, 60, pick([36, 38, 42]), pick(OPTIONS), pick([0, 1])),
  ).flat();

/** An untidy song, at times with a part as a loop that varies, and with swing, an arpeggiator or a transposer. */
function arranged(random) {
  const { pick, chance } = random;
  let song = untidySong(random);
  const { id } = pick(song.tracks.filter(hasNotes));
  if (chance(0.5)) {
    const length = pick([BAR, BAR, 2 * BAR, 7 * (QUARTER / 4)]);
    const played = listEvents(untidySong(random, { bars: 2 }).tracks.at(-1).events);
    const loop = chance(0.4) ? varyingSteps(random, length) : played.filter(({ status }) => status < 0xf0);
    const own = { swing: pick([undefined, 0.67]), program: pick([undefined, undefined, 7]) };
    song = { ...song, tracks: [conductorOf(song.tracks[0]), makeTrack(9, undefined, songEnd(song))] };
    song = withPatterns(
      song,
      9,
      [[length, loop, own]],
      [[0, pick([0, BAR]), 4 * BAR, pick([0, 0, QUARTER])]],
    );
  }
  const edited = findTrack(song, 9) ? 9 : id;
  if (chance(0.2)) song = withSettings(song, edited, { swing: 0.6, transpose: 3 });
  if (chance(0.2))
    song = withSettings(song, edited, {
      ...pick([{ program: 19 }, { sounds: { 0: { program: 19 } } }]),
      level: 0.5,
    });
  if (chance(0.3)) {
    const arpeggiator = {
      ...DEFAULT_ARPEGGIATOR,
      on: true,
      latch: chance(0.5),
      order: pick(['up', 'played', 'random']),
    };
    song = withSettings(song, edited, { arpeggiator });
  }
  if (chance(0.2)) {
    const [keys] = songOf([...note(BAR, 9, 65), ...note(3 * BAR, 9, 58)]).tracks;
    song = {
      ...song,
      format: 1,
      tracks: [...song.tracks, { ...keys, id: 20, settings: { transposes: [edited] } }],
    };
  }
  return { song, id: edited };
}

/** Shows the first lines that differ, since a real song has many thousands. */
function expectSame(got, wanted, story) {
  const at = [...wanted, undefined].findIndex((line, index) => line !== got[index]);
  if (at >= 0) expect(got.slice(at, at + 3), story).toEqual(wanted.slice(at, at + 3));
}

/** Makes one edit after another on a track, or on what has become of it. */
function expectReshaped(song, id, names, random, story) {
  const sound = soundOfSong(song);
  for (const name of names) {
    const added = nextTrackId(song);
    const edited = EDITS[name](song, findTrack(song, id), random);
    if (edited === song) continue;
    expectSame(soundOfSong(edited), sound, (story += `; ${name}`));
    [song, id] = [edited, findTrack(edited, added) ? added : id];
  }
  return song;
}

test(
  'generated songs',
  () => {
    // The first two have locks on two channels, which must not pass for MPE once they are written out.
    for (const seed of [395, 438, ...Array.from({ length: SEEDS }, (_, index) => index + 1)]) {
      const random = dice(seed);
      const { song, id } = arranged(random);
      const names = Array.from({ length: 5 }, () => random.pick(Object.keys(EDITS)));
      expectReshaped(song, id, ['make a pattern of bars', ...names].slice(seed % 2), random, `seed ${seed}`);
    }
  },
  SEEDS * 1000,
);

test('the scheduler plays a reshaped song as it played the original', () => {
  const played = (song) => {
    const messages = virtualStudio(song, {}, 20).do('play').run(22_000).to();
    // Messages that are this close share a send.
    return soundOf(messages.map(({ time, bytes }) => ({ time: Math.round(time * 10), bytes })));
  };
  for (let seed = 1; seed <= 8; seed++) {
    const random = dice(seed);
    const song = untidySong(random);
    const { id } = random.pick(song.tracks.filter(hasNotes));
    const names = ['make a pattern of bars', 'split a clip', 'make a variation', 'split by channel'];
    expectSame(played(expectReshaped(song, id, names, random, '')), played(song), `seed ${seed}`);
  }
});

describe('real files', () => {
  const all = rows.filter(({ facts: [format, , , notes], rejected }) => !rejected && format < 2 && notes > 0);
  const named = /(everythingido|keep_on_rolling)\.mid$/;
  const share = all.filter(
    ({ path, facts }, index) => named.test(path) || (index % 40 === 0 && facts[3] < 3000),
  );

  if (!hasCorpus) test.skip(NO_CORPUS);
  else
    test.each((process.env.TICKWIRE_ALL_FILES ? all : share).map(({ path }) => path))(
      '%s',
      (path) => {
        const { song } = readSmf(load(path));
        for (const track of song.tracks.filter(hasNotes)) {
          const alone = { ...song, tracks: song.tracks.filter((own, index) => own === track || index === 0) };
          const made = patternFromRange(alone, track.id, bars(song, 5, 4));
          expectSame(soundOfSong(made.song), soundOfSong(alone), `track ${track.id}, bars 5–8`);
          if (process.env.TICKWIRE_ALL_FILES)
            expectReshaped(
              made.song,
              track.id,
              Object.keys(EDITS).slice(2),
              dice(track.id),
              `track ${track.id}`,
            );
        }
      },
      600_000,
    );
});

const struck = (song) => soundOfSong(song).filter((line) => line.includes('struck'));

test('notes and a pedal that ring past the bars go into the pattern, and ring as far', () => {
  const late = BAR - 20;
  const song = songOf([
    ...note(0, 9, 60),
    [BAR / 2, 0xb0, 64, 127],
    ...note(late, 3 * BAR, 60),
    [BAR + 30, 0xb0, 64, 0],
  ]);
  const made = patternFromRange(song, 0, { start: 0, end: BAR }).song;
  const [{ events, clips }] = made.tracks;
  expect([soundOfSong(made), events.length]).toEqual([soundOfSong(song), 0]);
  // Trimmed, it ends everything as any clip does.
  const trimmed = placeClip(made, 0, resized(clips[0], 0, BAR - 10), clips[0]);
  expect(soundOfSong(trimmed).slice(-2)).toEqual([`${BAR - 10}: 0 sounds nothing`, `${BAR - 10}: 0/60 up`]);
});

test('a note stays on the timeline if it must come before a program change on its tick', () => {
  const song = songOf([...note(0, 9, 60), [0, 0xc0, 5], ...note(QUARTER, 9, 62)]);
  const made = patternFromRange(song, 0, { start: 0, end: BAR });
  expect([soundOfSong(made.song), made.left]).toEqual([soundOfSong(song), 1]);
});

test('an MPE note takes its bend along, and the next note on its channel keeps its own', () => {
  const zone = [
    [101, 0],
    [100, 6],
    [6, 15],
  ].map((data) => [0, 0xb0, ...data]);
  const bent = (tick, channel) => [[tick, 0xe0 | channel, 0, 70], ...note(tick, QUARTER, 60, channel)];
  const song = songOf([...zone, ...bent(0, 1), ...bent(QUARTER, 2), ...bent(BAR, 2)]);
  const made = patternFromRange(song, 0, { start: 0, end: BAR }).song;
  expect([soundOfSong(made), made.tracks[0].patterns[0].events.length]).toEqual([soundOfSong(song), 3]);
});

test('a note ties into a variation that has been edited, with its pedal and bend', () => {
  const held = [
    [0, 0xb0, 64, 127],
    [0, 0xe0, 0, 99],
    ...note(0, 1.5 * BAR, 60),
    [1.25 * BAR, 0xe0, 0, 64],
    [1.75 * BAR, 0xb0, 64, 0],
  ];
  const song = withPatterns(songOf([]), 0, [[2 * BAR, held]], [[0, 0, 2 * BAR]]);
  const varied = makeUnique(song, 0, clipsIn(song.tracks[0], bars(song, 2, 1))[0]);
  const [{ events }] = songOf([...held, [BAR + 9, 0xb1, 74, 1]]).tracks;
  expect(soundOfSong(setPattern(varied.song, 0, varied.id, { events }))).toEqual(soundOfSong(song));
});

test.each([{ latch: true }, { order: 'random' }])(
  'a one-bar clip in four bars is written out as it played: %o',
  (own) => {
    const chord = [60, 64, 67].flatMap((key) => note(0, 'latch' in own ? QUARTER : BAR, key));
    const looped = withPatterns(songOf([[4 * BAR, 0xb0, 7, 9]]), 0, [[BAR, chord]], [[0, 0, BAR]]);
    const song = withSettings(looped, 0, { arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, ...own } });
    expect(struck(song)).toHaveLength(16);
    for (const write of [writeOutClips, writeOutArpeggio])
      expect(struck(write(song, 0))).toEqual(struck(song));
  },
);

test('the parts of a split track keep its clips, scenes and transposer, and only one is armed', () => {
  const two = [BAR, [...note(0, 9, 60), ...note(0, 9, 48, 1)]];
  const looped = withPatterns(songOf(note(0, 9, 62), []), 1, [two], [[0, 0, BAR]]);
  const song = splitByChannel(
    withSettings(withSettings(looped, 0, { transposes: [1] }), 1, { armed: true }),
    1,
  );
  expect(struck(song)).toEqual(['0: 0/62 struck at 100 with 0,0,0', '0: 1/50 struck at 100 with 0,0,0']);
  expect(song.tracks.slice(1).map((track) => [outputChannels(track), track.settings.armed])).toEqual([
    [[0], true],
    [[1], false],
  ]);
  expect(song.scenes[0].patterns).toEqual({ 1: 0, 2: 0 });
});

test('a copy of a transposer moves no track twice', () => {
  const song = withSettings(songOf(note(0, 9, 60), note(0, 9, 65)), 1, { transposes: [0] });
  expect(soundOfSong(duplicateTrack(song, 1))).toEqual(soundOfSong(song));
});
