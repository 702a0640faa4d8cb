// Controller, NRPN, bend and pressure lanes. Ticks are the track's own.
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { messageFor, registerOf, valueIn } from '../../midi/controllers.ts';
import { BEND_CENTRE, Control, Status } from '../../midi/messages.ts';
import { isNrpn, isWide, limitsOf, lsbOf, type Parameter, parameterMessages } from '../../midi/parameters.ts';
import { Selections } from '../../midi/selections.ts';
import { eventOf, type Events } from '../events.ts';
import { findTrack, type Song, type TickRange, type Track } from '../song.ts';
import { checkChannel, checkWhole, clamp, wholeShift, wholeTick } from './check.ts';
import { editTrack, patchTrack } from './patch.ts';
import { PAIR_TICKS, restated } from './selections.ts';

export type Lane =
  | (Parameter & { readonly channel: number })
  | { readonly kind: 'bend' | 'channelPressure'; readonly channel: number };

const isParameter = (lane: Lane): lane is Lane & Parameter => 'number' in lane;

/** A value holds until the next point. */
export interface LanePoint {
  readonly tick: Ticks;
  readonly value: number;
}

/** A lane's points as columns, in order, and all the rows of the track's events that make them. */
export interface LanePoints {
  readonly tick: number[];
  readonly value: number[];
  readonly row: number[];
}

/** The lowest and highest values. Bend rests at 0. */
export const laneLimits = (lane: Lane): readonly [number, number] =>
  isParameter(lane) ? limitsOf(lane) : lane.kind === 'bend' ? [-BEND_CENTRE, BEND_CENTRE - 1] : [0, 127];

const WHOLE: TickRange = { start: 0, end: Infinity };

/** The points in a range, or all of them. Read them all once for each track, rather than for each frame. */
export function readLane({ events }: Pick<Track, 'events'>, lane: Lane, range = WHOLE): LanePoints {
  if (isParameter(lane) && lane.kind !== 'cc') return readParameter(events, lane, range);
  const { tick, status, data1, data2 } = events;
  const wanted = (isParameter(lane) ? Status.control : Status[lane.kind]) | lane.channel;
  const controller = isParameter(lane) ? lane.number : undefined;
  const offset = lane.kind === 'bend' ? -BEND_CENTRE : 0;
  const points: LanePoints = { tick: [], value: [], row: [] };
  const end = firstAtOrAfter(tick, range.end);
  for (let row = firstAtOrAfter(tick, range.start); row < end; row++) {
    if (status[row] !== wanted || (controller !== undefined && data1[row] !== controller)) continue;
    points.tick.push(tick[row]);
    points.row.push(row);
    points.value.push(valueIn(wanted, data1[row], data2[row]) + offset);
  }
  return points;
}

/** For one whose value takes several messages. They are one point, on the tick of the first half. */
function readParameter(
  { length, tick, status, data1, data2 }: Events,
  lane: Lane & Parameter,
  range: TickRange,
): LanePoints {
  const points: LanePoints = { tick: [], value: [], row: [] };
  const [wanted, nrpn, wide] = [Status.control | lane.channel, isNrpn(lane), isWide(lane)];
  const [first, second] = nrpn ? [Control.dataMsb, Control.dataLsb] : [lane.number, lsbOf(lane)];
  const selections = new Selections();
  let [coarse, at, awaitsFine] = [0, -Infinity, false];
  for (let row = 0; row < length && tick[row] <= range.end + PAIR_TICKS; row++) {
    if (status[row] !== wanted || selections.apply(wanted, data1[row], data2[row])) continue;
    if (
      (data1[row] !== first && data1[row] !== second) ||
      (nrpn && selections.nrpnOf(wanted) !== lane.number)
    )
      continue;
    const isFine = data1[row] === second;
    const continues = isFine && awaitsFine && tick[row] - at <= PAIR_TICKS;
    [coarse, awaitsFine] = [isFine ? coarse : data2[row], !isFine];
    if (!continues) at = tick[row];
    if (at < range.start || at >= range.end) continue;
    if (!continues) points.tick.push(at);
    points.value[points.tick.length - 1] = wide ? (coarse << 7) | (isFine ? data2[row] : 0) : coarse;
    const selects = (other: number): boolean =>
      status[other] === wanted && data1[other] >> 1 === Control.nrpnLsb >> 1;
    if (nrpn && selects(row - 1) && selects(row - 2)) points.row.push(row - 2, row - 1);
    points.row.push(row);
  }
  return points;
}

/** The messages that set a lane to a value. */
const laneMessages = (lane: Lane, value: number): number[][] =>
  isParameter(lane)
    ? parameterMessages(lane.channel, lane, value)
    : [messageFor(lane.channel, registerOf(Status[lane.kind], 0), value - laneLimits(lane)[0])];

/** Puts points in the place of those in a range. */
export const replacePoints = (
  song: Song,
  id: number,
  lane: Lane,
  range: TickRange,
  points: readonly LanePoint[],
): Song =>
  editTrack(song, id, (old) => {
    if (points.length === 0 && readLane(old, lane, range).row.length === 0) return old;
    // Or a point's selection would be taken from, or put before, data entry that relies on another.
    const track =
      isParameter(lane) && isNrpn(lane) ? { ...old, events: restated(old.events, 1 << lane.channel) } : old;
    const added = points.flatMap(({ tick, value }) =>
      laneMessages(lane, value).map((message) => eventOf(tick, message)),
    );
    return patchTrack(track, readLane(track, lane, range).row, added);
  });

