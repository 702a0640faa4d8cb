// From a timeline's events to a pattern.
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import {
  choosesSound,
  isMode,
  isParameterControl,
  registerOf,
  restOf,
  settingKey,
} from '../../midi/controllers.ts';
import { isHoldPedal } from '../../midi/messages.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { expressionOf } from '../gear/expression.ts';
import { notesOf } from '../notes.ts';
import { findTrack, type Song, type TickRange } from '../song.ts';
import { clipsIn } from './clips.ts';
import { editTrack, patchTrack } from './patch.ts';
import { addPattern } from './patterns.ts';
import { placeClip } from './place-clips.ts';

export interface MadePattern {
  readonly song: Song;
  readonly id: number;
  /** False if clips were in the way. The pattern is then a copy, and the timeline is as it was. */
  readonly placed: boolean;
  /** How many notes rang past the range, and now end with the pattern. */
  readonly shortened: number;
}

/** The settings, by `settingKey`, of the pedals and wheels that are held when a row is reached. */
function heldAt({ status, data1, data2 }: Events, end: number): number[] {
  const held = new Set<number>();
  for (let row = 0; row < end; row++) {
    const rest = isHoldPedal(status[row], data1[row])
      ? [0, data1[row], 0]
      : restOf([status[row], data1[row]]);
    if (rest && (rest[1] !== data1[row] || (rest[2] ?? 0) !== data2[row]))
      held.add(settingKey(status[row], data1[row]));
    else if (rest) held.delete(settingKey(status[row], data1[row]));
  }
  return [...held];
}

/** The rows in a range that are part of the playing. Set-up stays behind, and so does what is held across either end. */
function gestureRows(events: Events, { start, end }: TickRange): number[] {
  const [first, after] = [start, end].map((tick) => firstAtOrAfter(events.tick, tick));
  const staying = new Set([...heldAt(events, first), ...heldAt(events, after)]);
  const firstNote = notesOf(events).on[0] ?? 0;
  return Array.from({ length: after - first }, (_, i) => first + i).filter((row) => {
    const [status, data1] = [events.status[row], events.data1[row]];
    const register = registerOf(status, data1);
    const setsUp =
      row < firstNote || choosesSound(status, data1) || isParameterControl(register) || isMode(register);
    return register >= 0 && !setsUp && !staying.has(settingKey(status, data1));
  });
}

/** Moves the notes that start in a range, with its controllers, into a pattern that plays there. Given `only`, moves those notes alone. */
export function patternFromRange(
  song: Song,
  trackId: number,
  range: TickRange,
  only?: readonly number[],
): MadePattern {
  const track = findTrack(song, trackId);
  if (!track) throw new RangeError('The track is gone.');
  const { events, settings } = track;
  const { start, end } = range;
  const notes = notesOf(events);
  const chosen = new Set(
    only ?? [...notes.start.keys()].filter((note) => notes.start[note] >= start && notes.start[note] < end),
  );
  const owner = expressionOf(song, track)?.owner;
  const rows = new Set(only ? [] : gestureRows(events, range).filter((row) => !owner || owner[row] < 0));
  owner?.forEach((note, row) => chosen.has(note) && rows.add(row));
  for (const note of chosen) for (const row of [notes.on[note], notes.off[note]]) if (row >= 0) rows.add(row);

  const builder = new EventsBuilder(rows.size);
  const ordered = [...rows].sort((a, b) => a - b);
  for (const row of ordered) builder.copy(events, row, Math.max(0, events.tick[row] - start));
  const length: Ticks = end - start;
  const made = addPattern(song, trackId, {
    events: builder.build(),
    length,
    stepLength: settings.stepLength,
    swing: settings.swing,
  });
  const shortened = [...chosen].filter((note) => notes.end[note] > end).length;
  if (clipsIn(track, range).length > 0) return { ...made, placed: false, shortened };
  const emptied = editTrack(made.song, trackId, (own) => patchTrack(own, ordered));
  return {
    song: placeClip(emptied, trackId, { pattern: made.id, start, length, offset: 0 }),
    id: made.id,
    placed: true,
    shortened,
  };
}
