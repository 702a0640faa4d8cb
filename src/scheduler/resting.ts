import type { Millis } from '../common/units.ts';
import { registerOf } from '../midi/controllers.ts';
import { channelOf, type Message, Status } from '../midi/messages.ts';
import { FADERS } from './chase/chase.ts';
import { deviceChanges } from './chase/device-changes.ts';
import type { DeviceState } from './chase/device-state.ts';
import { emptyTarget } from './chase/plan.ts';
import type { Host } from './host.ts';
import { AT_ONCE } from './output/pacer.ts';
import type { Studio } from './studio.ts';
import type { Transport } from './transport.ts';

/** Once a song has stopped, its last notes get this long to die away. Undoing a fade any sooner would make them swell. */
const RING_OUT: Millis = 1000;

/** Whether a message may make a note that is dying away louder. Sysex holds the master volume, and the key. */
function swells(has: DeviceState, [status, data1, data2]: Message): boolean {
  if (status === Status.sysex) return true;
  return FADERS.includes(registerOf(status, data1)) && data2 > has.channel(channelOf(status)).values[data1];
}

/** Puts back what songs have left on the devices that are not being played, so that live keys do not wait for Play. */
export class Resting {
  /** `edited` spares what has been set live. */
  private due: 'edited' | 'all' | undefined;
  private heldUntil: Millis = -Infinity;
  /** The end of the last run whose notes are not to be waited for. */
  private hurriedAfter: Millis = -Infinity;

  constructor(
    private readonly studio: Studio,
    private readonly transport: Transport,
    private readonly host: Host,
  ) {}

  get waiting(): boolean {
    return this.due !== undefined;
  }

  request(what: 'edited' | 'all'): void {
    if (this.due !== 'all') this.due = what;
  }

  /** For when the user wants to hear something now. */
  hurry(): void {
    [this.heldUntil, this.hurriedAfter] = [-Infinity, this.transport.endedAt];
    this.pump();
  }

  pump(): void {
    const { studio, transport, due } = this;
    if (!due || this.host.now() < this.heldUntil) return;
    this.due = undefined;
    const { feeds, tempo } = studio.score;
    const outlets = studio.outlets.connected.filter(
      ({ name, state }) =>
        state.count > 0 && !(transport.playback && feeds.some(({ device }) => device === name)),
    );
    const stands = outlets.length > 0 && !transport.playback;
    const targets = stands && studio.chase.restingTargets(transport.stoppedAt, tempo.tickAtQuarters(4));
    for (const outlet of outlets) {
      const target = (targets && targets.get(outlet.name)) || emptyTarget();
      const conditions = { ...studio.conditionsOf(outlet, true), resting: true };
      outlet.defer(AT_ONCE, () => {
        if (due === 'all') outlet.beforeLive = undefined;
        const has = studio.unlocked(outlet, outlet.beforeLive ?? outlet.state);
        const changes = deviceChanges(has, target, conditions);
        const { endedAt } = transport;
        const rings = endedAt > this.hurriedAfter && this.host.now() < endedAt + RING_OUT;
        if (!rings || !changes.some((message) => swells(has, message))) return changes;
        this.request(due);
        this.heldUntil = endedAt + RING_OUT;
        return [];
      });
    }
  }
}
