// A song that loops by itself, laid out lap after lap. A take runs on over it, and is not piled into one lap.
import { recipeCache } from '../../common/memo.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { isChannelStatus, isHoldPedal, Status } from '../../midi/messages.ts';
import { clipsIn, withClips, withOffset } from '../edit/clips.ts';
import { rewindEvents } from '../edit/lasting-events.ts';
import { editTracks } from '../edit/patch.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { heldNotes } from '../effects/hold.ts';
import { homeNote } from '../effects/transposer.ts';
import { type Events, EventsBuilder, FileStatus } from '../events.ts';
import { isMeta, Meta } from '../meta.ts';
import { notesOf } from '../notes.ts';
import { optionsOf } from '../patterns/variation.ts';
import {
  type Clip,
  clipEnd,
  findPattern,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  withEvents,
} from '../song.ts';
import { closingBarLine } from '../time/bar-bounds.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { EARLY } from './played.ts';

/** The length of one lap of the whole song. */
export const lapOf = (song: Song): Ticks => Math.round(closingBarLine(song, songEnd(song)));

/** The laps from the one before a tick until well past another. */
export function lapsAround(song: Song, from: Ticks, to: Ticks): TickRange {
  const lap = Math.max(1, lapOf(song));
  return { start: lap * (Math.floor(from / lap) - 1), end: lap * Math.ceil((to + 4 * (to - from)) / lap) };
}

/** A clip that spans a loop counts its passes on while that goes round. */
function countedOn(track: Track, clip: Clip, loop: TickRange, elapsed: Ticks): Clip {
  const { length = 1, events } = findPattern(track, clip.pattern) ?? {};
  const spans = clip.start <= loop.start && clipEnd(clip) >= loop.end;
  return spans && events && optionsOf(events)
    ? withOffset(clip, clip.offset + length * Math.floor(elapsed / length))
    : clip;
}

/** The song as it plays once a loop has gone round for so many ticks. Around the `whole` song, arpeggios run on too. */
export const afterLaps = (song: Song, loop: TickRange, elapsed: Ticks, whole: boolean): Song =>
  editTracks(song, (track) => {
    if (elapsed === 0) return track;
    const { clips, settings } = track;
    const counted = clips
      ? withClips(
          track,
          clips.map((clip) => countedOn(track, clip, loop, elapsed)),
        )
      : track;
    const arpeggiator = whole && arpeggiatorOf(settings);
    const step = arpeggiator ? arpeggiator.rate * tempoMap(song).tickAtQuarters(1) : 0;
    if (!arpeggiator || (arpeggiator.order !== 'random' && (elapsed + 1e-6) % step < 1e-3)) return counted;
    const runOn = { ...arpeggiator, elapsed: (arpeggiator.elapsed ?? 0) + elapsed };
    return { ...counted, settings: { ...settings, arpeggiator: runOn } };
  });

const SIGNATURES = [Meta.tempo, Meta.timeSignature, Meta.keySignature];

/** Each lap starts with the values that the first had. What only sets the synth up is not sent again. */
function repeatedEvents(track: Track, lap: Ticks, end: Ticks, from: Ticks, early: Ticks): Events {
  const latch = arpeggiatorOf(track.settings)?.latch;
  const events = latch ? heldNotes(track.events, true, lap) : track.events;
  const { tick, status, data1, data2 } = events;
  const notes = notesOf(events);
  const [opened, after] = [1, lap].map((at) => firstAtOrAfter(tick, at));
  const changes = SIGNATURES.filter((type) =>
    status.some((_, row) => row >= opened && isMeta(events, row, [type])),
  );
  const rewind = rewindEvents(events, opened, events.length, -1);
  if (notes.start[0] > 0) rewind.push(...homeNote(track, 0, 0));
  const rows = [...tick.keys()]
    .slice(0, after)
    .filter((row) =>
      status[row] === FileStatus.meta
        ? isMeta(events, row, [...changes, Meta.lyric])
        : row >= opened || (isChannelStatus(status[row]) && status[row] < Status.control),
    );
  /** By row, for a note and for what lifts a pedal past the lap: where it counts as starting. */
  const startOf = new Map<number, Ticks>();
  notes.start.forEach((start, note) => {
    // One that is only early for the end belongs to what would come after.
    const counts = start + (notes.end[note] - start > early ? early : 0);
    startOf.set(notes.off[note], counts);
    if (notes.on[note] < after) startOf.set(notes.on[note], counts);
  });
  for (let row = after; row < events.length; row++)
    if (isHoldPedal(status[row], data1[row]) && data2[row] === 0) startOf.set(row, 0);
  const tails = [...startOf.keys()].filter((row) => row >= after).sort((a, b) => a - b);
  if (rows.length + tails.length === 0) return track.events;
  const metas = rows.filter((row) => isMeta(events, row, changes));
  const out = new EventsBuilder(events.length);
  out.copyRows(events, 0, after);
  for (let at = lap; at < end + lap; at += lap) {
    for (const row of at === lap || at > from ? tails : [])
      if (at - lap + (startOf.get(row) ?? 0) < end) out.copy(events, row, Math.min(at, end));
    for (const event of at < end ? rewind : [])
      if (at >= from || event.status === FileStatus.meta) out.push({ ...event, tick: at });
    for (const row of at >= end ? [] : at < from ? metas : rows) {
      const start = startOf.get(row) ?? tick[row];
      if (at + start < end) out.copy(events, row, Math.min(at + tick[row], end));
    }
  }
  for (let row = after; row < events.length; row++) if (!startOf.has(row)) out.copy(events, row);
  return out.build();
}

function repeatedClips(track: Track, lap: Ticks, end: Ticks, from: Ticks): Clip[] {
  const whole = { start: 0, end: lap };
  const clips = clipsIn(track, whole);
  const [first] = clips;
  if (first?.length === lap && !first.fills && lap % (findPattern(track, first.pattern)?.length ?? 1) === 0)
    return [{ ...first, length: end }];
  const laid: Clip[] = [];
  for (let at = 0; at < end; at = Math.max(at + lap, from))
    for (const clip of clips) laid.push({ ...countedOn(track, clip, whole, at), start: clip.start + at });
  return clipsIn({ clips: laid }, { start: 0, end });
}

const remembered = recipeCache<Events, Events>();

/** The song, going round until a tick. Laps between the first and `from` have only their tempo and meter. */
export function repeatedUntil(song: Song, end: Ticks, from: Ticks = 0): Song {
  const lap = end > 0 ? lapOf(song) : 0;
  if (lap === 0 || end <= lap) return song;
  return editTracks(song, (track) => {
    const { arpeggiator, transposes, transpose, input } = track.settings;
    const recipe = [lap, end, from, arpeggiator?.on && arpeggiator.latch, transposes && [transpose, input]];
    const events = remembered(track.events, recipe, () =>
      repeatedEvents(track, lap, end, from, tempoMap(song).tickAtQuarters(EARLY)),
    );
    const timeline = events === track.events ? track : withEvents(track, events);
    return track.clips ? withClips(timeline, repeatedClips(track, lap, end, from)) : timeline;
  });
}
