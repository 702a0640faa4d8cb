import {
  choosesSound,
  isParameterControl,
  registerOf,
  restOf,
  valueIn,
  WHEELS,
} from '../../midi/controllers.ts';
import { BEND_CENTRE, Control, HOLD_PEDALS, isHoldPedal, kindOf, Status } from '../../midi/messages.ts';
import { heldPedals, lastingRows } from '../edit/lasting-events.ts';
import { patchTrack } from '../edit/patch.ts';
import { eventAt, eventOf, type Events, type TrackEvent } from '../events.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { TickRange, Track } from '../song.ts';

/** Wheels, pedals, pressure and knobs. What chooses or sets up the sound is not among them. */
function isGesture({ status, data1 }: Events, row: number, firstNote: number, knobs: boolean): boolean {
  const register = registerOf(status[row], data1[row]);
  if (register < 0) return kindOf(status[row]) === Status.keyPressure;
  if (register === Control.modulation) return knobs;
  if (WHEELS.includes(register) || HOLD_PEDALS.includes(register)) return true;
  return knobs && row > firstNote && !choosesSound(status[row], data1[row]) && !isParameterControl(register);
}

/** Bends that are off centre when row `to` is reached. */
const heldBends = (events: Events, to: number): TrackEvent[] =>
  [...lastingRows(events, 0, to)]
    .map((row) => eventAt(events, row))
    .filter(
      ({ status, data1, data2 }) =>
        kindOf(status) === Status.bend && valueIn(status, data1, data2) !== BEND_CENTRE,
    );

/** Clears a stretch for a new take. Notes that sound into it end there, and the music after it sounds as it did. */
export function erasePerformance(track: Track, { start, end }: TickRange, { knobs = true } = {}): Track {
  if (end <= start) return track;
  const { events } = track;
  const notes = notesOf(events);
  const [first, after] = [start, end].map((tick) => firstAtOrAfter(events.tick, tick));
  const removed: number[] = [];
  const added: TrackEvent[] = [];

  for (let note = 0; note < notes.length && notes.start[note] < end; note++) {
    const off = notes.off[note];
    if (notes.start[note] >= start) removed.push(notes.on[note]);
    else if (off >= 0 && notes.end[note] > start) added.push({ ...eventAt(events, off), tick: start });
    else continue;
    if (off >= 0) removed.push(off);
  }

  const goesOn = notes.length > 0 && notes.start[notes.length - 1] >= end;
  const lasting = goesOn ? lastingRows(events, first, after) : undefined;
  for (let row = first; row < after; row++) {
    if (!isGesture(events, row, notes.on[0] ?? Infinity, knobs)) continue;
    removed.push(row);
    const event = eventAt(events, row);
    const restored = kindOf(event.status) !== Status.bend && !isHoldPedal(event.status, event.data1);
    if (restored && lasting?.has(row)) added.push({ ...event, tick: end });
  }

  const heldAt = (row: number): TrackEvent[] => [...heldPedals(events, row), ...heldBends(events, row)];
  for (const { status, data1 } of heldAt(first))
    added.push(eventOf(start, restOf([status, data1]) ?? [status, data1, 0]));
  // What the track sets on the last tick itself needs no restoring.
  const setAgain = ({ status, data1 }: TrackEvent): boolean => {
    for (let row = after; events.tick[row] === end; row++)
      if (events.status[row] === status && (kindOf(status) === Status.bend || events.data1[row] === data1))
        return true;
    return false;
  };
  for (const held of goesOn ? heldAt(after) : []) added.push({ ...held, tick: end });
  return patchTrack(
    track,
    removed,
    added.filter((event) => event.tick !== end || !setAgain(event)),
  );
}
