import { expect, test } from 'vitest';
import { renderSong } from '../../src/song/render/render-song.ts';
import { BAR, bytesOf, note, noteOns, QUARTER, songOf, varying, wireOf, withPatterns } from '../rig/songs.ts';
import { virtualStudio } from './virtual-studio.ts';

const repeated = (rows, passes, length = BAR) =>
  withPatterns(
    songOf([]),
    0,
    [
      [length, rows],
      [length, []],
    ],
    [[0, 0, passes * length]],
  );
const keys = (studio) => studio.noteOns().map(({ bytes }) => bytes[1]);
const launch = (studio, to, timing = 'beat') => studio.do('launch', [{ trackId: 0, to }], timing);

test('1,000 passes are the same when played, played again, looped, launched and exported', () => {
  const rows = [
    ...note(0, 9, 1),
    ...varying(20, 9, 2, { chance: 50 }),
    ...varying(40, 9, 3, { condition: [1, 4] }),
  ];
  const [long, short] = [repeated(rows, 1000, 96), repeated(rows, 1, 96)];
  const file = bytesOf(noteOns(wireOf(renderSong(long)))).map(([, key]) => key);
  const replayed = virtualStudio(long, {}, 20).do('play').run(1234).do('stop').run(200);
  replayed.log = [];
  const looped = virtualStudio(short, {}, 20).do('setRange', { start: 0, end: 96 });
  for (const studio of [replayed, looped, launch(virtualStudio(short, {}, 20), 0)])
    expect(keys(studio.do('play').run(100_100)).slice(0, file.length)).toEqual(file);
  expect(Math.abs(file.filter((key) => key === 2).length - 500)).toBeLessThanOrEqual(50);
  expect(file.filter((key) => key === 3)).toHaveLength(250);
});

test.each([
  ['a clip', (studio) => studio],
  ['a launched pattern', (studio) => launch(studio, 0)],
])('Fill acts on %s while it is held, and lets its notes end', (_, start) => {
  const rows = [
    ...varying(0, 400, 1, { condition: 'fill' }),
    ...varying(0, 400, 2, { condition: 'not fill' }),
  ];
  const studio = start(virtualStudio(repeated(rows, 6, QUARTER)))
    .do('play')
    .run(700)
    .do('setFill', true)
    .run(1000)
    .do('setFill', false)
    .run(1250);
  expect(keys(studio)).toEqual([2, 2, 1, 1, 2, 2]);
  const offs = studio.withStatus(0x80);
  expect(
    studio
      .noteOns()
      .slice(0, 5)
      .map(({ time }, i) => Math.round(offs[i].time - time)),
  ).toEqual(Array(5).fill(417));
});

test.each([
  ['Stop', (studio) => studio.do('stop')],
  ['a seek', (studio) => studio.do('seek', 4 * BAR)],
  ['another pattern', (studio) => launch(studio, 1)],
  ['a mute', (studio) => studio.do('launch', [{ trackId: 0, muted: true }], 'beat')],
  ['the end of a loop', (studio) => studio.do('setRange', { start: 0, end: 2 * QUARTER })],
])('a lock returns after %s, also on a synth that is not General MIDI', (_, end) => {
  const locks = [
    { kind: 'cc', number: 74, value: 100, rest: 20 },
    { kind: 'nrpn', number: 5, value: 90, rest: 30 },
  ];
  const song = repeated(varying(QUARTER, 9, 60, { locks }), 1);
  const studio = virtualStudio(song).do('play').run(800);
  const values = () => [
    studio.synth().channels[0].controllers[74],
    studio.synth().channels[0].parameters['nrpn 0 5'][0],
  ];
  expect(values()).toEqual([100, 90]);
  end(studio).run(400);
  expect(values()).toEqual([20, 30]);
});
