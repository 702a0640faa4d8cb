// What plays in the place of the arrangement on a launched track.
import type { Ticks } from '../../common/units.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { withOffset } from '../../song/edit/clips.ts';
import { payloadOf } from '../../song/events.ts';
import { OpenLocks } from '../../song/patterns/locks.ts';
import { type Clip, clipEnd, type TickRange } from '../../song/song.ts';
import type { Launcher } from './launcher.ts';
import { clipFeed, type ClipSource, type Feed, type Score, withClipFeeds } from '../score/score.ts';

/** A loop that is going round, and the ticks that its turns have taken back. */
export interface Laps extends TickRange {
  readonly ticks: Ticks;
}

/** A clip as it is played now: with the fills that are held, and counting its passes on if it spans a loop. */
function asPlayed(clip: Clip, { passes }: ClipSource, { fills }: Launcher, shift: Ticks, laps?: Laps): Clip {
  const { vary, length = 1 } = passes(clip.pattern) ?? {};
  if (!vary) return clip;
  const spans = laps && clip.start <= laps.start && clipEnd(clip) >= laps.end;
  const counted = spans ? withOffset(clip, clip.offset + length * Math.floor(laps.ticks / length)) : clip;
  const by = counted.offset - clip.start - shift;
  return {
    ...counted,
    fills: [
      ...(counted.fills ?? []),
      ...fills.map(({ start, end }) => ({ start: start + by, end: end + by })),
    ],
  };
}

/** What follows a loop's last clip is its first, whose program may go early. */
function upToTurn({ clips }: ClipSource, loop: TickRange | undefined): readonly Clip[] {
  if (!loop) return clips;
  const inside = clips.filter(({ start }) => start < loop.end);
  const first = clipAt(clips, loop.start);
  const changes = first && first.pattern !== inside.at(-1)?.pattern;
  return changes ? [...inside, { ...first, start: loop.end, length: Infinity }] : inside;
}

/** The clips that chase goes by: none on a launched track, and none past the turn of a `loop` that is being played. */
export const chasedSources = ({ sources }: Score, launcher: Launcher, loop?: TickRange): Score['sources'] =>
  new Map(
    [...sources].flatMap(([id, source]) => {
      const leads = source.track.patterns?.some(({ programLead }) => programLead);
      return launcher.hasLaunched(id)
        ? []
        : [[id, leads ? { ...source, clips: upToTurn(source, loop) } : source]];
    }),
  );

/** The locks that clips and launched patterns hold on a device just before a tick. */
export function locksAt(feeds: readonly Feed[], device: string, tick: Ticks): OpenLocks {
  const locks = new OpenLocks();
  for (const { events, controls } of feeds.filter((feed) => feed.repeats && feed.device === device))
    for (const row of controls.row)
      if (events.tick[row] < tick) locks.apply(events.status[row], payloadOf(events, row));
  return locks;
}

/** The feeds from one tick up to another. A launched track's timeline is as if muted: its controllers still play. */
export function feedsBetween(
  score: Score,
  launcher: Launcher,
  from: Ticks,
  to: Ticks,
  shift: Ticks,
  laps?: Laps,
  loop?: TickRange,
): readonly Feed[] {
  const feeds = score.feeds.map((feed) =>
    launcher.playing.has(feed.trackId) ? { ...feed, audible: false, modulates: feed.audible } : feed,
  );
  return withClipFeeds({ feeds, sources: score.sources }, (source) => {
    const playing = launcher.playing.get(source.trackId);
    const arranged = playing
      ? []
      : upToTurn(source, loop).map((clip) => asPlayed(clip, source, launcher, shift, laps));
    if (!playing) return arranged.length > 0 ? clipFeed({ ...source, clips: arranged }, from, to) : undefined;
    const { pattern, origin, serial } = playing;
    if (pattern === undefined) return undefined;
    const pass = source.passes(pattern);
    // The launcher sends the program, and each launch has notes of its own.
    const passes = (): typeof pass => pass && { ...pass, program: undefined };
    const clips = [
      asPlayed({ pattern, start: origin - shift, length: Infinity, offset: 0 }, source, launcher, shift),
    ];
    return {
      ...clipFeed({ ...source, clips, passes }, from, to),
      key: `${source.key} ${serial}`,
      launched: true,
    };
  });
}
