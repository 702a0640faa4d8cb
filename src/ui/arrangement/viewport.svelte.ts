import type { Ticks } from '../../common/units.ts';
import { isAllLoops } from '../../song/edit/clips.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import type { Song } from '../../song/song.ts';
import { Viewport } from '../timeline/viewport.svelte.ts';

/** An empty song, or one of short loops, shows this many, to be arranged in. */
const ROOM_IN_BARS = 16;

/** A part of the screen, so that the arrangement's zoom outlasts a visit to another view. */
export class ArrangementViewport extends Viewport {
  /** The song, by `current.opened`, that it was last fitted to. */
  fittedTo = -1;

  fit({ song, end }: { song: Song; end: Ticks }): void {
    const room = end === 0 || isAllLoops(song) ? meterMap(song).tickAt(ROOM_IN_BARS + 1) : 0;
    this.show(0, 1.02 * Math.max(room, end));
  }
}
