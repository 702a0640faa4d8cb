import type { Ticks } from '../common/units.ts';
import { Merge } from '../song/merge.ts';
import type { TickRange } from '../song/song.ts';
import { lapsAround } from '../song/take/laps.ts';
import { clipFeed, type Feed, withClipFeeds } from './score/score.ts';
import type { Studio } from './studio.ts';
import type { Timebase } from './time/timebase.ts';

/** Clips are made into feeds for this many quarter notes at a time. */
const WINDOW = 4;

/** The timelines, and what clips play up to `end`. */
export interface FeedWindow {
  readonly feeds: readonly Feed[];
  readonly end: Ticks;
  readonly merge: Merge;
}

/** Makes the feeds for the stretch after the place reached, and first lays out any laps and turns that it needs. */
export function feedWindow(studio: Studio, timebase: Timebase, loop?: TickRange): FeedWindow {
  const { arranger } = studio;
  const [from, { tempo }] = [arranger.tick, studio.score];
  const end = Math.ceil(tempo.tickAtQuarters(tempo.quartersAt(from) + WINDOW)) + 1;
  const turnsAt = loop && from < loop.end ? loop : undefined;
  const runsOut = studio.recording?.repeats && (arranger.repeated?.end ?? 0) < 2 * end - from;
  if (runsOut) arranger.repeated = lapsAround(studio.song, from, 2 * end - from);
  if (runsOut || turnsAt?.start !== arranger.loop?.start || turnsAt?.end !== arranger.loop?.end) {
    arranger.loop = turnsAt;
    studio.rearrange();
  }
  if (runsOut) timebase.retempo(from, studio.score.tempo);
  const feeds = withClipFeeds(studio.score, (source) =>
    source.clips.length > 0 ? clipFeed(source, from, end) : undefined,
  );
  const ticks = feeds.map(({ events }) => events.tick);
  return { feeds, end: studio.score.sources.size > 0 ? end : Infinity, merge: new Merge(ticks, from) };
}
