// Changes as little of a track as it can to make it play a given list of notes. Each step is checked by rendering.
import { addTo } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, Status } from '../../midi/messages.ts';
import { keySlot, noteOffFor } from '../../midi/sounding.ts';
import { editTrack, patchTrack } from '../edit/patch.ts';
import { addTrackBeside, trackChannel } from '../edit/tracks.ts';
import { writeOutClipsIn } from '../edit/write-out.ts';
import { arpeggiatorOf, CHORD_WAIT } from '../effects/arpeggiator.ts';
import { effectsOf } from '../effects/chain.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf } from '../effects/swing.ts';
import { eventOf, type Events, type TrackEvent } from '../events.ts';
import { notesOf } from '../notes.ts';
import { renderTrack, transposersFor } from '../render/render-song.ts';
import { findTrack, type Song, songEnd, type TickRange, type Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import type { HeardNote } from './sent.ts';

/** Swing has no written tick for some of the ticks that can be heard. */
const ROUNDING: Ticks = 1;

export function listNotes(events: Events): HeardNote[] {
  const { on, start, end } = notesOf(events);
  return Array.from(on, (row, note) => ({
    start: start[note],
    end: end[note],
    channel: channelOf(events.status[row]),
    key: events.data1[row],
    velocity: events.data2[row],
  }));
}

export function notesPlayed(song: Song, id: number): HeardNote[] {
  const track = findTrack(song, id);
  return track ? listNotes(renderTrack(song, track)) : [];
}

/** Of overlapping notes on one key, the first to start is the first to end, as in a track. */
function firstInFirstOut(notes: readonly HeardNote[]): HeardNote[] {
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
  const endsAlike = (open ? end - note.end : Math.abs(end - note.end)) <= ROUNDING;
  return endsAlike && note.channel === channel && note.key === key && note.velocity === velocity;
}

/** The notes that a track plays and should not, in order, and those that it lacks. */
function compared(
  song: Song,
  id: number,
  wanted: readonly HeardNote[],
): { extra: HeardNote[]; missing: HeardNote[] } {
  const extra = new Set(notesPlayed(song, id));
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

/** The track without the keys of each phrase that plays in a range. */
function withoutPhrases(song: Song, track: Track, { start, end }: TickRange): Track {
  const events = heldNotes(track.events, !!arpeggiatorOf(track.settings)?.latch, songEnd(song));
  const [notes, { heard }] = [notesOf(events), swingOf(song, track.settings)];
  const wait = tempoMap(song).tickAtQuarters(CHORD_WAIT) + ROUNDING;
  let [first, after, until] = [0, 0, -Infinity];
  for (; after < notes.length; until = Math.max(until, notes.end[after++])) {
    if (notes.start[after] < until) continue;
    if (heard(notes.start[after]) > end + wait) break;
    if (heard(notes.start[after]) <= start) first = after;
  }
  const rows = [...notes.on.slice(first, after), ...notes.off.slice(first, after)];
  return first === after ? track : patchTrack({ ...track, events }, rows);
}

/** The track without the notes that start with any of these, on the same channel. */
function withoutNotes(song: Song, track: Track, extra: readonly HeardNote[]): Track {
  const [{ on, off, start }, { heard }] = [notesOf(track.events), swingOf(song, track.settings)];
  const starts = new Set(extra.map((note) => 16 * note.start + note.channel));
  const rows = [...on.keys()].flatMap((note) => {
    const channel = track.settings.channel ?? channelOf(track.events.status[on[note]]);
    return starts.has(16 * heard(start[note]) + channel) ? [on[note], off[note]] : [];
  });
  return patchTrack(
    track,
    rows.filter((row) => row >= 0),
  );
}

const eventsFor = (notes: readonly HeardNote[]): TrackEvent[] =>
  notes.flatMap(({ start, end, channel, key, velocity }) => [
    eventOf(start, [Status.noteOn | channel, key, velocity]),
    eventOf(Math.max(end, start + 1), noteOffFor(keySlot(channel, key))),
  ]);

/** The notes that a track's settings would turn into these, as nearly as there are any. */
function asWritten(song: Song, track: Track, notes: readonly HeardNote[]): HeardNote[] {
  const { route, semitonesAt } = effectsOf(song, track, { transposer: transposersFor(song) });
  const { written } = swingOf(song, track.settings);
  const own = track.settings.channel === undefined ? undefined : trackChannel(track);
  const within = (value: number, least: number): number => Math.min(127, Math.max(least, Math.round(value)));
  return notes.map(({ start, end, channel, key, velocity }) => {
    const transpose = route.drums?.includes(channel) ? 0 : (route.transpose ?? 0);
    return {
      start: Math.round(written(start)),
      end: Math.round(written(end)),
      channel: own ?? channel,
      key: within(key - transpose - semitonesAt(start, channel), 0),
      velocity: within(velocity / (route.velocityScale ?? 1), 1),
    };
  });
}

/**
 * Makes a track play these notes and no others. Those that its settings cannot give go to a new track beside it, which
 * also gets the `pedals` if an arpeggiator would keep them from the synth.
 */
export function makePlay(
  before: Song,
  id: number,
  notes: readonly HeardNote[],
  pedals: readonly TrackEvent[],
): Song {
  const track = findTrack(before, id);
  if (!track) return before;
  const wanted = firstInFirstOut(notes);
  const arpeggiates = arpeggiatorOf(track.settings) !== undefined;
  let song = before;
  let { extra, missing } = compared(song, id, wanted);
  // Taking notes away can change those next to them. Each round reaches twice as far, so there are few.
  for (let reach = 0; extra.length > 0 && reach <= 2 * songEnd(song); reach = 2 * reach || song.division) {
    const range = { start: extra[0].start - reach, end: extra[extra.length - 1].start + reach };
    const written = writeOutClipsIn(song, id, range);
    if (written !== song) extra = compared(written, id, wanted).extra;
    song = editTrack(written, id, (own) =>
      arpeggiates ? withoutPhrases(written, own, range) : withoutNotes(written, own, extra),
    );
    ({ extra, missing } = compared(song, id, wanted));
  }
  if (missing.length === 0) return song;

  if (!arpeggiates) {
    const added = eventsFor(asWritten(song, track, missing));
    const inPlace = editTrack(song, id, (own) => patchTrack(own, [], added));
    const left = compared(inPlace, id, wanted);
    if (left.extra.length + left.missing.length === 0) return inPlace;
  }
  return addTrackBeside(song, id, 'as heard', [...eventsFor(missing), ...(arpeggiates ? pedals : [])]);
}
