// Keeping a change in mid-take rewrites notes. It must leave alone all that the change did not touch.
import { describe, expect, test } from 'vitest';
import { setTempoAt } from '../../../src/song/edit/conductor.ts';
import { editTrack, patchTrack } from '../../../src/song/edit/patch.ts';
import { eventOf, listEvents } from '../../../src/song/events.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { notesPlayed } from '../../../src/song/take/heard-notes.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { BAR, note, QUARTER, run, songOf, withPatterns } from '../../rig/songs.ts';
import { arpeggiator, backed, start } from './take-rig.ts';
import { keysOf } from './world.ts';

const set = ({ current }, id, settings) => current.edit('Set', (song) => withSettings(song, id, settings));
const transpose = ({ current }) => current.edit('Transpose', (song) => ({ ...song, transpose: 2 }));
const draw = ({ current }) =>
  current.edit('Draw', (song) =>
    editTrack(song, 2, (track) =>
      patchTrack(
        track,
        [],
        note(1700, 99, 90, 1).map(([tick, ...message]) => eventOf(tick, message)),
      ),
    ),
  );
/** Track 1 is armed, and track 2 has these rows. */
const over = (rows, settings = {}) =>
  withSettings(withSettings(songOf([], [], rows), 1, { armed: true, channel: 0 }), 2, settings);
const notes = (song, id) => notesPlayed(song, id).map(({ key, start, end }) => `${key}@${start}-${end}`);
const rows = (song, id) =>
  listEvents(renderSong(song).tracks[id].events).map(({ status, data1, data2 }) => [status, data1, data2]);

/** Records one key, and makes a change after 0.7 s, which the walk meets at about tick 713. */
async function take(
  song,
  { change = transpose, before = () => undefined, after = () => undefined, stop = 2900 } = {},
) {
  const rig = await start(song);
  await before(rig);
  rig.begin();
  rig.chord([70], 250);
  await rig.until(700).then(() => change(rig));
  await after(rig);
  await rig.until(stop).then(rig.stop);
  return rig;
}

describe('notes that were not sent stay', () => {
  test('on the half of a split that Replace silenced and nobody played', async () => {
    const song = withSettings(over(run(8, QUARTER, 1), { armed: true, input: { high: 59 } }), 1, {
      input: { low: 60 },
    });
    const rig = await take(song, { before: ({ takeOptions }) => (takeOptions.mode.value = 'replace') });
    expect([rig.played(1), rig.played(2).length]).toEqual([[70], 8]);
  });

  test.each(['Capture', 'recovery'])('if they are drawn before %s', async (how) => {
    const rig = await start(over(run(8, QUARTER, 1)));
    rig.begin(how === 'Capture' ? () => rig.transport.play() : undefined);
    for (const time of [250, 2250]) rig.chord([70], time);
    await rig.until(700).then(() => transpose(rig));
    await rig.until(3500).then(how === 'Capture' ? rig.stop : () => rig.tab.kill());
    const { app } = how === 'Capture' ? rig.tab : await rig.world.open({ wait: 500 });
    draw(app);
    if (how === 'Capture') await rig.world.until(app.capture.keep());
    for (const rescued of app.rescue.list) app.rescue.add(rescued);
    expect([1, 2].map((id) => rig.played(id, app.current.song))).toEqual([
      [70, 72],
      [36, 37, 39, 40, 41, 92, 42, 43, 44, 45],
    ]);
  });

  test('if Capture has just added them from an earlier run', async () => {
    const rig = await start(backed());
    for (const key of [60, 70]) {
      rig.begin(() => rig.transport.play());
      for (const time of [250, 1750]) rig.chord([key], time + key);
      await rig.until(1300).then(() => key === 70 && transpose(rig));
      await rig.until(2200).then(rig.stop);
    }
    await rig.world.until(rig.capture.keep(60_000));
    // The first run's keys change key where the rest of the song does.
    expect(rig.played(1)).toEqual([60, 70, 62, 72]);
  });
});

