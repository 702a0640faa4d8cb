import type { Ticks } from '../../common/units.ts';
import { type Grid, gridOf } from '../time/grid.ts';
import { channelMask, hasChannel, lowestMember, type Zone, zoneOf } from '../gear/mpe.ts';
import { channelsOf, noteCount } from '../notes.ts';
import { findTrack, type Song, type Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { wholeTick } from './check.ts';
import { type Expression, expressionOf } from '../gear/expression.ts';
import { type NoteBatch, batchOf, type Selection } from './note-batch.ts';
import { changeNotes, type NoteEdit, placeNotes } from './place.ts';
import { trackChannel } from './tracks.ts';

/** Copied notes. `start` and `end` are quarter notes from the first note, so they fit any division. */
export interface CopiedNotes extends Omit<NoteBatch, 'source'> {
  readonly zone: Zone;
  /** That of the track that they came from, and how its ticks became quarter notes. */
  readonly expression: Expression | undefined;
  readonly toQuarters: (tick: Ticks) => number;
}

/** Undefined when nothing is selected, so that the clipboard can be left as it is. */
export function copyNotes(song: Song, id: number, selection: Selection): CopiedNotes | undefined {
  const track = findTrack(song, id);
  const batch = track && batchOf(track.events, selection);
  if (!track || !batch?.length) return undefined;
  const tempo = tempoMap(song);
  const origin = tempo.quartersAt(batch.start[0]);
  const toQuarters = (tick: number): number => tempo.quartersAt(tick) - origin;
  return {
    ...batch,
    start: batch.start.map(toQuarters),
    end: batch.end.map(toQuarters),
    zone: zoneOf(song, track),
    expression: expressionOf(song, track),
    toQuarters,
  };
}

const MAX_REMNANT_NOTES = 3;

/** A track with too little in it to tell whether it is MPE, as after a cut, takes the zone of the copy. */
function zoneFor(song: Song, track: Track, copied: CopiedNotes): Zone {
  const zone = zoneOf(song, track);
  if (zone.members) return zone;
  const used = channelsOf(track.events);
  const isRemnant =
    track.settings.channel === undefined &&
    used.some((channel) => hasChannel(copied.zone.members, channel)) &&
    noteCount(track.events) <= MAX_REMNANT_NOTES;
  return noteCount(track.events) === 0 || isRemnant ? copied.zone : zone;
}

/**
 * Puts the first copied note on a tick of the track. Notes keep a channel that the track already uses,
 * and otherwise take the track's own, or in MPE a member channel.
 */
export const pasteNotes = (song: Song, id: number, copied: CopiedNotes, tick: Ticks): NoteEdit =>
  placeNotes(song, id, (track) => {
    const tempo = tempoMap(song);
    const origin = tempo.quartersAt(wholeTick(tick));
    const toTicks = (quarters: number): number => Math.round(tempo.tickAtQuarters(origin + quarters));
    const zone = zoneFor(song, track, copied);
    const used = channelMask(channelsOf(track.events)) | zone.members;
    const own = zone.members ? lowestMember(zone) : trackChannel(track);
    // A member must not land on the manager channel, where its expression would be dropped.
    const keeps = (channel: number): boolean =>
      hasChannel(zone.members && hasChannel(copied.zone.members, channel) ? zone.members : used, channel);
    const { expression: from, toQuarters } = copied;
    return {
      ...copied,
      source: new Int32Array(copied.length).fill(-1),
      origin: from ? copied.origin : new Int32Array(copied.length).fill(-1),
      pasted: from && { from, move: (old) => toTicks(toQuarters(old)) },
      zone,
      start: copied.start.map(toTicks),
      end: copied.end.map(toTicks),
      channel: copied.channel.map((channel) => (keeps(channel) ? channel : own)),
    };
  });

/** Repeats the notes straight after the grid cells that they cover (quarter notes, by default). Returns the copies. */
export const duplicateNotes = (
  song: Song,
  id: number,
  selection: Selection,
  grid: Grid = gridOf(song, 1),
): NoteEdit =>
  changeNotes(song, id, selection, ({ length, source, start, end }) => {
    let last = start[length - 1];
    for (let i = 0; i < length; i++) last = Math.max(last, end[i] - 1);
    const shift = grid.next(last) - grid.floor(start[0]);
    source.fill(-1);
    for (let i = 0; i < length; i++) {
      start[i] += shift;
      end[i] += shift;
    }
  });
