import { channelOf, DRUM_CHANNEL, isNoteOn, kindOf, Status } from './messages.ts';

export interface Route {
  readonly channel?: number;
  readonly transpose?: number;
  readonly velocityScale?: number;
  /** The channels, after routing, that are not transposed. When absent, what comes from or goes to channel 10 is not. */
  readonly drums?: readonly number[];
}

/** A channel message under a route's channel, transpose and velocity; undefined if it leaves the keyboard. */
export function routedMessage(
  { channel, transpose = 0, velocityScale = 1, drums }: Route,
  status: number,
  data1: number,
  data2: number,
): [status: number, data1: number, data2: number] | undefined {
  const kind = kindOf(status);
  const routed = kind | (channel ?? channelOf(status));
  if (kind > Status.keyPressure) return [routed, data1, data2];
  const isDrum =
    drums?.includes(channelOf(routed)) ??
    (channelOf(status) === DRUM_CHANNEL || channelOf(routed) === DRUM_CHANNEL);
  const key = isDrum ? data1 : data1 + transpose;
  if (key < 0 || key > 127) return undefined;
  const scaled = Math.min(127, Math.max(1, Math.round(data2 * velocityScale)));
  return [routed, key, isNoteOn(status, data2) ? scaled : data2];
}

export const scaledVolume = (volume: number, level: number): number =>
  Math.min(127, Math.round(volume * level));
