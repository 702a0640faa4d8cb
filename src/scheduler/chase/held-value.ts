import { GENERAL_MIDI } from '../../midi/controllers.ts';
import { isNrpn, isWide, lsbOf, type Parameter } from '../../midi/parameters.ts';
import { BEFORE_COARSE, type ChannelState, NO_PARAMETER, NRPN_FLAG, Register } from './channel-state.ts';
import type { DeviceState } from './device-state.ts';
import type { Conditions } from './plan.ts';

/** The value, if it is known and was set after `since`. */
function valueIn(
  { values, order: orders, parameters }: ChannelState,
  parameter: Parameter,
  since = 0,
): number | undefined {
  const { number } = parameter;
  const { coarse, fine, order } = isNrpn(parameter)
    ? (parameters.get(NRPN_FLAG | number) ?? NO_PARAMETER)
    : { coarse: values[number], fine: values[lsbOf(parameter)], order: orders[number] };
  if (coarse < 0 || order <= since) return undefined;
  return isWide(parameter) ? (coarse << 7) | (fine >= 0 && fine < BEFORE_COARSE ? fine : 0) : coarse;
}

/** What a synth holds for a parameter, if that is known: what it was sent, its player's value, or General MIDI's default. */
export function heldValue(
  state: DeviceState,
  { generalMidi }: Conditions,
  channel: number,
  parameter: Parameter,
): number | undefined {
  const own = state.sysex.resets.length > 0 ? undefined : state.own?.channels[channel];
  return (
    valueIn(state.channel(channel), parameter) ??
    (own && valueIn(own, parameter, own.order[Register.program])) ??
    (generalMidi && parameter.kind === 'cc' ? GENERAL_MIDI[parameter.number] : undefined)
  );
}
