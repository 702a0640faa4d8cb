// Where a track's sent notes do not show its arrangement, because of an edit or a stall, its notes are rendered again
// under the settings of the time.
import { sameValues } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { drumChannels } from '../gear/drums.ts';
import { type Notes, notesOf } from '../notes.ts';
import { type Clip, settingsIn, type Song, type TickRange, type Track, withSettings } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { type HeardNote, notesPlayed } from './heard-notes.ts';
import { fingerprint, type PlacedChange, type PlayedRange, type SentMessages } from './sent.ts';

/** Of two lists in order, the indexes of the first item that differs and of those that follow the last. */
function differing(lengths: number[], same: (a: number, b: number) => boolean): [number, number[]] {
  const shortest = Math.min(...lengths);
  let [head, tail] = [0, 0];
  while (head < shortest && same(head, head)) head++;
  while (head + tail < shortest && same(lengths[0] - 1 - tail, lengths[1] - 1 - tail)) tail++;
  return [head, lengths.map((length) => length - tail)];
}

/** The ticks in which an edit has changed a track's timeline notes or clips. A latched key lasts until the next. */
export function editedTicks(old: Track, track: Track): TickRange {
  const [notes, clips] = [
    [old, track].map(({ events }) => notesOf(events)),
    [old, track].map((own) => own.clips ?? []),
  ];
  const noteOf = ({ events }: Track, { on, start, end }: Notes, note: number): number[] => [
    ...[start[note], end[note]],
    ...[events.status, events.data1, events.data2].map((column) => column[on[note]]),
  ];
  const clipOf = ({ start, length, pattern, offset }: Clip): number[] => [
    start,
    start + length,
    pattern,
    offset,
  ];
  const range = { start: Infinity, end: -Infinity };
  for (const [lists, itemAt] of [
    [notes, (side: number, index: number) => noteOf(side ? track : old, notes[side], index)],
    [clips, (side: number, index: number) => clipOf(clips[side][index])],
  ] as const) {
    const [head, ends] = differing(
      lists.map(({ length }) => length),
      (a, b) => sameValues(itemAt(0, a), itemAt(1, b)),
    );
    ends.forEach((after, side) => {
      for (let index = head; index < after; index++) {
        const [start, end] = itemAt(side, index);
        const next = index + 1 < lists[side].length ? itemAt(side, index + 1)[0] : Infinity;
        range.start = Math.min(range.start, start);
        range.end = Math.max(range.end, end, arpeggiatorOf(track.settings)?.latch ? next : 0);
      }
    });
  }
  return range;
}

/** The ticks of a range in which the notes that were sent are not the track's, if the song repeats in each `lap`. */
export function gapsIn(
  song: Song,
  track: Track,
  sent: SentMessages,
  range: PlayedRange,
  lap: Ticks,
): TickRange[] {
  const { since, arrangement, gaps = [] } = sent;
  // Swing and an arpeggio's steps move a note from where it is written.
  const slack = tempoMap(song).tickAtQuarters(1);
  return [
    { start: -Infinity, end: arrangement === fingerprint(track) ? since + range.zero : Infinity },
    ...gaps.flatMap(({ from, to, edited }) => {
      const [start, end] = [from + range.zero, to + range.zero];
      if (!edited) return { start, end };
      return Array.from({ length: lap > 0 ? Math.floor(range.end / lap) + 1 : 1 }, (_, turn) => ({
        start: edited.start + turn * lap - slack,
        end: Math.min(end, edited.end + turn * lap + slack),
      }));
    }),
  ].filter(({ start, end }) => start < Math.min(end, range.end) && end > range.start);
}

/** `sent`, but in the gaps what the track would have sent if it had been arranged as it is now. */
export function withGapsFilled(
  song: Song,
  track: Track,
  sent: readonly HeardNote[],
  {
    gaps,
    changes,
    range,
  }: { gaps: readonly TickRange[]; changes: readonly PlacedChange[]; range: TickRange },
): HeardNote[] {
  const { id } = track;
  const inGap = ({ start: tick }: HeardNote): boolean =>
    gaps.some(({ start, end }) => tick >= start && tick < end);
  const stretches = [
    ...changes.flatMap((own) =>
      'was' in own && own.trackId === id && own.was ? { ...own.was, end: own.tick } : [],
    ),
    { ...settingsIn(song, track), silent: [], end: range.end },
  ].filter(({ end }, index, all) => end !== all[index - 1]?.end);
  const drums = drumChannels(song, track);
  const filled = stretches.flatMap(({ end, silent, transpose = 0, ...was }, index) => {
    const { end: start = range.start, transpose: before = 0 } = stretches[index - 1] ?? { transpose };
    if (!gaps.some((gap) => gap.start < end && gap.end > start)) return [];
    const { velocityScale, swing, stepLength, arpeggiator } = was;
    const settings = {
      velocityScale,
      swing,
      stepLength,
      arpeggiator,
      transpose: transpose - (song.transpose ?? 0),
    };
    const next = stretches.findIndex((own, at) => at > index && (own.transpose ?? 0) !== transpose);
    return notesPlayed(withSettings(song, id, settings), id).flatMap((note) => {
      // A change of transposition ends a note, and strikes it again.
      const moves = !arpeggiatorOf(settings) && !drums.includes(note.channel);
      const restarts = moves && transpose !== before && note.start < start && note.end > start;
      if (!(restarts || (note.start >= start && note.start < end)) || silent.includes(note.channel))
        return [];
      const cut = moves && next >= 0 ? stretches[next - 1].end : Infinity;
      return { ...note, start: Math.max(start, note.start), end: Math.min(note.end, cut) };
    });
  });
  return [...sent.filter((note) => !inGap(note)), ...filled.filter(inGap)];
}
