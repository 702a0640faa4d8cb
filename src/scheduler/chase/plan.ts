import type { Message } from '../../midi/messages.ts';
import type { PatchCommands } from '../score/score.ts';
import { DeviceState } from './device-state.ts';

/** What a device should hold at a tick. */
export interface ChaseTarget {
  readonly wants: DeviceState;
  /** What the song is about to set on that tick, before the notes. Chase leaves it out. */
  readonly next: DeviceState;
  /** What `wants` holds after this order was set on the tick itself, and chase sends it in the song's place. */
  readonly tickOrder: number;
  /** Whether the song has data entry with no parameter selected, which a leftover selection would misdirect. */
  readonly bareDataEntry: boolean;
  /** The patches in force that are chosen by commands. */
  readonly patches?: readonly PatchCommands[];
}

/** For a device on which nothing is to be left. */
export const emptyTarget = (): ChaseTarget => ({
  wants: new DeviceState(),
  next: new DeviceState(),
  tickOrder: 0,
  bareDataEntry: false,
});

export interface Conditions {
  readonly generalMidi: boolean;
  /** Of volume, pan and expression, those that the device's instrument uses for something else. */
  readonly ownControllers: readonly number[];
  /** True when the music does not wait, so that there is no time to repeat a reset or reload a patch. */
  readonly hurried: boolean;
  /** True while nothing plays. Only values that Tickwire has set are changed, and no sound is chosen or reset. */
  readonly resting?: boolean;
}

/** Sends one thing that the song set, if the device needs it. Steps are taken in the song's order. */
export interface Step {
  readonly order: number;
  readonly take: () => void;
}

/** A chase being worked out. `has` follows the messages, so each step sees what the earlier ones overwrote. */
export class Plan {
  readonly messages: Message[] = [];
  /** False once something is found that the song sets only later, and that has no known earlier value. */
  exact = true;
  /** The channels whose program must be sent again, because the song has it follow something now sent. */
  readonly reloads = new Set<number>();

  constructor(
    readonly has: DeviceState,
    readonly target: ChaseTarget,
    readonly conditions: Conditions,
  ) {}

  send(message: Message): void {
    this.messages.push(message);
    this.has.apply(message);
  }
}
