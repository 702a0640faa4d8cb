// When the click and the built-in synth are heard, beside hardware notes.
import { serveFolder } from '../rig/app.ts';
import { openBarePage, openBeats, playBeats } from '../rig/audio-timing.ts';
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
    const app = await openBeats(rig, server.url, SOUNDS);
    const bare = await openBarePage(rig, server.url);
    async function play() {
      const read = await playBeats(rig, app, SOUNDS, bare);
      await app.state('Stopped', 60_000);
      await sleep(1000);
      const beats = read();
      console.table({
        'Bare page': row(beats.map(({ after }) => after).filter(Number.isFinite)),
        Click: row(beats.map(({ click }) => click)),
        'Built-in synth': row(beats.map(({ synth }) => synth)),
      });
    }
    console.log('Milliseconds from a hardware note to the sound, on the first Play');
    await play();
    await sleep(SILENCE);
    console.log('After a silence');
    await play();
  } finally {
    await rig.close();
    server.close();
  }
}
