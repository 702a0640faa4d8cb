// A song is as loud, as in tune and in the same key after any other as it is alone.
import { describe, expect, test } from 'vitest';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { readSmf } from '../../src/smf/read.ts';
import { lastNoteOn } from '../../src/song/time/ending.ts';
import { songEnd } from '../../src/song/song.ts';
import { dice } from '../app/root/musician.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { QUARTER, run, songOf } from '../rig/songs.ts';
import { gs, xg } from '../rig/sysex.ts';
import { hasCorpus, load, NO_CORPUS, rows } from '../smf/corpus.ts';
import { OVERDUB, virtualStudio } from './virtual-studio.ts';

const at = (tick, ...messages) => messages.map((message) => [tick, ...message]);
const NOTES = run(8);

/** GS master volume and key shift, and each part's key shift and level. */
const GS_DEFAULTS = [
  [/^64,0,4$/, 127],
  [/^64,0,5$/, 64],
  [/^64,(1[6-9]|2\d|3[01]),22$/, 64],
  [/^64,(1[6-9]|2\d|3[01]),25$/, 100],
];

/** What decides loudness, place and pitch on a synth that nothing has said is General MIDI. */
function soundOf(studio) {
  const { channels, memory } = ModelSynth.after(studio.to()).state;
  return {
    channels: channels.map(({ controllers, bend, parameters }) => [
      [7, 10, 11].map((number) => controllers[number]),
      bend,
      [0, 1, 2].map((number) => parameters[`rpn 0 ${number}`]),
    ]),
    memory: Object.entries(memory)
      .filter(([address, value]) =>
        GS_DEFAULTS.some(([names, usual]) => names.test(address) && value !== usual),
      )
      .sort(),
  };
}

/** Plays the end of one song, and then the opening of another. */
const after = (first, second, settings) =>
  virtualStudio(first, settings)
    .do('seek', Math.min(lastNoteOn(first), songEnd(first) - 1))
    .do('play')
    .run(1500)
    .do('seek', songEnd(first) - 1)
    .run(1500)
    .do('stop')
    .do('load', second)
    .do('play')
    .run(3000);

const expectAsAlone = (first, second) =>
  expect(soundOf(after(first, second))).toEqual(soundOf(virtualStudio(second).do('play').run(3000)));

/** A song with the habits of real files: fades, stray channels, and set-up after the first note. */
function untidy({ chance, pick }) {
  const channel = () => pick([0, 0, 1, 9]);
  const makers = [
    () => [[0xb0 | channel(), pick([7, 10, 11]), pick([0, 30, 127])]],
    (own = channel()) => [
      [0xb0 | own, 101, 0],
      [0xb0 | own, 100, pick([0, 1, 2])],
      [0xb0 | own, 6, pick([12, 61])],
    ],
    () => [pick([gs(0x40, 0, 5, 61), gs(0x40, 0, 4, 0), gs(0x40, 0x11, 0x16, 70), gs(0x40, 0x12, 0x19, 5)])],
    () => [[0xe0 | channel(), 0, 99]],
  ];
  const setUp = Array.from({ length: pick([0, 3, 8]) }, () =>
    at(pick([0, 2, QUARTER, 7 * QUARTER]), ...pick(makers)()),
  );
  return songOf([...(chance(0.3) ? at(0, RESETS.GS) : []), ...NOTES, ...setUp.flat()]);
}

test('whatever two generated songs leave', () => {
  for (let seed = 1; seed <= 200; seed++) {
    const random = dice(seed);
    expectAsAlone(untidy(random), untidy(random));
  }
});

describe('real files', () => {
  const song = (path) => readSmf(load(path)).song;
  const paths = rows.flatMap(({ path, facts: [format, , , notes], length }) =>
    format < 2 && notes < 20_000 && length > 10 ? path : [],
  );

  const pairs = paths.flatMap((path, index) => (index % 10 === 0 ? [[path, paths.at(index - 1)]] : []));
  const named = (name) => rows.find(({ path }) => path.endsWith(`/${name}.mid`))?.path;

  if (!hasCorpus) test.skip(NO_CORPUS);
  else
    test.each([...pairs, ['ff1undrw', 'eb_store'].map(named), ['sacrific', 'anitras'].map(named)])(
      '%s leaves nothing for %s, or for a song that sets nothing',
      (first, next) => {
        for (const second of [song(next), songOf(NOTES)]) expectAsAlone(song(first), second);
      },
    );
});

