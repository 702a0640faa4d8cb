// What can be done to a track's patterns, from whichever view.
import { countOf } from '../../common/text.ts';
import type { Ticks } from '../../common/units.ts';
import { keepCycle } from '../../song/edit/loops.ts';
import { placeClip } from '../../song/edit/place-clips.ts';
import { type MadePattern, patternFromRange } from '../../song/edit/convert-patterns.ts';
import {
  addPattern,
  deletePattern,
  duplicatePattern,
  setPattern,
  unheardNotes,
} from '../../song/edit/patterns.ts';
import { setPatternLength } from '../../song/edit/repeat-pattern.ts';
import { barCount, meterMap } from '../../song/time/meter-map.ts';
import { hasNotes, type Notes, notesOf } from '../../song/notes.ts';
import {
  findPattern,
  findTrack,
  type Pattern,
  type Song,
  songEnd,
  type TickRange,
  type Track,
} from '../../song/song.ts';
import type { Deps } from '../core.ts';
import { editLoops } from './edit-loops.ts';

type Made = { song: Song; id: number };

/** Makes a pattern in one undoable step, and opens it in the editors. */
export function makePattern(
  deps: Deps<'current' | 'transport'>,
  track: Track,
  label: string,
  make: (song: Song) => Made,
  mergeKey?: string,
): boolean {
  let id: number | undefined;
  const done = editLoops(deps, label, (song) => ({ id } = make(song)).song, mergeKey);
  if (done) deps.current.choosePattern(track.id, id);
  return done;
}

/** With a clip from the start to the end of the song's last bar. */
function playedThrough({ song, id }: Made, trackId: number): Made {
  const length = Math.max(
    Math.round(meterMap(song).tickAt(barCount(song) + 1)),
    findPattern(findTrack(song, trackId), id)?.length ?? 0,
  );
  return { song: placeClip(song, trackId, { pattern: id, start: 0, length, offset: 0 }), id };
}

/** An empty pattern like the track's last, or else of one bar. The first music of a track plays all through the song. */
export function withNewPattern(song: Song, track: Track, length?: Ticks, places = true): Made {
  const last = track.patterns?.at(-1);
  const { stepLength, swing } = last ?? track.settings;
  const made = addPattern(song, track.id, {
    length: length ?? last?.length ?? Math.round(meterMap(song).tickAt(2)),
    stepLength,
    swing,
  });
  return !places || hasNotes(track) || track.patterns?.length ? made : playedThrough(made, track.id);
}

export const newPattern = (deps: Deps<'current' | 'transport'>, track: Track, mergeKey?: string): boolean =>
  makePattern(deps, track, 'New pattern', (song) => withNewPattern(song, track), mergeKey);

export const copyPattern = (deps: Deps<'current' | 'transport'>, track: Track, pattern: Pattern): boolean =>
  makePattern(deps, track, 'Duplicate pattern', (song) => duplicatePattern(song, track.id, pattern));

export function removePattern(deps: Deps<'current' | 'notices'>, track: Track, { id, name }: Pattern): void {
  const clips = track.clips?.filter(({ pattern }) => pattern === id).length ?? 0;
  deps.current.edit('Delete pattern', (song) => deletePattern(song, track.id, id));
  deps.notices.info(
    `Deleted “${name}”${clips > 0 ? ` and its ${countOf(clips, 'clip')}` : ''}. Undo brings it back.`,
    { key: 'pattern' },
  );
}

export function changePattern(
  deps: Deps<'current' | 'transport'>,
  track: Track,
  { id }: Pattern,
  label: string,
  change: Partial<Pattern>,
): void {
  editLoops(deps, label, (song) => setPattern(song, track.id, id, change));
}

/** For a song in which a pattern has just been lengthened: that pattern, and the song before its first step. */
const lengthened = new WeakMap<Song, { pattern: Pattern; from: Song }>();

/** Lengthening in steps repeats a pattern as lengthening it at once does. */
export function resizePattern(
  deps: Deps<'current' | 'notices' | 'transport'>,
  track: Track,
  pattern: Pattern,
  length: Ticks,
): void {
  const { current, notices } = deps;
  const [last, grows] = [lengthened.get(current.song), length > pattern.length];
  const from = grows && last?.pattern === pattern ? last.from : current.song;
  const resize = (): Song => keepCycle(from, setPatternLength(from, track.id, pattern.id, length));
  current.edit('Set pattern length', resize);
  const changed = findPattern(findTrack(current.song, track.id), pattern.id);
  if (changed && grows) lengthened.set(current.song, { pattern: changed, from });
  const unheard = changed ? unheardNotes(changed) : 0;
  if (unheard > 0)
    notices.info(
      `Past the pattern’s end, and so not played: ${countOf(unheard, 'note')}. Lengthen it to hear them again.`,
      { key: 'pattern' },
    );
}

/** The whole bars that a track's notes touch, or `only` some of them. */
export function barsWithNotes(song: Song, { start, end }: Notes, only = [...start.keys()]): TickRange {
  const meter = meterMap(song);
  const last = only.reduce((max, note) => Math.max(max, start[note], end[note] - 1), 0);
  const lineOf = (tick: Ticks, by: number): Ticks =>
    Math.round(meter.tickAt(meter.positionAt(tick).bar + by));
  return { start: lineOf(start[only[0]], 0), end: lineOf(last, 1) };
}

/**
 * Moves the notes of a range of the timeline, or `only` some of them, into a pattern. With `repeats`, it plays to the
 * song's end, unless the track has more to play.
 */
export function extractPattern(
  deps: Deps<'current' | 'notices' | 'transport'>,
  track: Track,
  range: TickRange,
  { only, repeats, mergeKey }: { only?: readonly number[]; repeats?: boolean; mergeKey?: string } = {},
): void {
  const hasMore = !!track.clips?.length || notesOf(track.events).start.some((tick) => tick >= range.end);
  let made: MadePattern | undefined;
  const make = (song: Song): Made => {
    made = patternFromRange(song, track.id, range, only);
    return repeats && !hasMore && songEnd(song) > range.end ? playedThrough(made, track.id) : made;
  };
  if (!makePattern(deps, track, 'Make pattern', make, mergeKey) || !made) return;
  const remarks = [
    made.placed ? '' : 'The pattern is a copy, and is not placed: the notes are still on the timeline.',
    made.placed && repeats && hasMore
      ? 'The track has more to play after it, so the pattern plays once.'
      : '',
    made.left > 0 ? `Left on the timeline, to sound the same: ${countOf(made.left, 'note')}.` : '',
  ].filter(Boolean);
  if (remarks.length > 0) deps.notices.info(remarks.join(' '), { key: 'pattern' });
}
