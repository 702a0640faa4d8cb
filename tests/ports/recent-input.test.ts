import { expect, test } from 'vitest';
import { RecentInput } from '../../src/ports/recent-input.ts';

test('playing is kept for at least ten seconds and not for ever, and clock not at all', () => {
  const recent = new RecentInput();
  const added = Array.from({ length: 60 }, (_, second) => {
    recent.add({ device: 'Keys', bytes: Uint8Array.of(0xf8), time: 1000 * second });
    return recent.add({ device: 'Keys', bytes: Uint8Array.of(0x90, second, 1), time: 1000 * second });
  });
  expect(recent.after(added[49].serial)).toEqual(added.slice(50));
  expect(recent.after(0).length).toBeLessThan(25);
});
