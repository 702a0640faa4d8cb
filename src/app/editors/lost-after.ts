import { firstAtOrAfter } from '../../common/search.ts';
import { countOf } from '../../common/text.ts';
import type { Ticks } from '../../common/units.ts';
import { isNoteOff, isNoteOn } from '../../midi/messages.ts';
import { notesOf } from '../../song/notes.ts';
import { clipEnd, type Song } from '../../song/song.ts';

/** In words, what a song would lose, whole or in part, by ending at a tick. */
export function lostAfter({ tracks }: Song, end: Ticks): string[] {
  const counts = { note: 0, clip: 0, event: 0 };
  for (const { events, clips = [] } of tracks) {
    const { length, tick, status, data2 } = events;
    counts.note += notesOf(events).end.filter((own) => own > end).length;
    counts.clip += clips.filter((clip) => clipEnd(clip) > end).length;
    for (let row = firstAtOrAfter(tick, end); row < length; row++)
      if (!isNoteOn(status[row], data2[row]) && !isNoteOff(status[row], data2[row])) counts.event++;
  }
  return Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? countOf(count, noun) : []));
}
