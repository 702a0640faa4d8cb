// What clips play. Nothing is unrolled ahead: playback, chase and export each ask for the ticks that they need.
import type { Ticks } from '../../common/units.ts';
import { leavesState } from '../../midi/controllers.ts';
import { dataLength, isNoteOff, isNoteOn, type Message } from '../../midi/messages.ts';
import { Held, keySlot, noteOffFor } from '../../midi/sounding.ts';
import { eventOf, type Events, EventsBuilder, FileStatus, payloadOf } from '../events.ts';
import { OpenLocks } from './locks.ts';
import { memoize } from '../../common/memo.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import { type Clip, clipEnd, type TickRange } from '../song.ts';
import { swung } from '../effects/swing.ts';
import type { Turn } from './variation.ts';

/** One time round a pattern, ready to send. It leaves no note, pedal, wheel or lock held. */
export interface PatternPass {
  /** With every note played, whatever its chance and condition. */
  readonly events: Events;
  /** Given if passes differ. */
  readonly vary?: (turn: Turn) => Events;
  readonly length: Ticks;
  readonly program: Message | undefined;
  readonly programLead: Ticks;
}

/** By pattern id. */
export type Passes = (id: number) => PatternPass | undefined;

export const modulo = (value: number, by: number): number => ((value % by) + by) % by;

/** Adds the rows from one tick up to another, `shift` later, and ends there whatever they leave held. */
function addSlice(out: EventsBuilder, events: Events, from: Ticks, to: Ticks, shift: Ticks): void {
  const { tick, status, data1, data2 } = events;
  const { on, off } = notesOf(events);
  const [first, after] = [firstAtOrAfter(tick, from), firstAtOrAfter(tick, to)];
  const notes = Array.from(on.subarray(firstAtOrAfter(on, first), firstAtOrAfter(on, after)), (row) => ({
    row,
    off: off[firstAtOrAfter(on, row)],
  }));
  const ownOffs = new Set(notes.map((note) => note.off));
  const [held, locks] = [new Held(), new OpenLocks()];
  for (let row = first; row < after; row++) {
    if (status[row] === FileStatus.meta || (isNoteOff(status[row], data2[row]) && !ownOffs.has(row)))
      continue;
    out.copy(events, row, tick[row] + shift);
    if (!leavesState(status[row]) || status[row] >= FileStatus.sysex) continue;
    held.apply([status[row], data1[row], data2[row]].slice(0, 1 + dataLength(status[row])));
    locks.apply(status[row], payloadOf(events, row));
  }
  for (const { row, off } of notes.sort((a, b) => a.off - b.off)) {
    if (off >= after) out.copy(events, off, to + shift);
    else if (off < 0) out.push(eventOf(to + shift, noteOffFor(keySlot(status[row], data1[row]))));
  }
  for (const { message, mark } of locks.returns()) {
    out.push({ ...eventOf(to + shift, [...message]), payload: mark });
    held.apply(message);
  }
  for (const release of held.releases()) out.push(eventOf(to + shift, [...release]));
}

/** A pattern's events up to its length, swung. */
export function wholePass(events: Events, length: Ticks, swing: number, step: Ticks): Events {
  const out = new EventsBuilder(events.length);
  addSlice(out, events, 0, length, 0);
  const pass = out.build();
  if (swing === 0.5) return pass;
  const late = swung(pass, swing, step);
  // With an odd number of steps, swing would push the last one past the end.
  return {
    ...late,
    tick: late.tick.map((tick, row) => Math.min(tick, pass.tick[row] < length ? length - 1 : length)),
  };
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

/** Adds each pass of a clip, or what the clip has of it, that touches the ticks from `from` up to `to`. */
function addPasses(
  out: EventsBuilder,
  clip: Clip,
  pattern: PatternPass,
  { start: from, end: to }: TickRange,
  stateOnly: boolean,
): void {
  const { length, vary } = pattern;
  if (pattern.events.length === 0) return;
  const [origin, end] = [clip.start - clip.offset, clipEnd(clip)];
  for (
    let pass = Math.max(Math.floor(clip.offset / length), Math.ceil((from - origin) / length) - 1);
    ;
    pass++
  ) {
    const at = origin + pass * length;
    if (Math.max(at, clip.start) >= Math.min(end, to)) return;
    const fills =
      clip.fills?.map(({ start, end }) => ({ start: start - pass * length, end: end - pass * length })) ?? [];
    // For a pass that is over, all notes stand in for the locks that only earlier passes played.
    const events =
      !vary || (stateOnly && at + length < Math.min(end, to)) ? pattern.events : vary({ pass, fills });
    if (at >= clip.start && at + length <= end) out.copyRows(events, 0, events.length, at);
    else addSlice(out, events, Math.max(0, clip.start - at), Math.min(length, end - at), at);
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
  const { program, programLead = 0 } = passes(clip.pattern) ?? {};
  const tick = Math.max(before?.start ?? 0, clip.start - programLead);
  const repeated =
    before && clipEnd(before) === clip.start && `${passes(before.pattern)?.program}` === `${program}`;
  if (program && !repeated && tick >= from && tick < to) out.push(eventOf(tick, [...program]));
}

/**
 * What clips play from one tick up to another. It comes in whole passes, so it may start sooner and end later.
 * With `lastPasses`, each clip gives only its last two, which leave a synth as all of them would.
 */
export function clipEvents(
  clips: readonly Clip[],
  passes: Passes,
  from = 0,
  to = Infinity,
  lastPasses = false,
): Events {
  const out = new EventsBuilder();
  // The clip after the range may send its program inside it.
  for (let index = firstClipFrom(clips, from); index < clips.length; index++) {
    const clip = clips[index];
    const pass = passes(clip.pattern);
    addProgram(out, clips, index, passes, from, to);
    if (clip.start >= to) break;
    if (!pass || (lastPasses && !setsState(pass.events))) continue;
    const start = lastPasses ? Math.max(from, Math.min(to, clipEnd(clip)) - 2 * pass.length) : from;
    addPasses(out, clip, pass, { start, end: to }, lastPasses);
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

/** A timeline and its clips' events as one. On a tick the timeline comes first, but for the notes that the clips end. */
export function withClipEvents(timeline: Events, played: Events): Events {
  const out = new EventsBuilder(timeline.length + played.length);
  let own = 0;
  const takeOwn = (before: Ticks): void => {
    for (; timeline.tick[own] < before; own++) out.copy(timeline, own);
  };
  for (let row = 0, struckAt = -1; row < played.length; row++) {
    const tick = played.tick[row];
    if (isNoteOn(played.status[row], played.data2[row])) struckAt = tick;
    takeOwn(isNoteOff(played.status[row], played.data2[row]) && struckAt < tick ? tick : tick + 1);
    out.copy(played, row);
  }
  takeOwn(Infinity);
  return out.build();
}
