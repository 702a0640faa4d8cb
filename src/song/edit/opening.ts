// The value with which a channel comes in, which a knob shows and sets. Files set it late, twice, or on another track.
import { firstAtOrAfter, lastAtOrBefore } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { AFTER_CONTROLLER_RESET, GENERAL_MIDI } from '../../midi/controllers.ts';
import { Control } from '../../midi/messages.ts';
import { isNrpn, type Parameter, parameterMessages } from '../../midi/parameters.ts';
import { eventOf, EventsBuilder } from '../events.ts';
import { tracksBeside } from '../gear/channels.ts';
import { resetsIn } from '../gear/resets.ts';
import { notesOf } from '../notes.ts';
import { firstNoteOn, nextNoteOn } from '../render/levels.ts';
import { type Song, type Track, withEvents } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { type Lane, type LanePoint, readLane, replacePoints } from './lanes.ts';
import { openingTick, type Place, placeOf, placesOf } from './mix.ts';
import { editTrack } from './patch.ts';
import { editInPattern } from './pattern-view.ts';
import { keepSelections } from './selections.ts';

/** In quarter notes, how long after the first note a value is still set-up: if it is the first, and if it is not. */
const [FIRST_VALUE_WITHIN, LATER_VALUE_WITHIN] = [4, 0.25];

interface Point extends LanePoint {
  readonly place: Place;
}

/** One parameter of a channel, from all its tracks. */
export interface Opening {
  readonly points: readonly Point[];
  readonly ticks: readonly Ticks[];
  /** Those that give the opening value, or only say it again. */
  readonly setUp: readonly Point[];
  readonly entry: Ticks;
  /** Where the song moves on from it. */
  readonly end: Ticks;
}

export function openingOf(song: Song, strip: Track, channel: number, parameter: Parameter): Opening {
  const points = placesOf(song, strip, channel, parameter)
    .sort((a, b) => song.tracks.indexOf(a.track) - song.tracks.indexOf(b.track))
    .flatMap((place) => place.points.tick.map((tick, i) => ({ tick, value: place.points.value[i], place })))
    .sort((a, b) => a.tick - b.tick);
  const ticks = points.map(({ tick }) => tick);
  const first = firstNoteOn(strip, channel);
  const [entry, quarter] = [first < Infinity ? first : 0, tempoMap(song).tickAtQuarters(1)];
  const inForce = ticks.findLastIndex((tick) => tick <= entry);
  const usual = parameter.kind === 'cc' ? GENERAL_MIDI[parameter.number] : undefined;
  const isSetUp = (i: number): boolean => {
    const [{ tick, value }, next] = [points[i], points.at(i + 1)];
    const startsSweep = next && next.value !== value && next.tick > tick && next.tick - tick <= quarter;
    const within = quarter * (i === 0 ? FIRST_VALUE_WITHIN : LATER_VALUE_WITHIN);
    return !startsSweep && (tick <= entry + within || value === (points[i - 1]?.value ?? usual));
  };
  let after = inForce + 1;
  while (after < points.length && isSetUp(after)) after++;
  const setUp = points.slice(0, after).filter(({ tick }) => !(tick < ticks[inForce]));
  return { points, ticks, setUp, entry, end: ticks[after] ?? Infinity };
}

/** What a knob shows at a tick: the opening value, or the one in force once the song has moved on, or else the first. */
export const valueAt = ({ points, ticks, setUp, end }: Opening, tick: Ticks): number | undefined =>
  (tick < end ? (setUp.at(-1) ?? points.at(0)) : points[lastAtOrBefore(ticks, tick)])?.value;

/** Where Reset All Controllers is sent, if it resets this parameter. */
const controllerResets = (song: Song, strip: Track, channel: number, parameter: Parameter): Place[] =>
  isNrpn(parameter) || !(parameter.number in AFTER_CONTROLLER_RESET)
    ? []
    : placesOf(song, strip, channel, { kind: 'cc', number: Control.resetControllers });

