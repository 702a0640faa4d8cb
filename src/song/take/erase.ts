import { firstAtOrAfter } from '../../common/search.ts';
import {
  choosesSound,
  isParameterControl,
  registerOf,
  restOf,
  settingKey,
  valueIn,
  WHEELS,
} from '../../midi/controllers.ts';
import { BEND_CENTRE, Control, HOLD_PEDALS, isHoldPedal, kindOf, Status } from '../../midi/messages.ts';
import { lastingRows } from '../edit/lasting-events.ts';
import { patchTrack } from '../edit/patch.ts';
import { eventAt, eventOf, type Events, type TrackEvent } from '../events.ts';
import { notesOf } from '../notes.ts';
import type { TickRange, Track } from '../song.ts';

/** Wheels, pedals, pressure and knobs. What chooses or sets up the sound is not among them. */
function isGesture({ status, data1 }: Events, row: number, firstNote: number, knobs: boolean): boolean {
  const register = registerOf(status[row], data1[row]);
  if (register < 0) return kindOf(status[row]) === Status.keyPressure;
  if (register === Control.modulation) return knobs;
  if (WHEELS.includes(register) || HOLD_PEDALS.includes(register)) return true;
  return knobs && row > firstNote && !choosesSound(status[row], data1[row]) && !isParameterControl(register);
}

const isHeld = ({ status, data1, data2 }: TrackEvent): boolean =>
  kindOf(status) === Status.bend
    ? valueIn(status, data1, data2) !== BEND_CENTRE
    : isHoldPedal(status, data1) && data2 >= 64;

/** Gives the pedals that are down and the bends that are off centre when a row is reached. Ask in order of row. */
function heldAlong(events: Events): (to: number) => TrackEvent[] {
  const last = new Map<number, number>();
  let row = 0;
  return (to) => {
    for (; row < to; row++) last.set(settingKey(events.status[row], events.data1[row]), row);
    return [...last.values()].map((own) => eventAt(events, own)).filter(isHeld);
  };
}

/**
 * Clears stretches, which are in order and apart. Notes that sound into one end there, and the music after it sounds as
 * it did. `keys` are an arpeggiator's, and go down again after it. Given `only`, by their `settingKey`, just those controls are
 * cleared, and no notes.
 */
export function erasePerformance(
  track: Track,
  stretches: readonly TickRange[],
  { knobs = true, keys = false, only }: { knobs?: boolean; keys?: boolean; only?: ReadonlySet<number> } = {},
): Track {
  const { events } = track;
  const [notes, ranges] = [notesOf(events), stretches.filter(({ start, end }) => end > start)];
  const removed: number[] = [];
  const added: TrackEvent[] = [];

  for (let note = 0, next = 0; !only && note < notes.length; note++) {
    const [on, off, start, end] = [notes.on[note], notes.off[note], notes.start[note], notes.end[note]];
    while (ranges[next]?.end <= start) next++;
    if (!ranges[next]) break;
    if (start >= ranges[next].start) removed.push(on);
    else if (off >= 0 && end > ranges[next].start)
      added.push({ ...eventAt(events, off), tick: ranges[next].start });
    else continue;
    if (off >= 0) removed.push(off);
    for (let index = next; keys && off >= 0 && ranges[index]?.end < end; index++)
      added.push(
        { ...eventAt(events, on), tick: ranges[index].end },
        { ...eventAt(events, off), tick: Math.min(end, ranges[index + 1]?.start ?? end) },
      );
  }

  const clears = ({ status, data1 }: TrackEvent): boolean => only?.has(settingKey(status, data1)) ?? true;
  const held = heldAlong(events);
  const heldAt = (row: number): TrackEvent[] => held(row).filter(clears);
  for (const { start, end } of ranges) {
    const [first, after] = [start, end].map((tick) => firstAtOrAfter(events.tick, tick));
    const goesOn = notes.length > 0 && notes.start[notes.length - 1] >= end;
    const lasting = goesOn ? lastingRows(events, first, after) : undefined;
    const restored: TrackEvent[] = [];
    for (let row = first; row < after; row++) {
      if (!isGesture(events, row, notes.on[0] ?? Infinity, knobs)) continue;
      const event = eventAt(events, row);
      if (!clears(event)) continue;
      removed.push(row);
      const stays = kindOf(event.status) !== Status.bend && !isHoldPedal(event.status, event.data1);
      if (stays && lasting?.has(row)) restored.push(event);
    }
    for (const { status, data1 } of heldAt(first))
      added.push(eventOf(start, restOf([status, data1]) ?? [status, data1, 0]));
    // What the track sets on the last tick itself needs no restoring.
    const setAgain = ({ status, data1 }: TrackEvent): boolean => {
      for (let row = after; events.tick[row] === end; row++)
        if (events.status[row] === status && (kindOf(status) === Status.bend || events.data1[row] === data1))
          return true;
      return false;
    };
    for (const event of goesOn ? [...restored, ...heldAt(after)] : [])
      if (!setAgain(event)) added.push({ ...event, tick: end });
  }
  return patchTrack(track, removed, added);
}
