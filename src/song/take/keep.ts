// Puts a recording into its song. Stop, an export in mid-take, recovery and Capture all come here.
import type { Ticks } from '../../common/units.ts';
import { isNoteOn } from '../../midi/messages.ts';
import { isAllLoops } from '../edit/clips.ts';
import { lastingUntil } from '../edit/lasting-until.ts';
import { keepCycle } from '../edit/loops.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { lastTick } from '../events.ts';
import { hasNotes, noteCount, notesOf } from '../notes.ts';
import { audibility, findTrack, type Song, songEnd, type Track } from '../song.ts';
import { closingBarLine } from '../time/bar-bounds.ts';
import { barLineFrom } from '../time/ending.ts';
import { withNotesAsHeard } from './as-heard.ts';
import { changesKept, gestures, tracksKnown, withTempoChanges } from './changes.ts';
import { commitTake, withPasses } from './commit.ts';
import { fitted, isJam, stopLine, type StripId, toggledTracks, wasHeard, withJam } from './jam.ts';
import { afterLaps, lapOf, repeatedUntil } from './laps.ts';
import { withFaderMoves, withKnobMoves } from './moves.ts';
import { type Pass, passesOf } from './passes.ts';
import { EARLY } from './played.ts';
import { type KeptTake, type RecordingLog, underSwing } from './recording-log.ts';

export interface KeptRecording {
  readonly song: Song;
  /** The takes in which something was played, each with the track that it went to. */
  readonly takes: readonly KeptTake[];
  /** The strips that are muted, but whose silences are now in the song. */
  readonly toggled: readonly StripId[];
  /** How many notes of the timelines the jam took the place of. */
  readonly erased: number;
  /** The tracks that were made for notes which their own tracks can no longer play as they were heard. */
  readonly added: readonly Track[];
}

const timelineNotes = ({ tracks }: Song): number =>
  tracks.reduce((sum, { events }) => sum + noteCount(events), 0);

/** Whether a note starts on a bar line, just before it or later. */
const strikesFrom = ({ log: { tick, messages }, plan }: KeptTake, line: Ticks): boolean =>
  tick.some(
    (at, row) => at > line - EARLY * plan.quarter && isNoteOn(messages.at(row)[0], messages.at(row)[2]),
  );

const messagesOf = ({ log: { tick, messages } }: KeptTake): string[] =>
  tick.map((_, row) => String(messages.at(row)));

/** The pedal and the wheels reach both halves of a split. They were meant for the half that was played. */
function withoutBystanders<Own extends { take: KeptTake; passes: Pass[] }>(all: Own[]): Own[] {
  const played = all.filter(({ passes }) => passes.some(hasNotes));
  return all.filter((own) => {
    if (own.take.plan.mode !== 'replace' || played.includes(own)) return true;
    const others = played.filter(({ take }) => take.target.id !== own.take.target.id);
    const shared = new Set(others.flatMap(({ take }) => messagesOf(take)));
    return !messagesOf(own.take).every((message) => shared.has(message));
  });
}

/** The takes' passes. What a mute silenced is left out, unless the track was never heard. */
function passesHeard(
  song: Song,
  { takes, spans, latest }: RecordingLog,
): { take: KeptTake; heard: KeptTake; passes: Pass[] }[] {
  const line = stopLine(song, spans.at(-1)?.end ?? 0);
  const runsOn = ({ plan }: KeptTake): boolean => !plan.loop && !plan.punch;
  // Keys that only hang over the last bar line must not add a bar.
  const endsOnLine =
    (latest.repeats || isJam(spans)) &&
    line >= lapOf(song) &&
    ![...takes.values()].some((take) => runsOn(take) && strikesFrom(take, line));
  return [...takes.values()].flatMap((take) => {
    const punch = endsOnLine && runsOn(take) ? { start: -Infinity, end: line } : take.plan.punch;
    const heard = {
      ...underSwing(song, { ...take, plan: { ...take.plan, punch } }),
      skipsMuted: wasHeard(spans, take.target.id),
    };
    const passes = passesOf(heard);
    return passes.length > 0 ? { take, heard, passes } : [];
  });
}

/**
 * The ticks of the laps that went by before a recording had anything in it. The lap in which it began counts only
 * if that was late in it, and the player waited for the next.
 */
function idleLaps(song: Song, log: RecordingLog): Ticks {
  const [{ spans, takes, latest }, lap] = [log, lapOf(song)];
  if (!latest.repeats || !latest.joined || spans.length === 0 || lap === 0) return 0;
  const firsts = [...takes.values()].flatMap(({ log: { tick }, plan, target }) => {
    const track = findTrack(song, target.id);
    // An early key carries on the phrase of the track's own arpeggio, so that lap is needed.
    const early = track && arpeggiatorOf(track.settings) && hasNotes(track) ? 0 : EARLY * plan.quarter;
    return target.pattern === undefined && tick.length > 0 ? tick[0] + early : [];
  });
  const first = isJam(spans) ? spans[0].start : Math.min(...firsts, gestures(log)[0] ?? Infinity);
  return first === Infinity
    ? 0
    : lap * Math.max(0, Math.min(Math.round(spans[0].start / lap), Math.floor(first / lap)));
}

