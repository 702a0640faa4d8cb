import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawLine, eraseLane, readLane, thinLane } from '../../../src/song/edit/lanes.ts';
import { keepSelections } from '../../../src/song/edit/selections.ts';
import { listEvents } from '../../../src/song/events.ts';
import { parametersInUse } from '../../../src/song/gear/parameters-in-use.ts';
import { passesOf } from '../../../src/song/take/passes.ts';
import { overdub } from '../../../src/song/take/write.ts';
import { varied } from '../../../src/song/patterns/variation.ts';
import { BAR, songOf, varying } from '../../rig/songs.ts';
import { rowsOf, takeOf } from '../take/takes.ts';

const drift = { kind: 'nrpn14', number: 130, channel: 0 };
const select = (tick, lsb, msb = 1, first = 99) => [
  [tick, 0xb0, first, msb],
  [tick, 0xb0, first - 1, lsb],
];
const enter = (tick, ...halves) => halves.map((half, index) => [tick, 0xb0, [6, 38][index], half]);
const ALL = { start: 0, end: Infinity };
const point = (song, id, lane, tick, value) => drawLine(song, id, lane, { tick, value }, { tick, value }, 1);

/** What a synth makes of the song's tracks played together: each data entry as its tick, parameter, half and value. */
function entered({ tracks }) {
  const selectors = {};
  return tracks
    .flatMap(({ events }) => listEvents(events))
    .sort((a, b) => a.tick - b.tick)
    .flatMap(({ tick, data1, data2 }) => {
      if (data1 >= 98) Object.assign(selectors, { [data1]: data2, lsb: data1 & ~1 });
      const { lsb } = selectors;
      return data1 === 6 || data1 === 38
        ? [`${tick} ${lsb === 98 ? 'NRPN' : 'RPN'} ${selectors[lsb + 1]}:${selectors[lsb]} ${data1}=${data2}`]
        : [];
    });
}

test('an NRPN is one lane, however its messages are spread', () => {
  const {
    tracks: [track],
  } = songOf([
    ...select(0, 2),
    [1, 0xb0, 6, 1],
    [2, 0xb0, 38, 5],
    ...enter(100, 2, 0),
    [200, 0xb0, 38, 9],
    ...select(300, 3),
    ...enter(300, 7),
  ]);
  expect(readLane(track, drift)).toMatchObject({ tick: [1, 100, 200], value: [133, 256, 265] });
  expect(parametersInUse(track.events, 0)).toEqual([
    { kind: 'nrpn14', number: 130 },
    { kind: 'nrpn', number: 131 },
  ]);
});

test('a pair of controllers is drawn, found and erased as one value, within its range', () => {
  const shape = { kind: 'cc14', number: 19, max: 1000, channel: 0 };
  const song = point(songOf([]), 0, shape, 10, 5000);
  expect(rowsOf(song.tracks[0])).toEqual([
    [10, 0xb0, 19, 7],
    [10, 0xb0, 51, 104],
  ]);
  expect(parametersInUse(song.tracks[0].events, 0)).toEqual([{ kind: 'cc14', number: 19 }]);
  expect(eraseLane(song, 0, shape, ALL).tracks[0].events.length).toBe(0);
});

test('drawing, erasing and thinning an NRPN never misdirects other data entry, on its track or another', () => {
  const theirs = [
    ...select(0, 0, 0, 101),
    ...enter(10, 12),
    ...enter(90, 2),
    ...select(100, 9),
    ...enter(150, 1),
    [151, 0xb0, 38, 4],
    ...enter(250, 3),
  ];
  const tick = fc.nat(300);
  fc.assert(
    fc.property(
      fc.nat(1),
      fc.array(fc.tuple(fc.nat(2), tick, tick, fc.nat(16_383)), { maxLength: 6 }),
      (id, edits) => {
        const before = songOf(theirs, []);
        const after = edits.reduce(
          (song, [kind, from, to, value]) =>
            keepSelections(song, id, (own) =>
              [
                () => drawLine(own, id, drift, { tick: from, value }, { tick: to, value: 0 }, 1),
                () => eraseLane(own, id, drift, { start: from, end: to }),
                () => thinLane(own, id, drift, ALL, 30),
              ][kind](),
            ),
          before,
        );
        const [own, others] = [true, false].map((wanted) =>
          entered(after).filter((entry) => entry.includes('NRPN 1:2 ') === wanted),
        );
        expect(others).toEqual(entered(before));
        const { tick: ticks, value: values } = readLane(after.tracks[id], drift);
        expect(own).toEqual(
          ticks.flatMap((at, i) => [
            `${at} NRPN 1:2 6=${values[i] >> 7}`,
            `${at} NRPN 1:2 38=${values[i] % 128}`,
          ]),
        );
      },
    ),
    { seed: 19, numRuns: 300 },
  );
});

test('thinning keeps where a move turns and ends', () => {
  let song = drawLine(songOf([]), 0, drift, { tick: 0, value: 0 }, { tick: 50, value: 5000 }, 1);
  song = drawLine(song, 0, drift, { tick: 50, value: 5000 }, { tick: 100, value: 1 }, 1);
  const { tick, value } = readLane(thinLane(song, 0, drift, ALL, 30).tracks[0], drift);
  expect([tick, value[2], value.at(-1)]).toEqual([[0, 30, 50, 80, 100], 5000, 1]);
});

test('a recorded value is whole on one tick, in each pass, and is safe among the track’s own', () => {
  const played = [
    [
      [10, 0xb0, 99, 1],
      [12, 0xb0, 98, 2],
      [14, 0xb0, 6, 3],
      [16, 0xb0, 38, 4],
      [50, 0xb0, 19, 1],
      [52, 0xb0, 51, 2],
    ],
    [
      [200, 0xb0, 6, 5],
      [202, 0xb0, 38, 6],
    ],
  ];
  const passes = passesOf(takeOf(played, 500, { loop: { start: 0, end: BAR } }));
  expect(passes.map(rowsOf)).toEqual([
    [...select(14, 2), ...enter(14, 3, 4), [50, 0xb0, 19, 1], [50, 0xb0, 51, 2]],
    [...select(200, 2), ...enter(200, 5, 6)],
  ]);
  expect(entered(overdub(songOf([...select(0, 9), ...enter(100, 7)]), 0, passes))).toEqual([
    '14 NRPN 1:2 6=3',
    '14 NRPN 1:2 38=4',
    '100 NRPN 1:9 6=7',
    '200 NRPN 1:2 6=5',
    '200 NRPN 1:2 38=6',
  ]);
});

test('a lock on an NRPN returns to its lane', () => {
  const locks = [{ kind: 'nrpn14', number: 130, value: 9, rest: 1 }];
  const {
    tracks: [{ events }],
  } = point(songOf([...varying(120, 10, 60, { locks }), ...varying(240, 10, 60, {})]), 0, drift, 0, 300);
  expect(
    readLane({ events: varied({ id: 0, name: 'A', length: 2 ** 20, events: events }, 120, 0) }, drift).value,
  ).toEqual([300, 9, 300]);
});