/** The messages that take a parameter back to its default, each as its tick and its track. */
const resetsOf = (song: Song, strip: Track, channel: number, parameter: Parameter): [Ticks, Track][] => [
  ...tracksBeside(song, strip).flatMap((track) =>
    resetsIn(track.events).map(({ tick }): [Ticks, Track] => [tick, track]),
  ),
  ...controllerResets(song, strip, channel, parameter).flatMap(({ track, points }) =>
    points.tick.map((tick): [Ticks, Track] => [tick, track]),
  ),
];

/** A new point goes before its tick's notes. So it is said again after a reset that follows those, before `end`. */
function afterLateResets(track: Track, resets: Lane, end: Ticks, messages: readonly number[][]): Track {
  const { events } = track;
  const { start, on } = notesOf(events);
  const late = readLane(track, resets, { start: 0, end }).row.filter(
    (row) => on[firstAtOrAfter(start, events.tick[row])] < row,
  );
  if (late.length === 0) return track;
  const out = new EventsBuilder(events.length);
  for (let row = 0; row < events.length; row++) {
    out.copy(events, row);
    if (late.includes(row)) for (const message of messages) out.push(eventOf(events.tick[row], message));
  }
  return withEvents(track, out.build());
}

/** Sets the value with which a channel comes in. Once the song has moved on from that by `now`, it changes nothing. */
export function setOpening(
  song: Song,
  strip: Track,
  channel: number,
  parameter: Parameter,
  value: number,
  now: Ticks,
): Song {
  const { points, setUp, entry, end } = openingOf(song, strip, channel, parameter);
  if (end <= now) return song;
  const place = setUp.at(0)?.place ?? placeOf(song, strip, channel, parameter);
  const targets = setUp.map(({ tick, place }) => ({ tick, place }));
  if (!(setUp[0]?.tick <= entry)) targets.push({ tick: openingTick(song, place, entry), place });
  const places = placesOf(song, strip, channel, parameter);
  const [own] = places;
  // Last first, since one value after the last of them does for all.
  for (const [reset, track] of resetsOf(song, strip, channel, parameter).reverse()) {
    const note = reset <= entry ? entry : nextNoteOn(strip, channel, reset);
    const mends = ({ tick, place }: (typeof targets)[number]): boolean =>
      tick <= note && (tick - reset || song.tracks.indexOf(place.track) - song.tracks.indexOf(track)) >= 0;
    const after = [own, ...places.filter((each) => each.track === track)].map((each) => ({
      tick: note,
      place: each,
    }));
    if (note < end && !targets.some(mends)) targets.push(after.find(mends) ?? after[0]);
  }

  const set = (before: Song, { track: { id }, lane }: Place, tick: Ticks): Song =>
    replacePoints(before, id, lane, { start: tick, end: tick + 1 }, [{ tick, value }]);
  let result = song;
  for (const { tick, place } of targets)
    result = keepSelections(result, place.track.id, (each) => set(each, place, tick));
  for (const { track, lane } of controllerResets(song, strip, channel, parameter).filter((each) =>
    targets.some(({ place }) => place.track === each.track),
  ))
    result = editTrack(result, track.id, (each) =>
      afterLateResets(
        each,
        lane,
        Math.min(end, entry + 1),
        parameterMessages(lane.channel, parameter, value),
      ),
    );
  // A pattern that was made from the start of the track says the opening value on each pass.
  const inPatterns = (strip.patterns ?? []).map((pattern) => ({
    id: pattern.id,
    ...readLane(pattern, own.lane),
  }));
  if (
    new Set([...points.map((point) => point.value), ...inPatterns.flatMap((lane) => lane.value)]).size === 1
  )
    for (const { id, tick: ticks } of inPatterns)
      for (const tick of ticks) result = editInPattern(result, strip.id, id, (view) => set(view, own, tick));
  return result;
}
