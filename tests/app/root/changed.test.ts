// What is changed in mid-take is kept as it was heard. heard.test.ts makes such changes at random.
import { describe, expect, test } from 'vitest';
import { setTempoAt } from '../../../src/song/edit/conductor.ts';
import { tempoEvent } from '../../../src/song/meta.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { BAR, note, noteOns, QUARTER, run, songOf, wireOf, withPatterns } from '../../rig/songs.ts';
import { offsets } from '../../worker/virtual-studio.ts';
import { arpeggiator, backed, bar, loops, start } from './take-rig.ts';
import { keysOf } from './world.ts';

const ENDINGS = ['Stop', 'a kill', 'Capture'];
const set = (rig, id, settings) => rig.current.edit('Set', (song) => withSettings(song, id, settings));
const names = (current) => current.song.tracks.map((track) => current.nameOf(track));

/** Plays, and returns the song as it is kept. */
async function take(song, ending, play) {
  const rig = await start(song);
  rig.transport.loopSong();
  rig.begin(ending === 'Capture' ? () => rig.transport.play() : undefined);
  await play(rig);
  if (ending === 'a kill') rig.tab.kill();
  else await rig.stop();
  if (ending === 'Capture') await rig.world.until(rig.capture.keep());
  const { app } = ending === 'a kill' ? await rig.world.open({ wait: 500 }) : rig.tab;
  for (const rescued of app.rescue.list) app.rescue.add(rescued);
  await rig.world.run(100);
  const live = noteOns([...rig.world.received, ...rig.world.passed].sort((a, b) => a.time - b.time));
  return { ...rig, current: app.current, song: app.current.song, live };
}

/** That the song opens with just the notes that were heard, each within a tick or two of its time. */
function expectAsHeard({ song, live }) {
  const rendered = renderSong(song);
  const kept = noteOns(rendered.tracks.flatMap((track) => wireOf(rendered, track)))
    .sort((a, b) => a.time - b.time)
    .slice(0, live.length);
  const inOrder = (notes) =>
    offsets(notes)
      .map((time, i) => ({ time, bytes: [...notes[i].bytes] }))
      .sort((a, b) => a.bytes[0] - b.bytes[0] || a.time - b.time);
  expect(inOrder(kept)).toEqual(
    inOrder(live).map(({ time, bytes }) => ({ bytes, time: expect.closeTo(time, -0.7) })),
  );
}

describe.each(ENDINGS)('after %s', (ending) => {
  test.each([
    ['a song', () => backed()],
    ['a song of loops', () => withSettings(loops(), 2, { armed: true, channel: 1 })],
  ])('%s has its tempo change where it was heard', async (_, song) => {
    const kept = await take(song(), ending, async (rig) => {
      for (const time of [0, 2600, 4100]) rig.chord([70], time);
      await rig.until(2700);
      rig.current.edit('Tempo', (own) => setTempoAt(own, rig.engine.status.tick, 150));
      await rig.until(4900);
    });
    expectAsHeard(kept);
    expect([0, 2 * BAR].map((tick) => tempoMap(kept.song).bpmAt(tick))).toEqual([120, 150]);
  });

  test('a song that is transposed keeps its old key before that, on the same tracks', async () => {
    const kept = await take(withSettings(backed(), 2, { channel: 1 }), ending, async (rig) => {
      rig.chord([60, 64], -10);
      rig.chord([60], 2200);
      await rig.until(1800);
      rig.current.edit('Transpose', (song) => ({ ...song, transpose: 2 }));
      await rig.until(2900);
    });
    expect([kept.played(1, kept.song), kept.song.tracks.length]).toEqual([[60, 64, 62], 3]);
    expect(kept.played(2, kept.song).slice(0, 6)).toEqual(kept.heard(1));
  });

  test('a channel that is muted is silent for just that time, and its mute ends', async () => {
    const band = songOf([...run(16, QUARTER, 1), ...run(16, QUARTER, 2), ...run(16, QUARTER, 3)]);
    const mute = (muted) => ({ channels: { 1: { muted }, 3: { muted: true } } });
    const song = withSettings({ ...band, format: 0 }, 0, mute(false));
    const kept = await take(song, ending, async (rig) => {
      rig.devices.input.value = 'Keys';
      for (const time of [100, 3800]) rig.chord([90], time);
      for (const [time, muted] of [
        [900, true],
        [1900, false],
        [2900, true],
      ])
        await rig.until(time).then(() => rig.current.mix(0, mute(muted)));
      await rig.until(3900 + (ending === 'a kill' ? 400 : 0));
    });
    const [track] = renderSong(kept.song).tracks;
    const on = (channel) =>
      noteOns(wireOf(kept.song, track)).flatMap(({ bytes }) => (bytes[0] === 0x90 + channel ? bytes[1] : []));
    expect(kept.heard(1)).toEqual([36, 37, 40, 41]);
    expect(on(1).slice(0, 5)).toEqual([36, 37, 40, 41, expect.toBeOneOf([44, 45])]);
    expect([on(2).length, on(3).length]).toEqual([16, 16]);
    expect([1, 3].map((channel) => track.settings.channels[channel].muted)).toEqual([false, true]);
  });

  test('an arpeggio at its old rate is on a track of its own, and later chords stay keys', async () => {
    const kept = await take(backed(arpeggiator()), ending, async (rig) => {
      rig.chord([60, 64], -10, 900);
      rig.chord([62, 65], 1990, 900);
      await rig.until(1500).then(() => set(rig, 1, arpeggiator({ rate: 0.25 })));
      await rig.until(3400);
    });
    expectAsHeard(kept);
    expect(names(kept.current).at(-1)).toBe('Track 2 as heard');
    expect(keysOf(kept.song)[0]).toEqual([62, 65]);
  });

  test('two notes that a transposer brings to one key keep their lengths', async () => {
    const shifted = withSettings(songOf([], [], run(16, QUARTER, 9), note(QUARTER, 9, 62)), 3, {
      transposes: [1],
    });
    const kept = await take(withSettings(shifted, 1, { armed: true, channel: 0 }), ending, async (rig) => {
      rig.chord([70], 250, 1500);
      rig.chord([72], 750, 250);
      await rig.until(2400);
    });
    const rendered = renderSong(kept.song);
    const messages = rendered.tracks
      .flatMap((track) => wireOf(rendered, track))
      .filter(({ bytes }) => bytes[1] >= 70);
    expect(
      messages.map(({ time, bytes }) => [bytes[1], Math.round(time / 10)]).sort((a, b) => a[1] - b[1]),
    ).toEqual([
      [70, 25],
      [72, 75],
      [72, 100],
      [70, 175],
    ]);
  });
});

