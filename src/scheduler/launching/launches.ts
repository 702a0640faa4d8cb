// What can be launched, and what the scheduler says of it.
import type { Ticks } from '../../common/units.ts';
import type { Scene, Song } from '../../song/song.ts';

/** A pattern's id, silence, or the track's own timeline and clips. */
export type LaunchTarget = number | 'stop' | 'arrangement';
export type Launch =
  | { readonly trackId: number; readonly to: LaunchTarget }
  | { readonly trackId: number; readonly muted: boolean };

/** At a song tick, and `offset` ticks into the pattern. One that is `resumed` was launched before this run began. */
export type LaunchEvent =
  | {
      readonly kind: 'launch';
      readonly trackId: number;
      readonly to: LaunchTarget;
      readonly tick: Ticks;
      readonly offset: Ticks;
      readonly resumed: boolean;
    }
  | { readonly kind: 'mute'; readonly trackId: number; readonly muted: boolean; readonly tick: Ticks }
  | { readonly kind: 'fill'; readonly on: boolean; readonly tick: Ticks };

export interface LaunchStatus {
  /** `phase` is the tick of the pattern that is heard. A track that is stopped has no pattern. */
  readonly playing: readonly { trackId: number; pattern?: number; phase: Ticks }[];
  readonly waiting: readonly Launch[];
  readonly filling: boolean;
}

/** A track that has patterns, but none in the scene, stops. One with none at all plays on. */
export const sceneLaunches = ({ tracks }: Song, slots: Scene['patterns']): Launch[] =>
  tracks.flatMap(({ id, patterns }) => (patterns?.length ? { trackId: id, to: slots[id] ?? 'stop' } : []));
