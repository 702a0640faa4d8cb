import type { Label } from '../../smf/song-info.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { type Song, songEnd, type TickRange } from '../../song/song.ts';

export interface Section extends TickRange {
  readonly name: string;
}

/** Each marker's range: up to the next marker, or to the end of the song's last bar. */
export function sectionsOfSong(
  song: Song,
  markers: readonly Pick<Label, 'tick' | 'text'>[],
  end = songEnd(song),
): Section[] {
  const meter = meterMap(song);
  const barEnd = (tick: number): number => meter.tickAt(meter.positionAt(tick).bar + 1);
  return markers
    .map(({ tick, text }, index) => ({
      name: text,
      start: tick,
      end: markers[index + 1]?.tick ?? barEnd(Math.max(tick, end - 1)),
    }))
    .filter((section) => section.end > section.start);
}
