import { addTo } from '../common/collections.ts';
import { channelOf, Control, isNoteOff, isNoteOn, kindOf, Status } from '../midi/messages.ts';
import { KEY_SLOTS, keySlot, RELEASE_VELOCITY } from '../midi/sounding.ts';
import type { Ticks } from '../common/units.ts';
import { drumRows } from '../song/gear/drums.ts';
import { type Events, EventsBuilder } from '../song/events.ts';
import { firstAtOrAfter } from '../common/search.ts';
import { makeTrack, type Song } from '../song/song.ts';
import type { ReadTrack } from './track-reader.ts';

/** A note with no note-off, and the row of the later event that silences its key, or -1. */
interface OpenNote {
  readonly row: number;
  readonly silencedBy: number;
}

interface NoteCounts {
  readonly open: number;
  readonly overlaps: number;
  readonly firstOverlap: number;
}

/** Notes sounding on each key. Shared between calls, and all zero between them. */
const sounding = new Uint32Array(KEY_SLOTS);

/** Counts the notes left open and those that overlap, leaving out the rows in `ignored`. */
function countOpen(events: Events, ignored?: Uint8Array, onStrayOff?: (row: number) => void): NoteCounts {
  const { length, status, data1, data2 } = events;
  const { noteOn, keyPressure } = Status;
  let open = 0;
  let overlaps = 0;
  let firstOverlap = 0;
  for (let i = 0; i < length; i++) {
    const byte = status[i];
    if (byte >= keyPressure || ignored?.[i]) continue;
    const slot = keySlot(byte, data1[i]);
    if (byte >= noteOn && data2[i] > 0) {
      open++;
      if (sounding[slot]++ > 0 && overlaps++ === 0) firstOverlap = i;
    } else if (sounding[slot] > 0) {
      open--;
      sounding[slot]--;
    } else onStrayOff?.(i);
  }
  if (open > 0) sounding.fill(0);
  return { open, overlaps, firstOverlap };
}

/** Works backwards, so that a note-off goes to the nearest note before it and one loss shifts no others. */
function openNotes({ length, tick, status, data1, data2 }: Events): OpenNote[] {
  const keys = new Map<number, { unpairedOffs: number; next: number; silencedBy: number }>();
  const nextAllOff = new Array<number>(16).fill(Infinity);
  const notes: OpenNote[] = [];
  for (let row = length - 1; row >= 0; row--) {
    const channel = channelOf(status[row]);
    const isAllOff = data1[row] === Control.allNotesOff || data1[row] === Control.allSoundOff;
    if (kindOf(status[row]) === Status.control && isAllOff) nextAllOff[channel] = row;
    if (status[row] >= Status.keyPressure) continue;

    const slot = keySlot(status[row], data1[row]);
    let key = keys.get(slot);
    if (!key) keys.set(slot, (key = { unpairedOffs: 0, next: Infinity, silencedBy: Infinity }));
    // A doubled note ends with its twin, not as the twin starts.
    const doubled = tick[key.next] === tick[row] && isNoteOn(status[key.next], data2[key.next]);
    if (!doubled) key.silencedBy = key.next;
    key.next = row;
    if (isNoteOff(status[row], data2[row])) key.unpairedOffs++;
    else if (key.unpairedOffs > 0) key.unpairedOffs--;
    else {
      const silencedBy = Math.min(key.silencedBy, nextAllOff[channel]);
      notes.push({ row, silencedBy: silencedBy < length ? silencedBy : -1 });
    }
  }
  return notes.reverse();
}

/** For each key, the ticks of the note-offs that end no note in their own track. */
function strayOffs(tracks: readonly ReadTrack[]): Map<number, number[]> {
  const offs = new Map<number, number[]>();
  for (const { events } of tracks) {
    countOpen(events, undefined, (row) =>
      addTo(offs, keySlot(events.status[row], events.data1[row]), events.tick[row]),
    );
  }
  for (const ticks of offs.values()) ticks.sort((a, b) => a - b);
  return offs;
}

interface Surroundings {
  readonly quarter: Ticks;
  readonly songEnd: Ticks;
  readonly offs: ReadonlyMap<number, readonly number[]>;
  readonly isDrum: (row: number) => boolean;
}

function releaseTick(
  { events, end }: ReadTrack,
  note: OpenNote,
  { quarter, songEnd, offs, isDrum }: Surroundings,
): Ticks {
  const start = events.tick[note.row];
  const status = events.status[note.row];
  const elsewhere = offs.get(keySlot(status, events.data1[note.row])) ?? [];
  const byDefault = isDrum(note.row) ? start + Math.ceil(quarter / 4) : Math.max(end, start + quarter);
  const intended = elsewhere[firstAtOrAfter(elsewhere, start + 1)] ?? byDefault;
  return Math.min(intended, songEnd, note.silencedBy < 0 ? Infinity : events.tick[note.silencedBy]);
}

function withReleases(track: ReadTrack, notes: readonly OpenNote[], surroundings: Surroundings): Events {
  const { events } = track;
  const releases = notes
    .map((note) => ({ row: note.row, tick: releaseTick(track, note, surroundings) }))
    .sort((a, b) => a.tick - b.tick);
  const builder = new EventsBuilder(events.length + releases.length);
  let copied = 0;
  for (const { row, tick } of releases) {
    // A release comes before the other events of its tick, such as a restrike, but after its own note.
    while (copied < events.length && (events.tick[copied] < tick || copied <= row))
      builder.copy(events, copied++);
    builder.add(tick, Status.noteOff | channelOf(events.status[row]), events.data1[row], RELEASE_VELOCITY);
  }
  builder.copyRows(events, copied);
  return builder.build();
}

/**
 * The events of tracks that play together, with a note-off for every note, none past the end of the
 * longest track. Adds what it finds to each track's repairs.
 */
export function releaseNotes(tracks: readonly ReadTrack[], quarter: Ticks): Events[] {
  const songEnd = tracks.reduce((latest, { end }) => Math.max(latest, end), 0);
  let offs: Surroundings['offs'] | undefined;
  const song: Song = {
    format: 1,
    division: quarter,
    tracks: tracks.map(({ events }, id) => makeTrack(id, events)),
  };
  return tracks.map((track, trackIndex) => {
    const { offsets, repairs } = track;
    let { events } = track;
    let counts = countOpen(events);
    if (counts.open > 0) {
      const notes = openNotes(events);
      repairs.add('unreleased-note', offsets[notes[0].row], notes.length);
      const ignored = new Uint8Array(events.length);
      for (const { row } of notes) ignored[row] = 1;
      counts = countOpen(events, ignored);
      offs ??= strayOffs(tracks);
      events = withReleases(track, notes, {
        quarter,
        songEnd,
        offs,
        isDrum: drumRows(song, song.tracks[trackIndex]),
      });
    }
    if (counts.overlaps > 0) repairs.add('overlapping-notes', offsets[counts.firstOverlap], counts.overlaps);
    return events;
  });
}
