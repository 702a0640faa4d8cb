// Opens, cuts and repeats a stretch of one track.
import { isNoteOff, isNoteOn, Status } from '../../midi/messages.ts';
import { KEY_SLOTS, keySlot, noteOffFor } from '../../midi/sounding.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import type { Ticks } from '../../common/units.ts';
import { eventOf, type Events, EventsBuilder, FileStatus, lastTick, payloadOf } from '../events.ts';
import { isMeta, Meta, PORT_METAS } from '../meta.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Song, TickRange, Track } from '../song.ts';
import { retime, shiftedBy, type TimeMap } from './carry.ts';
import { heldPedals, lastingRows, rewindEvents } from './lasting-events.ts';
import { patchTrack, withChangedEvents } from './patch.ts';

/** The track's events, with a note-off on the last tick for each note that lacks one. */
function closedEvents(track: Track): Events {
  const { events } = track;
  const { on, off } = notesOf(events);
  if (!off.includes(-1)) return events;
  const builder = new EventsBuilder(events.length);
  builder.copyRows(events);
  for (const row of on.filter((_, note) => off[note] < 0))
    builder.push(eventOf(lastTick(events), noteOffFor(keySlot(events.status[row], events.data1[row]))));
  return builder.build();
}

/** The note-off rows, ascending, of the notes that start in rows `from` up to `to` and end at or after row `past`. */
function offRows(events: Events, from: number, to: number, past: number): number[] {
  const { on, off } = notesOf(events);
  const rows: number[] = [];
  for (let note = firstAtOrAfter(on, from); note < on.length && on[note] < to; note++) {
    if (off[note] >= past) rows.push(off[note]);
  }
  return rows.sort((a, b) => a - b);
}

function maskOf(events: Events, rows: readonly number[]): Uint8Array {
  const mask = new Uint8Array(events.length);
  for (const row of rows) mask[row] = 1;
  return mask;
}

/** The track with new events, and with its end moved as time was. */
function rebuilt(track: Track, events: Events, move: (end: Ticks) => Ticks): Track {
  const edited = withChangedEvents(track, events);
  const end = Math.max(move(track.end), lastTick(events));
  return end === edited.end ? edited : { ...edited, end };
}

const SIGNATURES = [Meta.tempo, Meta.timeSignature, Meta.keySignature];
const MOMENTS = [Meta.lyric, Meta.marker, Meta.cuePoint];

/**
 * Opens a silence. Notes that sound into it end at its start, and held pedals are lifted for its length.
 * A tempo, meter or key on its first tick stays there, and at tick 0 so does the track's set-up.
 */
function open(track: Track, at: Ticks, length: Ticks): Track {
  const move = (end: Ticks): Ticks => (end > at ? end + length : end);
  if (track.end < at) return rebuilt(track, track.events, move);
  const events = closedEvents(track);
  const first = firstAtOrAfter(events.tick, at);
  const staying = offRows(events, 0, first, first);
  for (let row = first; events.tick[row] === at; row++) {
    const status = events.status[row];
    const isSetUp = at === 0 && status >= Status.control && !isMeta(events, row, MOMENTS);
    if (isSetUp || isMeta(events, row, SIGNATURES)) staying.push(row);
  }
  const pedals = track.end > at ? heldPedals(events, first) : [];

  const builder = new EventsBuilder(events.length + 2 * pedals.length);
  builder.copyRows(events, 0, first);
  for (const row of staying) builder.copy(events, row, at);
  for (const pedal of pedals) builder.push({ ...pedal, tick: at, data2: 0 });
  for (const pedal of pedals) builder.push({ ...pedal, tick: at + length });
  builder.copyRows(events, first, events.length, length, maskOf(events, staying));
  return rebuilt(track, builder.build(), move);
}

/**
 * Cuts a stretch out, with the notes that start in it. Earlier notes lose the part that lay inside.
 * Sysex, and the last value of each controller, bend and program, move to the cut.
 */
function cut(track: Track, { start, end }: TickRange, move: (tick: Ticks) => Ticks): Track {
  if (track.end < start) return rebuilt(track, track.events, move);
  const events = closedEvents(track);
  const first = firstAtOrAfter(events.tick, start);
  const after = firstAtOrAfter(events.tick, end);
  const ending = offRows(events, 0, first, first).filter((row) => events.tick[row] <= end);

  const builder = new EventsBuilder(events.length);
  builder.copyRows(events, 0, first);
  for (const row of ending) builder.copy(events, row, start);
  for (const row of [...lastingRows(events, first, after)].sort((a, b) => a - b))
    builder.copy(events, row, start);
  const skip = maskOf(events, [...ending, ...offRows(events, first, after, after)]);
  builder.copyRows(events, after, events.length, start - end, skip);
  return rebuilt(track, builder.build(), move);
}

/** Ends the track at a tick: later events go, and notes and pedals that are held there are released. */
function endAt(track: Track, end: Ticks): Track {
  if (track.end <= end) return track.end === end ? track : { ...track, end };
  const events = closedEvents(track);
  const after = firstAtOrAfter(events.tick, end);
  const builder = new EventsBuilder(after);
  builder.copyRows(events, 0, after);
  for (const row of offRows(events, 0, after, after)) builder.copy(events, row, end);
  const lifts = heldPedals(events, after).map((pedal) => ({ ...pedal, tick: end, data2: 0 }));
  return { ...patchTrack(withChangedEvents(track, builder.build()), [], lifts), end };
}

