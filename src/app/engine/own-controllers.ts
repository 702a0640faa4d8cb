import { isInstrument } from '../../instrument/instrument.ts';
import { Control } from '../../midi/messages.ts';
import type { DeviceSettings } from '../../scheduler/settings.ts';
import { INSTRUMENT_KEY } from '../../store/format.ts';

/** What makers call each of these when it has its standard meaning. */
const USUAL_NAMES = new Map<number, RegExp>([
  [Control.volume, /vol|level/i],
  [Control.pan, /pan/i],
  [Control.expression, /expr/i],
]);

/** Of volume, pan and expression, those that a device's instruments name as something else. */
export function ownControllersOf(
  { instrument, channelInstruments = {} }: Partial<DeviceSettings>,
  preferences: Readonly<Record<string, unknown>>,
): number[] {
  return [instrument, ...Object.values(channelInstruments)]
    .map((id) => id && preferences[INSTRUMENT_KEY + id])
    .flatMap((value) => (isInstrument(value) ? value.controls : []))
    .filter(
      ({ kind, number, name }) => kind.startsWith('cc') && USUAL_NAMES.get(number)?.test(name) === false,
    )
    .map(({ number }) => number);
}
