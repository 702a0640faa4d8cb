// What was changed while the song played, and the notes that the changed tracks sent. The song has only a setting's
// last value, so these say what was heard before.
import { addTo } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, isHoldPedal, isNoteOn } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import { eventOf, type TrackEvent } from '../events.ts';
import type { TickRange } from '../song.ts';
import type { JamSpan } from './jam.ts';
import { unpacked } from './played.ts';

/** `at` is a play count: a tick that only ever rises, through turns, jumps and later runs. */
export interface TrackChange {
  readonly at: Ticks;
  readonly trackId: number;
  /** True if only its patterns were edited. That alone makes no take. */
  readonly edit?: boolean;
}

export interface TempoChange {
  readonly at: Ticks;
  readonly from: number;
  readonly to: number;
}

export type Change = TrackChange | TempoChange;

/** Some of one track's notes and pedals, apart from those that thru played. */
export interface SentMessages {
  readonly trackId: number;
  /** Nothing is known from before this play count. */
  readonly since: Ticks;
  readonly at: readonly Ticks[];
  /** Packed. `CUT` says that all notes may have ended. */
  readonly messages: readonly number[];
}

export const CUT = 0;

export interface Sent {
  readonly changes: readonly Change[];
  readonly tracks: readonly SentMessages[];
}

export const joinedSent = (all: readonly (Sent | undefined)[]): Sent => ({
  changes: all.flatMap((own) => own?.changes ?? []),
  tracks: all.flatMap((own) => own?.tracks ?? []),
});

export interface HeardNote extends TickRange {
  readonly channel: number;
  readonly key: number;
  readonly velocity: number;
  /** True if it still sounded at its `end`, where the song stopped or jumped. */
  readonly open?: boolean;
}

export interface Sounded {
  readonly notes: readonly HeardNote[];
  readonly pedals: readonly TrackEvent[];
}

/** Ticks that were played through without a jump. A tick is its play count plus `zero`. */
export interface PlayedRange extends TickRange {
  readonly zero: Ticks;
}

export function playedThrough(spans: readonly JamSpan[], since: Ticks = -Infinity): PlayedRange[] {
  const ranges: PlayedRange[] = [];
  for (const { start, end, zero } of spans) {
    const last = ranges.at(-1);
    if (last && last.zero === zero && last.end === start) ranges[ranges.length - 1] = { ...last, end };
    else if (zero !== undefined && end > since + zero)
      ranges.push({ start: Math.max(start, since + zero), end, zero });
  }
  return ranges;
}

/** The notes that start in some ranges, and the pedals there. */
export function heardIn(sent: readonly SentMessages[], ranges: readonly PlayedRange[]): Sounded {
  const rows = sent
    .flatMap(({ at, messages }) => at.map((count, row) => ({ count, word: messages[row] })))
    .sort((a, b) => a.count - b.count);
  const notes: { -readonly [Name in keyof HeardNote]: HeardNote[Name] }[] = [];
  const pedals: TrackEvent[] = [];
  /** By key slot, oldest first: what ends each note that sounds. */
  const sounding = new Map<number, ((count: Ticks, open: boolean) => void)[]>();
  for (const { count, word } of rows) {
    const [status, key, velocity] = unpacked(word);
    const range = ranges.find(({ start, end, zero }) => count + zero >= start && count + zero < end);
    if (word === CUT) {
      for (const end of [...sounding.values()].flat()) end(count, true);
      sounding.clear();
    } else if (isHoldPedal(status, key)) {
      if (range) pedals.push(eventOf(count + range.zero, [status, key, velocity]));
    } else if (isNoteOn(status, velocity)) {
      const { end = 0, zero = 0 } = range ?? {};
      const note = { start: count + zero, end, channel: channelOf(status), key, velocity, open: true };
      if (range) notes.push(note);
      addTo(sounding, keySlot(status, key), (at, open) => {
        if (at + zero < end) [note.end, note.open] = [Math.round(at + zero), open];
      });
    } else sounding.get(keySlot(status, key))?.shift()?.(count, false);
  }
  return { notes, pedals };
}
