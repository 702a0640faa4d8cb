// Cuts a take's log into passes: what falls inside each, on whole ticks, with nothing left sounding.
import { sameValues } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { leavesState, Register } from '../../midi/controllers.ts';
import {
  channelOf,
  isChannelStatus,
  isHoldPedal,
  isNoteOff,
  isNoteOn,
  kindOf,
  type Message,
} from '../../midi/messages.ts';
import { Held, keySlot, noteOffFor } from '../../midi/sounding.ts';
import { type Events, EventsBuilder } from '../events.ts';
import type { TickRange, TrackSettings } from '../song.ts';
import { carriedKey, type TakeLog } from './log.ts';
import { EARLY, type TakePlace, unpacked } from './played.ts';

export type TakeMode = 'overdub' | 'replace';

/** How a take was set up. Ticks are the song's. */
export interface TakePlan {
  readonly mode: TakeMode;
  readonly start: Ticks;
  readonly quarter: Ticks;
  readonly loop?: TickRange;
  readonly punch?: TickRange;
  /** The channel on which thru sounded the playing. A take on several channels keeps its own. */
  readonly channel?: number;
  /** Given, notes start on the nearest multiple of this. */
  readonly quantise?: Ticks;
  /** Its track's swing when it began. Its ticks are as they would be written under that. */
  readonly feel?: Pick<TrackSettings, 'swing' | 'stepLength'>;
  /** True in a pattern, whose notes and pedals can be held over the turn. */
  readonly ties?: boolean;
  /** True for an arpeggiator's keys, which count even if they went down before the punch range. */
  readonly keys?: boolean;
}

export interface Take {
  readonly log: TakeLog;
  readonly plan: TakePlan;
  /** Where recording has got to, or ended. */
  readonly reached: TakePlace;
  /** Whether to leave out the notes that were muted. */
  readonly skipsMuted?: boolean;
  /** Whether to have only the notes that thru played, as it sent them. */
  readonly asSent?: boolean;
}

export interface Pass extends TickRange {
  /** From 0. */
  readonly index: number;
  readonly events: Events;
}

/** In quarter notes. A note this early is meant for the line if it sounds mostly after it. */
const EARLY_IF_HELD = 0.25;
/** Nothing can be stored before the song's first tick, so more is forgiven there. */
const EARLY_FOR_SONG = 1;

/** The stretch that a pass records over. It is empty when the pass never reached the punch range. */
export function rangeOfPass({ plan, reached }: Pick<Take, 'plan' | 'reached'>, index: number): TickRange {
  const { loop, punch } = plan;
  const start = Math.max(loop && index > 0 ? loop.start : plan.start, punch?.start ?? 0);
  const end = Math.min(loop && index < reached.pass ? loop.end : reached.tick, punch?.end ?? Infinity);
  return { start: Math.round(start), end: Math.round(Math.max(start, end)) };
}

/** When a note ends, counted on from its own pass as if the loop had not turned. */
function endOfNote({ log, plan: { loop }, reached }: Take, row: number): Ticks {
  const off = log.release[row];
  const { tick, pass } = off < 0 ? reached : { tick: log.tick[off], pass: log.pass[off] };
  return Math.max(log.tick[row], tick + (loop ? (pass - log.pass[row]) * (loop.end - loop.start) : 0));
}

function anticipates(take: Take, row: number, line: Ticks): boolean {
  const early = line - take.log.tick[row];
  const { quarter, quantise } = take.plan;
  if (quantise) return early <= quantise / 2;
  return early < EARLY * quarter || (early < EARLY_IF_HELD * quarter && endOfNote(take, row) - line > early);
}

/** The notes at the very end of a pass that belong to the next one's first beat. */
function carriedFrom(take: Take, index: number): number[] {
  const { log, plan, reached } = take;
  const { loop } = plan;
  if (!loop || index >= reached.pass || (plan.punch?.start ?? 0) > loop.start) return [];
  return log.rowsOf(index).filter((row) => {
    if (!anticipates(take, row, loop.end)) return false;
    const message = log.messages.at(row);
    return isNoteOn(message[0], message[2]);
  });
}

/** For each pedal that is held over the turn after a pass, and comes up in the next: the row in which it does. */
function tiedPedals({ log, plan }: Take, index: number): number[] {
  const held = plan.ties && plan.mode === 'overdub' && index >= 0 ? log.openingOf(index + 1) : [];
  return held.flatMap((row) => {
    const [status, controller, value] = log.messages.at(row);
    const lifts = (other: number): boolean => sameValues(log.messages.at(other), [status, controller, 0]);
    return (
      (isHoldPedal(status, controller) &&
        value > 0 &&
        log.pass[row] === index &&
        log.rowsOf(index + 1).find(lifts)) ||
      []
    );
  });
}

/** Collects one pass's messages, and closes whatever they leave down. */
class PassWriter {
  private readonly builder = new EventsBuilder();
  private readonly held = new Held([Register.bend]);

  constructor(private readonly channel: number | undefined) {}

  add(tick: Ticks, message: Message): void {
    const status = message[0];
    if (!isChannelStatus(status)) return this.builder.add(tick, status, 0, 0, [...message].slice(1));
    if (leavesState(status)) this.held.apply(message);
    this.builder.add(tick, kindOf(status) | (this.channel ?? channelOf(status)), message[1], message[2] ?? 0);
  }

  close(tick: Ticks, centreBend: boolean): Events {
    for (const release of centreBend ? this.held.releases() : this.held.pedalLifts()) this.add(tick, release);
    return this.builder.build();
  }
}

