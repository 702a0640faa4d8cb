// The mixer's moves during a take, written as the controllers that they sent.
import { addTo } from '../../common/collections.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { Control } from '../../midi/messages.ts';
import { type Parameter, parameterKey } from '../../midi/parameters.ts';
import { type LanePoint, replacePoints } from '../edit/lanes.ts';
import { levelChanges, openingTick, type Place, placeOf, placesOf, trimmed } from '../edit/mix.ts';
import { keepSelections } from '../edit/selections.ts';
import { firstNoteOn, USUAL_VOLUME } from '../render/levels.ts';
import { findTrack, type Song, type TickRange, type Track, withSettings } from '../song.ts';

export const VOLUME: Parameter = { kind: 'cc', number: Control.volume };

interface MoveOn extends LanePoint {
  readonly trackId: number;
  /** The one on which it is sent. */
  readonly channel: number;
}

/** It takes the place of what the song has for `lasts` ticks, so that the two do not fight. */
export interface KnobMove extends MoveOn {
  readonly parameter: Parameter;
  readonly lasts: Ticks;
  /** On a control's first move: what the synth held before, if that is known. */
  readonly was?: number;
}

/** Its value is a level, and `from` the one before, if it had one. */
export interface FaderMove extends MoveOn {
  readonly from: number | undefined;
}

export type Knob = Pick<KnobMove, 'trackId' | 'channel' | 'parameter'>;

export type Move = KnobMove | FaderMove;

/** After a rest of this many times what a move lasts, the song's own moves in between are kept. */
const MAX_REST = 4;

export const controlOf = (move: Move | Knob): string =>
  `${move.trackId} ${move.channel} ${'parameter' in move && parameterKey(move.parameter)}`;

function byControl<Own extends Move>(song: Song, moves: readonly Own[]): [Track, Own[]][] {
  const groups = new Map<string, Own[]>();
  for (const move of moves) addTo(groups, controlOf(move), move);
  return [...groups.values()].flatMap((group) => {
    const track = findTrack(song, group[0].trackId);
    return track ? [[track, group]] : [];
  });
}

const write = (
  song: Song,
  { track: { id }, lane }: Place,
  range: TickRange,
  points: readonly LanePoint[],
): Song => keepSelections(song, id, (own) => replacePoints(own, id, lane, range, points));

/** Played again, the song must come back from a move to the value before it. */
function withOpening(
  song: Song,
  id: number,
  move: MoveOn,
  parameter: Parameter,
  value: number | undefined,
): Song {
  const strip = findTrack(song, id) ?? song.tracks[0];
  const isSet = placesOf(song, strip, move.channel, parameter).some(
    ({ points }) => points.tick[0] <= move.tick,
  );
  if (isSet || value === undefined) return song;
  const place = placeOf(song, strip, move.channel, parameter);
  const tick = openingTick(song, place, Math.min(move.tick, firstNoteOn(strip, move.channel)));
  return write(song, place, { start: tick, end: tick + 1 }, [{ tick, value }]);
}

export function withKnobMoves(before: Song, all: readonly Move[]): Song {
  let song = before;
  for (const [{ id }, moves] of byControl(
    before,
    all.filter((move) => 'parameter' in move),
  )) {
    const [{ channel, parameter, was }] = moves;
    song = withOpening(song, id, moves[0], parameter, was);
    const place = placeOf(song, findTrack(song, id) ?? song.tracks[0], channel, parameter);
    const [ticks, values] = [[...place.points.tick], [...place.points.value]];
    const range = { start: Infinity, end: 0 };
    moves.forEach(({ tick, value, lasts }, index) => {
      const last = moves[index - 1]?.tick ?? Infinity;
      const start = tick > last && tick - last <= MAX_REST * lasts ? last + 1 : tick;
      const [first, after] = [start, tick + 1 + lasts].map((at) => firstAtOrAfter(ticks, at));
      ticks.splice(first, after - first, tick);
      values.splice(first, after - first, value);
      [range.start, range.end] = [Math.min(range.start, tick), Math.max(range.end, tick + 1 + lasts)];
    });
    const points = ticks.map((tick, index) => ({ tick, value: values[index] }));
    song = write(
      song,
      place,
      range,
      points.filter(({ tick }) => tick >= range.start && tick < range.end),
    );
  }
  return song;
}

function withLevel(song: Song, track: Track, channel: number, level: number | undefined): Song {
  const ownStrip = track.settings.channels?.[channel]?.level === undefined ? undefined : channel;
  return [...levelChanges(song, track, ownStrip, level)].reduce(
    (set, [id, settings]) => withSettings(set, id, settings),
    song,
  );
}

/** Each fader where it was before its moves, which is where Undo should find it. */
export const withFadersBack = (song: Song, all: readonly Move[]): Song =>
  byControl(song, all).reduce(
    (set, [track, [move]]) =>
      'from' in move ? withLevel(set, findTrack(set, track.id) ?? track, move.channel, move.from) : set,
    song,
  );

/** Multiplies the song's own volume, so that its fades survive, and puts each fader back. */
export function withFaderMoves(before: Song, all: readonly Move[]): Song {
  let song = before;
  const written = new Set<string>();
  for (const [{ id }, moves] of byControl(
    before,
    all.filter((move) => 'from' in move),
  )) {
    const [{ channel, from = 1 }] = moves;
    const strip = (): Track => findTrack(song, id) ?? song.tracks[0];
    // Under a low fader the song could not rise as far as it was heard to, so that one goes to 100%.
    const level = from >= 1 || (from > 0 && moves.every(({ value }) => value <= from)) ? from : 1;
    const gains: LanePoint[] = level === from ? [] : [{ tick: 0, value: from }];
    for (const { tick, value } of moves) {
      // A later pass of a loop takes the place of an earlier one.
      while ((gains.at(-1)?.tick ?? -1) >= tick) gains.pop();
      gains.push({ tick, value: value / level });
    }
    song = withLevel(song, strip(), channel, level);
    if (written.has(`${placeOf(song, strip(), channel, VOLUME).track.id} ${channel}`)) continue;
    song = withOpening(song, id, moves[0], VOLUME, USUAL_VOLUME);
    const place = placeOf(song, strip(), channel, VOLUME);
    written.add(`${place.track.id} ${channel}`);
    song = write(song, place, { start: gains[0].tick, end: Infinity }, trimmed(place.points, gains));
  }
  return song;
}
