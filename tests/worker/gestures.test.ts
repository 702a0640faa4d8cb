import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addNotes } from '../../src/song/edit/notes.ts';
import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { listEvents } from '../../src/song/events.ts';
import { eventsOf, withSettings } from '../../src/song/song.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { note, songOf, varying, withPatterns } from '../rig/songs.ts';
import { randomEdit, randomPatternEdit } from '../song/random-edit.ts';
import { OVERDUB, seeded, selecting, virtualStudio } from './virtual-studio.ts';

const RUNS = 10_000;
const BATCH = 500;
const GESTURES_IN_RUN = 10;
const EDITS = fc.sample(randomEdit, { seed: 7, numRuns: 500 });
const PATTERN_EDITS = fc.sample(randomPatternEdit, { seed: 7, numRuns: 200 });

/** Overlapping notes and pedals on few keys and channels, so that tracks get in each other's way. */
function crowdedSong(pick) {
  const track = () => [
    ...Array.from({ length: 12 }, () => note(pick(1500), 1 + pick(700), 60 + pick(3), pick(2))).flat(),
    ...Array.from({ length: 4 }, () => [pick(1500), 0xb0 | pick(2), [64, 66, 69][pick(3)], 127 * pick(2)]),
  ];
  return songOf([], track(), track());
}

const LOCK = { kind: 'cc', number: 71, value: 111, rest: 22 };

/** Each track gets two short patterns that hold notes, a lock, a pedal and a bend over their ends, and some clips of them. */
function withClips(song, pick) {
  const pattern = (other) => [
    120 * (1 + pick(6)),
    [
      ...[0, 1, 2].flatMap(() => note(pick(500), 1 + pick(700), 60 + pick(3), pick(2))),
      ...varying(pick(300), 1 + pick(400), 65, { chance: 70, repeats: 1 + pick(3), locks: [LOCK] }, pick(2)),
      [pick(300), 0xb0 | pick(2), 64, 127],
      [pick(300), 0xe0 | pick(2), 0, 96],
    ],
    [{}, { program: 5, programLead: 240 }, { follow: { passes: 1 + pick(2), pattern: other } }][pick(3)],
  ];
  const clip = () => [pick(2), pick(1200), 1 + pick(900), pick(300)];
  return [1, 2].reduce(
    (result, id) => withPatterns(result, id, [pattern(1), pattern(0)], [clip(), clip()]),
    song,
  );
}

const gs = (...body) => [0xf0, 0x41, 0x10, 0x42, 0x12, ...body, 0, 0xf7];
const controls = (tick, channel, ...pairs) => pairs.map((pair) => [tick, 0xb0 | channel, ...pair]);

/** An MPE zone, a second drum part, and values that the song first sets at any time. No value is a default. */
function songWithSetUp(pick) {
  const song = crowdedSong(pick);
  const [zoneAt, drumsAt] = [pick(600), pick(600)];
  const setUp = [
    ...controls(zoneAt, 0, [101, 0], [100, 6], [6, 3]),
    ...controls(zoneAt + pick(300), 1, [101, 0], [100, 0], [6, 24]),
    [drumsAt, ...gs(0x40, 0x1a, 0x15, 2)],
    [drumsAt, 0xca, 16],
    [drumsAt + pick(300), ...gs(0x41, 0x12, 38, 90)],
    ...note(drumsAt + 300, 50, 38, 10),
    ...controls(pick(1200), pick(2), [99, 1], [98, 8], [6, 70]),
    ...controls(pick(1200), pick(2), [[0, 7, 19, 43, 74][pick(5)], 20]),
    [pick(1200), 0xc0 | pick(2), 5],
    [pick(1200), 0xf0, 0x7f, 0x7f, 4, 1, 0, 50, 0xf7],
    [
      pick(600),
      ...[
        [0xe1, 0, 96],
        [0xd1, 30],
        [0xb0, 1, 30],
      ][pick(3)],
    ],
  ];
  return { ...song, tracks: [...song.tracks, { ...songOf(setUp).tracks[0], id: song.tracks.length }] };
}

/** What the standards fix for every device: wheels and pedals at rest, no parameter, and an MPE zone's bend ranges. */
const STANDARD =
  /^(cc (1|64|66|67|69) = 0|cc (98|99|100|101) = 127|bend = 8192|pressure = 0|rpn 0 0 = (2|48))$/;

/** What a control with a standard meaning is put back to, if a song has set it. The first part of each names the control. */
const PUT_BACK = [
  ['cc 7 = ', '100'],
  ['cc 10 = ', '64'],
  ['cc 11 = ', '127'],
  ['sysex = 127,127,4,1,', '127,127,247'],
  ['sysex = 65,16,66,18,64,26,21,', '0,17,247'],
];

