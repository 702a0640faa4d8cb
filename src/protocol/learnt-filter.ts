import { isDataEntry, Selections } from '../midi/selections.ts';
import { isRemoteControl, parameterOf, type RemoteControl } from './remote.ts';

class Input {
  readonly selections = new Selections();
  /** The statuses whose last selector was withheld. */
  readonly withheld = new Set<number>();
  /** The statuses whose last data entry was let through, and has had no null selection after it. */
  readonly open = new Set<number>();
}

/**
 * Takes learnt controls out of what is played. A selector does not say yet whose it is, so on a channel with a learnt
 * RPN or NRPN it waits for the data entry. The frame and the worker each run one over all input.
 */
export class LearntFilter {
  private readonly inputs = new Map<string, Input>();

  /** Returns the messages to play now. If there are any, this one is among them. */
  pass(controls: readonly RemoteControl[], device: string, bytes: Uint8Array): Uint8Array[] {
    const input = this.inputs.get(device) ?? new Input();
    this.inputs.set(device, input);
    const { selections, withheld, open } = input;
    const [status, number, value] = bytes;
    const selects = selections.apply(status, number, value);
    if (isRemoteControl(controls, device, bytes)) {
      if (selects) withheld.add(status);
      return [];
    }
    if (!selects && !isDataEntry(status, number)) return [bytes];

    const learnt = controls.flatMap((own) =>
      own.device === device && own.status === status ? (own.parameter ?? []) : [],
    );
    const parameter = parameterOf(selections, status);
    const selection = selections.of(status).map((selector) => Uint8Array.from(selector));
    if (selects) {
      if (learnt.length === 0) return [bytes];
      withheld.add(status);
      const closes = selection.length === 2 && parameter === undefined && open.delete(status);
      return closes ? selection : [];
    }
    if (parameter !== undefined && learnt.includes(parameter)) {
      open.delete(status);
      return [];
    }
    open.add(status);
    const owed = withheld.delete(status) && (parameter !== undefined || learnt.length > 0);
    return owed ? [...selection, bytes] : [bytes];
  }
}