describe('what was heard before a change is kept beside', () => {
  const edit = (change) => (rig) => rig.current.edit('Edit', (song) => editTrack(song, 2, change));
  /** The keys are 36 and up. The transposition strikes the second again. */
  const keys = async (after, stop) => (await take(over(run(8, QUARTER, 1)), { after, stop })).played(2);
  const at = (time, change) => (rig) => rig.until(time).then(() => change(rig));

  test.each([
    ['ahead of the playhead', 1000, [36, 37, 39, 40, 41, 92, 42, 43, 44, 45]],
    ['behind it', 2200, [36, 37, 39, 40, 41, 92, 42, 43, 44, 45]],
  ])('a note that is drawn %s', async (_, time, expected) => {
    expect(await keys(at(time, draw))).toEqual(expected);
  });

  test('a note that is drawn among it, which takes the settings of its time', async () => {
    const rows = note(0, 99, 90, 1).map(([tick, ...message]) => eventOf(tick, message));
    const played = await keys(
      at(
        2200,
        edit((track) => patchTrack(track, [], rows)),
      ),
    );
    expect([played.slice(0, 2).sort(), played.slice(2)]).toEqual([
      [36, 90],
      [37, 39, 40, 41, 42, 43, 44, 45],
    ]);
  });

  test('a note of it that is deleted', async () => {
    expect(
      await keys(
        at(
          2200,
          edit((track) => patchTrack(track, [0, 1])),
        ),
      ),
    ).toEqual([37, 39, 40, 41, 42, 43, 44, 45]);
  });

  test('a stall', async () => {
    const after = at(1200, (rig) => rig.tab.worker.stall(1500));
    expect(await keys(after, 3900)).toEqual([36, 37, 39, 40, 41, 42, 43, 44, 45]);
  });

  test('a stall before the change', async () => {
    const change = (rig) => rig.tab.worker.stall(1500);
    const rig = await take(over(run(8, QUARTER, 1)), { change, after: at(2900, transpose), stop: 3900 });
    expect(rig.played(2)).toEqual([36, 37, 38, 39, 40, 41, 44, 45]);
  });

  test('a long note that is lengthened', async () => {
    const longer = edit((track) => patchTrack(track, [1], [eventOf(3 * BAR, [0x81, 50, 0])]));
    const rig = await take(over(note(0, BAR, 50, 1)), { after: at(1500, longer) });
    expect(notes(rig.current.song, 2)).toEqual(['50@0-713', `52@713-${3 * BAR}`]);
  });

  test('a clip that is shortened', async () => {
    const song = withPatterns(over([]), 2, [[QUARTER, note(0, 99, 50, 1)]], [[0, 0, 2 * BAR]]);
    const shorter = edit((track) => ({ ...track, clips: [{ ...track.clips[0], length: BAR }] }));
    expect((await take(song, { after: at(2700, shorter) })).played(2)).toEqual([50, 50, 52, 52]);
  });
});

test('a take that is undone in mid-take stays undone', async () => {
  async function before(rig) {
    rig.begin();
    rig.chord([60], 100);
    await rig.until(500).then(rig.stop);
  }
  const rig = await take(backed(), { before, change: (own) => [own.current.undo(), transpose(own)] });
  expect(rig.played(1)).toEqual([70]);
});

describe('a long note', () => {
  test.each([
    ['transposed', transpose, ['50@0-713', `52@713-${8 * BAR}`]],
    ['made softer', (rig) => set(rig, 2, { velocityScale: 0.5 }), [`50@0-${8 * BAR}`]],
  ])('that is %s goes on past Stop', async (_, change, expected) => {
    const rig = await take(over(note(0, 8 * BAR, 50, 1, 60)), { change });
    expect(notes(rig.current.song, 2)).toEqual(expected);
  });

  test('goes on past a punch-out', async () => {
    const before = ({ takeOptions }) =>
      Object.assign(takeOptions, { punch: { start: 0, end: BAR }, punching: true });
    const after = (rig) => rig.until(3500).then(() => transpose(rig));
    const rig = await take(over(note(960, BAR, 50, 1)), {
      before,
      after,
      change: () => undefined,
      stop: 4000,
    });
    expect(notes(rig.current.song, 2)).toEqual(['50@960-2880']);
  });

  test.each([
    [false, [`52@0-${4 * BAR}`]],
    [true, [`52@0-${BAR}`, `50@${BAR}-${BAR + 713}`, `52@${BAR + 713}-${4 * BAR}`]],
  ])('from before the take is not doubled, with restarting %s', async (restarts, expected) => {
    async function before({ devices, transport, world }) {
      devices.restartHeldNotes.value = restarts;
      transport.seek(BAR);
      await world.run(200);
    }
    const rig = await take(over(note(0, 4 * BAR, 50, 1)), { before });
    expect(notes(rig.current.song, 2).map((text) => text.replace(/26\d\d/g, BAR + 713))).toEqual(expected);
  });

  test('that sounds when Record is pressed is not doubled', async () => {
    async function before({ transport, world }) {
      transport.play();
      await world.run(1000);
    }
    const { current } = await take(over(note(0, 4 * BAR, 50, 1)), { before });
    const kept = notesPlayed(current.song, 2);
    expect(kept.map(({ key }) => key)).toEqual([52, 50, 52]);
    expect(kept.map(({ end }) => end)).toEqual([kept[1].start, kept[2].start, 4 * BAR]);
  });
});

