// The length of a song of loops, which lets them drift and meet again.
import type { Ticks } from '../../common/units.ts';
import { lastTick } from '../events.ts';
import { meterMap } from '../time/meter-map.ts';
import { findPattern, findTrack, type Song, songEnd } from '../song.ts';
import { optionsOf } from '../patterns/variation.ts';
import { isAllLoops, lastEnd, withClips } from './clips.ts';
import { editTracks } from './patch.ts';

/** A few loops of prime lengths would not meet for hours. */
const MAX_BARS_IN_CYCLE = 256;

export const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
const lcm = (a: number, b: number): number => (a / gcd(a, b)) * b;

/** The ticks after which every loop starts together on a bar line again, with its conditions back at their first pass. */
export function commonCycle(song: Song): Ticks {
  const bar = Math.max(1, Math.round(meterMap(song).tickAt(2)));
  return song.tracks.reduce((cycle, track) => {
    const { events, length = bar } = findPattern(track, track.clips?.[0]?.pattern) ?? {};
    const passes = ((events && optionsOf(events)) ?? []).reduce(
      (count, { condition }) => (typeof condition === 'object' ? lcm(count, condition[1]) : count),
      1,
    );
    return Math.max(length, Math.min(MAX_BARS_IN_CYCLE * bar, lcm(cycle, passes * length)));
  }, bar);
}

/** The fewest whole cycles that hold every timeline's events. */
function fittedLength(song: Song): Ticks {
  const cycle = commonCycle(song);
  return (
    Math.ceil(song.tracks.reduce((max, { events }) => Math.max(max, lastTick(events)), 1) / cycle) * cycle
  );
}

/** Makes a song of loops end at a tick, or as soon after as its timelines allow. Any other song stays as it is. */
export function stretchLoops(song: Song, end: Ticks, loops = isAllLoops(song)): Song {
  if (!loops) return song;
  return editTracks(song, (track) => {
    const stretched =
      track.clips?.length === 1 ? withClips(track, [{ ...track.clips[0], length: end }]) : track;
    const own = Math.max(lastTick(track.events), lastEnd(stretched.clips), Math.min(track.end, end));
    return own === stretched.end ? stretched : { ...stretched, end: own };
  });
}

/** Makes a song of loops a whole number of cycles long. */
export const fitToCycle = (song: Song): Song => stretchLoops(song, fittedLength(song));

/**
 * After an edit of patterns or events: a song that was empty or all loops is refitted, unless it had been given a
 * greater length, and its loops go on for as long as anything new does.
 */
export function keepCycle(before: Song, after: Song): Song {
  const end = songEnd(before);
  const untouched = after.tracks.every(({ id, clips = [] }) => {
    const old = findTrack(before, id)?.clips ?? [];
    return (
      clips.length === 0 ||
      (clips.length === 1 && clips[0].start === 0 && clips[0].length >= (old[0]?.length ?? 0))
    );
  });
  const hasClips = after.tracks.some(({ clips }) => clips?.length);
  if (!hasClips || !untouched || !(end === 0 || isAllLoops(before))) return after;
  const wanted = fittedLength(after);
  if (end === fittedLength(before) || end === 0) return stretchLoops(after, wanted, true);
  return songEnd(after) > end || commonCycle(after) > Math.max(end, commonCycle(before))
    ? stretchLoops(after, Math.max(wanted, songEnd(after)), true)
    : after;
}
