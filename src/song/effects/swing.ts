// Swing is on the song's grid: pairs of steps, counted from each bar line. An odd step at a bar's end stays straight.
import type { Ticks } from '../../common/units.ts';
import { type Events, EventsBuilder, FileStatus } from '../events.ts';
import type { Song, TrackSettings } from '../song.ts';
import { meterMap } from '../time/meter-map.ts';
import { tempoMap } from '../time/tempo-map.ts';

/** Moves ticks between where they are written and where they are heard. Both ways keep them in order. */
export interface Swing {
  /** Gives a whole tick. */
  heard(tick: Ticks): Ticks;
  written(tick: Ticks): Ticks;
}

export const STRAIGHT: Swing = { heard: Math.round, written: (tick) => tick };

/** The swing of a pattern, or of a track's settings. */
export function swingOf(song: Song, own: Pick<TrackSettings, 'swing' | 'stepLength'> = {}): Swing {
  const { swing = 0.5, stepLength: step = tempoMap(song).tickAtQuarters(0.25) } = own;
  if (swing === 0.5) return STRAIGHT;
  const meter = meterMap(song);
  let [barStart, barEnd] = [0, 0];
  /** Stretches a pair so that the share `from` of it comes to the share `to`. */
  function warp(tick: Ticks, from: number, to: number): Ticks {
    if (!(tick >= barStart && tick < barEnd)) {
      const { bar } = meter.positionAt(tick);
      [barStart, barEnd] = [Math.round(meter.tickAt(bar)), Math.round(meter.tickAt(bar + 1))];
    }
    const pair = barStart + Math.floor((tick - barStart) / (2 * step)) * 2 * step;
    if (pair + 2 * step > barEnd + 1) return tick;
    const phase = (tick - pair) / step;
    return tick + 2 * (to - from) * step * Math.min(phase / (2 * from), (2 - phase) / (2 - 2 * from));
  }
  return { heard: (tick) => Math.round(warp(tick, 0.5, swing)), written: (tick) => warp(tick, swing, 0.5) };
}

/** The first written tick that is heard at or after a tick. */
export function writtenFrom({ heard, written }: Swing, tick: Ticks): Ticks {
  let first = Math.floor(written(tick)) - 2;
  while (heard(first) < tick) first++;
  return first;
}

/** Events as they are heard when they start at a tick of the song. Meta events do not swing. */
export function swung(events: Events, swing: Swing, at: Ticks = 0): Events {
  if (swing === STRAIGHT)
    return at === 0 ? events : { ...events, tick: events.tick.map((tick) => tick + at) };
  const out = new EventsBuilder(events.length);
  events.tick.forEach((tick, row) =>
    out.copy(events, row, events.status[row] === FileStatus.meta ? tick + at : swing.heard(tick + at)),
  );
  return out.build();
}
