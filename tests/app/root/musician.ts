// A model musician: a seeded song, and a performance of it with a person's timing and second thoughts.
import { editTrack, patchTrack } from '../../../src/song/edit/patch.ts';
import { editInPattern } from '../../../src/song/edit/pattern-view.ts';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { eventOf } from '../../../src/song/events.ts';
import { findTrack, withSettings } from '../../../src/song/song.ts';
import { BAR, note, QUARTER, songOf, varying, withPatterns } from '../../rig/songs.ts';

export const [DRUMS, BASS, LEAD, PIANO, SHIFT, PAD] = [1, 2, 3, 4, 5, 6];
export const [BEAT_MS, BAR_MS] = [500, 2000];
const STEP = QUARTER / 4;

/** Neighbouring seeds must not start alike. */
export function dice(seed) {
  let state = seed;
  function random() {
    let mixed = (state = (state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }
  return {
    chance: (share) => random() < share,
    between: (low, high) => low + random() * (high - low),
    pick: (list) => list[Math.floor(random() * list.length)],
  };
}

const steps = (count, every, make) =>
  Array.from({ length: count / every }, (_, i) => make(i * every * STEP, i)).flat();

/** Two patterns on each of drums and bass, and a keyboard split three ways. Most are one bar of loops, as a new song is. */
export function modelSong({ chance, pick }) {
  const swing = pick([undefined, undefined, 0.58, 2 / 3]);
  const bars = pick([1, 1, 1, 2, 4]);
  const arranged = bars > 1 && chance(0.7);
  const chord = (tick, length, root, channel) =>
    [0, 4, 7].flatMap((step) => note(tick, length, root + step, channel));
  const pad = arranged
    ? steps(16 * bars, 8, (tick, i) => chord(tick, pick([QUARTER, 2 * QUARTER]), 50 + i, 4))
    : [];
  const ownChords = arranged && chance(0.3) ? chord(QUARTER, BAR, 84, 2) : [];
  const clip = [[0, 0, bars * BAR]];
  const hats = (key) =>
    steps(16, 1, (tick) => varying(tick, 50, key, { chance: tick % QUARTER ? 60 : 100 }, 9));
  const tied = [
    ...steps(12, 3, (tick, i) => note(tick, STEP, 30 + i, 1)),
    ...note(15 * STEP, 2 * STEP, 37, 1),
  ];
  let song = songOf([], [], [], ownChords, [], [], pad);
  song = withPatterns(
    song,
    DRUMS,
    [
      [BAR, hats(42), { swing }],
      [2 * BAR, [...hats(44), ...note(BAR, 60, 49, 9)], { swing }],
    ],
    clip,
  );
  song = withPatterns(
    song,
    BASS,
    [
      [BAR, tied, { swing }],
      [7 * STEP, steps(7, 1, (tick, i) => note(tick, 80, 40 + i, 1)), { swing }],
    ],
    clip,
  );
  if (chance(0.25))
    song = withPatterns(
      song,
      LEAD,
      [
        [BAR, chord(0, 3 * QUARTER, 90, 2)],
        [BAR, chord(2 * QUARTER, 3 * QUARTER, 93, 2), { swing }],
      ],
      chance(0.5) ? clip : [],
    );
  const arpeggiator = {
    ...DEFAULT_ARPEGGIATOR,
    on: true,
    latch: chance(0.6),
    rate: pick([0.25, 0.25, 0.5, 1 / 3]),
    order: pick(['up', 'up', 'down', 'both', 'played', 'random']),
    octaves: pick([1, 1, 2]),
    gate: pick([0.5, 0.5, 1]),
  };
  const settings = {
    [DRUMS]: { channel: 9, device: pick([undefined, 'Synth B']) },
    [BASS]: { channel: 1 },
    [LEAD]: { channel: 2, swing, arpeggiator, input: { low: 72 }, transpose: pick([0, 0, -12]) },
    [PIANO]: {
      channel: 3,
      swing: pick([undefined, swing]),
      input: { low: 48, high: 71 },
      transpose: pick([0, 0, 5]),
    },
    [SHIFT]: { input: { high: 47 }, transposes: pick([[BASS], [BASS, LEAD], [BASS, LEAD, PIANO, PAD]]) },
    [PAD]: { channel: 4, swing, input: { low: 48, high: 71 } },
  };
  song = Object.entries(settings).reduce((set, [id, own]) => withSettings(set, Number(id), own), song);
  return { song: { ...song, seed: pick([1, 2, 3]) }, lap: bars * BAR_MS };
}

/** What the hands and feet send for some bars, as times from the first bar line. */
export function playing({ chance, between, pick }, bars) {
  const messages = [];
  const near = (beat) => beat * BEAT_MS + between(-40, 40);
  function line(lengths, keysOf, rest) {
    for (let beat = pick([0, 0, 1, 2, 4]), length; beat < 4 * bars - 1; beat += length) {
      length = pick(lengths);
      if (chance(rest)) continue;
      const [at, velocity] = [near(beat), pick([70, 90, 110])];
      const held = pick([0.2, 0.5, 0.75]) * Math.min(length, 4 * bars - beat) * BEAT_MS;
      for (const key of keysOf()) {
        const down = at + between(0, 30);
        messages.push(
          [down, [0x90, key, velocity]],
          [
            down + held,
            pick([
              [0x80, key, 64],
              [0x90, key, 0],
            ]),
          ],
        );
      }
    }
  }
  const chordFrom = (roots) => () =>
    pick([
      [0, 4, 7],
      [7, 0, 3],
      [0, 5],
    ]).map(
      (
        (root) => (step) =>
          root + step
      )(pick(roots)),
    );
  if (chance(0.85)) line([1, 2, 2, 3, 4], chordFrom([72, 74, 77]), 0.15);
  if (chance(0.8)) line([1, 1, 2], chordFrom([48, 53, 60]), 0.3);
  if (chance(0.5)) line([2, 4], () => [pick([33, 36, 38, 41])], 0.2);
  for (let beat = pick([2, 3, 99]); beat < 4 * bars - 3; beat += 8)
    messages.push([near(beat), [0xb0, 64, 127]], [near(beat + pick([2, 2.5, 3])), [0xb0, 64, 0]]);
  return messages.sort((a, b) => a[0] - b[0]);
}

/** The keyboard's learnt pads. */
export const PADS = ['scene 0', 'scene 1', 'launch-mute 1', 'mute 2', 'arm 3'].map((action, i) => ({
  device: 'Keys',
  status: 0x99,
  data1: 36 + i,
  action,
}));

const addSnare = (track) =>
  patchTrack(
    track,
    [],
    note(3 * STEP, 50, 38, 9).map(([tick, ...message]) => eventOf(tick, message)),
  );

/** Things to do on the screen and the pads, each with its time from the first bar line. Some are done twice by mistake. */
export function gestures({ chance, between, pick }, bars, world, tab) {
  const { current, launcher } = tab.app;
  const track = (id) => findTrack(current.song, id);
  const mix = (id, what) => () => current.mix(id, { [what]: !track(id).settings[what] });
  const edit = (id, change) =>
    current.edit('Set', (song) => withSettings(song, id, change(track(id).settings)));
  const pad =
    ({ device, status, data1 }) =>
    () => {
      tab.send(device, [status, data1, 100]);
      tab.send(device, [0x80 | (status & 15), data1, 0], world.time + 60);
    };
  const set = (id, settings) => () => edit(id, () => settings);
  const arpeggiate = (change) => () =>
    edit(LEAD, ({ arpeggiator }) => ({ arpeggiator: { ...arpeggiator, ...change(arpeggiator) } }));
  const changesSettings = chance(0.4);
  const settingKinds = [
    () => set(pick([BASS, LEAD, PIANO, SHIFT, PAD]), { transpose: pick([0, 2, -12]) }),
    () => set(pick([DRUMS, LEAD, PIANO, PAD]), { velocityScale: pick([0.5, 1.2]) }),
    () => set(pick([LEAD, PIANO, PAD]), { swing: pick([0.5, 0.6]) }),
    () => arpeggiate(() => pick([{ rate: 0.5 }, { order: 'down' }, { octaves: 3 }, { gate: 0.25 }])),
    () => arpeggiate(({ on }) => ({ on: !on })),
    () => () => current.edit('Transpose', (song) => ({ ...song, transpose: (song.transpose ?? 0) + 1 })),
    () => () =>
      current.edit('Step', (song) => editInPattern(song, DRUMS, 0, (own) => editTrack(own, DRUMS, addSnare))),
  ];
  const kinds = [
    () =>
      (
        (index) => () =>
          launcher.launchScene(current.song.scenes[index])
      )(pick([0, 1])),
    () =>
      (
        (id, to) => () =>
          launcher.launch(track(id), to)
      )(pick([DRUMS, BASS]), pick([0, 1, 1, 'stop', 'arrangement'])),
    () => pad(pick(PADS)),
    () =>
      (
        (id) => () =>
          launcher.toggleMute(track(id))
      )(pick([DRUMS, BASS, LEAD, PIANO, PAD])),
    () => mix(pick([DRUMS, BASS, LEAD, PIANO, SHIFT, PAD]), chance(0.15) ? 'solo' : 'muted'),
    () =>
      (
        (id) => () =>
          current.toggleArm(id)
      )(pick([LEAD, PIANO, SHIFT, PAD])),
    () =>
      (
        (id) => () =>
          current.chooseTrack(id)
      )(pick([LEAD, PIANO, PAD])),
    () => () => edit(PIANO, () => ({ input: { low: 36, high: 76 } })),
    () => arpeggiate(({ latch }) => ({ latch: !latch })),
    ...(changesSettings ? settingKinds : []),
  ];
  return Array.from({ length: pick([0, 2, 4, 6]) }, () => [between(100, bars * BAR_MS - 300), pick(kinds)()])
    .flatMap(([time, act]) =>
      chance(0.2)
        ? [
            [time, act],
            [time + between(90, 250), act],
          ]
        : [[time, act]],
    )
    .sort((a, b) => a[0] - b[0]);
}
