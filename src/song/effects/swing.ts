import type { Ticks } from '../../common/units.ts';
import { type Events, EventsBuilder, FileStatus } from '../events.ts';

/** Stretches the first step of each pair and squeezes the second, which keeps ticks in order. */
export function swungTick(tick: Ticks, swing: number, step: Ticks): Ticks {
  const phase = (tick % (2 * step)) / step;
  return Math.round(tick + (2 * swing - 1) * step * Math.min(phase, 2 - phase));
}

export function swung(events: Events, swing: number, step: Ticks): Events {
  const out = new EventsBuilder(events.length);
  events.tick.forEach((tick, i) =>
    out.copy(events, i, events.status[i] === FileStatus.meta ? tick : swungTick(tick, swing, step)),
  );
  return out.build();
}

/** The tick that swing moves to this one. */
export function unswung(tick: Ticks, swing: number, step: Ticks): Ticks {
  const start = Math.floor(tick / (2 * step)) * 2 * step;
  const phase = (tick - start) / (2 * step);
  return start + step * (phase < swing ? phase / swing : 1 + (phase - swing) / (1 - swing));
}