test('an arpeggio keeps its keys after the take', async () => {
  const chords = Array.from({ length: 32 }, (_, bar) => note(bar * BAR, BAR + 10, 60 + (bar % 5), 1)).flat();
  const { current, played, heard } = await take(over(chords, arpeggiator()));
  expect([current.song.tracks[2].events.length, played(3)]).toEqual([62, heard(1)]);
});

test('a note keeps its release and its key pressure, and one with no note-off gets none', async () => {
  const own = [
    [0, 0x91, 60, 100],
    [100, 0xa1, 60, 77],
    [200, 0x81, 60, 33],
    [300, 0x99, 36, 100],
  ];
  const rig = await take(over(own), { change: (it) => [transpose(it), set(it, 2, { velocityScale: 0.9 })] });
  expect(rows(rig.current.song, 2)).toEqual(own.map((row) => row.slice(1)));
});

test('a take under a setlist entry’s transposition is written without it', async () => {
  const before = ({ current }) => (current.cue = { transpose: -3 });
  const rig = await take(over(run(4, QUARTER, 1)), { before });
  expect([rig.heard(1), rig.played(2), rig.played(1)]).toEqual([
    [33, 34, 36, 37, 38],
    [36, 37, 39, 40, 41],
    [70],
  ]);
});

test('of several tempos on one tick, the last holds', async () => {
  const change = (rig) =>
    [125, 130, 140].map((bpm) => [
      rig.current.edit('Tempo', (song) => setTempoAt(song, 0, bpm)),
      rig.engine.drain(),
    ]);
  const { current } = await take(backed(), { change });
  expect([0, BAR].map((tick) => Math.round(tempoMap(current.song).bpmAt(tick)))).toEqual([120, 140]);
});

test('Capture of two runs does not multiply their fader moves', async () => {
  const rig = await start(over(run(16, QUARTER, 1)));
  for (const [time, level] of [
    [700, 0.8],
    [1200, 0.5],
  ]) {
    rig.begin(() => rig.transport.play());
    for (const at of [250, 1500]) rig.chord([70], at);
    await rig.until(time).then(() => rig.current.mix(2, { level }));
    await rig.until(2000).then(rig.stop);
  }
  await rig.world.until(rig.capture.keep(60_000));
  expect(rows(rig.current.song, 2).flatMap(([status, , value]) => (status === 0xb1 ? value : []))).toEqual([
    100, 80, 50,
  ]);
});

test('muting a channel says what it erased', async () => {
  const change = ({ current }) => current.mix(2, { channels: { 1: { muted: true } } });
  const rig = await take(over([...run(8, QUARTER, 1), ...run(8, QUARTER, 2)]), { change });
  expect(rig.tab.notices()).toContain('4 notes');
});

test('a solo that is still on at Stop leaves no channel muted, even one that had not come in', async () => {
  const change = ({ current }) => current.mix(2, { channels: { 1: { solo: true } } });
  const rig = await take(over([...run(8, QUARTER, 1), ...note(4 * BAR, 99, 80, 2)]), { change });
  expect(
    keysOf(await rig.exported())
      .flat()
      .slice(-2),
  ).toEqual([43, 80]);
});

test('keys that are captured under a channel’s solo are heard', async () => {
  const rig = await start(
    withSettings(songOf([...run(8, QUARTER, 1), ...run(8, QUARTER, 2)]), 0, {
      channels: { 1: { solo: true } },
    }),
  );
  rig.begin(() => rig.transport.play());
  rig.chord([90], 250);
  await rig.until(1000).then(() => rig.world.until(rig.capture.keep()));
  expect(keysOf(await rig.exported()).at(-1)).toEqual([90]);
});

test('each track that takes add has a name of its own', async () => {
  const rig = await take(over(run(8, QUARTER, 1)), { change: (own) => set(own, 2, { velocityScale: 0.5 }) });
  rig.begin();
  await rig.until(1700).then(() => set(rig, 2, { velocityScale: 0.1 }));
  await rig.until(2000).then(rig.stop);
  const names = rig.current.song.tracks.slice(3).map((track) => rig.current.nameOf(track));
  expect(names).toEqual(['Track 3 as heard', 'Track 3 as heard 2']);
});