/** One pass of a take, or undefined when nothing was played in it. Its cost does not depend on the other passes. */
export function passOf(take: Take, index: number): Pass | undefined {
  const { log, plan, reached } = take;
  const { loop, punch, quarter, quantise } = plan;
  const range = rangeOfPass(take, index);
  const { start } = range;
  const ranTo = loop && index < reached.pass ? loop.end : Infinity;
  const limit = Math.round(Math.min(ranTo, punch?.end ?? Infinity));
  if (start >= limit) return undefined;

  // A pick-up in the count-in stays where it was played, unless the loop would then never play it.
  const punchedIn = punch !== undefined && start === Math.round(punch.start);
  const keepsPickUp = index === 0 && !punchedIn;
  const startsLoop = loop !== undefined && start === Math.round(loop.start);
  const placed = (tick: Ticks): Ticks => {
    const stays = keepsPickUp && tick > -Infinity && !(startsLoop && start - tick < EARLY_IF_HELD * quarter);
    return Math.min(limit, Math.max(stays ? 0 : start, Math.round(tick)));
  };
  const leaving = new Set(carriedFrom(take, index));
  const arriving = index > 0 ? carriedFrom(take, index - 1) : [];

  /** By `carriedKey`, the last row of each pedal that the pass before has kept. */
  const tiedIn = new Map(tiedPedals(take, index - 1).map((row) => [carriedKey(log.messages.at(row)), row]));
  const opening = new Map<number, Message>();
  const open = (message: Message): void => {
    opening.delete(carriedKey(message));
    opening.set(carriedKey(message), message);
  };
  const arrivingChannels = arriving.map((row) => channelOf(log.messages.at(row)[0]));
  for (const row of log.openingOf(index)) {
    const message = log.messages.at(row);
    // Overdubbed passes share a track, where an earlier pass's controllers are already in force.
    const shapesNote = log.channels.size > 1 && arrivingChannels.includes(channelOf(message[0]));
    if (tiedIn.has(carriedKey(message))) continue;
    if (plan.mode === 'replace' || shapesNote || isHoldPedal(message[0], message[1])) open(message);
  }

  /** By the row that played it, so that events on one tick keep their order. */
  const kept: { row: number; tick: Ticks; message: Message }[] = [];
  function keepNote(row: number, shift: Ticks): void {
    const sent = take.asSent ? log.sentAs[row] : undefined;
    if ((take.skipsMuted && log.muted.has(row)) || (take.asSent && !sent)) return;
    const played = log.tick[row];
    const line = quantise && played > -Infinity ? Math.round(played / quantise) * quantise : played;
    // On the line where recording ends, a note would have no length.
    const nudge = line > -Infinity && line - shift < limit ? line - played : 0;
    const [from, to] = [played + nudge - shift, endOfNote(take, row) + nudge - shift];
    const message = sent ? unpacked(sent) : log.messages.at(row);
    const tick = shift > 0 ? Math.max(start, Math.round(from)) : placed(from);
    const moved = tick > from + 1;
    const end = Math.round(Math.max(to, tick + (moved ? Math.min(to - from, EARLY_IF_HELD * quarter) : 0)));
    const off = log.release[row];
    kept.push({ row, tick, message });
    const release = off < 0 || sent ? noteOffFor(keySlot(message[0], message[1])) : log.messages.at(off);
    const latest = plan.ties && loop ? tick + loop.end - loop.start : limit;
    kept.push({ row: off < 0 ? log.tick.length + row : off, tick: Math.min(latest, end), message: release });
  }

  for (const row of arriving) keepNote(row, loop ? loop.end - loop.start : 0);
  for (const row of log.rowsOf(index)) {
    const tick = log.tick[row];
    const message = log.messages.at(row);
    if (row <= (tiedIn.get(carriedKey(message)) ?? -1)) continue;
    if (tick >= (punch?.end ?? Infinity) || leaving.has(row) || isNoteOff(message[0], message[2])) continue;
    const inside = tick >= (keepsPickUp ? -EARLY_FOR_SONG * quarter : start - EARLY * quarter);
    if (isNoteOn(message[0], message[2])) {
      const heldIn = endOfNote(take, row) > (tick === -Infinity ? start : 0);
      const punchesIn = (): boolean =>
        plan.keys ? endOfNote(take, row) > start : anticipates(take, row, start);
      if (inside || (keepsPickUp ? heldIn : punchesIn())) keepNote(row, 0);
    } else if (inside) kept.push({ row, tick: placed(tick), message });
    else open(message);
  }
  if (kept.length === 0) return undefined;
  for (const row of tiedPedals(take, index))
    kept.push({ row, tick: limit + Math.round(log.tick[row]), message: log.messages.at(row) });

  const writer = new PassWriter(log.channels.size === 1 ? plan.channel : undefined);
  const first = kept.reduce((min, { tick }) => Math.min(min, tick), start);
  const last = Math.min(
    limit,
    kept.reduce((max, { tick }) => Math.max(max, tick), range.end),
  );
  opening.delete(-1);
  for (const message of opening.values())
    if (!isHoldPedal(message[0], message[1]) || message[2] > 0) writer.add(first, message);
  for (const { tick, message } of kept.sort((a, b) => a.row - b.row)) writer.add(tick, message);
  // After the punch range the track goes on, and must not do so out of tune.
  const events = writer.close(last, punch !== undefined && last === Math.round(punch.end));
  return { index, start, end: last, events };
}

/** The passes in which something was played. */
export const passesOf = (take: Take): Pass[] =>
  Array.from({ length: take.reached.pass + 1 }, (_, index) => passOf(take, index) ?? []).flat();
