// A take that has a change of setting, and also an edit of a timeline or a stall.
import { expect, test } from 'vitest';
import { editTrack, patchTrack } from '../../../src/song/edit/patch.ts';
import { buildEvents, eventOf } from '../../../src/song/events.ts';
import { withSettings } from '../../../src/song/song.ts';
import { notesPlayed } from '../../../src/song/take/heard-notes.ts';
import { BAR, note, QUARTER, run, songOf, withPatterns } from '../../rig/songs.ts';
import { arpeggiator, backed, start } from './take-rig.ts';

const DRAWN = 100;
const events = (rows) => rows.map(([tick, ...message]) => eventOf(tick, message));
const set = (id, settings) => (rig) => rig.current.edit('Set', (song) => withSettings(song, id, settings));
const edit = (id, change) => (rig) => rig.current.edit('Edit', (song) => editTrack(song, id, change));
const draw = (id, tick, channel = 1) =>
  edit(id, (track) => patchTrack(track, [], events(note(tick, 50, DRAWN, channel))));
const stall = (rig) => rig.tab.worker.stall(1500);
const mute = (muted) => (rig) => rig.current.mix(2, { channels: { 2: { muted } } });
const chord = (keys, time, length) => [0, (rig) => rig.chord(keys, time, length)];
const newStep = edit(2, (track) => ({
  ...track,
  patterns: [{ ...track.patterns[0], events: buildEvents(events(note(0, 99, 55, 1))) }],
}));
const lengthen = edit(2, (track) => ({ ...track, clips: [{ ...track.clips[0], length: 6 * BAR }] }));

/** Track 1 is armed, and track 2 has these rows. */
const over = (rows, settings = {}) =>
  withSettings(withSettings(songOf([], [], rows), 1, { armed: true, channel: 0 }), 2, settings);
const looped = withPatterns(over([]), 2, [[QUARTER, note(0, 99, 50, 1)]], [[0, 0, 4 * BAR]]);
const twoChannels = over([...run(8, QUARTER, 1), ...run(8, QUARTER, 2)]);
const key = chord([70], 250);

/** Records for 3.9 s. Returns the notes that were heard on a channel, and those of the song in that time. */
async function take(song, steps, channel) {
  const rig = await start(song);
  for (const [time, act] of steps) if (time < 0) await rig.world.run(50).then(() => act(rig));
  rig.begin();
  for (const [time, act] of steps) if (time >= 0) await rig.until(time + 1).then(() => act(rig));
  await rig.until(3900).then(rig.stop);
  const { song: result } = rig.current;
  const kept = result.tracks
    .flatMap(({ id }) => notesPlayed(result, id))
    .filter((own) => own.channel === channel && own.start < 3744)
    .sort((a, b) => a.start - b.start || a.key - b.key);
  return { heard: rig.heard(channel), kept, keys: kept.map((own) => own.key) };
}

async function deleteAndUndo(rig) {
  rig.current.edit('Delete', (song) => ({ ...song, tracks: song.tracks.slice(0, 2) }));
  await rig.world.run(200);
  rig.current.undo();
}
const manyEdits = Array.from({ length: 40 }, (_, index) => [-1, draw(2, 3 * BAR + 20 * index)]);
const longChord = over(
  [60, 64, 67].flatMap((own) => note(0, 4 * BAR, own, 1)),
  arpeggiator(),
);
const shorten = edit(2, (track) => patchTrack(track, [5], [eventOf(4 * BAR - 240, [0x81, 67, 0])]));
const keysThenArpeggio = [chord([60], 1000, 200), chord([62], 1500, 200), chord([64, 67], 3480, 400)];

test.each([
  ['new steps, and a longer clip', looped, [key, [2200, newStep], [3200, lengthen]], 1],
  ['new steps, and a drawn note', looped, [key, [2200, newStep], [3200, draw(2, 700)]], 1],
  [
    'new steps, and a track that is deleted and put back',
    looped,
    [key, [2200, newStep], [3100, deleteAndUndo]],
    1,
  ],
  [
    'new steps, after many edits',
    looped,
    [[-1, lengthen], ...manyEdits, key, [2200, newStep], [3200, draw(2, 3 * BAR)]],
    1,
  ],
  ['a channel’s mute, and a drawn note', twoChannels, [key, [700, mute(true)], [3200, draw(2, 2000)]], 2],
  ['a channel’s mute, and a stall', twoChannels, [key, [700, mute(true)], [1200, stall]], 2],
  [
    'an arpeggiator that comes on, and a drawn note',
    backed(),
    [...keysThenArpeggio, [1900, draw(1, 1100, 0)], [3000, set(1, arpeggiator())]],
    0,
  ],
  [
    'an arpeggiator that comes on, and a stall',
    backed(),
    [...keysThenArpeggio, [700, stall], [3000, set(1, arpeggiator())]],
    0,
  ],
  [
    'a new rate, and a key that is shortened far ahead',
    longChord,
    [key, [1100, set(2, arpeggiator({ rate: 0.25 }))], [3000, shorten]],
    1,
  ],
])('%s: the rest is as it was heard', async (_, song, steps, channel) => {
  const { heard, keys } = await take(song, steps, channel);
  expect(heard.length).toBeGreaterThan(1);
  expect(keys.filter((own) => own !== DRAWN)).toEqual(heard);
});

test('an arpeggio that is switched off keeps its steps, and takes in a key that is drawn among them', async () => {
  const steps = [
    chord([60, 64, 67], 480, 1400),
    [2100, draw(1, 1900, 0)],
    [2500, set(1, arpeggiator({ on: false }))],
  ];
  expect((await take(backed(arpeggiator()), steps, 0)).keys).toEqual([60, 64, 67, 60, 64, 67, DRAWN]);
});

test('a long note that a channel’s mute cut stays cut beside a drawn note', async () => {
  const song = over([...run(8, QUARTER, 1), ...note(480, 3000, 50, 2)]);
  const { kept } = await take(song, [key, [1200, mute(true)], [3000, mute(false)], [3200, draw(2, 600)]], 2);
  expect(kept.map(({ start, end }) => [start, Math.round(end / 100)])).toEqual([[480, 12]]);
});

test('a transposer’s key that is deleted stays deleted', async () => {
  const transposer = [...note(0, 50, 60, 3), ...note(900, 50, 65, 3)];
  const song = withSettings(songOf([], [], run(8, QUARTER, 1), transposer), 3, {
    transposes: [2],
    input: { high: 65 },
  });
  const steps = [
    key,
    [2200, edit(3, (track) => patchTrack(track, [2, 3]))],
    [3200, set(2, { velocityScale: 1.1 })],
  ];
  const { keys } = await take(
    withSettings(song, 1, { armed: true, channel: 0, input: { low: 66 } }),
    steps,
    1,
  );
  expect(keys).toEqual([36, 37, 38, 39, 40, 41, 42, 43]);
});
