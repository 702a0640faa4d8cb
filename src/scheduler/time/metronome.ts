import { Status } from '../../midi/messages.ts';
import { RELEASE_VELOCITY } from '../../midi/sounding.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import type { Score } from '../score/score.ts';
import type { Outlets } from '../output/outlets.ts';
import type { Click } from '../settings.ts';
import type { Span } from './timebase.ts';

const CLICK_LENGTH: Millis = 30;
const SLACK: Ticks = 1e-6;

export function soundClick(outlets: Outlets, click: Click, time: Millis, accent: boolean): void {
  const outlet = outlets.get(click.device);
  const key = accent ? click.accentKey : click.key;
  outlet.send([Status.noteOn | click.channel, key, accent ? 127 : 90], time);
  outlet.send([Status.noteOff | click.channel, key, RELEASE_VELOCITY], time + CLICK_LENGTH);
}

/** Clicks through a span as its time signatures ask, with an accent on each bar line. */
export function clickThrough(span: Span, { meter, tempo }: Score, click: Click, outlets: Outlets): void {
  const [from, to] = [Math.max(0, span.from) - SLACK, span.to - SLACK];
  for (let { bar } = meter.positionAt(from); meter.tickAt(bar) < to; bar++) {
    const start = meter.tickAt(bar);
    const end = Math.min(to, meter.tickAt(bar + 1) - SLACK);
    const quarters = meter.meterAt(start).clocksPerClick / 24;
    for (
      let count = 0, tick = start;
      tick < end;
      tick = tempo.tickAtQuarters(tempo.quartersAt(start) + ++count * quarters)
    ) {
      if (tick >= from) soundClick(outlets, click, span.timeAt(tick), count === 0);
    }
  }
}

/** The clicks of a count-in to a tick, at its tempo and on its grid, as times before it. */
export function countInClicks(
  { meter, tempo }: Score,
  tick: Ticks,
  bars: number,
  scale: number,
): { before: Millis; accent: boolean }[] {
  const { numerator, denominator, clocksPerClick } = meter.meterAt(tick);
  const barQuarters = (numerator * 4) / denominator;
  const intoBar = tempo.quartersAt(tick) - tempo.quartersAt(meter.tickAt(meter.positionAt(tick).bar));
  const clicks = [];
  for (let bar = bars; bars > 0 && bar >= 0; bar--) {
    for (let at = 0; at < barQuarters - SLACK; at += clocksPerClick / 24) {
      const quarters = bar * barQuarters + intoBar - at;
      if (quarters > SLACK)
        clicks.push({ before: (quarters * 60_000) / tempo.bpmAt(tick) / scale, accent: at === 0 });
    }
  }
  return clicks;
}
