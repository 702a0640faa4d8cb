// Notes as a synth gets them, and how two lists of them differ.
import { addTo } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, kindOf, Status } from '../../midi/messages.ts';
import { keySlot, noteOffFor } from '../../midi/sounding.ts';
import { eventAt, eventOf, type Events, type TrackEvent } from '../events.ts';
import { notesOf } from '../notes.ts';
import { renderTrack } from '../render/render-song.ts';
import { findTrack, type Song, type TickRange } from '../song.ts';

export interface HeardNote extends TickRange {
  readonly channel: number;
  readonly key: number;
  readonly velocity: number;
  /** True if it still sounded at its `end`, past which nothing is known. */
  readonly open?: boolean;
  /** As a track has them: its note-off's kind and velocity, and its key pressure. */
  readonly release?: TrackEvent;
  readonly pressure?: readonly TrackEvent[];
}

export interface Sounded {
  readonly notes: readonly HeardNote[];
  readonly pedals: readonly TrackEvent[];
}

/** Swing has no written tick for some of the ticks that can be heard. */
export const ROUNDING: Ticks = 1;

/** By note, the rows of the key pressure that it is given while it sounds. */
export function pressureRows(events: Events): Map<number, number[]> {
  const [{ on }, { status, data1 }] = [notesOf(events), events];
  const [rows, latest] = [new Map<number, number[]>(), new Map<number, number>()];
  for (let row = 0, note = 0; row < events.length; row++) {
    const slot = keySlot(status[row], data1[row]);
    if (row === on[note]) latest.set(slot, note++);
    else if (kindOf(status[row]) === Status.keyPressure) addTo(rows, latest.get(slot) ?? -1, row);
  }
  return rows;
}

/** One with no note-off never ends. */
export function listNotes(events: Events): HeardNote[] {
  const [{ on, off, start, end }, pressure] = [notesOf(events), pressureRows(events)];
  return Array.from(on, (row, note) => ({
    start: start[note],
    end: off[note] < 0 ? Infinity : end[note],
    channel: channelOf(events.status[row]),
    key: events.data1[row],
    velocity: events.data2[row],
    release: off[note] < 0 ? undefined : eventAt(events, off[note]),
    pressure: pressure.get(note)?.map((own) => eventAt(events, own)),
  }));
}

export function notesPlayed(song: Song, id: number): HeardNote[] {
  const track = findTrack(song, id);
  return track ? listNotes(renderTrack(song, track)) : [];
}

/** Of overlapping notes on one key, the first to start is the first to end, as in a track. */
export function firstInFirstOut(notes: readonly HeardNote[]): HeardNote[] {
  const byKey = new Map<number, HeardNote[]>();
  for (const note of notes) addTo(byKey, keySlot(note.channel, note.key), note);
  return [...byKey.values()].flatMap((own) => {
    const ends = own.toSorted((a, b) => a.end - b.end);
    return own
      .sort((a, b) => a.start - b.start)
      .map((note, index) => ({ ...note, end: ends[index].end, open: ends[index].open }));
  });
}

function isSame(note: HeardNote, { channel, key, velocity, end, open }: HeardNote): boolean {
  const endsAlike = end === note.end || (open ? end - note.end : Math.abs(end - note.end)) <= ROUNDING;
  return endsAlike && note.channel === channel && note.key === key && note.velocity === velocity;
}

/** The notes that are played and should not be, in order, and those that are lacking. */
export function compared(
  played: readonly HeardNote[],
  wanted: readonly HeardNote[],
): { extra: HeardNote[]; missing: HeardNote[] } {
  const extra = new Set(played);
  const byStart = new Map<Ticks, HeardNote[]>();
  for (const note of extra) addTo(byStart, note.start, note);
  const missing = wanted.filter(
    (other) =>
      ![0, -ROUNDING, ROUNDING].some((by) =>
        byStart.get(other.start + by)?.some((note) => isSame(note, other) && extra.delete(note)),
      ),
  );
  return { extra: [...extra], missing };
}

/**
 * Gives each note the release and key pressure of the one that the track `played` in its place, and that one's end if
 * its own is not known. The notes of a chord go together from the lowest up.
 */
export function completed(notes: readonly HeardNote[], played: readonly HeardNote[]): HeardNote[] {
  const chords = new Map<number, HeardNote[]>();
  for (const note of notes.toSorted((a, b) => a.start - b.start || a.key - b.key))
    addTo(chords, 16 * note.start + note.channel, note);
  let [next, sounding]: [number, HeardNote[]] = [0, []];
  return [...chords.values()].flatMap((chord) => {
    const [{ start, channel }] = chord;
    sounding = sounding.filter(
      (note) => note.start >= start - ROUNDING || (note.release && note.end > start),
    );
    for (; played[next]?.start <= start + ROUNDING; next++)
      if (played[next].end > start || played[next].start >= start - ROUNDING) sounding.push(played[next]);
    const own = sounding.filter((note) => note.channel === channel).sort((a, b) => a.key - b.key);
    const struck = own.filter((note) => note.start >= start - ROUNDING);
    const others = struck.length >= chord.length ? struck : own;
    return chord.map((note, rank) => {
      const other =
        others.length === chord.length
          ? others[rank]
          : (others.find(({ key }) => key === note.key) ?? others.at(rank));
      const end = note.open ? Math.max(note.end, other?.end ?? 0) : note.end;
      const pressure = other?.pressure?.filter(({ tick }) => tick >= start && tick <= end);
      return { release: other?.release, pressure, ...note, end };
    });
  });
}

export const eventsFor = (notes: readonly HeardNote[]): TrackEvent[] =>
  notes.flatMap(({ start, end, channel, key, velocity, release, pressure = [] }) => {
    const onKey = ({ status, data2 }: TrackEvent, tick: Ticks): TrackEvent =>
      eventOf(tick, [kindOf(status) | channel, key, data2]);
    const off = release ?? eventOf(end, noteOffFor(0));
    return [
      eventOf(start, [Status.noteOn | channel, key, velocity]),
      ...pressure.map((event) => onKey(event, event.tick)),
      ...(end < Infinity ? [onKey(off, Math.max(end, start + 1))] : []),
    ];
  });
