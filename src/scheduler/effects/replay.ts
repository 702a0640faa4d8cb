// Finds what a track's effects would hold at a tick, by running them over a bounded stretch before it.
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { Chain, effectsOf, throughChain } from '../../song/effects/chain.ts';
import { type Events, EventsBuilder, lastTick } from '../../song/events.ts';
import { notesOf } from '../../song/notes.ts';
import { clipEnd, songEnd, type Track } from '../../song/song.ts';
import { clipFeed, type Score } from '../score/score.ts';

/** In quarter notes. After a jump into a longer legato phrase, its arpeggio may be at another place in the chord. */
const REPLAYED = 256;
/** Enough for a note on any condition to have played. */
const PASSES_SEARCHED = 8;

const timelinesOf = ({ feeds }: Pick<Score, 'feeds'>, trackId: number): Events[] =>
  feeds.flatMap((feed) => (feed.trackId === trackId && feed.audible ? feed.events : []));

/** The notes of a track that sound between two ticks, starting no earlier than the first. */
function keysBetween(score: Score, trackId: number, from: Ticks, to: Ticks): Events {
  const source = score.sources.get(trackId);
  const out = new EventsBuilder();
  for (const events of [
    ...timelinesOf(score, trackId),
    ...(source ? [clipFeed(source, from, to).events] : []),
  ]) {
    const { on, off, start, end, longest } = notesOf(events);
    for (let note = firstAtOrAfter(start, from - longest); start[note] < to; note++) {
      if (end[note] < from || off[note] < 0) continue;
      out.copy(events, on[note], Math.max(from, start[note]));
      out.copy(events, off[note]);
    }
  }
  return out.build();
}

/** How many steps the phrase that an arpeggiator holds at a tick has had. */
export function stepsBefore(score: Score, track: Track, tick: Ticks): number {
  const chain = new Chain();
  const keys = keysBetween(score, track.id, tick - score.tempo.tickAtQuarters(REPLAYED), tick);
  throughChain(keys, effectsOf(score.song, track), tick, chain);
  return chain.arpeggio.idle ? 0 : chain.arpeggio.count;
}

/** Where a track's arpeggio ends, which can be a step or so after its keys and its song. */
export function endOfArpeggio(score: Score, track: Track): Ticks {
  const end = songEnd(score.song);
  const keys = keysBetween(score, track.id, end - score.tempo.tickAtQuarters(4), end + 1);
  return lastTick(throughChain(keys, effectsOf(score.song, track)));
}

/** The key of the last note that a transposer's timeline or clips played before a tick. */
export function keyBefore(score: Score, trackId: number, tick: Ticks): number | undefined {
  const lastOf = (events: Events, end: Ticks): { tick: Ticks; key: number }[] => {
    const { on, start } = notesOf(events);
    const note = firstAtOrAfter(start, end) - 1;
    return note < 0 ? [] : [{ tick: start[note], key: events.data1[on[note]] }];
  };
  const found = timelinesOf(score, trackId).flatMap((events) => lastOf(events, tick));
  const source = score.sources.get(trackId);
  for (const clip of source?.clips.filter(({ start }) => start < tick).reverse() ?? []) {
    const [end, length = 0] = [Math.min(tick, clipEnd(clip)), source?.passes(clip.pattern)?.length];
    const last = source
      ? lastOf(clipFeed({ ...source, clips: [clip] }, end - PASSES_SEARCHED * length, end).events, end)
      : [];
    if (last.length > 0 && found.push(...last)) break;
  }
  return found.sort((a, b) => a.tick - b.tick).at(-1)?.key;
}
