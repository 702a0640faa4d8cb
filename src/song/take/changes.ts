// Which of the changes that were made in mid-take are part of it, and how those of tempo are kept.
import { lastAtOrBefore } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { patchMeta } from '../edit/conductor.ts';
import { findMeta, Meta, tempoEvent } from '../meta.ts';
import { notesOf } from '../notes.ts';
import { hasNotes } from '../notes.ts';
import { findTrack, type Song, type TickRange } from '../song.ts';
import { gapsIn } from './gaps.ts';
import { isJam, type JamSpan } from './jam.ts';
import { lapOf } from './laps.ts';
import { passesOf } from './passes.ts';
import type { RecordingLog } from './recording-log.ts';
import { type Change, type PlacedChange, playedThrough } from './sent.ts';

/** Whether any tick was played twice. */
export const wentBack = (spans: readonly JamSpan[]): boolean =>
  spans.some(({ start }, index) => start < spans[index - 1]?.end);

/** In a loop, and while a pattern is built up, the same music is heard again under each change. There they are edits. */
export function changesKept({ spans, takes, sent: { changes } }: RecordingLog): PlacedChange[] {
  const all = [...takes.values()];
  const buildsPattern =
    all.some(({ target }) => target.pattern !== undefined) &&
    !all.some(({ target, log }) => target.pattern === undefined && log.tick.length > 0);
  const range = playedThrough(spans);
  if (!range || wentBack(spans) || (buildsPattern && !isJam(spans))) return [];
  // Playback runs a little ahead, so the last change may be just past the end.
  return changes
    .map((change) => ({ ...change, tick: Math.min(change.at + range.zero, Math.floor(range.end)) }))
    .filter(({ tick }) => tick > range.start);
}

/** By id, the changed tracks and their gaps. One is left out if a take that is not kept had it silent or looping. */
export function tracksKnown(
  song: Song,
  log: RecordingLog,
  changes: readonly Change[],
): Map<number, TickRange[]> {
  const [range, lap] = [playedThrough(log.spans), log.latest.repeats ? lapOf(song) : 0];
  const changed = new Set(changes.flatMap((change) => ('trackId' in change ? change.trackId : [])));
  const known = new Map<number, TickRange[]>();
  for (const [id, sent] of new Map(log.sent.tracks.map((batch) => [batch.trackId, batch]))) {
    const track = findTrack(song, id);
    if (track && range && changed.has(id)) known.set(id, gapsIn(song, track, sent, range, lap));
  }
  for (const take of log.takes.values()) {
    const { id = -1, pattern } = take.target;
    const silenced = take.plan.mode === 'replace' && !passesOf(take).some(hasNotes);
    if (silenced || (pattern !== undefined && !isJam(log.spans))) known.delete(id);
  }
  return known;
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
  const found = findMeta(before, Meta.tempo);
  const ticks = found.map(({ tick }) => tick);
  const [own, bpms] = [new Set(ticks), new Map<Ticks, number>()];
  for (const change of changes) {
    // Before anything sounds, a change is only setting up.
    if (!('to' in change) || change.tick <= opening) continue;
    const edited = ticks[0] <= change.tick ? ticks[lastAtOrBefore(ticks, change.tick)] : 0;
    for (let tick = edited; (tick === edited || own.has(tick)) && !bpms.has(tick); tick -= lap)
      bpms.set(tick, change.from);
    bpms.set(change.tick, change.to);
  }
  const events = [...bpms].map(([tick, bpm]) => tempoEvent(tick, bpm));
  return patchMeta(
    before,
    found.filter(({ tick }) => bpms.has(tick)),
    events,
  );
}