/** Routing can put tracks on one channel, so data entry counts as chosen whichever parameter it reaches. */
const anyParameter = (value) => value.replace(/^n?rpn \d+ \d+/, 'data');

/** The values that a synth was given, and that are in no standard and no version of the song. */
function unchosen(synth, songs) {
  const suspects = [...synth.given].filter(
    (value) => !STANDARD.test(value) && !/^cc 71 = (111|22)$/.test(value),
  );
  if (suspects.length === 0) return [];
  const events = new Set(songs.flatMap(({ tracks }) => tracks.flatMap(eventsOf)));
  const messages = [...events]
    .flatMap((track) => listEvents(track))
    .filter(({ status }) => status >= 0xb0)
    .map(({ status, data1, data2, payload }) => ({
      bytes: [status, ...(status >= 0xf0 ? payload : [data1, data2])],
    }));
  for (const { program } of songs.flatMap(({ tracks }) => tracks.flatMap(({ patterns = [] }) => patterns)))
    if (program !== undefined) messages.push({ bytes: [0xc0, program] });
  const chosen = new Set([...ModelSynth.after(messages).given].map(anyParameter));
  for (const [control, value] of PUT_BACK)
    if ([...chosen].some((own) => own.startsWith(control))) chosen.add(control + value);
  return suspects.filter((value) => !chosen.has(anyParameter(value)));
}

const ARPEGGIATOR = { ...DEFAULT_ARPEGGIATOR, on: true };
/** Each version of the song is added to `songs`. */
function gesturesFor(studio, songs, pick) {
  let [song] = songs;
  const edit = (changed) => {
    songs.push((song = changed));
    return studio.do('edit', song);
  };
  const set = (settings) =>
    song.tracks.length > 0 && edit(withSettings(song, song.tracks[pick(song.tracks.length)].id, settings));
  const device = () => 'AB'[pick(2)];
  const launch = (what) =>
    studio
      .do('launch', [{ trackId: 1 + pick(2), ...what }], ['now', 'now', 'beat', 'bar', 'pattern'][pick(5)])
      .do('play');
  const withPatterns = [
    () => launch({ to: pick(2) }),
    () => launch({ to: pick(3) }),
    () => launch({ to: ['stop', 'arrangement'][pick(2)] }),
    () => studio.do('setFill', pick(2) === 0),
    () => launch({ muted: pick(2) === 0 }),
    ...Array(3).fill(() => edit(PATTERN_EDITS[pick(PATTERN_EDITS.length)](song))),
  ];
  const press = (key, velocity) =>
    studio.do('receive', 'Keys', Uint8Array.of(0x90, key, velocity), studio.time);
  const toggleKey = (key) => press(key, studio.keysDown.delete(key) ? 0 : studio.keysDown.add(key) && 100);
  const setArpeggiator = (change) =>
    song.tracks[1] &&
    edit(
      withSettings(song, song.tracks[1].id, {
        arpeggiator: { ...(song.tracks[1].settings.arpeggiator ?? ARPEGGIATOR), ...change },
      }),
    );
  const withKeys = [
    ...Array(4).fill(() => toggleKey(60 + pick(3))),
    () => setArpeggiator({ latch: pick(2) === 0 }),
    () =>
      setArpeggiator({
        rate: [1, 1 / 4, 1 / 6, 1 / 12][pick(4)],
        gate: [0.05, 1][pick(2)],
        octaves: 1 + pick(2),
      }),
    () => setArpeggiator({ on: pick(3) > 0 }),
    () => set({ transposes: pick(2) ? undefined : [1, 2] }),
    () => set({ armed: pick(2) === 0 }),
  ];
  return [
    ...(song.tracks[1].settings.arpeggiator ? [...withKeys, ...withKeys] : []),
    ...(song.tracks[1].patterns ? [...withPatterns, ...withPatterns] : []),
    () => studio.do('play'),
    () => studio.do('play'),
    () => studio.do('pause'),
    () => studio.do('stop').do('play'),
    () => studio.do('seek', pick(1800)),
    () => studio.do('jumpAtNextBar', pick(1800)),
    () => studio.do('setRange', { start: pick(300), end: 320 + pick(300) }),
    () => studio.do('setTempoScale', 0.25 + pick(4)),
    () => set({ muted: pick(2) === 0 }),
    () => set({ solo: pick(2) === 0 }),
    () => set({ channels: { [pick(3)]: { muted: pick(2) === 0 }, [pick(3)]: { solo: pick(2) === 0 } } }),
    () => edit({ ...song, transpose: pick(5) - 2 }),
    () =>
      studio.configure({
        devices: { ...studio.settings.devices, B: { ...studio.settings.devices.B, channels: [pick(3), 9] } },
      }),
    () => set({ device: device() }),
    () => set({ channel: pick(3) }),
    () => set({ transpose: pick(5) - 2 }),
    () => set({ stepLength: 120 * (1 + pick(5)), swing: 0.5 + pick(3) / 10 }),
    () => edit(EDITS[pick(EDITS.length)](song)),
    () => edit(EDITS[pick(EDITS.length)](song)),
    () => studio.configure({ output: device(), restartHeldNotes: pick(2) === 0 }),
    () =>
      studio.configure({
        devices: {
          [device()]: { latency: pick(500) - 250, dinSpeed: pick(2) === 0, sendClock: pick(2) === 0 },
        },
      }),
    () => studio.plug([device()]),
    () => studio.plug(['A', 'B']),
    () => (studio.time += 400),
  ];
}