/** A reset, or any sysex at tick 0, is sent once, wherever its bar goes. */
const setsUp = (events: Events, row: number): boolean =>
  (events.status[row] === FileStatus.sysex || events.status[row] === FileStatus.escape) &&
  (events.tick[row] === 0 || isResetSysex([Status.sysex, ...payloadOf(events, row)]));

/** Said once, however often the music around them is played. */
const UNREPEATED = [
  Meta.sequenceNumber,
  Meta.copyright,
  Meta.trackName,
  Meta.smpteOffset,
  Meta.marker,
  Meta.cuePoint,
];

/**
 * Plays a stretch `times` more. Each pass starts with the controllers that the first had. A note that runs out
 * of the stretch is cut at each join and keeps its tail in the last pass; one held right through stays held.
 */
function repeat(track: Track, { start, end }: TickRange, times: number): Track {
  const length = end - start;
  const events = closedEvents(track);
  const first = firstAtOrAfter(events.tick, start);
  const after = firstAtOrAfter(events.tick, end);
  const slotAt = (row: number): number => keySlot(events.status[row], events.data1[row]);

  const struck = new Uint8Array(KEY_SLOTS);
  const unrepeated = new Uint8Array(events.length);
  const ownOffs = maskOf(events, offRows(events, first, after, first));
  let repeated = 0;
  for (let row = first; row < after; row++) {
    const status = events.status[row];
    if (isNoteOn(status, events.data2[row])) struck[slotAt(row)] = 1;
    const endsOtherNote = isNoteOff(status, events.data2[row]) && !ownOffs[row];
    if (setsUp(events, row) || endsOtherNote || isMeta(events, row, UNREPEATED)) unrepeated[row] = 1;
    else repeated++;
  }
  const tails = offRows(events, first, after, after);
  const unheld = offRows(events, 0, first, after).filter(
    (row) => events.tick[row] === end || struck[slotAt(row)],
  );
  const rewind = rewindEvents(events, first, after, start);

  const builder = new EventsBuilder(events.length + times * (repeated + tails.length + rewind.length));
  builder.copyRows(events, 0, after);
  for (const row of unheld) builder.copy(events, row, end);
  for (let pass = 1; pass <= times; pass++) {
    const join = start + pass * length;
    for (const row of tails) builder.copy(events, row, join);
    for (const event of rewind) builder.push({ ...event, tick: join });
    builder.copyRows(events, first, after, pass * length, unrepeated);
  }
  builder.copyRows(events, after, events.length, times * length, maskOf(events, unheld));
  return rebuilt(track, builder.build(), (tick) => (tick > start ? tick + times * length : tick));
}

/** Said once in a track, wherever its bars go. */
const UNCOPIED = [Meta.sequenceNumber, Meta.copyright, Meta.trackName, Meta.smpteOffset, ...PORT_METAS];

/** Fills a silence that `openTime` made with a stretch of the `source` track, and the pedals that it had there. */
export function fillTime(track: Track, at: Ticks, source: Track, { start, end }: TickRange): Track {
  const [events, own, shift] = [closedEvents(source), track.events, at - start];
  const [first, after] = [start, end].map((tick) => firstAtOrAfter(events.tick, tick));
  const join = firstAtOrAfter(own.tick, end + shift);
  const ownOffs = maskOf(events, offRows(events, first, after, first));
  const builder = new EventsBuilder(own.length + after - first);
  builder.copyRows(own, 0, join);
  for (const pedal of heldPedals(events, first)) builder.push({ ...pedal, tick: at });
  for (let row = first; row < after; row++) {
    const status = events.status[row];
    const endsOtherNote = isNoteOff(status, events.data2[row]) && !ownOffs[row];
    if (!setsUp(events, row) && !endsOtherNote && !isMeta(events, row, UNCOPIED))
      builder.copy(events, row, events.tick[row] + shift);
  }
  for (const row of offRows(events, first, after, after)) builder.copy(events, row, end + shift);
  for (const pedal of heldPedals(events, after)) builder.push({ ...pedal, tick: end + shift, data2: 0 });
  builder.copyRows(own, join);
  return withChangedEvents(track, builder.build());
}

// The same edits, with each note's expression carried along.

export const openTime = (song: Song, track: Track, at: Ticks, length: Ticks): Track =>
  retime(
    song,
    track,
    (bare) => open(bare, at, length),
    (start) => shiftedBy(start, start < at ? 0 : length),
  );

export function cutTime(song: Song, track: Track, range: TickRange): Track {
  const length = range.end - range.start;
  const move = (tick: Ticks): Ticks => (tick > range.start ? Math.max(range.start, tick - length) : tick);
  const map: TimeMap = (start) => (start < range.start ? { was: start, move } : shiftedBy(start, -length));
  return retime(song, track, (bare) => cut(bare, range, move), map);
}

export const endTime = (song: Song, track: Track, end: Ticks): Track =>
  retime(song, track, (bare) => endAt(bare, end));

export function repeatTime(song: Song, track: Track, range: TickRange, times: number): Track {
  const length = range.end - range.start;
  const move = (tick: Ticks): Ticks => (tick > range.end ? tick + times * length : tick);
  const map: TimeMap = (start) =>
    start < range.start
      ? { was: start, move }
      : shiftedBy(start, length * Math.min(times, Math.floor((start - range.start) / length)));
  return retime(song, track, (bare) => repeat(bare, range, times), map);
}
