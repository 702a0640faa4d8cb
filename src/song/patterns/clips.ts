// What clips play. Nothing is unrolled ahead: playback, chase and export each ask for the ticks that they need.
import { memoize } from '../../common/memo.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { isAtRest, leavesState, settingKey } from '../../midi/controllers.ts';
import { dataLength, isHoldPedal, isNoteOff, type Message } from '../../midi/messages.ts';
import { Held, keySlot, noteOffFor } from '../../midi/sounding.ts';
import { type Swing, swung } from '../effects/swing.ts';
import { eventOf, type Events, EventsBuilder, FileStatus, lastTick, payloadOf } from '../events.ts';
import { notesOf } from '../notes.ts';
import { type Clip, clipEnd, type TickRange } from '../song.ts';
import { type Marked, OpenLocks } from './locks.ts';
import type { Turn } from './variation.ts';

/** One time round a pattern, ready to send. It ends all that it starts, though notes and pedals may ring into the next. */
export interface PatternPass {
  /** With every note played, whatever its chance and condition. */
  readonly events: Events;
  /** Given if passes differ. */
  readonly vary?: (turn: Turn) => Events;
  readonly length: Ticks;
  readonly swing: Swing;
  /** True if its notes are an arpeggiator's keys, which count even if they went down before a clip began. */
  readonly keys: boolean;
  readonly program: Message | undefined;
  readonly programLead: Ticks;
  /** These two are as in `Pattern`. */
  readonly period?: Ticks;
  readonly variationOf?: number;
  /** The id of the first pattern among its original and variations that plays just as it does. */
  readonly sameAs?: number;
}

/** By pattern id. */
export type Passes = (id: number) => PatternPass | undefined;

export const modulo = (value: number, by: number): number => ((value % by) + by) % by;

/** In order, the rows before a tick that set what is still in force on it. Locks are their own steps' alone. */
function rowsInForce(events: Events, at: Ticks): number[] {
  const { tick, status, data1, data2 } = events;
  const last = new Map<number, number>();
  for (let row = 0; tick[row] <= at; row++) {
    const key = settingKey(status[row], data1[row]);
    if (key >= 0 && payloadOf(events, row).length === 0) last.set(key, row);
  }
  return [...last.values()]
    .filter((row) => tick[row] < at && !isAtRest([status[row], data1[row], data2[row]]))
    .sort((a, b) => a - b);
}

/** Adds the notes that start in a range, each ending by the tick that `limit` gives it, and its other rows. Returns what those leave held. */
function addSlice(
  out: EventsBuilder,
  events: Events,
  { start: from, end: to }: TickRange,
  limit: (row: number) => Ticks,
  heldIn = false,
): Marked[] {
  const { tick, status, data1, data2 } = events;
  const { on, off, start, end } = notesOf(events);
  const notes = [...on.keys()].filter(
    (note) => start[note] < to && (start[note] >= from || (heldIn && end[note] > from)),
  );
  const ons = new Map(notes.map((note) => [off[note], on[note]]));
  const [held, locks] = [new Held(), new OpenLocks()];
  const after = firstAtOrAfter(tick, to);
  const messageAt = (row: number): Message =>
    [status[row], data1[row], data2[row]].slice(0, 1 + dataLength(status[row]));
  // A clip that starts in mid-pass has the wheels, pedals and controllers of that place.
  for (const row of from < to ? rowsInForce(events, from) : []) {
    out.copy(events, row, from);
    held.apply(messageAt(row));
  }
  for (const note of notes) if (start[note] < from) out.copy(events, on[note], from);
  for (let row = firstAtOrAfter(tick, from); row < after; row++) {
    if (status[row] === FileStatus.meta || (isNoteOff(status[row], data2[row]) && !ons.has(row))) continue;
    out.copy(events, row);
    if (!leavesState(status[row]) || status[row] >= FileStatus.sysex) continue;
    held.apply(messageAt(row));
    locks.apply(status[row], payloadOf(events, row));
  }
  for (const note of notes.sort((a, b) => off[a] - off[b])) {
    if (off[note] >= after) out.copy(events, off[note], Math.min(end[note], limit(on[note])));
    else if (off[note] < 0) out.push(eventOf(to, noteOffFor(keySlot(status[on[note]], data1[on[note]]))));
  }
  const returns = locks.returns();
  for (const { message } of returns) held.apply(message);
  return [...returns, ...held.releases().map((message) => ({ message }))];
}

