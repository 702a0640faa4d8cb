import { isParameterControl } from '../../midi/controllers.ts';
import { Control, Status } from '../../midi/messages.ts';
import type { Parameter } from '../../midi/parameters.ts';
import { isDataEntry, Selections } from '../../midi/selections.ts';
import { PAIR_TICKS } from '../edit/selections.ts';
import type { Events } from '../events.ts';

/** The controllers and then the NRPNs that one channel's events set, each in the width that they use. */
export function parametersInUse(
  { length, tick, status, data1, data2 }: Events,
  channel: number,
): Parameter[] {
  const wanted = Status.control | channel;
  const selections = new Selections();
  const [controllers, nrpns] = [new Map<number, Parameter>(), new Map<number, Parameter>()];
  const lastAt = new Float64Array(128).fill(-Infinity);
  for (let row = 0; row < length; row++) {
    const number = data1[row];
    if (status[row] !== wanted || selections.apply(wanted, number, data2[row])) continue;
    const nrpn = isDataEntry(wanted, number) ? selections.nrpnOf(wanted) : undefined;
    const endsPair =
      number > 32 &&
      number < 64 &&
      !isParameterControl(number) &&
      tick[row] - lastAt[number - 32] <= PAIR_TICKS;
    lastAt[number] = tick[row];
    if (nrpn !== undefined && (number === Control.dataLsb || !nrpns.has(nrpn)))
      nrpns.set(nrpn, { kind: number === Control.dataLsb ? 'nrpn14' : 'nrpn', number: nrpn });
    else if (endsPair) controllers.set(number - 32, { kind: 'cc14', number: number - 32 });
    else if (nrpn === undefined && !controllers.has(number)) controllers.set(number, { kind: 'cc', number });
  }
  return [controllers, nrpns].flatMap((found) => [...found.values()].sort((a, b) => a.number - b.number));
}