const sentFor = (first, settings) => {
  const studio = virtualStudio(songOf([...first, ...NOTES]), settings)
    .do('play')
    .run(1500);
  studio.log = [];
  return studio
    .do('load', songOf(NOTES))
    .do('play')
    .run(300)
    .bytes()
    .filter(([status]) => status >= 0xb0);
};

test('what a song with a reset left has General MIDI’s defaults, and what a later song leaves has not', () => {
  const sound = at(9, [0xc0, 5], [0xb0, 74, 9]);
  expect(sentFor([...at(0, RESETS.GM), ...sound])).toEqual([
    [0xb0, 74, 64],
    [0xc0, 0],
  ]);
  expect(sentFor([...at(0, RESETS.GM), ...sound], { devices: { A: { generalMidi: 'no' } } })).toEqual([]);
  const studio = after(songOf([...at(0, RESETS.GM), ...NOTES]), songOf([...sound, ...NOTES]));
  studio.log = [];
  expect(studio.do('load', songOf(NOTES)).do('play').run(300).withStatus(0xb0)).toEqual([]);
});

test('the tuning of a GS or XG synth is put back, however many bytes it takes', () => {
  const scale = (value) => gs(0x40, 0x11, 0x40, ...Array(12).fill(value));
  expect(
    sentFor(at(0, gs(0x40, 0, 0, 0, 4, 4, 15), scale(9), xg(8, 2, 8, 70), xg(0, 0, 0, 0, 3, 0, 0))),
  ).toEqual([gs(0x40, 0, 0, 0, 4, 0, 0), scale(64), xg(8, 2, 8, 64), xg(0, 0, 0, 0, 4, 0, 0)]);
});

test('a controller that the synth’s instrument uses for something else stays', () => {
  const settings = { ownControllers: new Map([['A', [11]]]) };
  expect(sentFor(at(9, [0xb0, 7, 0], [0xb0, 11, 0], [0xb0, 43, 9]), settings)).toEqual([[0xb0, 7, 100]]);
});

test('a part’s level that is put back by sysex is followed by the song’s own volume', () => {
  const song = songOf([...at(0, [0xb0, 7, 60]), ...at(2 * QUARTER, gs(0x40, 0x11, 0x19, 5)), ...NOTES]);
  const studio = virtualStudio(song).do('play').run(1500);
  studio.log = [];
  const sent = studio
    .do('seek', QUARTER)
    .run(100)
    .bytes()
    .filter(([status]) => status >= 0xb0);
  expect(sent).toEqual([gs(0x40, 0x11, 0x19, 100), [0xb0, 7, 60]]);
});

describe('before Play', () => {
  const FADE = [...at(0, [0xb0, 7, 90]), ...at(QUARTER, [0xb0, 7, 0], [0xb0, 11, 0], gs(0x40, 0, 5, 61))];
  const faded = (rows = FADE) =>
    virtualStudio(songOf([...rows, ...NOTES]))
      .do('play')
      .run(700);
  const heard = (studio) => {
    const { channels, memory } = studio.run(50).synth();
    return [channels[0].controllers[7], channels[0].controllers[11], memory['64,0,5']];
  };

  test.each([
    ['Stop', (studio) => studio.do('stop'), [90, 127, 64]],
    ['a seek while paused', (studio) => studio.do('pause').do('seek', 9), [90, 127, 64]],
    ['another song', (studio) => studio.do('load', songOf(NOTES)), [100, 127, 64]],
    ['another output', (studio) => studio.configure({ output: 'B' }), [100, 127, 64]],
    ['Pause, which is still in the fade', (studio) => studio.do('pause'), [0, 0, 61]],
  ])('a faded synth is heard again after %s', (_, act, expected) => {
    expect(heard(act(faded()).run(1000))).toEqual(expected);
  });

  function playOut(studio) {
    while (studio.scheduler.transport.playback) studio.run(20);
  }

  test.each([
    ['its end', playOut],
    ['Stop', (studio) => studio.do('stop')],
    ['Pause and Stop', (studio) => studio.do('pause').run(100).do('stop')],
    ['another song', (studio) => studio.do('load', songOf([FADE[0], ...NOTES]))],
  ])('the last notes of a fade die away after %s, unless a key is played', (_, end) => {
    const [waits, plays] = [0, 1].map(() => faded());
    for (const studio of [waits, plays]) end(studio);
    plays.arrive(plays.time + 10, Uint8Array.of(0x90, 60, 100));
    expect([heard(waits), heard(plays), heard(waits.run(1000))]).toEqual([
      [0, 0, 61],
      [90, 127, 64],
      [90, 127, 64],
    ]);
  });

  test('what makes no note swell does not wait', () => {
    const studio = faded(at(QUARTER, [0xb0, 7, 120]));
    expect(heard(studio.do('stop'))[0]).toBe(100);
  });

  test('a channel has the set-up of its first note, and the level that it fades in to', () => {
    const rise = [0, 40, 80].map((value, step) => [QUARTER + 9 * step, 0xb0, 11, value]);
    const song = songOf([
      [9, 0xb0, 7, 60],
      ...rise,
      [QUARTER, 0x90, 60, 99],
      [9 * QUARTER, 0xb0, 11, 0],
      [11 * QUARTER, 0x80, 60, 0],
    ]);
    const studio = virtualStudio(song)
      .do('seek', 10 * QUARTER)
      .do('play')
      .run(100);
    expect(heard(studio.do('stop').run(1000))).toEqual([60, 80, undefined]);
  });

  test('nothing is sent for what has not been touched', () => {
    const studio = virtualStudio(songOf([...FADE, ...at(0, RESETS.GS, [0xc0, 5]), ...NOTES]));
    expect(
      studio
        .do('stop')
        .do('seek', 2 * QUARTER)
        .run(2000)
        .bytes(),
    ).toEqual([]);
  });
});

