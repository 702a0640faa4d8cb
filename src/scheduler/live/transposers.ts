import type { Ticks } from '../../common/units.ts';
import { channelOf } from '../../midi/messages.ts';
import { hasNotes } from '../../song/notes.ts';
import { clipEnd, findTrack } from '../../song/song.ts';
import { homeKey, lastKeyBefore } from '../../song/effects/transposer.ts';
import type { Launcher } from '../launching/launcher.ts';
import { clipFeed, type Score } from '../score/score.ts';

/** Enough for a note on any condition to have played. */
const PASSES_SEARCHED = 8;

/** The key of the last note that a track's timeline or clips played before a tick. */
function keyBefore({ feeds, sources }: Score, trackId: number, tick: Ticks): number | undefined {
  const found = feeds.flatMap((feed) => (feed.trackId === trackId && lastKeyBefore(feed.events, tick)) || []);
  const source = sources.get(trackId);
  for (const clip of source?.clips.filter(({ start }) => start < tick).reverse() ?? []) {
    const [end, length = 0] = [Math.min(tick, clipEnd(clip)), source?.passes(clip.pattern)?.length];
    const last =
      source &&
      lastKeyBefore(clipFeed({ ...source, clips: [clip] }, end - PASSES_SEARCHED * length, end).events, end);
    if (last && found.push(last)) break;
  }
  return found.sort((a, b) => a.tick - b.tick).at(-1)?.key;
}

/** The key that each transposer last had, live or from its own notes. */
export class Transposers {
  private readonly keys = new Map<number, number | undefined>();

  constructor(private readonly studio: { readonly score: Score; readonly launcher: Launcher }) {}

  clear(): void {
    this.keys.clear();
  }

  hear(trackId: number, key: number): void {
    this.keys.set(trackId, key);
  }

  /** The same for a key that is played live, and so has not been through the track's own transpose. */
  hearLive(trackId: number, key: number): void {
    const { transposes, transpose = 0 } = findTrack(this.studio.score.song, trackId)?.settings ?? {};
    if (transposes) this.hear(trackId, key + transpose);
  }

  /** Goes to a tick. A transposer that has no notes to go by keeps its key. */
  locate(tick: Ticks): void {
    const { score, launcher } = this.studio;
    for (const track of score.transposers)
      if (hasNotes(track) && !launcher.playing.has(track.id))
        this.keys.set(track.id, keyBefore(score, track.id, tick));
  }

  /** For a note that starts now. */
  semitones(trackId: number, status: number): number {
    const { transposers, drums } = this.studio.score;
    if (drums.get(trackId)?.includes(channelOf(status)) ?? true) return 0;
    return transposers.reduce(
      (sum, { id, settings }) =>
        sum +
        (settings.transposes?.includes(trackId)
          ? (this.keys.get(id) ?? homeKey(settings)) - homeKey(settings)
          : 0),
      0,
    );
  }
}
