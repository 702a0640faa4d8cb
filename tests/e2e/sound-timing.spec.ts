import { median } from '../bench/stats.ts';
import { openBeats, playBeats } from '../rig/audio-timing.ts';
import { expect, test } from './fixtures.ts';

/** A minute's worth, of which an idle machine needs a dozen. */
const BEATS = 200;

test.use({ rigOptions: { sound: true } });

test('beside hardware notes, the click and the built-in synth are heard when a bare page is', async ({
  rig,
  url,
}) => {
  const app = await openBeats(rig, url, BEATS);
  // After a dropout, a PulseAudio stream's timestamps wander by several milliseconds. So the bare page's code plays on
  // the app's own stream, and a beat counts only if the bare page was steady across it.
  const read = await playBeats(rig, app, BEATS, app.page.frames()[1]);
  const steady = () =>
    read().filter(({ before, after }) => Math.abs(after - before) < 1 && Math.abs(after) < 30);
  await expect.poll(() => steady().length, { timeout: 60_000, intervals: [600] }).toBeGreaterThanOrEqual(7);
  const beats = steady();
  for (const sound of ['click', 'synth']) {
    const error = median(beats.map((beat) => beat[sound] - beat.after));
    expect(Math.abs(error), `${sound} in ${JSON.stringify(beats)}`).toBeLessThan(3);
  }
});
