import { sysexParts } from '../../scheduler/score/wire-events.ts';
import type { Millis } from '../../common/units.ts';
import { closingBarLine, openingBarLine } from '../../song/time/bar-bounds.ts';
import { earlyEndOf } from '../../song/time/ending.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import type { Destinations } from '../../song/gear/ports.ts';
import { songEnd } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { SongDocument } from '../../store/song-document.ts';
import { dumpsIn, type SongDump } from '../sysex/song-dumps.svelte.ts';
import type { Entry, Setlist } from './entries.ts';
import { type Route, routesOf } from './needs.ts';

/** What a setlist needs to know of a song, which is far smaller than the song. */
export interface Outline {
  readonly leadIn: Millis;
  readonly end: Millis;
  /** The bar line at which a song with no gap after it ends. */
  readonly closingBar: Millis;
  /** The length of a bar of count-in, from the top and after the lead-in. */
  readonly bars: readonly [Millis, Millis];
  readonly looping: boolean;
  readonly routes: readonly Route[];
  /** The devices that it has sysex for. */
  readonly sysex: ReadonlySet<string>;
  readonly dumps: readonly SongDump[];
}

export function outlineOf({ song, imported, looping }: SongDocument, destinations: Destinations): Outline {
  const tempo = tempoMap(song);
  const [opening, end] = [openingBarLine(song), earlyEndOf({ song, imported }) ?? songEnd(song)];
  function barAt(tick: number): Millis {
    const { numerator, denominator } = meterMap(song).meterAt(tick);
    return (((4 * numerator) / denominator) * 60_000) / tempo.bpmAt(tick);
  }
  return {
    leadIn: tempo.millisAt(opening),
    end: tempo.millisAt(end),
    closingBar: tempo.millisAt(closingBarLine(song, end)),
    bars: [barAt(0), barAt(opening)],
    looping,
    routes: routesOf(song),
    sysex: new Set(sysexParts(song, destinations).map(({ device }) => device)),
    dumps: dumpsIn(song, destinations),
  };
}

/** How long an entry's song plays, with its count-in. */
export const lengthOf = (
  { leadIn, end, bars }: Outline,
  { skipLeadIn = false, countIn = 0, speed = 1 }: Entry,
): Millis => (end - (skipLeadIn ? leadIn : 0) + countIn * bars[Number(skipLeadIn)]) / speed;

/** The same up to the start of the next song, if that follows by itself. */
export function slotOf(outline: Outline, entry: Entry, { after, gapSeconds }: Setlist): Millis {
  if ((entry.after ?? after) === 'wait') return lengthOf(outline, entry);
  return gapSeconds > 0
    ? lengthOf(outline, entry) + 1000 * gapSeconds
    : lengthOf({ ...outline, end: outline.closingBar }, entry);
}
