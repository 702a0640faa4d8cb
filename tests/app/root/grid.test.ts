// Music runs on the song's grid, and through the turn. Each case is played, and where it can be also exported.
import { expect, test } from 'vitest';
import { exportedSong } from '../../../src/app/document/export-song.ts';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, note, noteOns, ownFile, QUARTER, songOf, wireOf, withPatterns } from '../../rig/songs.ts';
import { offsets, virtualStudio } from '../../worker/virtual-studio.ts';
import { World } from './world.ts';

const STEP = QUARTER / 4;
const brief = (messages) => messages.map(({ bytes }) => `${bytes[0].toString(16)} ${bytes[1]}`);

async function start(song) {
  const world = new World();
  const tab = await world.open();
  await world.until(tab.app.files.open([new File([await ownFile(song, 'Song')], 'Song.tickwire')]));
  await world.run(100);
  const play = async (...messages) => {
    for (const bytes of messages) tab.send('Keys', bytes);
    await world.run(500);
  };
  return { world, play };
}

test('patterns of 7 and 16 steps swing together', () => {
  const every = (count, channel) => [
    count * STEP,
    Array.from({ length: count }, (_, step) => note(step * STEP, 30, 40, channel)).flat(),
    { swing: 0.67 },
  ];
  const clips = [[0, 0, 4 * BAR]];
  const song = withPatterns(withPatterns(songOf([], []), 0, [every(7, 0)], clips), 1, [every(16, 9)], clips);
  const [bass, hats] = renderSong(song).tracks.map(({ events }) => events.tick);
  expect([bass, bass[2]]).toEqual([hats, 161]);
  const studio = virtualStudio(song).do('play').run(9000);
  const [low, high] = [0x90, 0x99].map((status) => offsets(studio.withStatus(status)).map(Math.round));
  expect([low, low.length]).toEqual([high, 64]);
});

test.each([
  ['in a clip', (studio) => studio, 2 * BAR],
  ['in a loop', (studio) => studio.do('setRange', { start: 0, end: BAR }), BAR],
  ['when launched', (studio) => studio.do('launch', [{ trackId: 0, to: 0 }], 'bar'), BAR],
])('a long last step ties into the first, %s', (_, prepare, length) => {
  const rows = [...note(0, STEP / 2, 40), ...note(15 * STEP, 2 * STEP, 43)];
  const song = withPatterns(songOf([]), 0, [[BAR, rows]], [[0, 0, length]]);
  const { log } = prepare(virtualStudio(song)).do('play').run(2500);
  expect(brief(log)).toEqual(['90 40', '80 40', '90 43', '90 40', '80 40', '80 43']);
  expect(offsets(log)[5]).toBeCloseTo(2125, 0);
  if (length > BAR) expect(brief(wireOf(renderSong(song))).slice(0, 6)).toEqual(brief(log));
});

test.each([
  ['the song', (song) => ({ ...song, transpose: 2 })],
  ['its track', (song) => withSettings(song, 0, { transpose: 2 })],
])('a long note sounds on at the new pitch when %s is transposed', (_, transposed) => {
  const song = songOf(note(0, 16 * BAR, 60));
  const studio = virtualStudio(song).do('play').run(1000).do('edit', transposed(song)).run(32_000);
  expect(brief(studio.log)).toEqual(['90 60', '80 60', '90 62', '80 62']);
  expect(offsets(studio.log)[3]).toBeCloseTo(32_000, 0);
});

const arpeggiator = { ...DEFAULT_ARPEGGIATOR, on: true };

test('the pedal holds an arpeggio and is not passed on, and key pressure reaches its notes', async () => {
  const { world, play } = await start(withSettings(songOf([], []), 1, { armed: true, arpeggiator }));
  await play([0xb0, 64, 127], [0x90, 60, 99], [0x90, 64, 99], [0xa0, 60, 70]);
  await play([0x80, 60, 0], [0x80, 64, 0]);
  await play([0xb0, 64, 0]);
  expect(noteOns(world.received)).toHaveLength(8);
  expect([world.passed, new Set(brief(world.received))]).toEqual([
    [],
    new Set(['90 60', 'a0 60', '80 60', '90 64', '80 64']),
  ]);
});

test('so does a pedal on the timeline', () => {
  const rows = [[0, 0xb0, 64, 127], ...note(0, 50, 60), [2 * QUARTER, 0xb0, 64, 0]];
  const song = withSettings(songOf(rows), 0, { arpeggiator });
  const expected = Array(8).fill(['90 60', '80 60']).flat();
  expect(brief(virtualStudio(song).do('play').run(2000).log)).toEqual(expected);
  expect(brief(wireOf(renderSong(song)))).toEqual(expected);
});

test('a part with its own program keeps it, whatever the keyboard sends', async () => {
  const parts = [{ program: 32 }, { program: 4 }, {}];
  const song = parts.reduce(
    (set, own, channel) => withSettings(set, channel + 1, { armed: true, channel, ...own }),
    songOf([], [], [], []),
  );
  const { world, play } = await start(song);
  await play([0xc0, 19]);
  expect(brief(world.passed)).toEqual(['c2 19']);
});

test('a controller on another track goes before the note on its tick', () => {
  const song = songOf(
    [...note(0, 99, 60), ...note(QUARTER, 99, 62)],
    [
      [0, 0xb0, 74, 1],
      [QUARTER, 0xb0, 71, 2],
    ],
  );
  const expected = ['b0 74', '90 60', '80 60', 'b0 71', '90 62', '80 62'];
  expect(brief(virtualStudio(song).do('play').run(1000).log)).toEqual(expected);
  expect(brief(wireOf(exportedSong({ song }, { format: 0 })))).toEqual(expected);
});
