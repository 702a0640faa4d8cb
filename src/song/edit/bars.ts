// Edits across all tracks. Bars count from 1, as `meterMap` counts them. Clips go with their bars.
import { sameValues } from '../../common/collections.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { findMeta, type FoundMeta, Meta, metaEvent, meterEvent, tempoEvent } from '../meta.ts';
import { type Song, songEnd, type TickRange } from '../song.ts';
import { meterMap } from '../time/meter-map.ts';
import { smpteTicksPerSecond, tempoMap } from '../time/tempo-map.ts';
import { carrySettings } from './carry-settings.ts';
import { checkWhole, wholeTick } from './check.ts';
import { cutClips, insertClips } from './clip-times.ts';
import { clipsIn, withClips } from './clips.ts';
import { metaInForce, patchMeta } from './conductor.ts';
import { lastingUntil } from './lasting-until.ts';
import { stretchLoops } from './loops.ts';
import { editTracks } from './patch.ts';
import { cutTime, endTime, fillTime, openTime, repeatTime } from './time.ts';

const MAX_BARS = 1_000_000;
const MAX_REPEATED_EVENTS = 5_000_000;

/** What holds until a song says otherwise. */
const DEFAULTS = [meterEvent(0, 4, 4), tempoEvent(0, 120), metaEvent(0, Meta.keySignature, [0, 0])];

function barRange(song: Song, bar: number, count: number): TickRange {
  checkWhole('The bar', bar, 1, MAX_BARS);
  checkWhole('The number of bars', count, 1, MAX_BARS);
  const meter = meterMap(song);
  return { start: Math.round(meter.tickAt(bar)), end: Math.round(meter.tickAt(bar + count)) };
}

function isBarLine(song: Song, tick: Ticks): boolean {
  const meter = meterMap(song);
  return Math.abs(meter.tickAt(meter.positionAt(tick + 1).bar) - tick) <= 1;
}

/** Makes the settings, tempo, meter and key at each join, all alike, what they were at tick `from` of the original. */
function carryOver(original: Song, from: Ticks, edited: Song, joins: readonly Ticks[]): Song {
  const [join] = joins;
  if (join > 0 && join >= songEnd(edited)) return edited;
  let song = carrySettings(original, from, edited, joins);
  for (const { data1: type, payload: fallback = [] } of DEFAULTS) {
    const wanted = metaInForce(original, type, from)?.payload ?? fallback;
    const found = metaInForce(song, type, join)?.payload ?? fallback;
    // After a short bar, only a time signature can make a bar line.
    const lostBarLine = type === Meta.timeSignature && !isBarLine(song, join);
    // A song that stated its opening still does, even if that is the default.
    const lostOpening = join === 0 && metaInForce(original, type, from) && !metaInForce(song, type, 0);
    if (!lostBarLine && !lostOpening && sameValues(wanted, found)) continue;
    const replaced = findMeta(song, type).filter(({ tick }) => joins.includes(tick));
    song = patchMeta(
      song,
      replaced,
      joins.map((tick) => metaEvent(tick, type, wanted)),
    );
  }
  return song;
}

/** The events of a type on these ticks that only say again what is in force. */
function restatements(song: Song, type: number, ticks: readonly Ticks[]): FoundMeta[] {
  const all = findMeta(song, type);
  const times = all.map(({ tick }) => tick);
  return ticks.flatMap((tick) => {
    const first = firstAtOrAfter(times, tick);
    const here = all.slice(first, firstAtOrAfter(times, tick + 1));
    // The last tempo or meter on a tick is the one played, but each track may have a key of its own.
    const heard = type === Meta.keySignature ? here : here.slice(-1);
    return first > 0 && heard.every(({ payload }) => sameValues(payload, all[first - 1].payload)) ? here : [];
  });
}

/**
 * Takes from the joins each tempo, meter and key that changes nothing, since a later edit of the one before would
 * stop there. One that the original had already, at tick `from`, stays.
 */
function withoutRestated(edited: Song, joins: readonly Ticks[], had?: { original: Song; from: Ticks }): Song {
  return DEFAULTS.reduce((song, { data1: type }) => {
    if (had && restatements(had.original, type, [had.from]).length > 0) return song;
    const without = patchMeta(song, restatements(song, type, joins), []);
    return type !== Meta.timeSignature || joins.every((join) => isBarLine(without, join)) ? without : song;
  }, edited);
}

