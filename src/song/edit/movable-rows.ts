// Which of a timeline's rows a clip can play just as they sound now. A pattern lets go of its wheels at its end, plays
// on its track's first port, and on one tick comes after the timeline.
import { firstAtOrAfter } from '../../common/search.ts';
import {
  choosesSound,
  isAtRest,
  isMode,
  isParameterControl,
  Register,
  registerOf,
  restOf,
  settingKey,
} from '../../midi/controllers.ts';
import {
  channelOf,
  Control,
  isChannelStatus,
  isHoldPedal,
  isNoteOff,
  isNoteOn,
} from '../../midi/messages.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { type Events, FileStatus } from '../events.ts';
import { type Expression, expressionOf } from '../gear/expression.ts';
import { hasChannel } from '../gear/mpe.ts';
import { portChanges } from '../gear/ports.ts';
import { notesOf } from '../notes.ts';
import type { Arpeggiator, Song, TickRange, Track } from '../song.ts';

/** Rows that move together or not at all, ascending. */
type Group = readonly number[];

const messageAt = ({ status, data1, data2 }: Events, row: number): number[] => [
  status[row],
  data1[row],
  data2[row],
];

/** Whether a row puts a pedal down, or a wheel off centre. */
function holds(events: Events, row: number): boolean {
  const message = messageAt(events, row);
  return (isHoldPedal(message[0], message[1]) || !!restOf(message)) && !isAtRest(message);
}

/** The playing in a range: each controller by itself, and each whole move of a pedal or wheel from rest to rest. Set-up stays behind. */
function gestures(events: Events, { start, end }: TickRange, isOwned: (row: number) => boolean): Group[] {
  const { tick, status, data1 } = events;
  const first = Math.max(firstAtOrAfter(tick, start), notesOf(events).on[0] ?? 0);
  const open = new Map<number, number[]>();
  const groups: Group[] = [];
  for (let row = 0; tick[row] < 2 * end - start; row++) {
    const register = registerOf(status[row], data1[row]);
    const setsUp = choosesSound(status[row], data1[row]) || isParameterControl(register) || isMode(register);
    if (register < 0 || setsUp || isOwned(row)) continue;
    const key = settingKey(status[row], data1[row]);
    const group = open.get(key) ?? [];
    group.push(row);
    open.set(key, group);
    if (holds(events, row)) continue;
    open.delete(key);
    // Like a note, a pedal may come up after the end.
    const last = isHoldPedal(status[row], data1[row]) ? (group.at(-2) ?? row) : row;
    if (tick[last] < end && tick[group[0]] >= start && row >= first) groups.push(group);
  }
  return groups;
}

/** The MPE channels on which a note needs its wheels to stay as they are over a tick. */
function channelsHeldOver(
  { events, notes, members, dimensions, startRows }: Expression,
  tick: number,
): Set<number> {
  const needs = (note: number): boolean =>
    notes.start[note] < tick ||
    startRows
      .subarray(note * dimensions.length, (note + 1) * dimensions.length)
      .some((row) => events.tick[row] <= tick && holds(events, row));
  return new Set(
    [...notes.on.keys()]
      .filter((note) => notes.end[note] > tick && needs(note))
      .map((note) => channelOf(events.status[notes.on[note]]))
      .filter((channel) => hasChannel(members, channel)),
  );
}

/** Each note that ends, with its expression, unless that goes on past a tick. */
function noteGroups(
  events: Events,
  chosen: readonly number[],
  end: number,
  expression?: Expression,
): Group[] {
  const notes = notesOf(events);
  const held = expression && channelsHeldOver(expression, end);
  return chosen.flatMap((note) => {
    const [on, off] = [notes.on[note], notes.off[note]];
    const own = [...(expression?.rows.subarray(expression.first[note], expression.first[note + 1]) ?? [])];
    const inside = own.filter((row) => events.tick[row] < end);
    const stays = off < 0 || held?.has(channelOf(events.status[on])) || own[inside.length] < off;
    return stays ? [] : [[on, off, ...inside].sort((a, b) => a - b)];
  });
}

/** Whether it would be heard if a row came after a later one of its tick. */
function mustPrecede(events: Events, row: number, later: number, arpeggiator?: Arpeggiator): boolean {
  const [[status, data1, data2], next] = [messageAt(events, row), messageAt(events, later)];
  if (!isChannelStatus(next[0])) return next[0] === FileStatus.sysex && !isNoteOff(status, data2);
  if (arpeggiator && isNoteOn(status, data2) && isNoteOn(next[0], next[2]))
    return arpeggiator.order === 'played' || data1 === next[1];
  if (channelOf(status) !== channelOf(next[0])) return false;
  const register = registerOf(next[0], next[1]);
  if (isNoteOff(status, data2)) return isHoldPedal(next[0], next[1]) && next[2] > 0;
  if (isMode(register)) return true;
  if (isNoteOn(status, data2)) return register === Register.program || register === Control.sostenuto;
  if (register >= 0) return settingKey(status, data1) === settingKey(next[0], next[1]);
  return (
    isHoldPedal(status, data1) && data2 > 0 && (isNoteOff(next[0], next[2]) || data1 === Control.sostenuto)
  );
}

/** The rows of the chosen notes that can go into a clip over a range, and `withGestures` those of its controllers. */
export function movableRows(
  song: Song,
  track: Track,
  range: TickRange,
  chosen: readonly number[],
  withGestures: boolean,
): number[] {
  const { events } = track;
  const expression = expressionOf(song, track);
  const ports = portChanges(events);
  const otherPort = ports.find(({ port }) => port !== ports[0].port)?.index ?? Infinity;
  const groups = [
    ...noteGroups(events, chosen, range.end, expression),
    ...(withGestures ? gestures(events, range, (row) => (expression?.owner[row] ?? -1) >= 0) : []),
  ].filter((group) => group[group.length - 1] < otherPort);
  const moving = new Map(groups.flatMap((group) => group.map((row) => [row, group] as const)));
  // A row that stays holds back those that must come before it, and they hold back others.
  const staying = [...events.tick.keys()].filter((row) => !moving.has(row));
  for (const later of staying)
    for (let row = later - 1; events.tick[row] === events.tick[later]; row--)
      if (moving.has(row) && mustPrecede(events, row, later, arpeggiatorOf(track.settings)))
        for (const own of moving.get(row) ?? []) if (moving.delete(own)) staying.push(own);
  return [...moving.keys()].sort((a, b) => a - b);
}
