import type { Roll } from '../../app/editors/piano-roll/roll.svelte.ts';
import type { Ticks } from '../../common/units.ts';
import type { NamedControl } from '../../instrument/instrument.ts';
import { isNrpn, isWide, type Parameter, parameterKey } from '../../midi/parameters.ts';
import { clamp } from '../../song/edit/check.ts';
import { type Lane, laneLimits, readLane } from '../../song/edit/lanes.ts';
import { parametersInUse } from '../../song/gear/parameters-in-use.ts';
import { firstAtOrAfter } from '../../common/search.ts';

/** A number is a controller. */
export type LaneChoice = 'none' | 'velocity' | 'bend' | 'channelPressure' | number | `nrpn ${number}`;

export const LANE_NAMES = {
  none: 'No lane',
  velocity: 'Velocity',
  bend: 'Pitch bend',
  channelPressure: 'Pressure',
};
/** Pixels. */
const PADDING = 5;
const CENTRE_PULL = 3;

export const choiceOf = (parameter: Parameter): LaneChoice =>
  isNrpn(parameter) ? `nrpn ${parameter.number}` : parameter.number;

/** The lane under the notes. */
export class LaneView {
  constructor(readonly roll: Roll) {}

  choice = $state<LaneChoice>('velocity');
  height = $state(0);

  readonly inUse = $derived.by(() => parametersInUse(this.roll.events, this.roll.channel));
  /** Given for a controller or an NRPN. */
  readonly control = $derived.by(() => {
    const { choice } = this;
    if (typeof choice === 'number') return this.controlFor({ kind: 'cc', number: choice });
    return choice.startsWith('nrpn')
      ? this.controlFor({ kind: 'nrpn', number: Number(choice.slice(5)) })
      : undefined;
  });
  readonly name = $derived(this.control?.name ?? LANE_NAMES[this.choice as keyof typeof LANE_NAMES]);
  /** Undefined for velocity, which belongs to the notes. */
  readonly source: Lane | undefined = $derived.by(() => {
    const {
      choice,
      control,
      roll: { channel },
    } = this;
    if (control) return { ...control, channel };
    return choice === 'bend' || choice === 'channelPressure' ? { kind: choice, channel } : undefined;
  });
  readonly points = $derived.by(() => this.source && readLane(this.roll.track, this.source));
  readonly limits = $derived(this.source ? laneLimits(this.source) : [1, 127]);

  /** As the instrument has it, but 14 bits wide if the track's own values are. */
  controlFor(parameter: Parameter): NamedControl {
    const used = this.inUse.find((other) => parameterKey(other) === parameterKey(parameter));
    const control = this.roll.names.control(used ?? parameter);
    return used && isWide(used) && !isWide(control) ? { ...used, name: control.name } : control;
  }

  /** The value in force at a tick, if a point has set one. */
  valueAtTick(tick: Ticks): number | undefined {
    return this.points?.value[firstAtOrAfter(this.points.tick, tick + 1) - 1];
  }

  y(value: number): number {
    const [min, max] = this.limits;
    return PADDING + ((this.height - 2 * PADDING) * (max - clamp(value, min, max))) / (max - min);
  }

  /** Near the middle, bend is exactly at rest: a hand cannot hit one value of 16,384. */
  valueAt(y: number): number {
    const [min, max] = this.limits;
    if (min < 0 && Math.abs(y - this.y(0)) <= CENTRE_PULL) return 0;
    return clamp(Math.round(max - ((y - PADDING) * (max - min)) / (this.height - 2 * PADDING)), min, max);
  }
}
