import { expect, test } from 'vitest';
import { AudioClock } from '../../src/ports/audio-clock.ts';

const BUFFER = 10;

/** A card that renders a buffer at a time, `latency` before it is heard, on a crystal of its own. */
function soundCard(partsPerMillion, latency) {
  const rate = 1 + partsPerMillion / 1e6;
  const card = { now: 0, latency, stalledAt: Infinity, told: [] };
  const rendered = () => Math.floor((Math.min(card.now, card.stalledAt) * rate) / BUFFER) * BUFFER;
  const context = {
    get currentTime() {
      return (rendered() + BUFFER) / 1000;
    },
    getOutputTimestamp: () => ({
      contextTime: Math.max(0, rendered() - card.latency) / 1000,
      performanceTime: rendered() / rate,
    }),
  };
  const clock = new AudioClock(
    context,
    () => card.now,
    (latency) => card.told.push(latency),
  );
  /** Schedules a sound as late as the clock allows, and returns how late it is heard. */
  function lateness() {
    clock.measure();
    const wanted = card.now + clock.latency;
    return (1000 * Math.max(clock.contextTime(wanted), context.currentTime) + card.latency) / rate - wanted;
  }
  return Object.assign(card, { clock, context, lateness });
}

test.each([
  [100, 30],
  [-100, 30],
  [100, 230],
  [-100, 230],
])('a card that is %i ppm fast, with %i ms of latency, is in time for three hours', (drift, latency) => {
  const card = soundCard(drift, latency);
  let worst = 0;
  for (card.now = 1000; card.now < 3 * 3_600_000; card.now += 997.3)
    worst = Math.max(worst, Math.abs(card.lateness()));
  expect(worst).toBeLessThan(0.1);
  expect(card.told).toHaveLength(1);
  expect(card.told[0] - latency).toBeLessThan(2 * BUFFER);
});

test('Bluetooth headphones are followed when they come, and when they go', () => {
  const card = soundCard(0, 30);
  for (const latency of [30, 230, 30]) {
    Object.assign(card, { latency, now: card.now + 1003 });
    expect([card.lateness(), card.clock.latency - latency]).toEqual([
      expect.closeTo(0),
      expect.closeTo(15.5, -0.1),
    ]);
  }
});

test('the latency is unknown until the card has played', () => {
  const card = soundCard(0, 230);
  card.now = 200;
  expect([card.clock.measure(), card.told]).toEqual([false, []]);
});

test('a suspended output does not put sounds far in its future, where they would hold up the rest', () => {
  const card = Object.assign(soundCard(0, 30), { stalledAt: 1000, now: 60_000 });
  expect(card.clock.contextTime(60_080) - card.context.currentTime).toBeCloseTo(0.08);
});
