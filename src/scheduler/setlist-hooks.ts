import type { Millis } from '../common/units.ts';
import type { PlayRange } from './range.ts';

/** What the scheduler asks of a setlist. */
export interface SetlistHooks {
  startsAt: Millis | undefined;
  readonly busy: boolean;
  /** Whether a device has had the next song's sounds, so that it is too late to go round again. */
  readonly committed: boolean;
  joining(range: PlayRange): Partial<PlayRange> | undefined;
  prepare(range: PlayRange): void;
  ended(time: Millis): boolean;
  clear(): void;
}

export const noSetlist = (): SetlistHooks => ({
  startsAt: undefined,
  busy: false,
  committed: false,
  joining: () => undefined,
  prepare: () => undefined,
  ended: () => false,
  clear: () => undefined,
});
