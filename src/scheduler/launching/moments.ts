import type { Millis, Ticks } from '../../common/units.ts';
import { audibility } from '../../song/song.ts';
import { silentChannelsOf } from '../../song/take/jam.ts';
import type { SongRange } from '../range.ts';
import type { Studio } from '../studio.ts';

/** Says what is launched and silent at the place reached, when that changes. A take keeps these moments. */
export class Moments {
  /** The last one, and what was silent in it, as text. */
  private last = '';
  private silent: string | undefined;

  constructor(private readonly studio: Studio) {}

  /** `shift` is the elapsed ticks less the song's. */
  announce(time: Millis, shift: Ticks, { automatic = false }: SongRange, always: boolean): void {
    const { song, arranger, recording, stream, sent } = this.studio;
    const isAudible = audibility(song);
    const silent = song.tracks.flatMap((track) => (isAudible(track) ? [] : track.id));
    const moment = {
      ...arranger.launcher.moment(),
      silent,
      silentChannels: silentChannelsOf(song),
      zero: -sent.base - shift,
    };
    const repeats = recording?.repeats ?? automatic;
    const text = JSON.stringify([moment, repeats]);
    if (always || text !== this.last)
      stream.happens({ kind: 'moment', time, tick: Math.ceil(arranger.tick), moment, repeats });
    const mutes = JSON.stringify([silent, moment.silentChannels]);
    if (recording && mutes !== (this.silent ?? mutes)) recording.untouched = false;
    [this.last, this.silent] = [text, mutes];
  }
}
