// Where a track's sent notes do not show its arrangement, because of an edit or a stall, its notes are rendered again
// under the settings of the time.
import type { Ticks } from '../../common/units.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { drumChannels } from '../gear/drums.ts';
import { type Song, type TickRange, type Track, updateTrack } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { type HeardNote, notesPlayed } from './heard-notes.ts';
import { type JamSpan, wasHeard } from './jam.ts';
import {
  fingerprint,
  type NoteSettings,
  noteSettings,
  type PlacedChange,
  type PlayedRange,
  type SentMessages,
} from './sent.ts';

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

/** Ticks in which a track's settings and patterns stayed the same. */
type Stretch = TickRange & Pick<Track, 'patterns'> & { readonly settings: NoteSettings };

function stretchesOf(
  song: Song,
  track: Track,
  changes: readonly PlacedChange[],
  range: TickRange,
): Stretch[] {
  const stretches: Stretch[] = [];
  let later: Stretch = { ...range, patterns: track.patterns, settings: noteSettings(song, track) };
  for (const change of changes.toReversed()) {
    if (!('was' in change) || change.trackId !== track.id || !change.was) continue;
    if (change.tick < later.end) stretches.push({ ...later, start: change.tick });
    const patterns = later.patterns?.map((own) => change.patterns?.find(({ id }) => id === own.id) ?? own);
    later = { start: range.start, end: change.tick, patterns, settings: change.was };
  }
  return [...stretches, later].reverse();
}

interface Filling {
  readonly gaps: readonly TickRange[];
  readonly changes: readonly PlacedChange[];
  readonly spans: readonly JamSpan[];
  readonly range: TickRange;
  /** The song without the take's keys, which thru plays where there is no arpeggiator. */
  readonly withoutKeys: Song;
}

/** `sent`, but in the gaps what the track would have sent if it had been arranged as it is now. */
export function withGapsFilled(
  song: Song,
  track: Track,
  sent: readonly HeardNote[],
  filling: Filling,
): HeardNote[] {
  const [{ id }, { gaps, changes, spans, range, withoutKeys }] = [track, filling];
  const inGap = ({ start: tick }: HeardNote): boolean =>
    gaps.some(({ start, end }) => tick >= start && tick < end);
  const [stretches, drums] = [stretchesOf(song, track, changes, range), drumChannels(song, track)];
  const filled = stretches.flatMap(({ start, end, patterns, settings }, index) => {
    if (!gaps.some((gap) => gap.start < end && gap.end > start)) return [];
    const arpeggiates = arpeggiatorOf(settings) !== undefined;
    const then = updateTrack(arpeggiates ? song : withoutKeys, id, (own) => ({
      ...own,
      patterns,
      settings: { ...own.settings, ...settings, transpose: settings.transpose - (song.transpose ?? 0) },
    }));
    // A change of transposition ends a note, and strikes it again.
    const differs = (other?: Stretch): boolean => !!other && other.settings.transpose !== settings.transpose;
    const transposedAt = stretches.slice(index).find(differs)?.start ?? Infinity;
    return notesPlayed(then, id).flatMap((note) => {
      const moves = !arpeggiates && !drums.includes(note.channel);
      const restarts = moves && differs(stretches[index - 1]) && note.end > start;
      if (note.start >= end || (note.start < start && !restarts)) return [];
      return {
        ...note,
        start: Math.max(start, note.start),
        end: Math.min(note.end, moves ? transposedAt : Infinity),
      };
    });
  });
  const unmuted = filled.filter(inGap).flatMap((note) => {
    const silence = spans.find(
      (span) =>
        span.end > note.start &&
        span.start < note.end &&
        !span.silent.includes(id) &&
        !wasHeard([span], id, note.channel),
    );
    return !silence ? note : silence.start > note.start ? { ...note, end: silence.start } : [];
  });
  return [...sent.filter((note) => !inGap(note)), ...unmuted];
}
