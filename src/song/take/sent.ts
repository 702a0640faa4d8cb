// What was changed while the song played, and the notes that the changed tracks sent. The song has only a setting's
// last value, so these say what was heard before.
import { addTo } from '../../common/collections.ts';
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, isHoldPedal, isNoteOn, Status } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { eventOf, type Events, type TrackEvent } from '../events.ts';
import { hash } from '../patterns/chance.ts';
import {
  type Pattern,
  settingsIn,
  type Song,
  type TickRange,
  type Track,
  type TrackSettings,
} from '../song.ts';
import type { HeardNote, Sounded } from './heard-notes.ts';
import type { JamSpan } from './jam.ts';
import { unpacked } from './played.ts';

/** The settings that decide a track's notes, with the song's transposition. Its device, channel and sound do not. */
export type NoteSettings = Pick<TrackSettings, 'velocityScale' | 'swing' | 'stepLength' | 'arpeggiator'> & {
  readonly transpose: number;
};

export function noteSettings(song: Song, track: Track): NoteSettings {
  const { transpose = 0, velocityScale = 1, swing = 0.5, stepLength } = settingsIn(song, track);
  const arpeggiator = arpeggiatorOf(track.settings);
  return { transpose, velocityScale, swing, stepLength: swing === 0.5 ? undefined : stepLength, arpeggiator };
}

/** `at` is a play count: a tick that only ever rises, through turns, jumps and later runs. */
export interface TrackChange {
  readonly at: Ticks;
  readonly trackId: number;
  /** True if only its patterns were edited. That alone makes no take. */
  readonly edit?: boolean;
  /** From before the change: its settings, and the patterns that were edited. */
  readonly was?: NoteSettings;
  readonly patterns?: readonly Pattern[];
}

export interface TempoChange {
  readonly at: Ticks;
  readonly from: number;
  readonly to: number;
}

export type Change = TrackChange | TempoChange;
export type PlacedChange = Change & { readonly tick: Ticks };

/** The play counts that a stall passed over, or those before an edit in which the song's `edited` ticks were played. */
export interface Gap {
  readonly from: Ticks;
  readonly to: Ticks;
  readonly edited?: TickRange;
}

/** Some of one track's notes and pedals, apart from those that thru played. */
export interface SentMessages {
  readonly trackId: number;
  /** Nothing is known from before this play count. */
  readonly since: Ticks;
  /** The `fingerprint` of the arrangement that they show, apart from all of the `gaps` so far. */
  readonly arrangement: number;
  readonly gaps?: readonly Gap[];
  readonly at: readonly Ticks[];
  /** Packed. `CUT` says that all notes may have ended. */
  readonly messages: readonly number[];
}

export const CUT = 0;

const notesPrint = memoize(({ length, tick, status, data1, data2 }: Events): number => {
  let print = 0;
  for (let row = 0; row < length; row++)
    if (status[row] < Status.keyPressure)
      print =
        Math.imul(print ^ tick[row], 0x01000193) + ((status[row] << 16) | (data1[row] << 8) | data2[row]);
  return print;
});

/** Changes when a track's timeline notes or clips do. */
export const fingerprint = ({ events, clips = [] }: Track): number =>
  clips.reduce(
    (print, { pattern, start, length, offset }) => 2 ** 32 * hash(print, pattern, start, length, offset),
    notesPrint(events),
  );

export interface Sent {
  readonly changes: readonly Change[];
  readonly tracks: readonly SentMessages[];
}

export const joinedSent = (all: readonly (Sent | undefined)[]): Sent => ({
  changes: all.flatMap((own) => own?.changes ?? []),
  tracks: all.flatMap((own) => own?.tracks ?? []),
});

/** Ticks that were played through without a jump. A tick is its play count plus `zero`. */
export interface PlayedRange extends TickRange {
  readonly zero: Ticks;
}

/** The last stretch of some spans that has no jump. */
export function playedThrough(spans: readonly JamSpan[]): PlayedRange | undefined {
  const { end = 0, zero } = spans.at(-1) ?? {};
  if (zero === undefined) return undefined;
  const start = spans.find((span) => span.zero === zero)?.start ?? end;
  return start < end ? { start, end, zero } : undefined;
}

/** The notes that start before a range ends, and the pedals in it. */
export function heardUntil(sent: readonly SentMessages[], { start, end, zero }: PlayedRange): Sounded {
  const rows = sent
    .flatMap(({ at, messages }) =>
      at.map((count, row) => ({ tick: Math.round(count + zero), word: messages[row] })),
    )
    .filter(({ tick }) => tick < end)
    .sort((a, b) => a.tick - b.tick);
  const notes: HeardNote[] = [];
  const pedals: TrackEvent[] = [];
  /** By key slot, oldest first: the indexes of the notes that sound. */
  const sounding = new Map<number, number[]>();
  for (const { tick, word } of rows) {
    const [status, key, velocity] = unpacked(word);
    if (word === CUT) {
      for (const index of [...sounding.values()].flat()) notes[index] = { ...notes[index], end: tick };
      sounding.clear();
    } else if (isHoldPedal(status, key)) {
      if (tick >= start) pedals.push(eventOf(tick, [status, key, velocity]));
    } else if (isNoteOn(status, velocity)) {
      addTo(sounding, keySlot(status, key), notes.length);
      notes.push({ start: tick, end, channel: channelOf(status), key, velocity, open: true });
    } else {
      const index = sounding.get(keySlot(status, key))?.shift();
      if (index !== undefined) notes[index] = { ...notes[index], end: tick, open: false };
    }
  }
  return { notes, pedals };
}
