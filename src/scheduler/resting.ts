import type { Millis } from '../common/units.ts';
import { deviceChanges } from './chase/device-changes.ts';
import { emptyTarget } from './chase/plan.ts';
import type { Host } from './host.ts';
import { AT_ONCE } from './output/pacer.ts';
import type { Studio } from './studio.ts';
import type { Transport } from './transport.ts';

/** After a song's end, its last notes get this long to die away. Undoing a fade any sooner would make them swell. */
const RING_OUT: Millis = 1000;

/** Puts back what songs have left on the devices that are not being played, so that live keys do not wait for Play. */
export class Resting {
  /** `edited` spares what has been set live. */
  private due: 'edited' | 'all' | undefined;
  private ringsUntil: Millis = -Infinity;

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

  /** For a song that has played to its end. */
  ended(time: Millis): void {
    [this.due, this.ringsUntil] = ['all', time + RING_OUT];
  }

  /** For when the user wants to hear something now. */
  hurry(): void {
    this.ringsUntil = -Infinity;
    this.pump();
  }

  pump(): void {
    const { studio, transport, due } = this;
    if (!due || this.host.now() < this.ringsUntil) return;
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
        return deviceChanges(studio.unlocked(outlet, outlet.beforeLive ?? outlet.state), target, conditions);
      });
    }
  }
}