function afterGestures(seed) {
  const random = seeded(seed * 7919);
  const pick = (count) => Math.floor(random() * count);
  const song = seed % 2 === 0 ? songWithSetUp(pick) : crowdedSong(pick);
  const songs = [seed % 3 === 0 ? withClips(song, pick) : song];
  if (seed % 5 < 2) songs[0] = withSettings(songs[0], 1, { arpeggiator: ARPEGGIATOR });
  const studio = Object.assign(virtualStudio(songs[0], selecting(1), 20).do('play'), {
    keysDown: new Set(),
  });
  const gestures = gesturesFor(studio, songs, pick);
  for (let i = 0; i < GESTURES_IN_RUN; i++) {
    studio.run(pick(4) * pick(80));
    gestures[pick(gestures.length)]();
  }
  for (const key of studio.keysDown) studio.do('receive', 'Keys', Uint8Array.of(0x80, key, 0), studio.time);
  return { studio: studio.plug(['A', 'B']), songs };
}

test.each(Array.from({ length: RUNS / BATCH }, (_, i) => 1 + i * BATCH))(
  `${BATCH} runs of random gestures from seed %i leave nothing held or running, and send no value that nobody chose`,
  (first) => {
    let notes = 0;
    for (let seed = first; seed < first + BATCH; seed++) {
      const { studio, songs } = afterGestures(seed);
      studio.do('stop').run(300);
      for (const device of ['A', 'B']) {
        const synth = ModelSynth.after(studio.to(device), { generalMidi: false });
        const wheels = synth.offRest.map((channel) => `${channel}/wheel`);
        const locks = synth.channels.flatMap(({ controllers }, channel) =>
          controllers[71] === LOCK.value ? `${channel}/lock` : [],
        );
        const left = [...synth.down, ...wheels, ...locks, ...(synth.running ? ['clock'] : [])];
        if (left.length > 0) expect.fail(`Seed ${seed} left ${left}`);
        const strays = unchosen(synth, songs);
        if (strays.length > 0) expect.fail(`Seed ${seed} sent ${strays.join('; ')}`);
      }
      notes += studio.noteOns().length;
    }
    expect(notes).toBeGreaterThan(BATCH);
  },
);

// Stop releases everything, so it would hide a note that had hung since some earlier gesture.
test('with no Stop to clean up, every note still ends by the time that the song has played out', () => {
  for (let seed = 1; seed <= RUNS / 20; seed++) {
    const studio = afterGestures(seed)
      .studio.record(OVERDUB, 'take', 0)
      .do('setRange', undefined)
      .do(
        'launch',
        [1, 2].map((trackId) => ({ trackId, to: 'stop' })),
        'bar',
      )
      .do('setTempoScale', 4);
    while (studio.scheduler.status().state !== 'stopped' && studio.scheduler.status().tick < 30_000)
      studio.run(1000);
    // A latched arpeggio would play for ever.
    studio.scheduler.studio.live.unlatch();
    studio.run(1500);
    const keys = ['A', 'B']
      .flatMap((device) => studio.run(300).synth(device).down)
      .filter((name) => !name.includes('pedal'));
    if (keys.length > 0) expect.fail(`Seed ${seed} left ${keys}`);
  }
});

test('edits at any moment neither drop, double nor move the notes that they leave alone', () => {
  for (let seed = 1; seed <= 200; seed++) {
    const random = seeded(seed * 7919);
    const pick = (count) => Math.floor(random() * count);
    const song = crowdedSong(pick);
    const looping = () => virtualStudio(song).do('setRange', { start: 0, end: 1000 }).do('play');
    const edited = looping();
    for (let i = 0; i < 25; i++) {
      const added = { start: pick(900), end: 1200, channel: 5, key: 20 + i, velocity: 1 };
      edited.run(4 * pick(25)).do('edit', addNotes(song, 1 + pick(2), [added]).song);
    }
    const untouched = looping().run(edited.time - 1000);
    const heard = ({ log }) =>
      log
        .filter(({ bytes }) => (bytes[0] & 15) !== 5)
        .map(({ bytes, time }) => `${Math.round(time)}: ${bytes}`)
        .sort();
    expect(heard(edited)).toEqual(heard(untouched));
  }
});