/**
 * Replaces the points from one end to the other, both included, with a straight line drawn in either
 * direction. It has a point every `spacing` ticks where the value changes. Ends on one tick set one point, `to`.
 */
export function drawLine(
  song: Song,
  id: number,
  lane: Lane,
  from: LanePoint,
  to: LanePoint,
  spacing: Ticks,
): Song {
  checkChannel(lane.channel);
  if (isParameter(lane)) checkWhole('The controller', lane.number, 0, isNrpn(lane) ? 0x3fff : 127);
  const fit = ({ tick, value }: LanePoint): LanePoint => ({
    tick: wholeTick(tick),
    value: clamp(wholeShift(value), ...laneLimits(lane)),
  });
  const [first, last] = [fit(from), fit(to)].sort((a, b) => a.tick - b.tick);
  const span = last.tick - first.tick;
  // No lane has more values than this, so closer points would only repeat them.
  const stride = Math.max(1, wholeTick(spacing), Math.floor(span / (2 * BEND_CENTRE)));

  const line: LanePoint[] = [];
  for (let offset = 0, previous = NaN; offset < span; offset += stride) {
    const value = Math.round(first.value + ((last.value - first.value) * offset) / span);
    if (value !== previous) line.push({ tick: first.tick + offset, value });
    previous = value;
  }
  return replacePoints(song, id, lane, { start: first.tick, end: last.tick + 1 }, [...line, last]);
}

export const eraseLane = (song: Song, id: number, lane: Lane, range: TickRange): Song =>
  replacePoints(song, id, lane, range, []);

/** Leaves a range with points at least `spacing` apart, but for those on which a move ends or turns. */
export function thinLane(song: Song, id: number, lane: Lane, range: TickRange, spacing: Ticks): Song {
  const track = findTrack(song, id);
  const { tick = [], value = [] } = track ? readLane(track, lane, range) : {};
  const kept: LanePoint[] = [];
  tick.forEach((at, i) => {
    const last = kept.at(-1);
    const settles = (tick[i + 1] ?? Infinity) - at >= spacing;
    const turns = (value[i] - value[i - 1]) * (value[i + 1] - value[i]) < 0;
    if (!last || (value[i] !== last.value && (at - last.tick >= spacing || settles || turns)))
      kept.push({ tick: at, value: value[i] });
  });
  return kept.length === tick.length ? song : replacePoints(song, id, lane, range, kept);
}

/** Each goes from 0 to 1 and, but for the ramp, back, as the phase goes from 0 to 1. */
export const SHAPES = {
  Ramp: (phase: number) => phase,
  Sine: (phase: number) => (1 - Math.cos(2 * Math.PI * phase)) / 2,
  Triangle: (phase: number) => 1 - Math.abs(1 - 2 * phase),
  Square: (phase: number) => Number(phase >= 0.5),
};

export interface Wave {
  readonly shape: keyof typeof SHAPES;
  readonly from: number;
  readonly to: number;
  readonly cycles: number;
  /** Puts a wheel or pressure back after the range, to what it was there, so that later notes are left as they were. */
  readonly returns?: boolean;
}

const restOfLane = (lane: Lane): number | undefined =>
  !isParameter(lane) || (!isNrpn(lane) && lane.number === Control.modulation) ? 0 : undefined;

const MAX_WAVE_POINTS = 200_000;
/** With fewer, a fast wave would come out as a slow one. */
const MIN_POINTS_PER_CYCLE = 4;

/** Replaces the points of a range with a wave. It has a point every `spacing` ticks where the value changes. */
export function drawWave(
  song: Song & { cycle?: Ticks },
  id: number,
  lane: Lane,
  { start, end }: TickRange,
  wave: Wave,
  spacing: Ticks,
): Song {
  const { shape, from, to, cycles } = wave;
  checkWhole('The number of cycles', cycles, 1, 999);
  for (const value of [from, to]) checkWhole('The value', value, ...laneLimits(lane));
  const wanted = Math.max(Math.round((end - start) / Math.max(1, spacing)), MIN_POINTS_PER_CYCLE * cycles);
  const count = Math.max(2, Math.min(MAX_WAVE_POINTS, end - start, wanted));
  const points: LanePoint[] = [];
  for (let i = 0, previous = NaN; i < count; i++) {
    // The last point lies inside the range, and a ramp must get there by then.
    const phase = shape === 'Ramp' && i === count - 1 ? 1 : ((i * cycles) / count) % 1;
    const value = Math.round(from + (to - from) * SHAPES[shape](phase));
    if (value !== previous) points.push({ tick: Math.floor(start + ((end - start) * i) / count), value });
    previous = value;
  }
  const track = wave.returns ? findTrack(song, id) : undefined;
  const rest = track && restOfLane(lane);
  if (!track || rest === undefined) return replacePoints(song, id, lane, { start, end }, points);
  const value = readLane(track, lane, { start: 0, end: end + 1 }).value.at(-1) ?? rest;
  // On a pattern's end line, the point would start another bar.
  const tick = end === song.cycle ? end - 1 : end;
  const before = points.filter((point) => point.tick < tick);
  return replacePoints(song, id, lane, { start, end: tick + 1 }, [...before, { tick, value }]);
}
