// Makes recordings of what was played while Record was off.
import type { Millis, Ticks } from '../../common/units.ts';
import { Sounding } from '../../midi/sounding.ts';
import { swingOf } from '../effects/swing.ts';
import { findTrack, type Song } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { type CaptureBuffer, type CapturedMessage, PHRASE_GAP } from './capture-buffer.ts';
import type { Target } from './commit.ts';
import type { Played, TakePlace } from './played.ts';
import { RecordingLog, type RecordingUpdate, spansOf, type TakeUpdate } from './recording-log.ts';

/** How long after its last key a phrase ends. */
const AFTER_KEYS: Millis = 250;

/** Where captured playing goes: its player's track, or those that would take it now. */
export type CaptureRoute = (message: CapturedMessage) => { target: Target; channel?: number }[];

type Known = Pick<RecordingUpdate, 'sent' | 'cueTranspose'>;

/** Played along with the song, it lands where it was played. Played freely, it starts at `tick` and keeps its timing. */
function recordingOf(
  messages: readonly CapturedMessage[],
  song: Song,
  tick: Ticks,
  now: Millis,
  route: CaptureRoute,
  known?: Known,
): RecordingLog {
  const tempo = tempoMap(song);
  const [{ run, place: first = { tick, pass: 0 }, time: began }] = messages;
  let anchor = { ...first, time: began };
  const placeAt = (time: Millis): TakePlace => ({
    tick: time === anchor.time ? anchor.tick : tempo.tickAt(tempo.millisAt(anchor.tick) + time - anchor.time),
    pass: Math.max(0, anchor.pass - first.pass),
  });
  const takes = new Map<
    number | undefined,
    Pick<TakeUpdate, 'id' | 'target' | 'plan'> & { played: Played[] }
  >();
  const keys = new Sounding();
  for (const message of messages) {
    const { time, bytes, place, muted, sentAs } = message;
    if (!bytes) continue;
    if (place) anchor = { ...place, time };
    keys.apply(bytes);
    for (const { target, channel } of route(message)) {
      const plan = {
        mode: 'overdub',
        start: Math.max(0, first.tick),
        quarter: tempo.tickAtQuarters(1),
        loop: run?.loop,
        channel,
      } as const;
      const swing = swingOf(song, findTrack(song, target.id)?.settings);
      const take = takes.get(target.id) ?? { id: takes.size, target, plan, played: [] as Played[] };
      const at = placeAt(time);
      take.played.push({ tick: swing.written(at.tick), pass: at.pass, bytes, muted, sentAs });
      takes.set(target.id, take);
    }
  }
  const latest = messages.reduce((max, { time, bytes }) => (bytes ? Math.max(max, time) : max), began);
  const heard = (run ? spansOf(run.jam) : [])
    .filter(({ pass, end }) => pass > first.pass || (pass === first.pass && end > first.tick))
    .map((span, index) => (index === 0 ? { ...span, start: Math.max(span.start, first.tick) } : span));
  // With nothing launched, what is muted or moved after the last key is only listening.
  const launched = heard.some(({ jams }) => jams);
  const ended = keys.releases().length > 0 ? Math.min(now, latest + PHRASE_GAP) : latest;
  const [reached, last] = [placeAt(ended), placeAt(ended + AFTER_KEYS)];
  const spans = heard.flatMap((span) => {
    const past = launched ? -1 : span.pass - first.pass - last.pass;
    return past < 0
      ? span
      : past === 0 && span.start < last.tick
        ? { ...span, end: Math.min(span.end, last.tick) }
        : [];
  });
  const { zero = 0, end = 0 } = spans.at(-1) ?? {};
  const isInside = (time: Millis): boolean => time >= began && (launched || time < ended + AFTER_KEYS);
  return new RecordingLog().add({
    takes: [...takes.values()].map((take) => ({ ...take, reached, ended: true })),
    spans,
    moves: run?.moves.flatMap(({ time, move }) => (isInside(time) ? move : [])) ?? [],
    ...known,
    sent: known?.sent && { ...known.sent, changes: known.sent.changes.filter(({ at }) => at + zero <= end) },
    repeats: run?.repeats,
    joined: true,
  });
}

/** One for each run of the transport that was played along with from a time on. */
export function capturedRecordings(
  buffer: CaptureBuffer,
  from: Millis,
  ...rest: [song: Song, tick: Ticks, now: Millis, route: CaptureRoute, known?: Known]
): RecordingLog[] {
  const groups: CapturedMessage[][] = [];
  for (const message of buffer.since(from)) {
    const group = groups.at(-1);
    if (group && (!message.run || message.run === group[0].run)) group.push(message);
    else groups.push([message]);
  }
  const logs = groups
    .filter((group) => group.some(({ bytes, launches }) => bytes ?? launches))
    .map((group) => recordingOf(group, ...rest));
  // A fader's moves scale the song's volume, so they are written once, with a later run's over an earlier one's.
  const last = logs.findLast(({ moves }) => moves.some((move) => 'from' in move));
  const moves = logs.map((log) => log.moves.splice(0));
  logs.forEach((log, index) =>
    moves[index].forEach((move) => ('from' in move ? last : log)?.moves.push(move)),
  );
  return logs;
}
