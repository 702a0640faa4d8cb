// What keys, pads and knobs can be given to do. Bindings are stored with the user's settings.
import { channelOf, kindOf, Status } from '../midi/messages.ts';
import type { Selections } from '../midi/selections.ts';

/** A key, pad, controller, program number, RPN or NRPN, on one channel of one input. */
export interface RemoteControl {
  readonly device: string;
  readonly status: number;
  readonly data1: number;
  /** For data entry: the NRPN's number, or `FIRST_RPN` plus the RPN's. */
  readonly parameter?: number;
  /** If its values come in two halves, how many bits they use. */
  readonly bits?: number;
}

export const FIRST_RPN = 1 << 14;

/** The `parameter` that is selected on a channel, if one is. */
export function parameterOf(selections: Selections, status: number): number | undefined {
  const [msb, lsb] = selections.of(status);
  if (!lsb || (msb[2] === 127 && lsb[2] === 127)) return undefined;
  return selections.nrpnOf(status) ?? FIRST_RPN + ((msb[2] << 7) | lsb[2]);
}

/** How a knob says that it has turned: by its position, or by steps in one of four codes. */
export type KnobMode = 'absolute' | 'twos-complement' | 'offset' | 'sign-bit' | 'offset-16';

export interface Binding extends RemoteControl {
  /** A verb and its numbers, such as `play`, `scene 2` or `slot 0 2`. Tracks and scenes count by place, from 0. */
  readonly action: string;
  readonly mode?: KnobMode;
  /** What one click of an endless knob counts in its code, if more than 1. */
  readonly unit?: number;
  /** Absent, it sends a high value while it is down. A latching one changes its value at each press. */
  readonly pedal?: 'inverted' | 'latching';
}

export const sameControl = (a: RemoteControl, b: RemoteControl): boolean =>
  a.device === b.device && a.status === b.status && a.data1 === b.data1 && a.parameter === b.parameter;

/** As a control's `data1`: every number. */
export const ANY_NUMBER = -1;

/** For the controls that one message is enough to know. `LearntFilter` knows all. */
export const isRemoteControl = (
  controls: readonly RemoteControl[],
  device: string,
  bytes: ArrayLike<number>,
): boolean =>
  controls.some((control) =>
    sameControl(control, {
      device,
      // A pad's pressure belongs to it.
      status: kindOf(bytes[0]) === Status.keyPressure ? Status.noteOn | channelOf(bytes[0]) : bytes[0],
      data1:
        control.data1 === ANY_NUMBER || (control.bits && bytes[1] === control.data1 + 32)
          ? control.data1
          : bytes[1],
    }),
  );

export function parseAction(action: string): { verb: string; first: number; second: number } {
  const [verb, first, second] = action.split(' ');
  return { verb, first: Number(first), second: Number(second) };
}

export const takesKnob = (action: string): boolean =>
  ['tempo', 'velocity', 'level'].includes(parseAction(action).verb);
