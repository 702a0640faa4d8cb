// When the click and the built-in synth are heard beside hardware notes, and the same for a bare page.
import { expect } from '@playwright/test';
import { tempoEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { openApp } from './app.ts';
import { note, noteOns, QUARTER, songOf } from './songs.ts';

const BEAT = 250;
/** The GS kit's metronome click: it rises within 0.5 ms, and lasts 6. */
const TICK = 33;

/** Sends a note and places a blip for the same moment, by `getOutputTimestamp`. */
const BARE_PAGE = `async (count) => {
  const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));
  const [context, { outputs }] = [new AudioContext({ latencyHint: 'interactive' }), await navigator.requestMIDIAccess()];
  const output = await [...outputs.values()].find(({ name }) => name === 'Synth B').open();
  while (context.getOutputTimestamp().contextTime < 0.1) await sleep(20);
  for (let i = 0; i < count; i++) {
    const [time, { contextTime, performanceTime }] = [performance.now() + 150, context.getOutputTimestamp()];
    const [tone, start] = [new OscillatorNode(context, { frequency: 1760 }), contextTime + (time - performanceTime) / 1000];
    tone.connect(context.destination);
    tone.start(start);
    tone.stop(start + 0.01);
    output.send([0x90, 60, 100], time);
    output.send([0x80, 60, 0], time + 10);
    await sleep(200);
  }
  await sleep(100);
  await context.close();
}`;

/** For each time, how much later the nearest sound was heard. */
function delays(rig, times) {
  const onsets = rig.onsets();
  const nearer = (a, b) => (Math.abs(a) < Math.abs(b) ? a : b);
  return times.map((time) => onsets.map((onset) => onset - time).reduce(nearer, Infinity));
}

const timesOf = (rig, device) => noteOns(rig.received(device)).map(({ time }) => time);

export async function bareDelays(rig, url, count) {
  const page = await rig.context.newPage();
  await page.goto(`${url}icon.svg`);
  rig.clear();
  await page.evaluate(`(${BARE_PAGE})(${count})`);
  await page.close();
  return delays(rig, timesOf(rig, 'Synth B'));
}

/** Opens a song with a hardware note on every beat, and a drum on the built-in synth midway between them. */
export async function openBeats(rig, url, beats) {
  const app = await openApp(rig, url);
  const each = (make) => Array.from({ length: beats }, (_, beat) => make(beat * QUARTER)).flat();
  const song = songOf(
    [tempoEvent(0, 60_000 / BEAT), ...each((tick) => note(tick, 60, 60))],
    [[0, 0xb9, 91, 0], ...each((tick) => note(tick + QUARTER / 2, 60, TICK, 9, 127))],
  );
  await app.openWithPatterns(withSettings(song, 1, { device: 'Built-in synth' }));
  await app.press('Metronome');
  return app;
}

/** Plays that song through. */
export async function appDelays(rig, app, beats) {
  rig.clear();
  await app.press('Play');
  await expect.poll(() => timesOf(rig, 'Synth A').length, { timeout: 60_000, intervals: [200] }).toBe(beats);
  await app.state('Stopped');
  const times = timesOf(rig, 'Synth A');
  const between = times.map((time) => time + BEAT / 2);
  await expect.poll(() => rig.onsets().at(-1)).toBeGreaterThan(times.at(-1) + BEAT / 4);
  return { click: delays(rig, times), synth: delays(rig, between) };
}
