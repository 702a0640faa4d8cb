import { sameValues } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { notesOf } from '../notes.ts';
import type { TickRange, Track } from '../song.ts';

/** Notes or clips in order. Two that differ only in `end` play the same until the sooner one. */
interface Items {
  readonly length: number;
  at(index: number): [end: Ticks, start: Ticks, ...rest: number[]];
}

function notesIn({ events }: Track): Items {
  const { length, on, start, end } = notesOf(events);
  const { status, data1, data2 } = events;
  return {
    length,
    at: (note) => [end[note], start[note], status[on[note]], data1[on[note]], data2[on[note]]],
  };
}

const clipsIn = ({ clips = [] }: Track): Items => ({
  length: clips.length,
  at: (index) => [
    clips[index].start + clips[index].length,
    clips[index].start,
    clips[index].pattern,
    clips[index].offset,
  ],
});

/** Of two lists, the ticks from the first item that differs to the last, or with `held` to the one after that. */
function differing(a: Items, b: Items, { endsOnly = false, held = false }): TickRange[] {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && sameValues(a.at(head), b.at(head))) head++;
  while (head + tail < shortest && sameValues(a.at(a.length - 1 - tail), b.at(b.length - 1 - tail))) tail++;
  const items = [a, b].flatMap((own) =>
    Array.from({ length: own.length - tail - head }, (_, at) => own.at(head + at)),
  );
  const next = !held || items.length === 0 ? 0 : tail > 0 ? a.at(a.length - tail)[1] : Infinity;
  const resized = endsOnly && items.length === 2 && sameValues(items[0].slice(1), items[1].slice(1));
  return items.map(([end, start]) => ({ start: resized ? end : start, end: Math.max(end, next) }));
}

/** The ticks in which an edit of its timeline notes or clips changes what a track plays. */
export function editedTicks(old: Track, track: Track): TickRange {
  const { transposes } = track.settings;
  const arpeggiator = arpeggiatorOf(track.settings);
  return [
    ...differing(notesIn(old), notesIn(track), {
      endsOnly: !!arpeggiator,
      held: !!transposes || arpeggiator?.latch,
    }),
    ...differing(clipsIn(old), clipsIn(track), { endsOnly: true, held: !!transposes }),
  ].reduce(hull, { start: Infinity, end: -Infinity });
}

export const hull = (a: TickRange, b: TickRange): TickRange => ({
  start: Math.min(a.start, b.start),
  end: Math.max(a.end, b.end),
});
