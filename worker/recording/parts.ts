import { findPattern, findTrack } from '../../src/song/song.ts';
import type { Studio } from '../../src/scheduler/studio.ts';
import type { TakeSetup } from './journal-writer.ts';
import type { Part } from './take-cutter.ts';

/** A track's share of the recording as things stand: the page chose the track, but the launcher may have moved it on. */
export function partOf({ score, launcher, arpeggios }: Studio, setup: TakeSetup | undefined): Part {
  const { id: trackId, pattern: chosen } = setup?.target ?? {};
  const { pattern: id = -1, origin = 0 } =
    (chosen !== undefined && launcher.recordedInto.get(trackId ?? -1)) || {};
  const pattern = findPattern(findTrack(score.song, trackId), id);
  const { length = 1, swing = 0.5, stepLength = score.tempo.tickAtQuarters(0.25) } = pattern ?? {};
  return {
    filter: setup?.filter ?? {},
    cycle: pattern && { pattern: id, origin, length, swing, stepLength },
    latched: arpeggios.latched(trackId),
  };
}
