// A track with `transposes` sends no notes. Each of its notes transposes other tracks instead, from their next note on.
import type { Ticks } from '../../common/units.ts';
import type { Events } from '../events.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { TrackSettings } from '../song.ts';

const MIDDLE_C = 60;

/** The key that leaves the pitch as written: the C of the track's key range that is nearest to middle C. */
export function homeKey({ input: { low = 0, high = 127 } = {} }: TrackSettings): number {
  const nearest = Math.max(12 * Math.ceil(low / 12), Math.min(MIDDLE_C, 12 * Math.floor(high / 12)));
  return nearest <= high ? nearest : low;
}

/** The key of the last note that starts before a tick, and its own tick. */
export function lastKeyBefore(events: Events, tick: Ticks): { tick: Ticks; key: number } | undefined {
  const { on, start } = notesOf(events);
  const note = firstAtOrAfter(start, tick) - 1;
  return note < 0 ? undefined : { tick: start[note], key: events.data1[on[note]] };
}

/** A key that would leave the keyboard is brought back by octaves. */
export function shiftedKey(key: number, semitones: number): number {
  const moved = key + semitones;
  return moved - 12 * Math.max(0, Math.ceil((moved - 127) / 12)) + 12 * Math.max(0, Math.ceil(-moved / 12));
}