/** Inserts empty bars before `bar`, in its meter and tempo. */
export function insertBars(song: Song, bar: number, count: number): Song {
  const { start } = barRange(song, bar, count);
  const { numerator, denominator } = meterMap(song).meterAt(start);
  const ticksPerSecond = smpteTicksPerSecond(song.division);
  const quarter = ticksPerSecond ? (ticksPerSecond * 60) / tempoMap(song).bpmAt(start) : song.division;
  const length = Math.round((count * numerator * 4 * quarter) / denominator);
  return lastingUntil(
    editTracks(song, (track) => insertClips(openTime(song, track, start, length), start, length)),
    Math.max(start, songEnd(song)) + length,
  );
}

/** Deletes bars. What follows keeps its tempo, meter, key, programs and controllers. */
export function deleteBars(song: Song, bar: number, count: number): Song {
  const range = barRange(song, bar, count);
  const cut = editTracks(song, (track) => cutClips(cutTime(song, track, range), range));
  return carryOver(song, range.end, cut, [range.start]);
}

/** Plays the bars `times` more, straight after themselves. Markers are not repeated. */
export function repeatBars(song: Song, bar: number, count: number, times = 1): Song {
  checkWhole('The number of repeats', times, 1, 999);
  const range = barRange(song, bar, count);
  const { start, end } = range;
  if (start >= songEnd(song)) return song;
  const rows = song.tracks.map(
    ({ events }) => firstAtOrAfter(events.tick, end) - firstAtOrAfter(events.tick, start),
  );
  if (times * rows.reduce((sum, count) => sum + count) > MAX_REPEATED_EVENTS) {
    throw new RangeError('That would add more than five million events. Repeat fewer bars, or fewer times.');
  }
  const repeated = editTracks(song, (track) => {
    const length = end - start;
    const copies = Array.from({ length: times }, (_, pass) =>
      clipsIn(track, range, pass * length - start),
    ).flat();
    return insertClips(repeatTime(song, track, range, times), end, times * length, copies);
  });
  const joins = Array.from({ length: times }, (_, pass) => end + pass * (end - start));
  return withoutRestated(carryOver(song, start, repeated, joins), joins);
}

/** Puts a copy of the bars before bar `to`, with their clips, controllers, tempo, meter, key and markers. */
export function copyBars(song: Song, bar: number, count: number, to: number): Song {
  const [range, { start: at }] = [barRange(song, bar, count), barRange(song, to, 1)];
  const length = range.end - range.start;
  const filled = editTracks(song, (track) => {
    const opened = fillTime(openTime(song, track, at, length), at, track, range);
    return insertClips(opened, at, length, clipsIn(track, range, -range.start));
  });
  const whole = lastingUntil(filled, Math.max(at, songEnd(song)) + length);
  const opening = carryOver(song, range.start, withoutOvertaken(whole, at), [at]);
  return withoutRestated(carryOver(song, at, opening, [at + length]), [at, at + length], {
    original: song,
    from: at,
  });
}

/** Of several tempi, meters or keys on a tick, keeps the last. */
const withoutOvertaken = (song: Song, tick: Ticks): Song =>
  DEFAULTS.reduce((kept, { data1: type }) => {
    const found = findMeta(kept, type).filter((event) => event.tick === tick);
    return patchMeta(
      kept,
      found.filter(({ trackId }, i) => found[i + 1]?.trackId === trackId),
      [],
    );
  }, song);

/** The same, and deletes them where they were. */
export function moveBars(song: Song, bar: number, count: number, to: number): Song {
  if (to >= bar && to <= bar + count) return song;
  const [copied, old] = [copyBars(song, bar, count, to), to < bar ? bar + count : bar];
  const { start, end } = barRange(copied, old, count);
  return withoutRestated(deleteBars(copied, old, count), [start], { original: copied, from: end });
}

/** Ends every track at a tick, cutting off what lies past it. A song of loops plays until then. */
export function setSongLength(song: Song, tick: Ticks): Song {
  const end = wholeTick(tick);
  if (end === 0) throw new RangeError('A song must be at least one tick long.');
  return editTracks(stretchLoops(song, end), (track) =>
    endTime(song, track.clips ? withClips(track, clipsIn(track, { start: 0, end })) : track, end),
  );
}
