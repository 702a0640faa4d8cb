import { GENERAL_MIDI } from '../../midi/controllers.ts';
import { isNrpn, isWide, lsbOf, type Parameter } from '../../midi/parameters.ts';
import { BEFORE_COARSE, NO_PARAMETER, NRPN_FLAG, UNSET } from './channel-state.ts';
import type { DeviceState } from './device-state.ts';
import type { Conditions } from './plan.ts';

/** What a synth holds for a parameter, if that is known: what it was sent, or else General MIDI's default on such a synth. */
export function heldValue(
  state: DeviceState,
  { generalMidi }: Conditions,
  channel: number,
  parameter: Parameter,
): number | undefined {
  const { values, parameters } = state.channel(channel);
  const { coarse, fine } = isNrpn(parameter)
    ? (parameters.get(NRPN_FLAG | parameter.number) ?? NO_PARAMETER)
    : { coarse: values[parameter.number], fine: values[lsbOf(parameter)] };
  if (coarse < 0)
    return coarse === UNSET && generalMidi && parameter.kind === 'cc'
      ? GENERAL_MIDI[parameter.number]
      : undefined;
  return isWide(parameter) ? (coarse << 7) | (fine >= 0 && fine < BEFORE_COARSE ? fine : 0) : coarse;
}
