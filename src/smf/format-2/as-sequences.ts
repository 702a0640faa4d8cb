// A rendered song as format 2 again, for as long as its tracks play one at a time.
import { sameValues } from '../../common/collections.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { isNoteOn } from '../../midi/messages.ts';
import { metaInForce } from '../../song/edit/conductor.ts';
import { patchTrack } from '../../song/edit/patch.ts';
import { EventsBuilder, FileStatus, payloadOf } from '../../song/events.ts';
import { isMeta, Meta, metaEvent, metaIndexes } from '../../song/meta.ts';
import { noteCount, notesOf } from '../../song/notes.ts';
import { type Song, songEnd, type Track } from '../../song/song.ts';
import { type FileSong, isImplied, RESETS } from './in-a-row.ts';

/** These belong to a time, whichever track holds them. */
const TIMED = [Meta.tempo, Meta.timeSignature, Meta.keySignature, Meta.marker, Meta.cuePoint, Meta.lyric];

/** A track without notes stays after the one before it. */
function inPlayingOrder(tracks: readonly Track[]): Track[] {
  let entry = 0;
  return tracks
    .map((track) => ({ track, entry: (entry = notesOf(track.events).start[0] ?? entry) }))
    .sort((a, b) => a.entry - b.entry)
    .map(({ track }) => track);
}

/** Where each track's sequence starts, or undefined if one sends anything before the last has finished. */
function startsOf(tracks: readonly Track[]): Ticks[] | undefined {
  const starts: Ticks[] = [];
  let free = 0;
  for (const [index, { events }] of tracks.entries()) {
    const { tick, status, data2 } = events;
    // Names, and a part's set-up, stand at tick 0 wherever it comes in.
    const isPlaced = (row: number): boolean =>
      tick[row] > 0 ||
      isNoteOn(status[row], data2[row]) ||
      (status[row] !== FileStatus.meta && noteCount(events) === 0);
    const sent = tick.filter((_, row) => status[row] !== FileStatus.meta && isPlaced(row));
    if (sent[0] < free) return undefined;
    const first = tick.find((at, row) => at >= free && isPlaced(row)) ?? Infinity;
    starts.push(Math.max(free, Math.min(first, tracks[index - 1]?.end ?? 0)));
    free = sent.at(-1) ?? starts[index];
  }
  return starts;
}

/** States the tempo and meter that the song has at a sequence's start, where it would start with others. */
function withOpeningOf(song: Song, sequence: Track, start: Ticks): Track {
  const { events } = sequence;
  const lacking = RESETS.flatMap(({ data1: type, payload: usual = [] }) => {
    const wanted = metaInForce(song, type, start)?.payload ?? usual;
    const row = metaIndexes(events, type).findLast((own) => events.tick[own] === 0);
    return sameValues(wanted, row === undefined ? usual : payloadOf(events, row))
      ? []
      : metaEvent(0, type, wanted);
  });
  return sequence.end > 0 ? patchTrack(sequence, [], lacking) : sequence;
}

/** Undefined if the tracks overlap. */
export function asSequences(song: Song): FileSong | undefined {
  const ordered = inPlayingOrder(song.tracks);
  const starts = startsOf(ordered);
  if (!starts) return undefined;
  const ends = [...starts.slice(1), songEnd(song)];
  const builders = ordered.map(() => new EventsBuilder());
  ordered.forEach(({ events }, index) =>
    events.tick.forEach((tick, row) => {
      const strays = tick < starts[index] || tick > ends[index];
      const to = strays && isMeta(events, row, TIMED) ? lastAtOrBefore(starts, tick) : index;
      if (isImplied(events, row) && tick === starts[to]) return;
      builders[to].copy(events, row, Math.max(0, Math.min(tick, ends[to]) - starts[to]));
    }),
  );
  const tracks = ordered.map((track, index) =>
    withOpeningOf(
      song,
      { ...track, events: builders[index].build(), end: ends[index] - starts[index] },
      starts[index],
    ),
  );
  return { ...song, format: 2, tracks };
}
