// What can be launched, and what the scheduler says of it.
import type { Ticks } from '../../common/units.ts';
import type { Scene, Song } from '../../song/song.ts';

/** A pattern's id, silence, or the track's own timeline and clips. */
export type LaunchTarget = number | 'stop' | 'arrangement';

export type Launch =
  | { readonly trackId: number; readonly to: LaunchTarget }
  | { readonly trackId: number; readonly muted: boolean };

export interface LaunchStatus {
  /** `phase` is the tick of the pattern that is heard. A track that is stopped has no pattern. */
  readonly playing: readonly { trackId: number; pattern?: number; phase: Ticks }[];
  readonly waiting: readonly Launch[];
  readonly filling: boolean;
}

export const startsPattern = (launch: Launch): boolean => 'to' in launch && typeof launch.to === 'number';

/** A track that has patterns, but none in the scene, stops. One with none at all plays on. */
export const sceneLaunches = ({ tracks }: Song, slots: Scene['patterns']): Launch[] =>
  tracks.flatMap(({ id, patterns }) => (patterns?.length ? { trackId: id, to: slots[id] ?? 'stop' } : []));