/** The bar line on which a recording ends, and whether the song goes round until then. */
function endOf(
  song: Song,
  log: RecordingLog,
  takes: ReturnType<typeof passesHeard>,
): { end: Ticks; grows: boolean } {
  const { spans, latest } = log;
  const [last, lastGesture, lap] = [spans.at(-1), gestures(log).at(-1), lapOf(song)];
  const onTimeline = takes.filter(({ take }) => take.target.pattern === undefined);
  // The last bar with anything in it. Only in the last pass of a loop does that say where the jam ends.
  const played = Math.max(
    0,
    ...onTimeline.flatMap(({ take, passes }) => {
      const { index, events } = passes[passes.length - 1];
      return index < take.reached.pass
        ? []
        : closingBarLine(song, lastTick(events), notesOf(events).start.at(-1) ?? -1);
    }),
    lastGesture === undefined ? 0 : barLineFrom(song, lastGesture + 1),
  );
  const stopped = stopLine(song, last?.end ?? 0);
  const end = Math.round(Math.max(stopped, last?.pass === spans[0]?.pass || latest.repeats ? played : 0));
  if (!latest.repeats || isJam(spans)) return { end, grows: !!latest.repeats };
  if (onTimeline.length === 0 && lastGesture === undefined) return { end, grows: false };
  // With nothing launched, it has the laps that were played through. A song of loops has only whole ones.
  const loops = isAllLoops(song) && timelineNotes(song) === 0;
  const reached = loops ? lap * Math.ceil(played / lap) : Math.round(played);
  return { end: Math.max(reached, lap * Math.floor(stopped / lap)), grows: true };
}

/** `written` gives the passes of a take that may be on its track already, so that they could be heard. */
export function withRecording(
  before: Song,
  heard: RecordingLog,
  written: (take: KeptTake) => readonly Pass[] = () => [],
): KeptRecording {
  let song = before;
  for (const take of heard.takes.values()) song = withPasses(song, take.target, [], written(take));
  const skipped = idleLaps(song, heard);
  const log = skipped > 0 ? heard.retimed((tick) => tick - skipped) : heard;
  const { spans, moves, latest } = log;
  const changes = changesKept(log);
  const [takes, known] = [withoutBystanders(passesHeard(song, log)), tracksKnown(song, log, changes)];

  const [jams, lap] = [isJam(spans), lapOf(song)];
  const { end, grows } = endOf(song, log, takes);
  if (grows) song = repeatedUntil(afterLaps(song, { start: 0, end: lap }, skipped, true), end);
  const notes = timelineNotes(song);
  if (jams) song = withJam(song, spans, end, latest.punch);
  if (jams && songEnd(song) < Math.min(end, latest.punch?.end ?? end))
    song = lastingUntil(song, Math.min(end, latest.punch?.end ?? end));
  let erased = Math.max(0, notes - timelineNotes(song));

  const kept = takes.map(({ take, heard: own, passes }): KeptTake => {
    const taken = commitTake(song, take.target, passes, take.plan);
    song = latest.repeats || jams ? taken.song : keepCycle(song, taken.song);
    return { ...own, target: { ...take.target, id: taken.id } };
  });

  const stop = Math.min(spans.at(-1)?.end ?? 0, jams ? end : latest.repeats ? Math.max(end, lap) : Infinity);
  const {
    song: asHeard,
    strips,
    added,
  } = withNotesAsHeard(song, {
    spans: fitted(spans, stop, latest.punch),
    changes,
    sent: log.sent,
    takes: kept,
    known,
    cueTranspose: latest.cueTranspose,
  });
  if (song.tracks.some(({ id, settings }) => settings.channels && known.has(id)))
    erased += Math.max(0, timelineNotes(song) - timelineNotes(asHeard));
  song = withTempoChanges(
    asHeard,
    changes.filter(({ tick }) => tick <= stop || !latest.repeats),
    latest.repeats ? lap : 0,
  );
  const [isAudible, ids] = [audibility(song), toggledTracks(spans)];
  const muted = song.tracks.flatMap((track) =>
    ids.includes(track.id) && !isAudible(track) ? { id: track.id } : [],
  );
  song = withFaderMoves(withKnobMoves(song, moves), moves);
  return { song, takes: kept, toggled: [...muted, ...strips], erased, added };
}

/** Whether a recording would change its song. */
export const hasContent = (log: RecordingLog): boolean =>
  isJam(log.spans) ||
  gestures(log).length > 0 ||
  [...log.takes.values()].some((take) => passesOf(take).length > 0);
