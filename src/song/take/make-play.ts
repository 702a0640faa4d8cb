// Changes as little of a track as it can to make it play a given list of notes. Each step is checked by rendering.
import type { Ticks } from '../../common/units.ts';
import { channelOf } from '../../midi/messages.ts';
import { clamp } from '../edit/check.ts';
import { editTrack, patchTrack } from '../edit/patch.ts';
import { addTrackBeside, trackChannel } from '../edit/tracks.ts';
import { writeOutClipsIn } from '../edit/write-out.ts';
import { arpeggiatorOf, CHORD_WAIT } from '../effects/arpeggiator.ts';
import { effectsOf } from '../effects/chain.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf, writtenFrom } from '../effects/swing.ts';
import { eventAt, type TrackEvent } from '../events.ts';
import { notesOf } from '../notes.ts';
import { transposersFor } from '../render/render-song.ts';
import { findTrack, type Song, songEnd, type TickRange, type Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import {
  compared,
  completed,
  eventsFor,
  firstInFirstOut,
  type HeardNote,
  notesPlayed,
  pressureRows,
  ROUNDING,
  type Sounded,
} from './heard-notes.ts';

/** The track without the keys of each phrase that plays in a range, as far as that is `within` another. */
function withoutPhrases(song: Song, track: Track, { start, end }: TickRange, within: TickRange): Track {
  const events = heldNotes(track.events, !!arpeggiatorOf(track.settings)?.latch, songEnd(song));
  const [notes, swing] = [notesOf(events), swingOf(song, track.settings)];
  const wait = tempoMap(song).tickAtQuarters(CHORD_WAIT) + ROUNDING;
  let [first, after, until] = [0, 0, -Infinity];
  for (; after < notes.length; until = Math.max(until, notes.end[after++])) {
    if (notes.start[after] < until) continue;
    if (swing.heard(notes.start[after]) > end + wait) break;
    if (swing.heard(notes.start[after]) <= start) first = after;
  }
  const [from, to] = [within.start, within.end].map((tick) => writtenFrom(swing, tick));
  const removed: number[] = [];
  const added: TrackEvent[] = [];
  for (let note = first; note < after; note++) {
    if (notes.end[note] <= from || notes.start[note] >= to) continue;
    const [on, off] = [notes.on[note], notes.off[note]].map((row) => eventAt(events, row));
    removed.push(notes.on[note], notes.off[note]);
    if (on.tick < from) added.push(on, { ...off, tick: from });
    if (off.tick > to) added.push({ ...on, tick: to }, off);
  }
  return removed.length > 0 ? patchTrack({ ...track, events }, removed, added) : track;
}

/** The track without the notes that start with any of these, on the same channel. */
function withoutNotes(song: Song, track: Track, extra: readonly HeardNote[]): Track {
  const [{ on, off, start }, { heard }] = [notesOf(track.events), swingOf(song, track.settings)];
  const [starts, pressure] = [
    new Set(extra.map((note) => 16 * note.start + note.channel)),
    pressureRows(track.events),
  ];
  const rows = [...on.keys()].flatMap((note) => {
    const channel = track.settings.channel ?? channelOf(track.events.status[on[note]]);
    return starts.has(16 * heard(start[note]) + channel)
      ? [on[note], off[note], ...(pressure.get(note) ?? [])]
      : [];
  });
  return patchTrack(
    track,
    rows.filter((row) => row >= 0),
  );
}

/** The notes that a track's settings would turn into these, as nearly as there are any. */
function asWritten(song: Song, track: Track, notes: readonly HeardNote[]): HeardNote[] {
  const { route, semitonesAt } = effectsOf(song, track, { transposer: transposersFor(song) });
  const swing = swingOf(song, track.settings);
  const written = (tick: Ticks): Ticks => (tick < Infinity ? Math.round(swing.written(tick)) : tick);
  const own = track.settings.channel === undefined ? undefined : trackChannel(track);
  return notes.map(({ start, end, channel, key, velocity, release, pressure }) => {
    const transpose = route.drums?.includes(channel) ? 0 : (route.transpose ?? 0);
    return {
      start: written(start),
      end: written(end),
      channel: own ?? channel,
      key: clamp(key - transpose - semitonesAt(start, channel), 0, 127),
      velocity: clamp(Math.round(velocity / (route.velocityScale ?? 1)), 1, 127),
      release,
      pressure: pressure?.map((event) => ({ ...event, tick: written(event.tick) })),
    };
  });
}

/**
 * Makes a track play these notes and no others. Those that its settings cannot give go to a new track beside it, which
 * also gets the pedals if an arpeggiator would keep them from the synth. An arpeggio is changed only `within` a range.
 */
export function makePlay(
  before: Song,
  id: number,
  { notes, pedals }: Sounded,
  within: TickRange = { start: 0, end: 0 },
): Song {
  const track = findTrack(before, id);
  if (!track) return before;
  const arpeggiates = arpeggiatorOf(track.settings) !== undefined;
  const isOutside = ({ start }: HeardNote): boolean =>
    arpeggiates && (start < within.start || start >= within.end);
  const wanted = firstInFirstOut(notes);
  const played = notesPlayed(before, id);
  const steps = new Set(played.map(({ start }) => start));
  // Outside the range, an arpeggio may go on from another key than it would have.
  const inside = wanted.filter((note) => !isOutside(note) || !steps.has(note.start));
  const differences = (own: Song): ReturnType<typeof compared> =>
    compared(
      (own === before ? played : notesPlayed(own, id)).filter((note) => !isOutside(note)),
      inside,
    );
  let song = before;
  let { extra, missing } = differences(song);
  // Taking notes away can change those next to them. Each round reaches twice as far, so there are few.
  for (let reach = 0; extra.length > 0 && reach <= 2 * songEnd(song); reach = 2 * reach || song.division) {
    const range = { start: extra[0].start - reach, end: extra[extra.length - 1].start + reach };
    const written = writeOutClipsIn(song, id, range);
    if (written !== song) extra = differences(written).extra;
    song = editTrack(written, id, (own) =>
      arpeggiates ? withoutPhrases(written, own, range, within) : withoutNotes(written, own, extra),
    );
    ({ extra, missing } = differences(song));
  }
  if (missing.length === 0) return song;

  const whole = arpeggiates ? missing : completed(missing, played);
  if (!arpeggiates) {
    const inPlace = editTrack(song, id, (own) =>
      patchTrack(own, [], eventsFor(asWritten(song, track, whole))),
    );
    const left = differences(inPlace);
    if (left.extra.length + left.missing.length === 0) return inPlace;
  }
  return addTrackBeside(song, id, 'as heard', [...eventsFor(whole), ...(arpeggiates ? pedals : [])]);
}
