// A format 2 file's tracks are sequences that play one after another, each in its own ticks. Nothing outside
// `smf` knows that: it is given tracks that play together.
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { type Events, EventsBuilder, FileStatus, type TrackEvent } from '../../song/events.ts';
import { isMeta, Meta, metaIndexes, meterEvent, PORT_METAS, tempoEvent } from '../../song/meta.ts';
import { type Song, withEvents } from '../../song/song.ts';

/** Plain, immutable data, as a file holds it. In format 2 the tracks play one after another, each from its own tick 0. */
export interface FileSong extends Omit<Song, 'format'> {
  readonly format: 0 | 1 | 2;
}

/** What each sequence starts with, unless it says otherwise. */
export const RESETS = [tempoEvent(0, 120), meterEvent(0, 4, 4)];

/** These describe a track, and so stay at tick 0. */
const HEADINGS = [Meta.sequenceNumber, Meta.copyright, Meta.trackName, Meta.instrumentName, ...PORT_METAS];

/** Marks a meta event that the file only implies, so that it is not written back. A meta has no other use for `data2`. */
export const implied = (event: TrackEvent): TrackEvent => ({ ...event, data2: 1 });

export const isImplied = ({ status, data2 }: Events, row: number): boolean =>
  status[row] === FileStatus.meta && data2[row] === 1;

/** The song tick at which each track begins. */
export function sequenceStarts({ format, tracks }: FileSong): Ticks[] {
  let next = 0;
  return tracks.map(({ end }) => (format === 2 ? (next += end) - end : 0));
}

/** The same music with every track in song ticks. */
export const inARow = memoize((song: FileSong): Song => {
  if (song.format !== 2) return song as Song;
  const starts = sequenceStarts(song);
  const tracks = song.tracks.map((track, index) => {
    const [{ events }, start] = [track, starts[index]];
    const out = new EventsBuilder(events.length);
    let row = 0;
    for (; events.tick[row] === 0 && isMeta(events, row, HEADINGS); row++) out.copy(events, row);
    for (const reset of index > 0 ? RESETS : [])
      if (events.tick[metaIndexes(events, reset.data1)[0]] !== 0)
        out.push(implied({ ...reset, tick: start }));
    out.copyRows(events, row, events.length, start);
    return withEvents({ ...track, end: start + track.end }, out.build());
  });
  return { ...song, format: 1, sequential: true, tracks };
});
