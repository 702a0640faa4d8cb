// The bar lines between which a song is played in a setlist.
import type { Ticks } from '../../common/units.ts';
import { isNoteOn } from '../../midi/messages.ts';
import type { Song } from '../song.ts';
import { barLineFrom, lastNoteOn } from './ending.ts';
import { meterMap } from './meter-map.ts';
import { tempoMap } from './tempo-map.ts';

/** In quarter notes: how far a last release may hang over the bar line without adding a bar. */
const OVERHANG = 0.25;

/** The bar line that ends a song whose events stop at `end`, and whose last note starts at `struck`. */
export function closingBarLine(song: Song, end: Ticks, struck = lastNoteOn(song)): Ticks {
  const tempo = tempoMap(song);
  const before = tempo.tickAtQuarters(Math.max(0, tempo.quartersAt(end) - OVERHANG));
  return barLineFrom(song, Math.max(before, Math.min(end, struck + 1)));
}

/** The start of the first bar in which anything sounds. */
export function openingBarLine(song: Song): Ticks {
  const first = Math.min(
    ...song.tracks.flatMap(({ events, clips }) => {
      const row = events.status.findIndex((status, row) => isNoteOn(status, events.data2[row]));
      return [row < 0 ? Infinity : events.tick[row], clips?.[0]?.start ?? Infinity];
    }),
  );
  const meter = meterMap(song);
  return first < Infinity ? Math.floor(meter.tickAt(meter.positionAt(first).bar)) : 0;
}
