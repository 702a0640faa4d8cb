import type { Millis } from '../../src/common/units.ts';
import { SELECTORS } from '../../src/midi/controllers.ts';
import { channelOf, Control, isNoteOff, kindOf, Status } from '../../src/midi/messages.ts';
import { isDataEntry, Selections } from '../../src/midi/selections.ts';
import type { TimedBytes } from '../../src/protocol/frame-worker.ts';
import { parameterOf, type RemoteControl } from '../../src/protocol/remote.ts';

/** The two halves of a value come this close together, and no foot moves a pedal twice in this time. */
const TOGETHER: Millis = 40;

/** A message, with the control that it is part of. */
export interface Heard extends RemoteControl {
  /** For a controller: its own number, where `data1` is its control's. */
  readonly controller?: number;
  readonly value: number;
  readonly time: Millis;
  /** If it completes a 14-bit pair, the pair's first controller. */
  readonly pair?: number;
  /** True for a selector, unless it has come twice running, as a button or a knob on that controller does. */
  readonly selects: boolean;
  /** How long before it the same controller sent 0. */
  readonly sinceZero: Millis;
}

/** Reads each message in the light of those before it on its input. */
export class Listener {
  private readonly inputs = new Map<string, { selections: Selections; last?: Heard }>();

  hear({ device, bytes: [status, number, value], time }: TimedBytes): Heard {
    const plain = { device, status, data1: number, value, time, selects: false, sinceZero: Infinity };
    if (isNoteOff(status, value)) return { ...plain, status: Status.noteOn | channelOf(status), value: 0 };
    if (kindOf(status) !== Status.control) return plain;
    const input = this.inputs.get(device) ?? { selections: new Selections() };
    this.inputs.set(device, input);
    input.selections.apply(status, number, value);
    const parameter = isDataEntry(status, number) ? parameterOf(input.selections, status) : undefined;
    const last = input.last?.status === status ? input.last : undefined;
    const since = time - (last?.time ?? -Infinity);
    const again = last?.controller === number;
    const pairs = parameter === undefined && number < 64 && last?.controller === (number ^ 32);
    return (input.last = {
      ...plain,
      ...(parameter !== undefined && { data1: Control.dataMsb, parameter }),
      controller: number,
      pair: pairs && since < TOGETHER ? number % 32 : undefined,
      selects: SELECTORS.includes(number) && !again,
      sinceZero: again && last.value === 0 && since > TOGETHER ? since : Infinity,
    });
  }
}
