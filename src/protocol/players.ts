// Which live playing belongs to which track. The frame, the worker and the page all ask here.
import { channelOf, isChannelStatus, kindOf, Status } from '../midi/messages.ts';
import type { Route } from '../midi/route.ts';
import type { RemoteControl } from './remote.ts';

/** The input that the computer's own keyboard makes. */
export const COMPUTER_KEYS = 'Computer keys';

/** Each part that is absent lets everything through. */
export interface InputFilter {
  readonly input?: string;
  readonly inputChannel?: number;
  readonly low?: number;
  readonly high?: number;
  /** The computer's keys reach only those that say so, whatever the rest says. */
  readonly computerKeys?: 'also' | 'only';
  /** Inputs whose sysex another player takes; an empty name stands for every input. */
  readonly noSysexFrom?: readonly string[];
}

export function accepts(filter: InputFilter, device: string, bytes: ArrayLike<number>): boolean {
  const { input = device, inputChannel, low = 0, high = 127, computerKeys, noSysexFrom = [] } = filter;
  if (device === COMPUTER_KEYS) return computerKeys !== undefined;
  if (input !== device || computerKeys === 'only') return false;
  if (!isChannelStatus(bytes[0])) return !noSysexFrom.some((name) => (name || device) === device);
  const inRange = bytes[0] >= Status.control || (bytes[1] >= low && bytes[1] <= high);
  return inRange && (inputChannel ?? channelOf(bytes[0])) === channelOf(bytes[0]);
}

/** A track that is played live, or without `trackId` the main output. */
export interface Player extends Route, InputFilter {
  readonly trackId?: number;
  /** Where it is heard; absent while thru is off. */
  readonly device?: string;
  /** Inputs that are not heard, because they sound their own keys. */
  readonly notFrom?: readonly string[];
  /** True if the worker takes its keys, to arpeggiate or transpose by them. */
  readonly withoutKeys?: boolean;
  /** True if mute or solo silences its notes. */
  readonly muted?: boolean;
  /** The registers that are not passed on: a sound that the track chooses itself, and an arpeggiator's pedals. */
  readonly withheld?: readonly number[];
  /** By the channel on which it is sent, what scales its volume. */
  readonly levels?: readonly (number | undefined)[];
}

export const isHeard = (player: Player, input: string, bytes: ArrayLike<number>): boolean =>
  player.device !== undefined && !player.notFrom?.includes(input) && accepts(player, input, bytes);

/** Names a key or a pedal of an input; the same for its press, its pressure and its release. */
export const controlKey = (bytes: ArrayLike<number>): number =>
  (kindOf(bytes[0]) === Status.control ? 1 << 11 : 0) | (channelOf(bytes[0]) << 7) | bytes[1];

/** The worker decides it, and the frame says which it went by with each message. */
export interface ThruRouting {
  readonly serial: number;
  readonly players: readonly Player[];
  /** Keys and controllers that have been learnt, and so are not played. */
  readonly except: readonly RemoteControl[];
}
