import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

test('the synth catches up, unheard, with the blocks that the browser has skipped', async () => {
  let Registered;
  vi.stubGlobal('registerProcessor', (_, processor) => (Registered = processor));
  vi.stubGlobal('currentFrame', 1280);
  await import('../../src/ports/synth-worklet.ts');
  globalThis.registerProcessor(
    'synth',
    class {
      clock = globalThis.currentFrame;
      process(_, [[left]]) {
        left[0] += this.clock;
        this.clock += 128;
      }
    },
  );
  const synth = new Registered();
  const frames = [2560, 2688, 3200];
  const heard = frames.map((frame) => {
    const left = new Float32Array(128);
    vi.stubGlobal('currentFrame', frame);
    synth.process([], [[left]]);
    return left[0];
  });
  expect(heard).toEqual(frames);
});