describe('a reset that the synth ignores', () => {
  const LEFT = at(9, [0xb0, 11, 0], gs(0x40, 0, 5, 61));
  const deaf = (studio) => {
    const obeyed = studio
      .to()
      .filter(({ bytes }) => bytes[1] !== 121 && (bytes[0] < 0xf0 || bytes[1] === 0x41));
    const { channels, memory } = ModelSynth.after(obeyed);
    return [channels[0].controllers[11], memory['64,0,5']];
  };

  test.each([[RESETS.GM], [RESETS.XG], [[0xb0, 121, 0]]])('undoes nothing: %j', (reset) => {
    const play = (...rows) =>
      virtualStudio(songOf([...rows, ...LEFT, ...NOTES]))
        .do('play')
        .run(500);
    const atEnd = play(...at(99, reset)).do('load', songOf(NOTES));
    const atStart = play(...at(0, reset));
    const first = atStart.log.length;
    atStart.do('seek', 0).run(300);
    atStart.log.length = atStart.log.findIndex(({ bytes }, index) => index >= first && bytes[0] === 0x90);
    expect([deaf(atEnd.run(1050)), deaf(atStart)]).toEqual([
      [127, 64],
      [127, 64],
    ]);
  });
});

describe('what the player had set', () => {
  const OWN = [
    [0xb0, 0, 2],
    [0xc0, 19],
    [0xb0, 7, 80],
    [0xb0, 74, 30],
    [0xb0, 101, 0],
    [0xb0, 100, 0],
    [0xb0, 6, 7],
  ];
  const SONG = at(
    9,
    [0xb0, 0, 1],
    [0xc0, 5],
    [0xb0, 7, 0],
    [0xb0, 74, 99],
    [0xb0, 101, 0],
    [0xb0, 100, 0],
    [0xb0, 6, 24],
  );
  function sound(own, next = [], before = (studio) => studio) {
    const studio = before(virtualStudio(songOf([...SONG, ...NOTES])));
    for (const message of own) studio.scheduler.studio.passedLive('A', message);
    studio
      .do('stop')
      .do('play')
      .run(500)
      .do('load', songOf([...next, ...NOTES]))
      .do('play')
      .run(500);
    const { sound, controllers, parameters } = studio.synth().channels[0];
    return [sound[0], sound[2], controllers[7], controllers[74], parameters['rpn 0 0']?.[0]];
  }

  test('is what a value goes back to', () => expect(sound(OWN)).toEqual([2, 19, 80, 30, 7]));

  test('is forgotten with its patch', () =>
    expect(
      sound([
        [0xb0, 74, 30],
        [0xc0, 19],
      ])[3],
    ).toBe(99));

  test('is not used for a song with a reset', () =>
    expect(sound(OWN, at(0, RESETS.GM))).toEqual([0, 0, 100, 64, undefined]));

  test('is the song’s if it was played into a take', () =>
    expect(sound([[0xb0, 7, 0]], [], (studio) => studio.record(OVERDUB))[2]).toBe(100));
});
