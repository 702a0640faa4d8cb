import type { Millis } from '../common/units.ts';
import type { Timecode } from '../midi/timecode.ts';
import type { StreamEvent } from './live/event-stream.ts';
import type { DumpEnd } from './output/dump.ts';

/** Something that the musician should know. Playing goes on unless the kind says otherwise. */
export type Notice =
  | { readonly kind: 'unsendable'; readonly trackId: number; readonly bytes: number }
  | { readonly kind: 'cable-full' | 'pointer-wrapped'; readonly device: string }
  | ({ readonly kind: 'dump-ended' } & DumpEnd)
  /** The song that was offered with this serial has taken the open one's place. */
  | { readonly kind: 'changed-song'; readonly serial: number }
  /** Time code has come. If it lies outside the song, `start` is a start time that would bring it in. */
  | { readonly kind: 'timecode'; readonly start?: Timecode }
  | { readonly kind: 'skipped-after-stall' | 'paused-after-stall' | 'sync-lost' | 'ended' };

/** All that the scheduler knows of the world. */
export interface Host {
  now(): Millis;
  /**
   * `bytes` is one or more whole messages for one instant. A device's times always ascend, but for `untimed` sends,
   * which go at once, ahead of all that is queued.
   */
  send(device: string, bytes: Uint8Array, time: Millis, untimed?: boolean): void;
  notify(notice: Notice): void;
  emit?(event: StreamEvent): void;
  /** When `send` was last known to lead anywhere. Without it, always now. */
  aliveAt?(): Millis | undefined;
  /** All input played before this time has been received. Without it, always now. */
  receivedUpTo?(): Millis | undefined;
  /** Input from before this time is no longer waited for, though it may not have been received. */
  givenUpTo?(): Millis | undefined;
}
