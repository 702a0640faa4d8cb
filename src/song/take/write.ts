// Puts passes on tracks.
import { firstAtOrAfter } from '../../common/search.ts';
import { settingKey } from '../../midi/controllers.ts';
import { isRelease } from '../../midi/sounding.ts';
import { editTrack, withChangedEvents } from '../edit/patch.ts';
import { restated, selectsNrpn } from '../edit/selections.ts';
import { addTrack } from '../edit/tracks.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { heldNotes } from '../effects/hold.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { channelMask } from '../gear/mpe.ts';
import { channelsOf, hasNotes, notesOf } from '../notes.ts';
import {
  audibility,
  findTrack,
  makeTrack,
  nextTrackId,
  type Song,
  songEnd,
  type Track,
  type TrackSettings,
  updateTrack,
} from '../song.ts';
import { erasePerformance } from './erase.ts';
import type { Pass, TakePlan } from './passes.ts';

/** A last pass that was stopped earlier than this is not the one that the player meant to keep. */
const MIN_SHARE_OF_PASS = 0.75;

/** Adds a track with the id `nextTrackId(song)`. Unless the settings say so, it forces no channel, so MPE survives. */
export function addTakeTrack(song: Song, name: string, own: TrackSettings = {}): Song {
  // Keys that had no track were heard beside the solos.
  const settings = audibility(song)(makeTrack(-1)) ? own : { ...own, solo: true };
  return updateTrack(addTrack(song, name, 0), nextTrackId(song), (track) => ({ ...track, settings }));
}

/** Marks one row of `events` for each of `others` that it holds. */
export function rowsLike(events: Events, others: readonly { events: Events }[]): Uint8Array {
  const found = new Uint8Array(events.length);
  for (const other of others) {
    const { length, tick, status, data1, data2 } = other.events;
    for (let i = 0; i < length; i++) {
      for (let row = firstAtOrAfter(events.tick, tick[i]); events.tick[row] === tick[i]; row++) {
        const same =
          events.status[row] === status[i] &&
          events.data1[row] === data1[i] &&
          events.data2[row] === data2[i];
        if (found[row] || !same) continue;
        found[row] = 1;
        break;
      }
    }
  }
  return found;
}

/** Whether two notes overlap on one key, one from each. */
function sharesKey(own: Events, played: Events): boolean {
  const [notes, { on, start, end }] = [notesOf(own), notesOf(played)];
  return on.some((row, index) => {
    for (
      let note = firstAtOrAfter(notes.start, start[index] - notes.longest);
      notes.start[note] < end[index];
      note++
    )
      if (notes.end[note] > start[index] && own.data1[notes.on[note]] === played.data1[row]) return true;
    return false;
  });
}

/** Where a take shares a key with an arpeggiator's own, their note-offs could swap, so those get the length that they are held for. */
function readyFor(song: Song, track: Track, passes: readonly Pass[]): Track {
  const latch = arpeggiatorOf(track.settings)?.latch;
  return latch && passes.some(({ events }) => sharesKey(track.events, events))
    ? { ...track, events: heldNotes(track.events, latch, songEnd(song)) }
    : track;
}

/** Keeps the order played within a tick, which `Patch` would sort by kind. */
function merged(old: Track, given: readonly Pass[], provisional: readonly Pass[]): Track {
  // A take has each key for as long as it was latched, and no longer.
  const latches = arpeggiatorOf(old.settings)?.latch;
  const passes = latches
    ? given.map((pass) => ({ ...pass, events: heldNotes(pass.events, false, pass.end) }))
    : given;
  const contested = passes.flatMap(({ events }) => (selectsNrpn(events) ? channelsOf(events) : []));
  const track = contested.length > 0 ? { ...old, events: restated(old.events, channelMask(contested)) } : old;
  const builder = new EventsBuilder(track.events.length);
  const later: [Events, Uint8Array][] = [];
  for (const { events, end } of passes) {
    // A release that opens its tick goes first, or it would end a note of the track's that starts there.
    const leads = new Uint8Array(events.length);
    for (let row = 0; row < events.length; row++) {
      const opensTick = events.tick[row] !== events.tick[row - 1] || leads[row - 1] === 1;
      const closes =
        isRelease([events.status[row], events.data1[row], events.data2[row]]) ||
        (events.tick[row] === end && leads[row - 1] === 1 && events.tick[row - 1] === end);
      if (!opensTick || !closes) continue;
      leads[row] = 1;
      builder.copy(events, row);
    }
    later.push([events, leads]);
  }
  const stale = rowsLike(track.events, provisional);
  for (const [events, skipped] of [[track.events, stale] as const, ...later])
    builder.copyRows(events, 0, events.length, 0, skipped);
  return withChangedEvents(track, builder.build());
}

/** Adds passes to a track, in the place of any `provisional` versions of them that it was given before. */
export function overdub(
  song: Song,
  id: number,
  passes: readonly Pass[],
  provisional: readonly Pass[] = [],
): Song {
  return editTrack(song, id, (track) =>
    merged(provisional.length > 0 ? track : readyFor(song, track, passes), passes, provisional),
  );
}

/** Puts a pass in the place of what the track played in its stretch. One without notes replaces only the controls that it moves. */
export function replaceWith(song: Song, id: number, pass: Pass): Song {
  const { status, data1 } = pass.events;
  const moved = Array.from(status, (own, row) => settingKey(own, data1[row])).filter((key) => key >= 0);
  const only = hasNotes(pass) ? undefined : new Set(moved);
  return editTrack(song, id, (track) => merged(erasePerformance(track, [pass], { only }), [pass], []));
}

/** The last pass that has notes and was played nearly through. */
function passToKeep(passes: readonly Pass[], { loop, punch }: TakePlan): Pass {
  const start = Math.max(loop?.start ?? 0, punch?.start ?? 0);
  const end = Math.min(loop?.end ?? Infinity, punch?.end ?? Infinity);
  const withNotes = passes.filter(hasNotes);
  const whole = withNotes.findLast((pass) => pass.end - start >= MIN_SHARE_OF_PASS * (end - start));
  return whole ?? withNotes.at(-1) ?? passes[passes.length - 1];
}

/** Writes a take that replaces: one pass, after whatever the first pass played on its way into the loop. */
export function replaceWithTake(song: Song, id: number, passes: readonly Pass[], plan: TakePlan): Song {
  if (passes.length === 0 || !findTrack(song, id)) return song;
  const kept = passToKeep(passes, plan);
  const [first] = passes;
  const leadsIn = first !== kept && Math.min(first.start, first.events.tick[0]) < kept.start;
  return replaceWith(leadsIn ? replaceWith(song, id, first) : song, id, kept);
}
