import { Control, isNoteOn, kindOf, Status } from '../../src/midi/messages.ts';
import type { Binding, RemoteControl } from '../../src/protocol/remote.ts';
import type { TimedBytes } from '../../src/protocol/frame-worker.ts';
import type { Millis } from '../../src/common/units.ts';

/** A pedal must come well up before it can go down again, so one that hovers half way acts once. */
const DOWN_FROM = 64;
const UP_BELOW = 32;
/** A second press this soon is a bouncing contact. */
const BOUNCE: Millis = 80;
/** Some switches send one value on every press and nothing on release. A moving pedal never rests and repeats. */
const REPEAT_AFTER: Millis = 200;

const FINE_VELOCITY = 88;
/** These go ahead of the message that the player meant. */
const PREFIXES: readonly number[] = [Control.bankMsb, Control.bankLsb, FINE_VELOCITY];

export const canLearn = (controller: number): boolean =>
  controller < Control.allSoundOff && !PREFIXES.includes(controller);

type Pedal = Binding['pedal'];

interface ControlState {
  /** Absent until it has sent a value. */
  high?: boolean;
  value: number;
  movedAt: Millis;
  pressedAt: Millis;
}

const keyOf = ({ device, bytes }: TimedBytes, parameter: number | undefined): string =>
  `${bytes[0]} ${bytes[1]} ${parameter} ${device}`;

/** Finds the presses in what inputs send: one for each time that a finger or a foot goes down. */
export class Presses {
  private readonly states = new Map<string, ControlState>();

  /** Whether the controller that sent this message is at rest. A latching pedal does not say. */
  isUp(input: TimedBytes, pedal?: Pedal, parameter?: number): boolean {
    const high = this.states.get(keyOf(input, parameter))?.high;
    return pedal !== 'latching' && high === (pedal === 'inverted');
  }

  /** Returns the control that this message presses, if any. */
  feed(input: TimedBytes, pedal?: Pedal, parameter?: number): RemoteControl | undefined {
    const { device, bytes, time } = input;
    const [status, data1, value] = bytes;
    const isController = kindOf(status) === Status.control && canLearn(data1);
    if (!isController && !isNoteOn(status, value) && kindOf(status) !== Status.program) return undefined;
    const key = keyOf(input, parameter);
    const state = this.states.get(key) ?? { value: 0, movedAt: -Infinity, pressedAt: -Infinity };
    this.states.set(key, state);
    if (isController && !goesDown(state, value, time, pedal)) return undefined;
    if (time - state.pressedAt < BOUNCE) return undefined;
    state.pressedAt = time;
    return { device, status, data1 };
  }
}

function goesDown(state: ControlState, value: number, time: Millis, pedal: Pedal): boolean {
  const repeats = value >= DOWN_FROM && value === state.value && time - state.movedAt >= REPEAT_AFTER;
  const high = value >= (state.high ? UP_BELOW : DOWN_FROM);
  const crossed = high !== state.high;
  Object.assign(state, { high, value, movedAt: time });
  if (pedal === 'inverted') return crossed && !high;
  return repeats || (crossed && (high || pedal === 'latching'));
}