/** A pattern's events up to its length. A note or pedal that runs past that ends by the time that the next pass needs its key. */
export function wholePass(events: Events, length: Ticks, ringsOut = false): Events {
  const { tick, status, data1, data2 } = events;
  const out = new EventsBuilder(events.length);
  const rowLike = (kind: number, key: number, from: number): number =>
    status.findIndex(
      (other, row) => row >= from && other === kind && data1[row] === key && (data2[row] > 0 || from > 0),
    );
  const needed = (kind: number, key: number): Ticks =>
    ringsOut ? Infinity : length + tick[rowLike(kind, key, 0)];
  const range = { start: 0, end: length };
  for (const { message, mark } of addSlice(out, events, range, (row) => needed(status[row], data1[row]))) {
    const next = isHoldPedal(message[0], message[1])
      ? rowLike(message[0], message[1], firstAtOrAfter(tick, length))
      : -1;
    const at = data2[next] === 0 ? Math.min(tick[next], needed(message[0], message[1])) : length;
    out.push({ ...eventOf(at, [...message]), payload: mark });
  }
  return out.build();
}

/** The first clip that ends at or after a tick. */
export function firstClipFrom(clips: readonly Clip[], tick: Ticks): number {
  let [low, high] = [0, clips.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (clipEnd(clips[middle]) < tick) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function clipAt(clips: readonly Clip[] = [], tick: Ticks): Clip | undefined {
  const index = firstClipFrom(clips, tick);
  return clips.slice(index, index + 2).find((clip) => clip.start <= tick && tick < clipEnd(clip));
}

/** The tick of its pattern that a clip plays at a tick of the song. */
export const phaseAt = ({ start, offset }: Clip, tick: Ticks, length: Ticks): Ticks =>
  modulo(tick - start + offset, length);

const periodOf = ({ length, period = length }: PatternPass): Ticks =>
  length % period === 0 ? period : length;

/** Whether a clip carries on the one before it, so that notes tie from the one into the other. */
export function carriesOn(before: Clip | undefined, clip: Clip | undefined, passes: Passes): boolean {
  if (!before || clipEnd(before) !== clip?.start) return false;
  const [a, b] = [passes(before.pattern), passes(clip.pattern)];
  if (!a || !b || periodOf(a) !== periodOf(b)) return false;
  if ((a.variationOf ?? before.pattern) !== (b.variationOf ?? clip.pattern)) return false;
  return (before.offset + before.length - clip.offset) % periodOf(a) === 0;
}

/** Clips with each split mended, so that pedals, wheels and locks hold across it; and the longest of their tails. */
const mended = memoize((passes: Passes) =>
  memoize((clips: readonly Clip[]) => {
    const soundOf = ({ pattern, fills }: Clip): string =>
      JSON.stringify([passes(pattern)?.sameAs ?? pattern, fills]);
    const isSplit = (a: Clip, b: Clip): boolean =>
      clipEnd(a) === b.start &&
      a.offset + a.length === b.offset &&
      b.joinedAt === undefined &&
      soundOf(a) === soundOf(b);
    const whole: Clip[] = [];
    for (const clip of clips) {
      const last = whole.at(-1);
      if (last && isSplit(last, clip))
        whole[whole.length - 1] = { ...last, length: last.length + clip.length, tail: clip.tail };
      else whole.push(clip);
    }
    return { clips: whole, longestTail: whole.reduce((max, { tail = 0 }) => Math.max(max, tail), 0) };
  }),
);

/** One pass of a clip whose pattern has this length. */
export const turnOf = ({ fills = [] }: Clip, pass: number, length: Ticks): Turn => ({
  pass,
  fills: fills.map(({ start, end }) => ({ start: start - pass * length, end: end - pass * length })),
});

/** The first tick from `at` on which a pass lets go of a pedal or wheel. */
function releaseTick({ tick, status, data1, data2 }: Events, release: Message, at: Ticks): Ticks {
  for (let row = firstAtOrAfter(tick, at); row < tick.length; row++)
    if (status[row] === release[0] && data1[row] === release[1] && data2[row] === (release[2] ?? 0))
      return tick[row];
  return at;
}

/** Adds each pass of a clip, or what the clip has of it, that sounds in a range. */
function addPasses(
  out: EventsBuilder,
  clips: readonly Clip[],
  index: number,
  passes: Passes,
  { start: from, end: to }: TickRange,
  stateOnly: boolean,
): void {
  const [clip, pattern] = [clips[index], passes(clips[index].pattern)];
  if (!pattern?.events.length) return;
  const { length, vary, swing } = pattern;
  const [origin, end] = [clip.start - clip.offset, clipEnd(clip)];
  let last = index;
  while (clipEnd(clips[last]) < end + length && carriesOn(clips[last], clips[last + 1], passes)) last++;
  const [stop, { tail = 0 }] = [clipEnd(clips[last]), clips[last]];
  const tiesUntil = tail > 0 ? swing.heard(stop + tail) : stop;
  const heldIn = pattern.keys && !carriesOn(clips[index - 1], clip, passes);
  // Swing and ties take a pass past its end.
  const earliest =
    swing.written(Math.max(from, clip.start)) - Math.max(length + tail, lastTick(pattern.events));
  const first = Math.max(
    Math.ceil((earliest - 1 - origin) / length),
    Math.min(0, Math.floor(clip.offset / length)),
  );
  for (let pass = first; origin + pass * length < Math.min(end, to); pass++) {
    const at = origin + pass * length;
    const ringsOut = tail > 0 && at + length >= stop;
    // For a pass that is over, all notes stand in for the locks that only earlier passes played.
    const written =
      !vary || (stateOnly && !ringsOut && at + length < Math.min(end, to))
        ? pattern.events
        : vary({ ...turnOf(clip, pass, length), ringsOut });
    const events = swung(written, swing, at);
    const turn = swing.heard(at + length);
    if (at >= clip.start && turn <= end && lastTick(events) <= tiesUntil) out.copyRows(events);
    else {
      const range = { start: clip.start, end: Math.min(turn, end) };
      for (const { message, mark } of addSlice(out, events, range, () => tiesUntil, heldIn)) {
        const until = mark ? range.end : Math.min(tiesUntil, releaseTick(events, message, range.end));
        out.push({ ...eventOf(until, [...message]), payload: mark });
      }
    }
  }
}

/** A clip's program change, unless the clip before it has just sent the same. */
function addProgram(
  out: EventsBuilder,
  clips: readonly Clip[],
  index: number,
  passes: Passes,
  from: Ticks,
  to: Ticks,
): void {
  const [clip, before] = [clips[index], clips[index - 1]];
  const programOf = (own: Clip | undefined): Message | undefined => own && passes(own.pattern)?.program;
  const { joinedAt } = clip;
  const lead = passes(clip.pattern)?.programLead ?? 0;
  const tick = joinedAt ?? Math.max(before?.joinedAt ?? before?.start ?? 0, clip.start - lead);
  const repeated =
    before && clipEnd(before) === clip.start && `${programOf(before)}` === `${programOf(clip)}`;
  const program =
    joinedAt === undefined
      ? !repeated && programOf(clip)
      : programOf(clips.slice(0, index + 1).findLast(programOf));
  if (program && tick >= from && tick < to) out.push(eventOf(tick, [...program]));
}

/**
 * What clips play from one tick up to another. It comes in whole passes, so it may start sooner and end later.
 * With `lastPasses`, each clip gives only its last two, which leave a synth as all of them would.
 */
export function clipEvents(
  placed: readonly Clip[],
  passes: Passes,
  from = 0,
  to = Infinity,
  lastPasses = false,
): Events {
  const out = new EventsBuilder();
  const { clips, longestTail } = mended(passes)(placed);
  // Swing may stretch a tail.
  const tied = Math.max(2 * longestTail, passes(clips[firstClipFrom(clips, from)]?.pattern)?.length ?? 0);
  // The clip before the range may ring into it, and the one after may send its program inside it.
  for (let index = firstClipFrom(clips, from - tied); index < clips.length; index++) {
    const clip = clips[index];
    const pass = passes(clip.pattern);
    addProgram(out, clips, index, passes, from, to);
    if (clip.start >= to) break;
    if (!pass || (lastPasses && !setsState(pass.events))) continue;
    const start = lastPasses ? Math.max(from, Math.min(to, clipEnd(clip)) - 2 * pass.length) : from;
    addPasses(out, clips, index, passes, { start, end: to }, lastPasses);
  }
  return out.build();
}

export const setsState = memoize(({ status }: Events): boolean => status.some(leavesState));

/** About how many events clips come to. */
export const countEvents = (clips: readonly Clip[], passes: Passes): number =>
  clips.reduce((sum, clip) => {
    const pass = passes(clip.pattern);
    return sum + (pass ? pass.events.length * Math.ceil(clip.length / pass.length) : 0);
  }, 0);
