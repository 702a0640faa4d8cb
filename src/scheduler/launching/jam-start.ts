import type { Ticks } from '../../common/units.ts';
import { isAllLoops } from '../../song/edit/clips.ts';
import { barLineAt } from '../../song/time/meter-map.ts';
import type { Playback } from '../playback.ts';
import type { Studio } from '../studio.ts';

/** Where a launch starts a take again: if Record has just started a song of loops, and nothing has been done since. */
export function jamStart(studio: Studio, playback: Playback | undefined, heard: Ticks): Ticks | undefined {
  const { recording, song, arranger, score, live } = studio;
  if (!recording?.untouched || recording.from === undefined || !playback) return undefined;
  recording.untouched = false;
  const bar = barLineAt(song, recording.from);
  const begun = playback.scheduledUpTo > playback.start;
  const inFirstBar = begun && playback.timebase.pass === 0 && barLineAt(score.song, heard) === bar;
  return inFirstBar && isAllLoops(song) && !arranger.launcher.moment().jams && !live.holds()
    ? bar
    : undefined;
}