test('a change before the first key is only setting up', async () => {
  const empty = withSettings(songOf([], []), 1, { armed: true, channel: 0, ...arpeggiator() });
  const kept = await take(empty, 'Stop', async (rig) => {
    await rig.until(500).then(() => set(rig, 1, { transpose: 5, ...arpeggiator({ rate: 0.25 }) }));
    rig.current.edit('Tempo', (song) => setTempoAt(song, 0, 100));
    rig.chord([60, 64], 2000, 900);
    await rig.until(3400);
  });
  expect([keysOf(kept.song), tempoMap(kept.song).bpmAt(0)]).toEqual([[[60, 64]], 100]);
});

test('a change that is made while a pattern is built up holds for every pass', async () => {
  const kept = await take(withPatterns(loops(), 2, [bar(20, 1)], [[0, 0, BAR]]), 'Stop', async (rig) => {
    await rig.stop();
    rig.current.chooseTrack(1);
    rig.current.choosePattern(1, 0);
    rig.view.editor = 'Steps';
    rig.begin();
    rig.chord([60], 500);
    await rig.until(2500).then(() => set(rig, 2, { transpose: 3 }));
    rig.current.edit('Tempo', (song) => setTempoAt(song, 0, 100));
    await rig.until(5000);
  });
  expect([kept.played(1), kept.played(2), tempoMap(kept.song).bpmAt(0)]).toEqual([[10, 60], [23], 100]);
});

test('a change after the last key is no part of a captured phrase', async () => {
  const kept = await take(backed(), 'Capture', async (rig) => {
    rig.chord([60], 500);
    await rig.until(2000).then(() => set(rig, 1, { transpose: 12 }));
    await rig.until(3000);
  });
  expect(kept.played(1)).toEqual([72]);
});

test('a learnt knob alone makes a take, which leaves the later clips, and Undo takes it back', async () => {
  const kept = await take(loops(), 'Stop', async (rig) => {
    rig.learn('velocity 0', 0xb0, 21);
    await rig.until(2500);
    for (const value of [64, 60, 50, 40, 30])
      await rig.world.run(20).then(() => rig.tab.send('Keys', [0xb0, 21, value]));
    await rig.until(7900);
  });
  expectAsHeard(kept);
  expect(new Set(kept.live.map(({ bytes }) => bytes[2])).size).toBe(2);
  expect(kept.song.tracks[1].clips.map((clip) => [clip.start, clip.length])).toEqual([[2 * BAR, 2 * BAR]]);
  kept.current.undo();
  expect(kept.current.song.tracks.map(({ clips = [] }) => clips.length)).toEqual([0, 1, 0]);
});

test('each lap keeps its own tempo changes when one of them is changed', async () => {
  const song = withPatterns(
    songOf([tempoEvent(0, 240), tempoEvent(BAR, 120)], []),
    1,
    [bar(10)],
    [[0, 0, 2 * BAR]],
  );
  const kept = await take(song, 'Stop', async (rig) => {
    await rig.until(7500);
    rig.current.edit('Tempo', (own) => setTempoAt(own, rig.engine.status.tick, 100));
    await rig.until(12_000);
  });
  expectAsHeard(kept);
});
