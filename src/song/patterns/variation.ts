// Plays out the options of a pattern's notes for one pass.
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, Control, kindOf, Status } from '../../midi/messages.ts';
import { Selections } from '../../midi/selections.ts';
import { keySlot, noteOffFor } from '../../midi/sounding.ts';
import { eventOf, type Events, EventsBuilder } from '../events.ts';
import { notesOf } from '../notes.ts';
import type { Pattern, TickRange } from '../song.ts';
import { hash } from './chance.ts';
import { type Marked, setParameter } from './locks.ts';
import { type Lock, type NoteOptions, optionsAt, PLAIN, sameParameter } from './note-options.ts';

/** One time round a pattern. */
export interface Turn {
  /** From 0. */
  readonly pass: number;
  /** Where Fill is held, in the pattern's ticks. */
  readonly fills: readonly TickRange[];
  /** True if it rings into a clip's tail, where no next pass needs its keys. */
  readonly ringsOut?: boolean;
}

/** The options of each note; undefined if none has any. */
export const optionsOf = memoize((events: Events): readonly NoteOptions[] | undefined => {
  const all =
    events.payload.length > 0 ? Array.from(notesOf(events).on, (row) => optionsAt(events, row)) : [];
  return all.some((options) => options !== PLAIN) ? all : undefined;
});

export const hasFills = (events: Events): boolean =>
  optionsOf(events)?.some(({ condition }) => condition === 'fill' || condition === 'not fill') ?? false;

function holds({ condition }: NoteOptions, tick: Ticks, { pass, fills }: Turn): boolean {
  if (!condition || condition === 'first') return !condition || pass === 0;
  if (typeof condition === 'object') return pass % condition[1] === condition[0] - 1;
  return fills.some(({ start, end }) => start <= tick && tick < end) === (condition === 'fill');
}

/** Where a lock returns to: the value that the pattern's own lane has there, if it has one. */
function restAt(
  { length, tick, status, data1, data2 }: Events,
  at: Ticks,
  channel: number,
  lock: Lock,
): number {
  const [wanted, selections] = [Status.control | channel, new Selections()];
  let [before, last]: (number | undefined)[] = [];
  for (let row = 0; row < length; row++) {
    if (status[row] !== wanted || selections.apply(wanted, data1[row], data2[row])) continue;
    const entered = lock.kind !== 'cc' && selections.nrpnOf(wanted) === lock.number;
    if (lock.kind === 'cc' ? data1[row] === lock.number : entered && data1[row] === Control.dataMsb)
      last = lock.kind === 'nrpn14' ? data2[row] << 7 : data2[row];
    else if (entered && lock.kind === 'nrpn14' && data1[row] === Control.dataLsb)
      last = ((last ?? 0) & ~0x7f) | data2[row];
    if (tick[row] <= at) before = last;
  }
  return before ?? last ?? lock.rest;
}

/** Without a `turn`, every note plays. A lock lasts until the next step that lacks it, and may be left open at the end. */
export function varied(pattern: Pattern, step: Ticks, seed: number, turn?: Turn): Events {
  const { events, period = pattern.length } = pattern;
  const options = optionsOf(events);
  if (!options) return events;
  const { tick, status, data1, data2 } = events;
  const { on, off, start, end } = notesOf(events);
  const plays = options.map((own, note) => {
    if (!turn) return true;
    const at = turn.pass * pattern.length + start[note];
    const pass = Math.floor(at / period);
    return (
      holds(own, start[note], turn) &&
      100 * hash(seed, at - pass * period, data1[on[note]], pass) < own.chance
    );
  });
  const out = new EventsBuilder(events.length);
  const add = (at: Ticks, list: Marked[]): void =>
    list.forEach(({ message, mark }) => out.push({ ...eventOf(at, [...message]), payload: mark }));
  /** By channel: the locks in force, and the tick of their step. */
  const locked: ({ at: Ticks; locks: Lock[] } | undefined)[] = [];

  function lockStep(first: number, channel: number): void {
    const at = start[first];
    const locks: Lock[] = [];
    for (let note = first; start[note] === at; note++)
      for (const lock of plays[note] && channelOf(status[on[note]]) === channel
        ? (options?.[note].locks ?? [])
        : [])
        if (!locks.some((other) => sameParameter(other, lock))) locks.push(lock);
    const { at: before = -Infinity, locks: open = [] } = locked[channel] ?? {};
    const others = open.filter((old) => !locks.some((lock) => sameParameter(lock, old)));
    // A chord that was played or humanised is still one step.
    const kept = Math.round(before / step) === Math.round(at / step) ? others.splice(0) : [];
    for (const old of others) add(at, setParameter(channel, old, restAt(events, at, channel, old)));
    for (const lock of locks)
      add(at, setParameter(channel, lock, lock.value, restAt(events, at, channel, lock)));
    locked[channel] = { at, locks: [...kept, ...locks] };
  }

  const ownsOff = new Set(off.filter((_, note) => !plays[note] || options[note].repeats > 1));
  for (let row = 0, note = 0; row < events.length; row++) {
    const channel = channelOf(status[row]);
    if (row === on[note]) {
      const { repeats } = options[note];
      const [length, gap] = [end[note] - start[note], step / repeats];
      if (plays[note] && locked[channel]?.at !== tick[row]) lockStep(note, channel);
      for (let hit = 0; plays[note] && hit < repeats; hit++) {
        const at = Math.round(tick[row] + hit * gap);
        out.copy(events, row, at);
        const ends =
          hit === repeats - 1 && length > step
            ? end[note]
            : tick[row] + (hit + Math.min(1, length / step)) * gap;
        if (repeats > 1)
          out.push(eventOf(Math.max(at, Math.round(ends)), noteOffFor(keySlot(status[row], data1[row]))));
      }
      note++;
    } else if (kindOf(status[row]) === Status.control) {
      // The lane takes the controller back.
      const locks = locked[channel]?.locks ?? [];
      const index = locks.findIndex((lock) => sameParameter(lock, { kind: 'cc', number: data1[row] }));
      if (index < 0) out.copy(events, row);
      else add(tick[row], setParameter(channel, locks.splice(index, 1)[0], data2[row]));
    } else if (!ownsOff.has(row)) out.copy(events, row);
  }
  return out.build();
}
