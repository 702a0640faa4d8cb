import type { Deps } from '../core.ts';

/** Counts down the gap between two songs. */
export class Countdown {
  constructor({ clock, engine }: Deps<'clock' | 'engine'>) {
    const startsAt = $derived(engine.status.startsAt);
    $effect(() => {
      if (startsAt === undefined) return void (this.seconds = 0);
      const update = (): void =>
        void (this.seconds = Math.max(1, Math.ceil((startsAt - engine.now()) / 1000)));
      update();
      return clock.every(100, update);
    });
  }

  /** 0 outside a gap. */
  seconds = $state(0);
}
