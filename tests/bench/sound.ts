// When the click and the built-in synth are heard, beside hardware notes.
import { serveFolder } from '../rig/app.ts';
import { appDelays, bareDelays, openBeats } from '../rig/audio-timing.ts';
import { launchRig } from '../rig/rig.ts';
import { median, quantile, round, sleep } from './stats.ts';

const SOUNDS = 60;
/** Longer than Chromium keeps a silent output open. */
const SILENCE = 35_000;

const row = (delays) => ({
  first: round(delays[0], 1),
  median: round(median(delays), 1),
  p5: round(quantile(delays, 0.05), 1),
  p95: round(quantile(delays, 0.95), 1),
});

export async function run() {
  const server = await serveFolder();
  const rig = await launchRig({ sound: true });
  try {
    const bare = await bareDelays(rig, server.url, SOUNDS);
    const app = await openBeats(rig, server.url, SOUNDS);
    const fresh = await appDelays(rig, app, SOUNDS);
    await sleep(SILENCE);
    const rested = await appDelays(rig, app, SOUNDS);
    console.log('Milliseconds from a hardware note to the sound');
    console.table({
      'Bare page': row(bare),
      Click: row(fresh.click),
      'Built-in synth': row(fresh.synth),
      'Click, after silence': row(rested.click),
      'Built-in synth, after silence': row(rested.synth),
    });
  } finally {
    await rig.close();
    server.close();
  }
}
