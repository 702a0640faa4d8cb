import type { KnobMode } from '../../src/protocol/remote.ts';
import { stepsOf } from './knob-codes.ts';

/** A value that a knob turns. An absolute knob covers 128 steps from `first`, and a relative one all up to `max`. */
export interface Scale {
  readonly min: number;
  readonly max: number;
  readonly first: number;
  readonly step: number;
}

/** An absolute knob does nothing until it has reached the value that it is to take over. */
export class Knob {
  private position: number | undefined;
  private given: number | undefined;
  /** Moves its range just far enough to take in a value outside it. */
  private shift = 0;

  step(steps: number, current: number, { min, max }: Scale): number | undefined {
    return steps === 0 ? undefined : Math.max(min, Math.min(max, Math.round(current) + steps));
  }

  /** Returns the new value, if the knob changes it. */
  turn(mode: KnobMode, data: number, current: number, scale: Scale, unit?: number): number | undefined {
    if (mode !== 'absolute') return this.step(stepsOf(mode, data, unit), current, scale);
    const { first, step } = scale;
    const holds = this.given !== undefined && Math.abs(this.given - current) < step / 2;
    if (!holds) this.shift = current - Math.max(first, Math.min(first + 127 * step, current));
    const [from, to] = [this.position ?? data, data].map((position) => first + this.shift + position * step);
    this.position = data;
    if (!holds && (current < Math.min(from, to) - step / 2 || current > Math.max(from, to) + step / 2))
      return undefined;
    return (this.given = to);
  }
}
