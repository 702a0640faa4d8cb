// Which of the changes that were made in mid-take are part of it, and how those of tempo are kept.
import type { Ticks } from '../../common/units.ts';
import { metaInForce, setTempo } from '../edit/conductor.ts';
import { findMeta, Meta } from '../meta.ts';
import { notesOf } from '../notes.ts';
import type { Song } from '../song.ts';
import { isJam, type JamSpan } from './jam.ts';
import type { RecordingLog } from './recording-log.ts';
import { type Change, playedThrough } from './sent.ts';

export type PlacedChange = Change & { readonly tick: Ticks };

/** Whether any tick was played twice. */
export const wentBack = (spans: readonly JamSpan[]): boolean =>
  spans.some(({ start }, index) => start < spans[index - 1]?.end);

/** In a loop, and while a pattern is built up, the same music is heard again under each change. There they are edits. */
export function changesKept({ spans, takes, sent: { changes } }: RecordingLog): PlacedChange[] {
  const all = [...takes.values()];
  const buildsPattern =
    all.some(({ target }) => target.pattern !== undefined) &&
    !all.some(({ target, log }) => target.pattern === undefined && log.tick.length > 0);
  const ranges = wentBack(spans) || (buildsPattern && !isJam(spans)) ? [] : playedThrough(spans);
  return changes.flatMap((change) => {
    const range = ranges.find(({ start, end, zero }) => change.at + zero > start && change.at + zero <= end);
    return range ? { ...change, tick: change.at + range.zero } : [];
  });
}

/** In order: the ticks of the mixer's moves, and of changes to the tempo or to a track that was playing. */
export function gestures(log: RecordingLog): Ticks[] {
  const { moves, sent, spans } = log;
  const { start = 0, zero = 0 } = spans[0] ?? {};
  const playing = new Set(
    sent.tracks.flatMap(({ trackId, at }) => (at.some((count) => count + zero >= start) ? trackId : [])),
  );
  const changes = changesKept(log).filter((own) => 'to' in own || (!own.edit && playing.has(own.trackId)));
  return [...moves, ...changes].map(({ tick }) => tick).sort((a, b) => a - b);
}

/** Puts each change of tempo on its tick, and gives the song before it the tempo that it had, in each `lap` if it repeats. */
export function withTempoChanges(before: Song, changes: readonly PlacedChange[], lap: Ticks): Song {
  const opening = Math.min(
    ...before.tracks
      .flatMap(({ events, clips }) => [notesOf(events).start.at(0), clips?.[0]?.start])
      .map((tick) => tick ?? Infinity),
  );
  // Before anything sounds, a change is only setting up.
  return changes.reduceRight((song, change) => {
    if (!('to' in change) || change.tick <= opening) return song;
    const { tick: last = 0 } = metaInForce(song, Meta.tempo, change.tick - 1) ?? {};
    const inEarlierLaps = findMeta(song, Meta.tempo)
      .map(({ tick }) => tick)
      .filter((tick) => lap && tick < last && (last - tick) % lap === 0);
    const restored = [...inEarlierLaps, last].reduce((own, tick) => setTempo(own, tick, change.from), song);
    return setTempo(restored, change.tick, change.to);
  }, before);
}
